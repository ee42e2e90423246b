"""Pieces of a workbook, drawn by the renderer in a workbook of their own, to be grafted into the user's."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import xlsxwriter

from xl_workforce.workbook_io.book import FIXED_TEXT, cell_of, fingerprint
from xl_workforce.workbook_io.cells import Grid
from xl_workforce.workbook_io.declarations import CURRENCY, Item
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.formulas import Entry
from xl_workforce.workbook_io.grids import conform, default_grid
from xl_workforce.workbook_io.render.canvas import Canvas, Drawing
from xl_workforce.workbook_io.render.placement import Columns
from xl_workforce.workbook_io.saved.spreadsheet import Spreadsheet
from xl_workforce.workbook_io.saved.worksheet import Worksheet


@dataclass
class Scratch:
    """Draws pieces of a workbook.

    `grids` are what each item holds, or its default. `fixed_text` has the fingerprints of our text.
    """

    book: FileBook
    grids: dict[Item, Grid]
    fixed_text: set[str]
    statuses: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, book: FileBook) -> "Scratch":
        grids = {}
        for item in book.blueprint.homes:
            found = book.look_for(item)
            if found is None:
                grids[item] = default_grid(item)
            else:
                grids[item] = conform(item, Grid(found.header, found.rows[found.is_table :], found.place))
        statuses = {calculation.id: calculation.status(book) for calculation in book.blueprint.calculations}
        return cls(book, grids, set(str(cell_of(book, FIXED_TEXT) or "").split()), statuses)

    def draw(self, sheet: str, draw: Callable[[Drawing], Canvas]) -> Worksheet:
        """Draw one scratch sheet. The argument `draw` fills a sheet of that name, and returns its canvas."""
        output = io.BytesIO()
        workbook = xlsxwriter.Workbook(output, {"in_memory": True})
        workbook.add_worksheet(sheet)
        currency = str(self.grids[CURRENCY].rows[0][0] or "")
        has_macros = self.book.file.is_macro_enabled
        drawing = Drawing(
            workbook, self.book.blueprint, self.book, self.grids, currency, self.statuses, has_macros
        )
        canvas = draw(drawing)
        canvas.set_row_heights()
        workbook.close()
        self.add_fixed_text(*canvas.fixed_text)
        return Spreadsheet(Path("scratch.xlsx"), output.getvalue()).sheet(sheet)

    def columns_of(self, sheet: str) -> Columns:
        """A sheet's columns as they are in the user's workbook, for something to be drawn among them."""
        target = self.book.file.sheet(sheet)
        used = target.used_area().columns
        widths = {column: target.column_pixels(column) for column in used}
        return Columns(widths, hidden={column for column in used if target.is_column_hidden(column)})

    def add_fixed_text(self, *texts: str) -> None:
        self.fixed_text.update(map(fingerprint, texts))

    def is_ours(self, text: object) -> bool:
        return fingerprint(text) in self.fixed_text

    def record_fixed_text(self) -> None:
        found = self.book.find(FIXED_TEXT)
        self.book.engine.put_cell(found, Entry(" ".join(sorted(self.fixed_text))))
        self.book.forget()
