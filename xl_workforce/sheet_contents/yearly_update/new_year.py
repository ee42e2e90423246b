"""Start New Year: the cells in which next year's workbook differs from this one's."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from xl_workforce.models import rightsizing
from xl_workforce.models.yearly_update import NewYear, roll_forward
from xl_workforce.models.yearly_update.outturn import forecast_of_first_year
from xl_workforce.sheet_contents import checklist
from xl_workforce.sheet_contents.rightsizing import baseline
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.sheet_contents.rightsizing.checks import crafts_left_out
from xl_workforce.sheet_contents.rightsizing.mapping import (
    class_plan_rows,
    from_agency,
    to_agency,
    to_class_plan,
)
from xl_workforce.sheet_contents.yearly_update import last_year, review
from xl_workforce.sheet_contents.yearly_update.proposals import last_taken, taken_rows
from xl_workforce.sheet_contents.yearly_update.sources import (
    COUNTED_ON,
    DAILY_RECORDS,
    SOURCES,
    STAFF,
    STAFF_SUMMARY,
)
from xl_workforce.workbook_io.declarations import Cells, InputTable, Item
from xl_workforce.workbook_io.editing import Rows, cell_name, find_row, rows_as_typed
from xl_workforce.workbook_io.grids import conform
from xl_workforce.workbook_io.merge import same
from xl_workforce.workbook_io.reading import Inputs

_EDITED = (declared.ROSTERS, declared.ASSIGNMENTS, declared.WAGES)
_REPLACED = (
    declared.ATTRITION,
    declared.PLANNED_CLASSES,
    declared.SERVICE_CHANGES,
    declared.ADDED_CLASSES,
    declared.RAISES,
)
_FARES = {
    declared.CRAFTS: ("lost_revenue", "widespread_lost_revenue"),
    declared.FARE_EXPOSURE: ("fares_exposed",),
}
_SHOWN = (review.FINDING, review.CHANGED_COUNT, review.LARGE_COUNT, review.KEPT_COUNT)


@dataclass(frozen=True)
class NextBook:
    year: int
    cells: Cells
    warnings: list[str]


def next_book(inputs: Inputs) -> NextBook:
    agency, added = to_agency(inputs), to_class_plan(inputs)
    through = inputs[review.ACCEPTED_THROUGH]
    new = roll_forward(agency, added, through)
    tables = rows_as_typed(inputs.book, (*_EDITED, *_REPLACED, review.LAST_YEAR, DAILY_RECORDS))
    taken = last_taken(inputs.book)
    cells: dict[Item, Any] = dict(_carried_inputs(inputs, new, tables, taken))

    accepted = {
        craft: {month: size for month, size in classes.items() if month <= (through or month)}
        for craft, classes in added.items()
    }
    closed = agency.year_names[0]
    forecasts = [
        row
        for craft, lines in rightsizing.forecast(agency, accepted).crafts.items()
        for row in last_year.forecast_rows(craft, closed, forecast_of_first_year(lines))
    ]
    cells |= last_year.cells([*forecasts, *(r for r in tables[review.LAST_YEAR] if r["year"] != closed)])

    # Records that reach the closing year's last quarter were loaded for the new year. Others are spent.
    if not any(row["date"] >= agency.month(9) for row in tables[DAILY_RECORDS]):
        cells |= {source.table: [] for source in SOURCES.values()}
        cells |= {cell: None for source in SOURCES.values() for cell in (source.file, source.origin)}
    # A staff list was counted for the old first month.
    cells |= {STAFF: [], STAFF_SUMMARY: [], COUNTED_ON: None, SOURCES["staff"].origin: None}
    to_do = {step: None if step is checklist.LARGE_MOVES else checklist.TO_DO for step in checklist.STEPS}
    cells |= checklist.marked(inputs.book, to_do)
    cells |= {result: result.default for result in _SHOWN}
    cells |= {review.REVIEW: [], review.ACCEPTED_THROUGH: None, review.NEW_BOOK: None, baseline.STORED: []}
    cells |= {declared.START_MONTH: new.agency.start_month, review.LAST_TAKEN: taken_rows(taken)}
    cells[declared.EARLIEST_CHANGE] = new.agency.earliest_change
    cells[declared.LIMITS] = [row for row in inputs[declared.LIMITS] if row["year"] != closed]
    cells |= _fares_a_year_on(inputs)
    return NextBook(closed + 1, cells, [*new.assumptions, *_not_carried(inputs)])


def _carried_inputs(
    inputs: Inputs, new: NewYear, tables: Mapping[InputTable, Rows], taken: dict[str, float]
) -> Iterator[tuple[InputTable, Rows]]:
    """Each input table, a year on.

    Moves `taken` along with the cells, so that what a year has changed does not pass for an override.
    """
    rolled = {**from_agency(new.agency), declared.ADDED_CLASSES: class_plan_rows(new.added_classes)}
    for table in _EDITED:
        for row in tables[table]:
            if (after := find_row(rolled[table], craft=row["craft"])) is None:
                continue
            for column, before in list(row.items())[1:]:
                # A blank pay rate goes on following the crew book's.
                if before is None and (table is declared.WAGES or not after[column]):
                    continue
                name, row[column] = cell_name(table, row, column), after[column]
                if column == "starting_roster" or (name in taken and same(taken[name], before or 0)):
                    taken[name] = after[column]
        yield table, tables[table]
    crafts = {craft.name.casefold() for craft in new.agency.crafts}
    for table in _REPLACED:
        yield (
            table,
            [*rolled[table], *(row for row in tables[table] if row["craft"].casefold() not in crafts)],
        )


def _fares_a_year_on(inputs: Inputs) -> dict[Item, Rows]:
    """The tables of fares, raised by a year's growth.

    A blank cell stays blank, so that lost revenue goes on following Fares exposed.
    """
    if not (growth := inputs[declared.FARE_GROWTH]):
        return {}
    return {
        table: [row | {name: row[name] * (1 + growth) for name in _FARES[table] if row[name]} for row in rows]
        for table, rows in rows_as_typed(inputs.book, _FARES).items()
    }


def _not_carried(inputs: Inputs) -> Iterator[str]:
    for craft in crafts_left_out(inputs):
        yield f"{craft} is not listed on Key Inputs, so its roster and pay were not moved on."
    if conform(baseline.STORED, inputs.book.read(baseline.STORED)).rows:
        yield "The NFI baseline is for the old years, so the new workbook has none."
