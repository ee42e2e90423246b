"""A three-way merge of new values into input tables, which keeps what the user has typed over.

The third party is what was last proposed for each cell. A cell that now holds something else was typed over.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from xl_workforce.workbook_io.declarations import Column, InputTable
from xl_workforce.workbook_io.editing import Rows, cell_name, find_row


@dataclass(frozen=True)
class Proposal:
    """A value for one cell. `key` is its row's, and `source` says where the value comes from.

    Cells of one `group` are kept or replaced together. Where the row is missing, the one whose key is
    `stand_in` applies, or if the row `is_optional`, the column's default does.
    """

    table: InputTable
    key: Mapping[str, Any]
    column: Column
    value: float
    source: str
    _: KW_ONLY
    group: Hashable = None
    stand_in: Mapping[str, Any] | None = None
    is_optional: bool = False

    @property
    def name(self) -> str:
        return cell_name(self.table, self.key, self.column.name)

    @property
    def row_name(self) -> str:
        return cell_name(self.table, self.key, "")

    @property
    def label(self) -> str:
        parts = (self.table.column(n).kind.show(part) for n, part in self.key.items() if part is not None)
        return f"{self.table.label}: {' '.join(parts)} {self.column.label.lower()}"


@dataclass(frozen=True)
class Move:
    """What became of a proposal. `old` is the value that was in effect, and `kept` says that it still is."""

    proposal: Proposal
    old: float | None
    kept: bool


def merge(
    tables: Mapping[InputTable, Rows], proposed: Sequence[Proposal], taken: dict[str, float], *, keep: bool
) -> list[Move]:
    """Merge proposals into `tables`, and update `taken`, which is what was last proposed for each cell."""
    by_key = {cell_name(table, row, ""): row for table, rows in tables.items() for row in rows}
    before = [(proposal, by_key.get(proposal.row_name)) for proposal in proposed]
    typed_over = {p.group or p.name for p, row in before if keep and _was_typed_over(p, row, taken)}
    moves = [Move(p, _in_effect(tables, p, row), (p.group or p.name) in typed_over) for p, row in before]
    for move in moves:
        proposal = move.proposal
        taken[proposal.name] = proposal.value
        row = by_key.get(proposal.row_name)
        if row is None:
            if proposal.is_optional and proposal.value == proposal.column.default:
                continue
            start = _stand_in(tables, proposal) or dict.fromkeys(c.name for c in proposal.table.columns)
            row = by_key[proposal.row_name] = start | dict(proposal.key)
            tables[proposal.table].append(row)
        if not move.kept:
            row[proposal.column.name] = proposal.value
        elif row[proposal.column.name] is None:
            row[proposal.column.name] = 0
    return moves


def same(first: float, second: float) -> bool:
    """Whether two values differ by no more than a trip through a cell makes them."""
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


def _was_typed_over(proposal: Proposal, row: Mapping[str, Any] | None, taken: Mapping[str, float]) -> bool:
    typed = None if row is None else row[proposal.column.name]
    return typed is not None and proposal.name in taken and not same(typed, taken[proposal.name])


def _stand_in(tables: Mapping[InputTable, Rows], proposal: Proposal) -> dict[str, Any] | None:
    return find_row(tables[proposal.table], **proposal.stand_in) if proposal.stand_in else None


def _in_effect(tables: Mapping[InputTable, Rows], proposal: Proposal, row: Mapping[str, Any] | None) -> Any:
    column, row = proposal.column, row or _stand_in(tables, proposal)
    if row is None:
        return column.default if proposal.is_optional else None
    return column.default if row[column.name] is None and not column.required else row[column.name]
