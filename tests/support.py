"""What tests of different sheets share."""

import json
import math
import os
from contextlib import closing
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path

import pytest

from xl_workforce.actions import catalog
from xl_workforce.actions.runner import perform
from xl_workforce.sheet_contents import blueprint, example_book
from xl_workforce.workbook_io.cells import address, serial
from xl_workforce.workbook_io.declarations import ResultTable
from xl_workforce.workbook_io.grids import conform, to_grid
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.saved.spreadsheet import Spreadsheet

ROOT = Path(__file__).parents[1]
only_in_ci = pytest.mark.skipif(not os.environ.get("CI"), reason="is slow; set CI=true to run it")


@dataclass
class Printed:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def require(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def example_with(cells=(), part=Part.WHOLE):
    book = example_book(part)
    book.write([(item, to_grid(item, value)) for item, value in dict(cells).items()])
    return book


def run(action, book=None, **settings):
    """Run an action in memory, on the example by default. In a setting's name, `__` stands for a dot."""
    pairs = [(name.replace("__", "."), value) for name, value in settings.items()]
    return perform(catalog()[action], book or example_book(), settings=pairs)


def columns_with_no_field(cells):
    return [
        f"{table.id}[{column.name}]"
        for table, rows in cells.items()
        if isinstance(table, ResultTable) and rows
        for column in table.columns
        if not any(column.name in row for row in rows)
    ]


def same_cell(first, second):
    first, second = (
        serial(cell) if isinstance(cell, date | time | timedelta) else cell for cell in (first, second)
    )
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-4)
    return (first or "") == (second or "") and (first == 0) == (second == 0)


def differences(first, second, *sheets):
    """The declared cells of `sheets` in which two Books differ."""
    found = []
    for item in (item for item, home in blueprint().homes.items() if home in sheets):
        ours, theirs = (conform(item, book.read(item)) for book in (first, second))
        if (list(ours.header), len(ours.rows)) != (list(theirs.header), len(theirs.rows)):
            found.append((item.id, ours.header, len(ours.rows), theirs.header, len(theirs.rows)))
            continue
        for number, rows in enumerate(zip(ours.rows, theirs.rows, strict=True)):
            found += [
                (item.id, number, *cells)
                for cells in zip(ours.header, *rows, strict=True)
                if not same_cell(*cells[1:])
            ]
    return found


def miscalculated(office, path):
    """The formulas whose saved value is not what LibreOffice calculates."""
    with closing(office.open(path)) as twin:
        return miscalculated_in(twin, path)


def miscalculated_in(twin, path):
    """The same, for a file that is open already and has not been changed."""
    saved = Spreadsheet(path)
    twin.document.calculateAll()
    found = []
    for name in saved.sheet_names:
        cells, formulas = saved.cells(name), dict(saved.sheet(name).formulas())
        if formulas:
            bottom, right = (max(at[axis] for at in formulas) for axis in (0, 1))
            sheet = twin.document.Sheets.getByName(name)
            calculated = sheet.getCellRangeByPosition(0, 0, right, bottom).DataArray
            for (row, column), formula in formulas.items():
                kept, fresh = cells.get((row, column)), calculated[row][column]
                if fresh is None or not same_cell("" if kept == formula else kept, fresh):
                    found.append((f"{name}!{address(row, column)}", formula, kept, fresh))
    return found
