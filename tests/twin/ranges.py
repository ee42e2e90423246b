"""The engine's ranges and tables, and its count of calls."""

import re
from collections import Counter
from datetime import datetime, timedelta
from functools import cached_property, wraps

from xlwings import base_classes as base
from xlwings.utils import col_name

EPOCH = datetime(1899, 12, 30)
ERRORS = ("#REF!", "#N/A", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!")
VALUES, DATES, TEXT, COMMENTS, FORMULAS, FORMATS = 1, 2, 4, 8, 16, 32 | 64
HUNDREDTHS_OF_MM_A_POINT = 2540 / 72

_LITERAL = r""""[^"]*"|'[^']*'|\[[^\[\]]*\]"""

calls = Counter()
"""Every use of the engine that would be a call to Excel's process, by name."""


class ExcelError(Exception):
    """Stands for pywin32's com_error and appscript's CommandError."""


def call(method):
    @wraps(method)
    def counted(self, *arguments, **keywords):
        calls[f"{type(self).__name__}.{method.__name__}"] += 1
        return method(self, *arguments, **keywords)

    return counted


class Range(base.Range):
    def __init__(self, sheet, row, column, height=1, width=1):
        self._sheet, self._row, self._column = sheet, row, column
        self._shape, self.whole_rows = (height, width or 1), width is None

    @classmethod
    def at(cls, sheet, area):
        height, width = area.EndRow - area.StartRow + 1, area.EndColumn - area.StartColumn + 1
        return cls(sheet, area.StartRow + 1, area.StartColumn + 1, height, width)

    sheet = property(lambda self: self._sheet)
    row = property(lambda self: self._row)
    column = property(lambda self: self._column)
    shape = property(lambda self: self._shape)
    has_array = False

    @cached_property
    def api(self):
        top, left, (height, width) = self.row - 1, self.column - 1, self.shape
        return self.sheet.sheet.getCellRangeByPosition(left, top, left + width - 1, top + height - 1)

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column=None):
        if column is None:
            row, column = (row - 1) // self.shape[1] + 1, (row - 1) % self.shape[1] + 1
        return Range(self.sheet, self.row + row - 1, self.column + column - 1)

    @property
    @call
    def address(self):
        return self.absolute_address

    @property
    def absolute_address(self):
        first = f"${col_name(self.column)}${self.row}"
        last = f"${col_name(self.column + self.shape[1] - 1)}${self.row + self.shape[0] - 1}"
        return first if first == last else f"{first}:{last}"

    @property
    @call
    def raw_value(self):
        rows = [list(row) for row in self.api.DataArray]
        number_format, sheet = self.sheet.book.number_format, self.sheet.sheet
        errors = [(r, c) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is None]
        for row, column in errors:
            rows[row][column] = sheet.getCellByPosition(self.column - 1 + column, self.row - 1 + row).String
        for area in self.api.queryContentCells(DATES).RangeAddresses:
            for column in range(area.StartColumn, area.EndColumn + 1):
                if number_format(sheet.getCellByPosition(column, area.StartRow).NumberFormat).Type & 2:
                    for row in rows[area.StartRow - self.row + 1 : area.EndRow - self.row + 2]:
                        row[column - self.column + 1] = EPOCH + timedelta(days=row[column - self.column + 1])
        return rows[0][0] if len(self) == 1 else rows

    @raw_value.setter
    @call
    def raw_value(self, rows):
        self._require_unprotected()
        # Excel would pad or cut, and say nothing.
        assert not isinstance(rows, list | tuple) or (len(rows), len(rows[0])) == self.shape
        rows = rows if isinstance(rows, list | tuple) else [[rows] * self.shape[1]] * self.shape[0]
        self.api.setFormulaArray(tuple(tuple(map(_as_typed, row)) for row in rows))

    @property
    @call
    def formula(self):
        formulas = [list(map(as_excel_writes, row)) for row in self.api.FormulaArray]
        return formulas[0][0] if len(self) == 1 else formulas

    @formula.setter
    def formula(self, formula):
        self.raw_value = formula

    @property
    def column_hidden(self):
        return not self.api.Columns.IsVisible

    @column_hidden.setter
    @call
    def column_hidden(self, hidden):
        self.api.Columns.IsVisible = not hidden

    @call
    def clear(self):
        self._require_unprotected()
        self.api.clearContents(VALUES | DATES | TEXT | FORMULAS | COMMENTS | FORMATS)
        self.api.CellStyle = "Default"

    @call
    def clear_formats(self):
        self._require_unprotected()
        self.api.clearContents(FORMATS)
        self.api.CellStyle = "Default"

    @property
    @call
    def row_height(self):
        return self.api.Rows.Height / HUNDREDTHS_OF_MM_A_POINT

    @row_height.setter
    @call
    def row_height(self, points):
        self.api.Rows.Height = round(points * HUNDREDTHS_OF_MM_A_POINT)

    @call
    def autofit(self, axis=None):
        assert axis in ("rows", "r")
        self.api.Rows.OptimalHeight = True

    @call
    def autofill(self, destination, type_):
        assert type_ == "fill_formats"
        assert (destination.row, destination.column, destination.shape[1]) == (
            self.row,
            self.column,
            self.shape[1],
        )
        contents = destination.impl.api.FormulaArray
        texts = destination.impl.api.DataArray
        destination.impl.api.fillSeries(0, 0, 0, 0, 0)
        destination.impl.api.setFormulaArray(
            tuple(
                tuple(
                    "'" + text if isinstance(text, str) and text and text in (typed, typed[1:]) else typed
                    for typed, text in zip(*row, strict=True)
                )
                for row in zip(contents, texts, strict=True)
            )
        )

    @call
    def insert(self, shift=None, copy_origin=None):
        assert self.whole_rows, "Excel refuses to shift part of a table"
        self._require_unprotected()
        self.sheet.sheet.Rows.insertByIndex(self.row - 1, self.shape[0])

    def _require_unprotected(self):
        if self.sheet.sheet.isProtected():
            raise ExcelError("The cell or chart you're trying to change is on a protected sheet.")


class Areas(base.Range):
    """Several ranges, asked for in one list."""

    def __init__(self, sheet, areas):
        self._sheet, self.areas = sheet, areas

    sheet = property(lambda self: self._sheet)

    @property
    @call
    def address(self):
        return ",".join(area.absolute_address for area in self.areas)


class Table(base.Table):
    def __init__(self, sheet, area):
        self.sheet, self.area = sheet, area

    name = property(lambda self: self.area.Name)

    @property
    @call
    def range(self):
        return Range.at(self.sheet, self.area.DataArea)

    @property
    @call
    def show_totals(self):
        return self.area.TotalsRow

    @show_totals.setter
    @call
    def show_totals(self, shown):
        """As in Excel, the row is added beneath the data, and taken away with what it holds."""
        if shown == self.area.TotalsRow:
            return
        area = self.area.DataArea
        row = Range(
            self.sheet,
            area.EndRow + 1 + shown,
            area.StartColumn + 1,
            1,
            area.EndColumn - area.StartColumn + 1,
        )
        if shown:
            assert set(row.api.DataArray[0]) == {""}, "Excel would shift cells, or refuse"
            row(1, 1).raw_value = "Ergebnis"  # its label is in the user's language
        else:
            row.clear()
        area.EndRow += 1 if shown else -1
        self.area.DataArea, self.area.TotalsRow = area, shown

    @property
    @call
    def show_autofilter(self):
        return self.area.AutoFilter

    @show_autofilter.setter
    @call
    def show_autofilter(self, shown):
        self.area.AutoFilter = shown

    @call
    def resize(self, cells):
        old, new = self.area.DataArea, cells.impl.api.RangeAddress
        if new.StartRow != old.StartRow or new.EndRow == new.StartRow:
            raise ExcelError("A table keeps its header row, and has a row under it.")
        self.area.DataArea = new


def _as_typed(value):
    """LibreOffice, like Excel, converts what is typed unless it starts with an apostrophe."""
    if isinstance(value, datetime):
        value = (value - EPOCH) / timedelta(days=1)
    if not isinstance(value, str):
        return repr(float(value))
    if not value.startswith("="):
        return value
    # Its arguments are separated by semicolons, and a sheet's name ends in a full stop.
    spelling = {",": ";", "!": "."}
    return re.sub(rf"{_LITERAL}|#REF!|[,!]", lambda part: spelling.get(part[0], part[0]), value)


def as_excel_writes(formula):
    if not formula.startswith("="):
        return formula
    sheet = r"\$?('(?:[^']|'')+'|[A-Za-z_]\w*)\.(?=\$?[A-Z]+\$?\d)"
    return re.sub(
        rf"{sheet}|{_LITERAL}|;",
        lambda part: f"{part[1]}!" if part[1] else "," if part[0] == ";" else part[0],
        formula,
    )
