"""One of our workbooks, read and edited in place. It is the same whichever engine holds the cells."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from xl_workforce.errors import Problem
from xl_workforce.workbook_io.book import FORMAT_VERSION, Changes, Missing
from xl_workforce.workbook_io.cells import Grid, Raw, bare_day_number, from_1904
from xl_workforce.workbook_io.declarations import Column, InputTable, Item, Table
from xl_workforce.workbook_io.engine import Engine, Found
from xl_workforce.workbook_io.grids import default_grid, positions
from xl_workforce.workbook_io.inventory import INVENTORY, Inventory, format_1
from xl_workforce.workbook_io.kinds import Date
from xl_workforce.workbook_io.layout import STAMPS_SHEET, Blueprint, Sheet
from xl_workforce.workbook_io.losses import explain_loss, explain_lost_columns
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.stray_rows import stray_row_notes

_TABLES_TO_RECOGNIZE = 4


class EditedBook:
    """A Book on one of the two engines.

    A workbook that is older than an input reads as its default, and skips a result that has no place.
    """

    def __init__(self, engine: Engine, blueprint: Blueprint) -> None:
        self.engine, self.blueprint = engine, blueprint
        self.has_losses = False
        """Whether anything that was asked for had been deleted or renamed."""
        self._found: dict[Item, Found] = {}
        self._stray_rows: dict[Item, tuple[str, ...]] = {}

    @cached_property
    def inventory(self) -> Inventory:
        if self.stored_inventory:
            return self.stored_inventory
        # Its hidden sheet is lost, so it is taken to have had all of each part that it still has some of.
        return Inventory.of(self.blueprint.only(self.blueprint.part_with(self.look_for) or Part.WHOLE).homes)

    @cached_property
    def stored_inventory(self) -> Inventory | None:
        """What the hidden sheet says, if it is there."""

        def cell(item: Item) -> object:
            found = self.look_for(item)
            return found.rows[0][0] if found else None

        if cell(FORMAT_VERSION) == 1:
            return format_1()
        listed = cell(INVENTORY)
        return Inventory(listed.split()) if isinstance(listed, str) else None

    @property
    def part(self) -> Part:
        return self.blueprint.part_with(self.inventory.has)

    def read(self, item: Item) -> Grid:
        if item is FORMAT_VERSION and not self.look_for(item) and not self._has_our_tables():
            return Grid((item.label,), [[None]])
        if not self.inventory.has(item):
            return default_grid(item)
        found = self.find(item)
        if not isinstance(item, Table):
            rows = self._with_real_dates(found.rows, [0] if isinstance(item.kind, Date) else [])
            return Grid((item.label,), rows, found.place)
        if not isinstance(item, InputTable):
            return Grid(found.header, found.rows[1:], found.place)
        if any(column.required for column in self.lost_columns(item)):
            raise self.missing(explain_lost_columns(item, found, self.lost_columns(item)))
        if item not in self._stray_rows:
            self._stray_rows[item] = stray_row_notes(self.engine, item, found)
        newer = [column.label for column in self.newer_columns(item)]
        rows = [row + [None] * len(newer) for row in found.rows[1:]] if newer else found.rows[1:]
        placed = zip(item.physical_columns, positions(item, found.header), strict=True)
        rows = self._with_real_dates(
            rows, [at for c, at in placed if isinstance(c.kind, Date) and at is not None]
        )
        return Grid(found.header + newer, rows, found.place, notes=self._stray_rows[item])

    def write(self, changes: Changes) -> Sequence[str]:
        from xl_workforce.workbook_io.writer import Writer

        try:
            return Writer(self).write(changes)
        finally:
            self.forget()

    def find(self, item: Item) -> Found:
        if found := self.look_for(item):
            return found
        raise self.missing([explain_loss(self.engine, self.blueprint, item)])

    def missing(self, problems: Iterable[Problem]) -> Missing:
        self.has_losses = True
        return Missing(problems)

    def look_for(self, item: Item) -> Found | None:
        if item not in self._found:
            home = self.blueprint.homes[item]
            if isinstance(item, Table):
                found = self.engine.find_table(item.excel_name, home)
            else:
                found = self.engine.find_cell(item.id, home)
            if found is None:
                return None
            self._found[item] = found
        return self._found[item]

    def forget(self, items: Collection[Item] | None = None) -> None:
        """Have `items`, or all of them, found afresh."""
        for item in list(self._found) if items is None else items:
            self._found.pop(item, None)
            self._stray_rows.pop(item, None)

    def items_found_on(self, sheet: str) -> list[Item]:
        return [item for item, found in self._found.items() if found.sheet == sheet]

    def items_found_before_the_last(self) -> list[Item]:
        return list(self._found)[:-1]

    def lost_columns(self, table: Table) -> list[Column]:
        """The columns that the table was made with, and no longer has."""
        return [column for column in self.absent_columns(table) if self.inventory.has_column(table, column)]

    def newer_columns(self, table: Table) -> list[Column]:
        """The columns that were declared after the workbook was made."""
        return [c for c in self.absent_columns(table) if not self.inventory.has_column(table, c)]

    def obstacles(self, item: Item) -> Sequence[Problem]:
        """What would keep `item` from being written."""
        try:
            found = self.find(item)
        except Missing as missing:
            return missing.problems
        lost = self.lost_columns(item) if isinstance(item, Table) else []
        return list(explain_lost_columns(item, found, lost)) if isinstance(item, Table) and lost else ()

    def name_of(self, sheet: Sheet) -> str:
        """What a declared sheet is called here: the user may have renamed it, or it may be newer."""
        for item in filter(self.inventory.has, sheet.items):
            if found := self.look_for(item):
                return found.sheet
        return sheet.name

    def _with_real_dates(self, rows: list[list[Raw]], date_columns: Sequence[int]) -> list[list[Raw]]:
        """Turn a 1904 workbook's bare numbers into dates, since the parser would count them from 1900."""
        has_bare_number = any(bare_day_number(row[at]) for at in date_columns for row in rows)
        if not (has_bare_number and self.engine.counts_from_1904):
            return rows
        return [
            [from_1904(cell) if at in date_columns else cell for at, cell in enumerate(row)] for row in rows
        ]

    def _has_our_tables(self) -> bool:
        """Looks for the last few declared tables, which include those of Checks: every workbook has them."""
        seen = (
            table for table in self.blueprint.tables.values() if self.blueprint.homes[table] != STAMPS_SHEET
        )
        return any(map(self.look_for, list(seen)[-_TABLES_TO_RECOGNIZE:]))

    def absent_columns(self, table: Table) -> list[Column]:
        places = zip(table.physical_columns, positions(table, self.find(table).header), strict=True)
        return list(dict.fromkeys(column for column, at in places if at is None))
