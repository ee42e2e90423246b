"""Payrolls as they are exported: with a column for each kind of pay, or with no days paid.

Both are added up by craft, base and kind, so that nothing about a person is kept.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from xl_workforce.errors import InputError, Problem, raise_if_any
from xl_workforce.imports import people
from xl_workforce.imports.days_paid import DaysPaid
from xl_workforce.imports.files import read_rows
from xl_workforce.imports.job_titles import JobTitles
from xl_workforce.imports.layout import Layout
from xl_workforce.imports.long_columns import LongColumns
from xl_workforce.imports.pay_codes import is_kind_of_pay, not_amounts_paid, usual_meaning
from xl_workforce.imports.rows import Flags, Rows
from xl_workforce.models.yearly_update.records import OVERTIME_PAY, WEEKLY_PAY
from xl_workforce.workbook_io.declarations import Column, InputTable
from xl_workforce.workbook_io.kinds import Money, Number


def _count(name: str, label: str, *aliases: str) -> Column:
    return Column(name, label, Number(), default=None, aliases=aliases)


_EMPLOYEES = _count("people", "Employees", "Headcount", "FTE", "FTEs", "Employee count")
_HOURS = _count("hours", "Hours paid", "Paid hours", "Regular hours", "Reg hours", "Reg hrs", "Hours")
_OVERTIME_HOURS = _count("overtime_hours", "Overtime hours", "OT hours", "OT hrs")
_COUNTS = (_EMPLOYEES, _HOURS, _OVERTIME_HOURS)
_ABOUT_A_PERSON = (people.TITLE, people.BASE, people.PERSON, people.PAY_YEAR, *_COUNTS)
_USUAL_HEADERS = ("Regular pay", "Overtime pay", "Other pay", "Base pay", "Regular", "Overtime")
_PAY_COLUMN = "pay_in_column_"
_CELLS_SAMPLED = 200


@dataclass(frozen=True)
class Known:
    """What the workbook says already: `codes` by their lower case, and each craft's starting roster."""

    titles: JobTitles
    codes: Mapping[str, str | None]
    rosters: Mapping[str, float]
    in_dollars: bool = True

    def meaning(self, code: str) -> str | None:
        return self.codes.get(code.casefold()) or usual_meaning(code)


@dataclass(frozen=True)
class AddedUp:
    """`lines` are rows of the workbook's table, and `codes` what their kinds were taken to mean."""

    source: str
    lines: list[dict[str, Any]]
    codes: dict[str, str | None]
    warnings: tuple[str, ...]


def read_payroll(path: Path, table: InputTable, known: Known, sheet: str | None = None) -> Rows | AddedUp:
    """A file that is laid out as `table`, with its days paid and no employees, comes back as its rows."""
    usual_columns = (Column(name, name, default=None) for name in _USUAL_HEADERS)
    any_layout = _layout(table, (*table.columns, *_ABOUT_A_PERSON, *usual_columns))
    rows, layout = read_rows(path, any_layout, sheet, partial(_layout_for, table, known))
    at = layout.positions(rows.header)
    if not any(name.startswith(_PAY_COLUMN) for name in at):
        if not len(rows) or not {"kind", "amount"} <= at.keys():
            return rows  # to be refused as any table is
        if "days" in at and rows.columns[at["days"]].blank.all():
            del at["days"]
        has_crafts = "craft" in Layout.of(table).positions(rows.header)
        needs_titles = "title" in at and not has_crafts and len(known.titles.crafts) > 1
        is_by_person = people.PERSON.name in at  # one person's pay is never stored
        if "days" in at and not (needs_titles or is_by_person) and len(rows) <= table.max_rows:
            return rows
    return _Payroll(rows, at, known).added_up()


def _layout(table: InputTable, columns: Sequence[Column], grouping: tuple[str, ...] = ()) -> Layout:
    widened = replace(table, columns=tuple(columns), max_rows=people.MOST_PEOPLE)
    return Layout(widened, grouping, people.MOST_BYTES)


def _layout_for(table: InputTable, known: Known, header: Sequence[str]) -> Layout:
    """With a row for each kind of pay, or with a column for each."""
    kind, days, amount = map(table.column, ("kind", "days", "amount"))
    by_row = _layout(table, (*_ABOUT_A_PERSON, kind, days, amount), ("title", "base", "kind"))
    kinds = [name for name in header if name.casefold() in known.codes or is_kind_of_pay(name)]
    if {"kind", "amount"} <= by_row.positions(header).keys() or not any(map(known.meaning, kinds)):
        return by_row
    pay = (Column(f"{_PAY_COLUMN}{n}", name, Money(), default=None) for n, name in enumerate(kinds))
    return _layout(table, (*_ABOUT_A_PERSON, days, *pay), ("title", "base"))


class _Payroll:
    """`pay_columns` gives each kind's position, and is empty where a row has one kind and its amount."""

    def __init__(self, rows: Rows, at: Mapping[str, int], known: Known) -> None:
        self.rows, self.at, self.known = rows, at, known
        self.notes = list(rows.notes)
        self.pay_columns = self._pay_columns()

    def added_up(self) -> AddedUp:
        frame = self._rows_to_count()
        self._leave_out_columns_of_totals(frame)
        self._note_unread_columns()
        totals = self._totals(frame)
        if totals.empty:
            raise InputError(Problem(" ".join(["found no pay to count.", *self.notes]), place=self.rows.name))
        codes = {kind: self.known.meaning(kind) for kind in totals["kind"].unique()}
        totals["means"] = totals["kind"].map(codes)
        if self.pay_columns or "days" not in totals:
            known = self.known
            days = DaysPaid(self.rows.name, frame, totals, self.pay_columns, known.rosters, known.in_dollars)
            totals["days"] = days.of_each_total()
            self.notes += days.notes
        paid_by_the_day = (None, *WEEKLY_PAY, *OVERTIME_PAY)
        lines = [
            {
                "craft": line.craft or None,
                "base": line.base or None,
                "kind": line.kind,
                "days": round(line.days, 2) if codes[line.kind] in paid_by_the_day else None,
                "amount": round(line.amount, 2),
            }
            for line in totals.itertuples()
        ]
        return AddedUp(self.rows.name, lines, codes, tuple(dict.fromkeys(self.notes)))

    def _pay_columns(self) -> dict[str, int]:
        header = self.rows.header
        candidates = {header[n]: n for name, n in self.at.items() if name.startswith(_PAY_COLUMN)}
        if not candidates:
            return {}
        not_pay = set(not_amounts_paid(list(candidates), header))

        def holds_pay(kind: str, position: int) -> bool:
            sample = "".join(map(str, self.rows.columns[position].values[:_CELLS_SAMPLED]))
            is_words = any(map(str.isalpha, sample)) and not any(map(str.isdigit, sample))
            return bool(self.known.codes.get(kind.casefold())) or not (kind in not_pay or is_words)

        columns = {kind: n for kind, n in candidates.items() if holds_pay(kind, n)}
        if not columns:
            raise InputError(Problem("found no column of amounts.", place=self.rows.place(-1, 0)))
        return columns

    def _leave_out_columns_of_totals(self, frame: pd.DataFrame) -> None:
        """Total overtime may be the only such column, or may add up its neighbours."""
        for kind in [kind for kind in self.pay_columns if "total" in kind.casefold()]:
            sums, at = (
                frame[list(self.pay_columns.values())].sum().to_numpy(),
                list(self.pay_columns).index(kind),
            )
            neighbours = np.r_[sums[:at][::-1].cumsum(), sums[at + 1 :].cumsum()]
            if sums[at] and np.isclose(neighbours, sums[at], rtol=1e-4).any():
                del self.pay_columns[kind]

    def _note_unread_columns(self) -> None:
        used = {*self.pay_columns.values(), *(n for name, n in self.at.items() if _PAY_COLUMN not in name)}
        if unread := [name for n, name in enumerate(self.rows.header) if name and n not in used]:
            advice = " If one is a kind of pay, add it under Your codes." if self.pay_columns else ""
            self.notes.append(f"Columns not read: {', '.join(unread)}.{advice}")

    def _rows_to_count(self) -> pd.DataFrame:
        """Craft, base, the counts, and either kind and amount, or each kind's pay under its position."""
        rows, at, read = self.rows, self.at, LongColumns(self.rows)
        counts = {name: at[name] for name in ("amount", "days", *(c.name for c in _COUNTS)) if name in at}
        figures = read.amounts({**counts, **{n: n for n in self.pay_columns.values()}})
        cells = {name: rows.columns[n] for name, n in at.items()}
        for name in () if self.pay_columns else ("kind", "amount"):
            read.refuse(cells[name].blank, at[name], "found nothing; fill it in")
        if "days" in figures and not self.pay_columns:
            unpaid = np.isnan(figures["amount"]) & ~cells["amount"].blank & (figures["days"] > 0)
            read.refuse(unpaid, at["amount"], "found no amount for the days that were paid; fill it in")
        raise_if_any(read.problems)

        crafts = people.labels(cells.get("title"), len(rows), self.known.titles)
        kept, notes = people.counted(rows, crafts)
        earlier, year = people.earlier_years(rows, at.get("pay_year"))
        if (earlier & kept).any():
            notes.append(f"Left out, as pay of a year before {year}: {rows.places(earlier & kept)}.")
        self.notes += notes
        bases = people.labels(cells.get("base"), len(rows))
        frame = pd.DataFrame({"craft": crafts, "base": bases, **figures})
        if (person := cells.get("person")) and not person.blank.any() and len(person.distinct) < len(rows):
            frame["person"] = person.codes
        if not self.pay_columns:
            frame["kind"] = people.labels(cells["kind"], len(rows))
            self._note_pay_without_days(frame, kept & ~earlier)
        return frame[kept & ~earlier]

    def _note_pay_without_days(self, frame: pd.DataFrame, counted: Flags) -> None:
        if "days" not in frame:
            return
        by_the_day = [
            k for k in frame["kind"].unique() if self.known.meaning(k) in (*WEEKLY_PAY, *OVERTIME_PAY)
        ]
        lacking = frame["kind"].isin(by_the_day) & frame["days"].isna() & (frame["amount"] > 0)
        if (rows := lacking.to_numpy() & counted).any():
            self.notes.append(f"Pay with no days is counted, and raises the rate: {self.rows.places(rows)}.")

    def _totals(self, frame: pd.DataFrame) -> pd.DataFrame:
        """By craft, base and kind: the amount, and the days and hours of the rows that it comes from."""
        counts = [name for name in ("days", "hours", "overtime_hours") if name in frame]
        counts = [name for name in counts if frame[name].any()]
        if not self.pay_columns:
            groups = frame.groupby(["craft", "base", "kind"], observed=True)
            totals = groups[["amount", *counts]].sum().reset_index()
        else:
            groups = frame.groupby(["craft", "base"], observed=True)
            sums = groups[[*self.pay_columns.values(), *counts]].sum().reset_index()
            totals = sums.melt(["craft", "base", *counts], var_name="kind", value_name="amount")
            totals["kind"] = totals["kind"].map({n: kind for kind, n in self.pay_columns.items()})
            totals = totals[totals["amount"] != 0].sort_values(["craft", "base"], kind="stable")
        return totals.astype(dict.fromkeys(("craft", "base", "kind"), object)).reset_index(drop=True)
