"""Finds a report's rows of totals, by their labels and by their figures."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xl_workforce.imports.layout import Layout, is_figure
from xl_workforce.imports.rows import Flags, Indexes, Rows, last_before
from xl_workforce.workbook_io.cells import Raw
from xl_workforce.workbook_io.declarations import Column
from xl_workforce.workbook_io.kinds import CellError, Date, Number, Rate, Time, Year
from xl_workforce.workbook_io.text_parsing import detect_convention, fold
from xl_workforce.workbook_io.total_labels import TotalLabel, total_label

_MOST_UNLABELLED_CHECKED = 2000
_A_LETTER = re.compile(r"[^\W\d]")
_ROUNDING = 0.0051  # a total may be shown to the cent, and its parts not
_ROUNDED_PARTS = 0.01  # how far a row that says Total may be from its parts, which may each be rounded


def without_totals(rows: Rows, layout: Layout) -> Rows:
    finder = _Finder(rows, layout)
    certain, doubtful = finder.labelled()
    totals = certain | finder.confirmed(doubtful, certain)
    totals |= finder.unlabelled(totals)
    if (kept := finder.says_total & ~totals).any():
        rows = rows.with_note(
            f"Read as data, since they are labelled like totals but do not add up: {rows.places(kept)}."
        )
    if (unnamed := finder.half_of_everything(totals | kept)).any():
        rows = rows.with_note(
            f"Read as data, though they add up to as much as all other rows: {rows.places(unnamed)}. "
            "If they are totals, delete them."
        )
    return rows.without(totals, "as totals")


def outline_headings(rows: Rows, layout: Layout) -> Flags:
    """Rows that label a group and add it up, above its rows, as a pivot table's outline does."""
    return _Finder(rows, layout).outline_headings()


def sum_of_figures(rows: Rows, layout: Layout) -> float:
    """Of the columns that add up. With none, the number of rows."""
    figures = _Finder(rows, layout).figures
    return float(sum(np.nansum(f) for column, f in figures.items() if layout.adds_up(column))) or len(rows)


class _Finder:
    def __init__(self, rows: Rows, layout: Layout) -> None:
        self.rows, self.layout = rows, layout
        self.found = layout.find(rows.header)
        self.labels = {
            column: at
            for column, at in self.found.items()
            if not is_figure(column) and not isinstance(column.kind, Time)
        }
        self.says_total = np.zeros(len(rows), dtype=bool)
        self._possible_totals: list[tuple[int, TotalLabel, Flags]] = []

    def labelled(self) -> tuple[Flags, Flags]:
        """The rows that are totals for certain, and those whose label may be a name."""
        certain, doubtful = np.zeros((2, len(self.rows)), dtype=bool)
        names = list(self.labels.values())
        dates = [at for column, at in self.labels.items() if isinstance(column.kind, Date | Year)]
        for at, cells in enumerate(self.rows.columns):
            if at in names:
                texts = [value for value in cells.distinct if isinstance(value, str)]
                values = (
                    texts if _A_LETTER.search("".join(texts)) else []
                )  # one search, for a column of dates
            elif "otal" in cells.text or "OTAL" in cells.text:  # one search, for a million names or amounts
                values = _mentioning_total(cells.distinct)
            else:
                values = list(dict.fromkeys(cells.values[self._incomplete]))
            labels = {value: label for value in values if (label := total_label(value))}
            if not labels:
                continue
            sure = {value for value, label in labels.items() if label.is_certain(self._own_labels)}
            if at in dates:  # where no label can be a name
                sure = set(labels)
            is_sure, is_labelled = cells.where(sure.__contains__), cells.where(labels.__contains__)
            if at in names:
                certain |= is_sure | (is_labelled & self._incomplete)
                doubtful |= is_labelled & ~is_sure
                self._possible_totals += [(at, labels[v], cells.values == v) for v in labels if v not in sure]
            else:
                # A remark such as "total of 3 trips" does not make its row one.
                plain = {value for value in sure if not _may_be_a_remark(labels[value])}
                certain |= cells.where(plain.__contains__) | (is_labelled & self._incomplete)
        return certain, doubtful & ~certain

    def confirmed(self, doubtful: Flags, certain: Flags) -> Flags:
        """Those of the doubtful labels whose first row adds up others."""
        totals, data = np.zeros(len(self.rows), dtype=bool), ~doubtful & ~certain
        for at, label, rows in self._possible_totals:
            if not (rows & doubtful).any():
                continue
            row, fewest = int((rows & doubtful).argmax()), 1 if label.says_total else 2
            if any(
                len(parts) >= fewest and self._adds_up(row, parts, label)
                for parts in self._possible_parts(row, at, data)
            ):
                totals |= rows
            elif label.says_total:
                self.says_total |= rows
        return totals

    def unlabelled(self, totals: Flags) -> Flags:
        """Rows that leave blank a label which the rows above them have, and that add those rows up."""
        labelled = totals
        totals, suspects = totals.copy(), np.zeros(len(self.rows), dtype=bool)
        # Where a key may be blank, as a month is for "every month", the row is meant as it stands.
        needed = [at for column, at in self.labels.items() if column.required or not self.layout.table.key]
        needed = [at for at in needed if at in self._identifying]
        if not any(map(is_figure, self.found)):
            return totals
        needed += self._column_of_names()
        for blank in (self.rows.columns[at].blank for at in needed):
            suspects[2:] |= blank[2:] & ~blank[1:-1] & ~blank[:-2]
            suspects[-1:] |= blank[-1:]
        for row in np.flatnonzero(suspects & ~totals)[:_MOST_UNLABELLED_CHECKED].tolist():
            blanks = [self.rows.columns[at].blank for at in needed if self.rows.columns[at].blank[row]]
            for parts in self._runs_above(row, totals):
                if len(parts) > 1 and any(not blank[parts].any() for blank in blanks):
                    totals[row] |= self._adds_up(row, parts)
        return totals | self._totals_of_one(totals, totals & ~labelled, needed)

    def _totals_of_one(self, totals: Flags, unlabelled: Flags, label_columns: list[int]) -> Flags:
        """A group of one row has a total too, which is known by having just the blanks that others have."""
        found = np.zeros(len(self.rows), dtype=bool)
        if unlabelled.any():
            blanks = sum(self.rows.columns[at].blank * 2**n for n, at in enumerate(label_columns))
            alike = np.isin(blanks, np.asarray(blanks)[unlabelled])
            starts_a_group = np.r_[True, totals[:-2]]
            for row in np.flatnonzero(starts_a_group & ~alike[:-1] & ~totals[:-1] & alike[1:]).tolist():
                found[row + 1] = self._adds_up(row + 1, np.array([row]))
        return found

    def half_of_everything(self, totals: Flags) -> Flags:
        """The rows of a craft or base, under any name, that each add up the like rows of all the others."""
        found = np.zeros(len(self.rows), dtype=bool)
        counted = [column for column in self.found if self.layout.adds_up(column)]
        for at in self._identifying if counted and len(self.rows) <= _MOST_UNLABELLED_CHECKED else ():
            codes, amounts = self._groups[at], np.nan_to_num(self.figures[counted[-1]]) * ~totals
            sums = np.bincount(codes, amounts)
            for code in np.flatnonzero(np.isclose(2 * sums, sums.sum()) & (sums != 0)):
                own = (codes == code) & ~totals
                if len(sums) + own.sum() > 4 and all(
                    len(parts := np.flatnonzero(self._agreeing(row, but=at) & ~own & ~totals)) > 1
                    and self._adds_up(row, parts)
                    for row in np.flatnonzero(own).tolist()
                ):
                    found |= own
        return found

    def outline_headings(self) -> Flags:
        headings = np.zeros(len(self.rows), dtype=bool)
        if not self._incomplete[:1].any():
            return headings
        given = np.array([~self.rows.columns[at].blank for at in self._identifying])  # columns × rows
        depth = np.where(given.any(axis=0), given.argmax(axis=0), len(given))
        one_label = np.flatnonzero(self._incomplete & (given.sum(axis=0) == 1))
        for row in one_label[:_MOST_UNLABELLED_CHECKED].tolist():
            beneath = np.logical_and.accumulate(depth[row + 1 :] > depth[row])
            parts = row + 1 + np.flatnonzero(beneath & ~self._incomplete[row + 1 :])
            headings[row] = len(parts) > 0 and self._adds_up(row, parts)
        return headings

    def _column_of_names(self) -> list[int]:
        """The first column, read or not, if it names each row but for a few, as a payroll's does."""
        cells = self.rows.columns[0]
        is_figures = any(is_figure(column) and at == 0 for column, at in self.found.items())
        if self.layout.table.key or is_figures or not cells.blank.any():
            return []
        return [0] if len(cells.distinct) > 0.8 * (~cells.blank).sum() > cells.blank.sum() else []

    @cached_property
    def _identifying(self) -> list[int]:
        """The columns that say what a row is about."""
        is_all_optional = not any(column.required for column in self.layout.table.columns)
        return [
            at
            for column, at in self.labels.items()
            if column.required
            or column.name in self.layout.grouping
            or (is_all_optional and isinstance(column.kind, Year | Date))
        ]

    @cached_property
    def _incomplete(self) -> Flags:
        """Rows that lack the last required label. Those before it may be given once for a group."""
        required = [at for column, at in self.labels.items() if column.required]
        return self.rows.columns[required[-1]].blank if required else np.zeros(len(self.rows), dtype=bool)

    @cached_property
    def _own_labels(self) -> set[str]:
        values = [value for at in self.labels.values() for value in self.rows.columns[at].distinct]
        headers = [spelling for header in self.rows.header for spelling in (header, f"{header}s")]
        return {fold(str(value)) for value in (*values, *headers)}

    @cached_property
    def figures(self) -> Mapping[Column, NDArray[np.float64]]:
        columns = {column: self.rows.columns[at] for column, at in self.found.items() if is_figure(column)}
        sample = [value for cells in columns.values() for value in cells.values[:1000]]
        convention = detect_convention(sample, (), self.rows.decimal_mark)

        def number(raw: Raw) -> float:
            is_percentage = isinstance(raw, str) and raw.rstrip().endswith("%")
            with suppress(CellError):
                return float((Rate(None, None) if is_percentage else Number()).parse(raw, convention))
            return math.nan

        return {column: cells.each(number, float) for column, cells in columns.items()}

    @cached_property
    def _groups(self) -> Mapping[int, Indexes]:
        """Each row's label in each identifying column, taken from above where it is blank."""
        columns = {at: self.rows.columns[at] for at in self._identifying}
        return {at: cells.codes[np.maximum(last_before(~cells.blank), 0)] for at, cells in columns.items()}

    def _agreeing(self, row: int, but: int = -1) -> Flags:
        alike = np.ones(len(self.rows), dtype=bool)
        for at, labels in self._groups.items():
            if at != but and not self.rows.columns[at].blank[row]:
                alike &= labels == labels[row]
        return alike

    def _possible_parts(self, row: int, label_column: int, data: Flags) -> Iterator[Indexes]:
        """The rows with the same other labels, the run just above, and the run just below."""
        yield np.flatnonzero(self._agreeing(row, but=label_column) & data)
        breaks = np.flatnonzero(~data)
        yield np.arange(breaks[breaks < row].max(initial=-1) + 1, row)
        yield np.arange(row + 1, breaks[breaks > row].min(initial=len(data)))

    def _runs_above(self, row: int, totals: Flags) -> Iterator[Indexes]:
        """The rows just above with the same labels, and then all such rows above."""
        alike = (self._agreeing(row) & ~totals)[:row]
        yield np.arange(np.flatnonzero(~alike).max(initial=-1) + 1, row)
        yield np.flatnonzero(alike)

    def _adds_up(self, row: int, parts: Indexes, label: TotalLabel | None = None) -> bool:
        """Whether one of the row's figures is its parts' sum, and no other is out of their range."""
        matched, average = False, label is not None and label.says_average
        tolerance = _ROUNDED_PARTS if label and label.says_total else 1e-4
        for column, figures in self.figures.items():
            value, given = figures[row], figures[parts]
            if isinstance(column.default, int | float):
                given = np.nan_to_num(given, nan=column.default)
            given = given[~np.isnan(given)]
            if math.isnan(value) or not len(given):
                continue
            if math.isclose(
                value, given.mean() if average else given.sum(), rel_tol=tolerance, abs_tol=_ROUNDING
            ):
                matched |= value != 0
            elif not given.min() <= value <= given.max():
                return False
        return bool(matched)


def _mentioning_total(values: list[Raw]) -> list[str]:
    return [value for value in values if isinstance(value, str) and "total" in value.casefold()]


def _may_be_a_remark(label: TotalLabel) -> bool:
    return label.rest.startswith("of ") or not label.says_total
