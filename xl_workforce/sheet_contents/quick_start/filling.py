"""A sketched craft put on the input sheets, beside the crafts that are there or in their place."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from xl_workforce.errors import InputError, Problem
from xl_workforce.sheet_contents import blueprint, example_book
from xl_workforce.sheet_contents.quick_start import inputs as form
from xl_workforce.sheet_contents.quick_start.sketch import Sketch
from xl_workforce.sheet_contents.rightsizing import baseline
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.workbook_io.book import Source, cell_of
from xl_workforce.workbook_io.cells import is_blank
from xl_workforce.workbook_io.declarations import Cells, Input, InputTable, Item
from xl_workforce.workbook_io.editing import Rows, readable_rows, rows_as_typed, with_cells
from xl_workforce.workbook_io.grids import conform, same_contents, to_grid
from xl_workforce.workbook_io.kinds import Text
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs

_NAMES_A_CRAFT = "crafts[craft]"


@dataclass(frozen=True)
class InputSheets:
    """The input sheets as Quick Start finds them: `book`, once the cells in `cleared` are written.

    `kept` and `removed` are the other crafts.
    """

    book: Source
    cleared: Cells
    kept: list[str]
    removed: list[str]

    @classmethod
    def cleared_for_craft(cls, book: Source, given: Inputs) -> "InputSheets":
        crafts = [row["craft"] for row in readable_rows(book, declared.CRAFTS)]
        others = [name for name in crafts if name.casefold() != given[form.CRAFT].casefold()]
        cleared: dict[Item, Any] = {}
        if given[form.OTHER_CRAFTS] != "keep" and _holds_the_example(book, crafts):
            cleared = _without_the_example(book)
            cleared |= _without_crafts(with_cells(book, cleared), crafts)
            cleared[declared.START_MONTH] = None
        elif given[form.OTHER_CRAFTS] == "remove" and others:
            cleared = _without_crafts(book, others)
        if not cleared:
            return cls(book, {}, others, [])
        cleared[baseline.STORED] = []
        return cls(with_cells(book, cleared), cleared, [], others)

    def start_month(self, given: Inputs, today: date) -> date:
        """The first month: the form's, or else that of Key Inputs, or else next month."""
        asked: date | None = given[form.START_MONTH]
        standing: date | None = None
        if not is_blank(cell_of(self.book, declared.START_MONTH)):
            standing = Inputs(self.book, [declared.START_MONTH]).verify()[declared.START_MONTH]
        if self.kept and asked and standing and asked != standing:
            text = (
                f"found {asked:%b %Y}, but the other crafts start in {standing:%b %Y}; leave this blank, or "
                "set Other crafts to remove."
            )
            raise InputError(Problem(text, form.START_MONTH.id))
        return asked or standing or date(today.year + today.month // 12, today.month % 12 + 1, 1)

    def filled_with(self, sketch: Sketch) -> Cells:
        """Every cell to write. What else the user has entered for this craft, such as its bases, stays."""
        standing = _standing_rows(self.book, sketch.rows)
        cells = {**self.cleared, declared.START_MONTH: sketch.period.start_month}
        for table, rows in sketch.rows.items():
            own = [n for n, row in enumerate(standing[table]) if _is_of(row, [sketch.craft])]
            others = [row for row in standing[table] if not _is_of(row, [sketch.craft])]
            at = own[0] if own else len(others)
            cells[table] = [*others[:at], *rows, *others[at:]]
        if not self.kept:
            cells[declared.LATER_CLASSES] = "optimized"
        return cells


def _holds_the_example(book: Source, crafts: list[str]) -> bool:
    """Whether the workbook still has the example's crafts and first month."""
    if not crafts:
        return False
    example, month = example_book(Part.TRAINS), declared.START_MONTH
    has_its_crafts = crafts == [row["craft"] for row in readable_rows(example, declared.CRAFTS)]
    return has_its_crafts and same_contents(month, example.read(month), book.read(month))


def _without_the_example(book: Source) -> dict[Item, Any]:
    """Each input that still has the example's figures, as a blank workbook has it."""
    cleared: dict[Item, Any] = {}
    for item, grid in example_book(Part.TRAINS).grids.items():
        if isinstance(item, Input | InputTable) and same_contents(item, grid, book.read(item)):
            blank = _blank(item)
            if not same_contents(item, grid, to_grid(item, blank)):
                cleared[item] = blank
    return cleared


def _blank(item: Input | InputTable) -> Any:
    if isinstance(item, InputTable):
        return item.blank_rows
    if item.initial is not None:
        return item.initial
    return None if item.required else item.default


def _without_crafts(book: Source, crafts: list[str]) -> dict[Item, Any]:
    """The model's tables without those crafts' rows, and the cells that choose one of them blank."""
    tables = _standing_rows(book, (declared.CRAFTS, *declared.BY_CRAFT))
    cleared: dict[Item, Any] = {
        table: [row for row in rows if not _is_of(row, crafts)]
        for table, rows in tables.items()
        if any(_is_of(row, crafts) for row in rows)
    }
    for item in blueprint().only(book.part).homes:
        chooses = (
            isinstance(item, Input) and isinstance(item.kind, Text) and item.kind.suggest == _NAMES_A_CRAFT
        )
        if chooses and _is_of({"craft": cell_of(book, item)}, crafts):
            cleared[item] = None
    return cleared


def _standing_rows(book: Source, tables: Collection[InputTable]) -> dict[InputTable, Rows]:
    """Each table's rows as typed. Here it is no fault that a table has none yet."""
    with_rows = [table for table in tables if conform(table, book.read(table)).rows]
    return {table: [] for table in tables} | rows_as_typed(book, with_rows)


def _is_of(row: dict[str, Any], crafts: list[str]) -> bool:
    return str(row["craft"]).casefold() in map(str.casefold, crafts)
