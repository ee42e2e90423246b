"""From the model's estimates to the input cells that they are for, and the record of what each last got."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from xl_workforce.models.yearly_update import Estimate
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.sheet_contents.yearly_update import review
from xl_workforce.sheet_contents.yearly_update.sources import SOURCES
from xl_workforce.workbook_io.book import Source
from xl_workforce.workbook_io.declarations import InputTable
from xl_workforce.workbook_io.editing import Rows, cell_name
from xl_workforce.workbook_io.merge import Proposal
from xl_workforce.workbook_io.reading import Inputs

UPDATED = (
    declared.CRAFTS,
    declared.ROSTERS,
    declared.ATTRITION,
    declared.ASSIGNMENTS,
    declared.SEASONS,
    declared.SERVICE_CHANGES,
    declared.WAGES,
    declared.ABSENCE,
    declared.BASE_SHARES,
)
_TABLES = {table.name: table for table in UPDATED}
_SHARES = ("crew_book", "roster", "yard", "capital")


def propose(table: InputTable, key: Mapping[str, Any], column: str, value: float, source: str) -> Proposal:
    """A proposed value for one cell, with the rules by which its table is merged."""
    group: Hashable = None
    if table in (declared.ASSIGNMENTS, declared.SERVICE_CHANGES):  # work goes with its past changes
        group = cell_name(declared.ASSIGNMENTS, key, column)
    elif table is declared.BASE_SHARES:  # so that the shares still add up
        group = (key["craft"], column)
    every_month = {"craft": key["craft"], "month": None} if table is declared.ABSENCE else None
    is_optional = table is declared.SEASONS
    return Proposal(
        table,
        key,
        table.column(column),
        value,
        source,
        group=group,
        stand_in=every_month,
        is_optional=is_optional,
    )


def proposals(
    tables: Mapping[InputTable, Rows], craft: str, estimates: Sequence[Estimate], start: date
) -> Iterator[Proposal]:
    """The cells that one craft's estimates are for, and those that must change along with them."""
    own = {
        table: [row for row in rows if row["craft"].casefold() == craft.casefold()]
        for table, rows in tables.items()
    }
    for estimate in [*(e for e in estimates if e.table != "base_shares"), *_all_shares(own, estimates)]:
        table, value = _TABLES[estimate.table], estimate.value
        key = dict(zip(table.key, (craft, estimate.key, None), strict=False))
        if table is declared.ATTRITION:
            waves = (row for row in own[table] if row["year"] == estimate.key and row["month"])
            value = max(0, value - sum(row[estimate.column] or 0 for row in waves))
        column, source = estimate.column, SOURCES[estimate.source].label
        yield propose(table, key, column, value, source)
        if table is declared.ASSIGNMENTS:
            # The data counts the service plan changes that have already happened.
            changes = declared.SERVICE_CHANGES
            for row in own[changes]:
                if row["month"] < start and row.get(column):
                    key = {name: row[name] for name in changes.key}
                    yield propose(changes, key, column, 0, source)


def last_taken(book: Source) -> dict[str, float]:
    """What the data last gave each cell, by the cell's name."""
    rows = Inputs(book, [review.LAST_TAKEN]).verify()[review.LAST_TAKEN]
    return {row["cell"]: row["value"] for row in rows if row["value"] is not None}


def taken_rows(taken: Mapping[str, float]) -> Rows:
    return [{"cell": cell, "value": value} for cell, value in taken.items()]


def _all_shares(own: Mapping[InputTable, Rows], estimates: Sequence[Estimate]) -> Iterator[Estimate]:
    """Every base's share, where the data gives any. A column that nothing fills follows one that is."""
    rows = own[declared.BASE_SHARES]
    given = {
        column: {e.key: e for e in estimates if e.table == "base_shares" and e.column == column}
        for column in _SHARES
    }
    guide = next(filter(None, given.values()), None)
    if guide is None:
        return
    spelled = {str(base).casefold(): base for shares in given.values() for base in shares}
    bases = list(({row["base"].casefold(): row["base"] for row in rows} | spelled).values())
    has_work = {e.column for e in estimates if e.table == "assignments" and e.value} | {"roster"}
    has_work |= {column for row in own[declared.ASSIGNMENTS] for column in _SHARES if row.get(column)}
    for column, shares in given.items():
        if not shares and column in has_work and not any(row[column] for row in rows):
            shares = guide
        if shares:
            nothing = replace(next(iter(shares.values())), value=0)
            yield from (replace(shares.get(base, nothing), key=base, column=column) for base in bases)
