"""An xlwings engine over LibreOffice, so that the product's unchanged code can drive an open document.

It does what xlwings' Windows and macOS engines both do, as they do it: numbers come back as floats, empty
cells as None and dates as datetimes; text that looks like a formula, number or date is converted on writing;
a protected sheet refuses writes. Whatever is not here, xlwings' base classes refuse.
"""

import os
import re
from datetime import datetime
from functools import cache
from types import SimpleNamespace

import uno
import xlwings
from xlwings import base_classes as base
from xlwings.utils import address_to_index_tuple

from tests.twin.bridge import properties
from tests.twin.charts import Chart
from tests.twin.ranges import ERRORS, Areas, ExcelError, Range, Table, as_excel_writes, call, calls


def setting(name):
    """A property of the application, kept in its `state`."""

    def get(self):
        calls[f"App.{name}"] += 1
        return self.state[name]

    def put(self, value):
        calls[f"App.{name}"] += 1
        before, self.state[name] = self.state[name], value
        if name == "calculation":
            self.document.enableAutomaticCalculation(value == "automatic")
        if name == "screen_updating" and value != before:
            (self.document.removeActionLock if value else self.document.addActionLock)()
            (self.document.unlockControllers if value else self.document.lockControllers)()

    return property(get, put)


class Engine:
    name, type = "libreoffice", "desktop"
    apps = ()

    @staticmethod
    def prepare_xl_data_element(value, options):
        if value is None:
            return ""
        if not isinstance(value, str | int | float | datetime):
            raise ExcelError(f"Excel takes no {type(value).__name__}")
        return value

    @staticmethod
    def clean_value_data(rows, dates, empty, numbers, err_to_str):
        return [
            [empty if cell in ("", None) or (cell in ERRORS and not err_to_str) else cell for cell in row]
            for row in rows
        ]


class App(base.App):
    engine = Engine()
    pid = os.getpid()
    status_bar, calculation = setting("status_bar"), setting("calculation")
    screen_updating, interactive = setting("screen_updating"), setting("interactive")
    display_alerts = setting("display_alerts")

    def __init__(self, document, on_alert):
        self.document, self.on_alert = document, on_alert
        self.state = {
            "status_bar": False,
            "calculation": "automatic",
            "screen_updating": True,
            "interactive": True,
            "display_alerts": True,
        }
        self.auto_correct = SimpleNamespace(AutoFillFormulasInLists=True)

    @property
    @call
    def api(self):
        return SimpleNamespace(AutoCorrect=self.auto_correct)

    @call
    def activate(self, steal_focus=False):
        """There is only the one application."""

    @property
    def books(self):
        return Collection(lambda: list(self.open_books), self.open_books.get)

    def run(self, macro, arguments):
        name = macro.rpartition("!")[2]
        script = f"vnd.sun.star.script:VBAProject.Workforce.{name}?language=Basic&location=document"
        self.document.getScriptProvider().getScript(script).invoke(tuple(arguments), (), ())

    def alert(self, prompt, title, buttons, mode, callback):
        self.on_alert(prompt)
        return "ok"

    @call
    def calculate(self):
        self.document.calculateAll()


class Collection:
    """`members` gives the names, `member` makes one, and `has` is quicker than listing them all."""

    def __init__(self, members, member, has=None):
        self.members, self.member, self.has = members, member, has or (lambda name: name in members())

    def __len__(self):
        return len(self.members())

    def __iter__(self):
        return map(self, self.members())

    def snapshot(self):
        return [(name, self(name)) for name in self.members()]

    @call
    def __call__(self, key):
        key = self.members()[key - 1] if isinstance(key, int) else key
        if not self.has(key):
            raise ExcelError(key)
        return self.member(key)


class Book(base.Book):
    saves_copies = False
    """As Excel for Windows can, and Excel for Mac cannot. LibreOffice takes seconds over it."""

    def __init__(self, document, on_alert):
        self.document, self._app = document, App(document, on_alert)
        # LibreOffice's bridge takes ten times as long to hand over an object as to answer a question of one,
        # so those that are always needed are fetched once.
        self.table_areas, self.named_ranges = document.DatabaseRanges, document.NamedRanges
        self.table_area = cache(self.table_areas.getByName)
        self.named_range = cache(self.named_ranges.getByName)
        self.number_format = cache(document.NumberFormats.getByKey)

    app = property(lambda self: self._app)

    @property
    @call
    def api(self):
        copying = {"SaveCopyAs": self._save_copy} if self.saves_copies else {}
        return SimpleNamespace(
            ReadOnly=self.document.isReadonly(), Date1904=self.document.NullDate.Year == 1904, **copying
        )

    def _save_copy(self, path):
        kind = "Calc MS Excel 2007 VBA XML" if path.endswith(".xlsm") else "Calc MS Excel 2007 XML"
        self.document.storeToURL(uno.systemPathToFileUrl(path), properties(FilterName=kind))

    @call
    def save(self, path=None, password=None):
        assert path is None
        self.document.store()

    @call
    def activate(self):
        self.document.CurrentController.Frame.activate()

    @property
    @call
    def name(self):
        return self.document.Title

    @property
    @call
    def fullname(self):
        return uno.fileUrlToSystemPath(self.document.URL) if self.document.URL else self.document.Title

    @property
    def sheets(self):
        sheets = self.document.Sheets
        return Collection(sheets.getElementNames, lambda name: Sheet(self, sheets.getByName(name)))

    @property
    def names(self):
        return Collection(self.named_ranges.getElementNames, lambda name: Name(self, self.named_range(name)))


class Name(base.Name):
    def __init__(self, book, named):
        self.book, self.named = book, named

    name = property(lambda self: self.named.Name)

    @property
    @call
    def refers_to(self):
        return as_excel_writes(f"={self.named.Content}")

    @refers_to.setter
    @call
    def refers_to(self, formula):
        self.named.Content = "$" + formula[1:].replace("!", ".")


class Sheet(base.Sheet):
    def __init__(self, book, sheet):
        self._book, self.sheet = book, sheet

    book = property(lambda self: self._book)

    @property
    @call
    def api(self):
        return SimpleNamespace(ProtectContents=self.sheet.isProtected())

    @property
    @call
    def name(self):
        return self.sheet.Name

    @property
    def tables(self):
        areas, index = self.book.table_areas, self.sheet.RangeAddress.Sheet

        def has(name):
            return areas.hasByName(name) and self.book.table_area(name).DataArea.Sheet == index

        return Collection(
            lambda: list(filter(has, areas.ElementNames)),
            lambda name: Table(self, self.book.table_area(name)),
            has,
        )

    @property
    def charts(self):
        charts = self.sheet.Charts
        return Collection(charts.getElementNames, lambda name: Chart(charts.getByName(name)))

    @property
    @call
    def used_range(self):
        cursor = self.sheet.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return Range.at(self, cursor.RangeAddress)

    @call
    def activate(self):
        self.book.document.CurrentController.setActiveSheet(self.sheet)

    def range(self, first, last=None):
        if last is not None:
            first, last = (Range(self, *part) if isinstance(part, tuple) else part for part in (first, last))
            top, left = min(first.row, last.row), min(first.column, last.column)
            bottom = max(part.row + part.shape[0] for part in (first, last))
            right = max(part.column + part.shape[1] for part in (first, last))
            return Range(self, top, left, bottom - top, right - left)
        if isinstance(first, tuple):
            return Range(self, *first)
        calls["Sheet.range"] += 1
        return Areas(self, list(map(self._range, first.split(",")))) if "," in first else self._range(first)

    def _range(self, first):
        if rows := re.fullmatch(r"(\d+):(\d+)", first):
            return Range(self, int(rows[1]), 1, int(rows[2]) - int(rows[1]) + 1, None)
        if self.book.named_ranges.hasByName(first):
            sheet, _, cell = self.book.named_range(first).Content.rpartition(".")
            if sheet.strip("$'") == self.sheet.Name and re.fullmatch(r"\$[A-Z]+\$\d+", cell):
                return Range(self, *address_to_index_tuple(cell))
        if self.book.table_areas.hasByName(first):  # its rows, as in Excel
            area = (table := self.book.table_area(first)).DataArea
            area.StartRow, area.EndRow = area.StartRow + 1, area.EndRow - table.TotalsRow
        else:
            area = self.sheet.getCellRangeByName(first).RangeAddress
        if area.Sheet != self.sheet.RangeAddress.Sheet:
            raise ExcelError(f"{first} is on another sheet")
        return Range.at(self, area)


def attach(document, on_alert):
    """The document as an xlwings Book, and as the one that `Book.caller()` gives."""
    if "libreoffice" not in [engine.name for engine in xlwings.engines]:
        xlwings.engines.add(xlwings.Engine(impl=App.engine))
    xlwings.engines["libreoffice"].activate()
    opened = Book(document, on_alert)
    App.engine.apps = (opened.app,)
    opened.app.open_books = {document.Title: opened}
    book = xlwings.Book(impl=opened)
    book.set_mock_caller()
    return book


def detach():
    xlwings.engines.active, App.engine.apps = None, ()
