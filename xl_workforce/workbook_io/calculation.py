"""A set of results, the inputs that they come from, and whether they are still up to date.

A run keeps a copy of its inputs on a hidden sheet. A formula there compares each input with its copy, so the
workbook knows that results are out of date as soon as a cell changes, with no macro running.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from xl_workforce.errors import InputError
from xl_workforce.workbook_io.book import Source, cell_of
from xl_workforce.workbook_io.cells import Grid, Raw, as_number, is_blank, same_cell
from xl_workforce.workbook_io.declarations import Column, Input, InputTable, Result, ResultTable
from xl_workforce.workbook_io.grids import positions
from xl_workforce.workbook_io.kinds import Date, Kind, Number, Time
from xl_workforce.workbook_io.reading import Check

INCOMPLETE, UPGRADED = "incomplete", "upgraded"
"""In place of the time of the last run."""
UP_TO_DATE = "Up to date. Computed "
_MOST_COPIED_ROWS = 100_000
"""In a table that may be longer, cells of text are counted and not copied."""


@dataclass(frozen=True, eq=False)
class Calculation:
    """One solver's inputs, and the record of its last run.

    `button` is the label of the action that brings the results up to date.

    `kept` are the results on the hidden sheet: what actions keep between runs, and the titles of charts.
    """

    id: str
    label: str
    button: str
    inputs: tuple[Input | InputTable, ...]
    checks: tuple[Check, ...] = ()
    kept: tuple[ResultTable | Result, ...] = ()

    @cached_property
    def computed(self) -> Result:
        """The cell with the time of the last run. It is text, since Excel's date codes differ by language."""
        return Result(f"{self.id}.computed", f"{self.label} computed", default=None)

    @cached_property
    def copy(self) -> ResultTable:
        """The table of the last run's inputs. Each input cell or column has its length, then its cells."""
        columns = (Column(f"c{n}", label, Kind()) for n, label in enumerate(self._references))
        return ResultTable(f"{self.id}.copy", f"{self.label} inputs at the last run", tuple(columns))

    @property
    def status_name(self) -> str:
        return f"{self.id}_status"

    def difference_formulas(self) -> list[str]:
        """For each column of `copy`, 1 if the input differs from it. Comparing as text tells blank from 0."""
        formulas = []
        for column, source in zip(self.copy.columns, self._references.values(), strict=True):
            kept = f"{self.copy.id}[{column.name}]"
            cells = f"INDEX({kept},2):INDEX({kept},1+ROWS({source}))"
            differ = f'SUMPRODUCT(--({source}&""<>{cells}&""))+(ROWS({source})<>INDEX({kept},1))'
            if source in self._summed:
                # With a comma, SUMPRODUCT takes text and blanks as 0.
                total = f"SUMPRODUCT({source},SQRT(ROW({source})-MIN(ROW({source}))+1.5))"
                differ = (
                    f"(COUNTA({source})<>INDEX({kept},1))+(ABS({total}-INDEX({kept},2))>1E-12*ABS({total}))"
                )
            formulas.append(f"IFERROR(SIGN({differ}),1)")
        return formulas

    def status_formula(self, differences: str) -> str:
        at = self.computed.id
        formula = f'IF(SUM({differences})>0,"{self._out_of_date}","{UP_TO_DATE}"&{at}&".")'
        for state, message in reversed(self._states.items()):
            formula = f'IF({at}="{state}","{message}",{formula})'
        return formula

    def status(self, book: Source, differences: list[bool] | None = None) -> str:
        """What the status formula shows. `differences` saves working them out again."""
        at = cell_of(book, self.computed)
        if (state := "" if is_blank(at) else str(at)) in self._states:
            return self._states[state]
        return self._out_of_date if any(differences or self.differences(book)) else f"{UP_TO_DATE}{at}."

    def has_run(self, book: Source) -> bool:
        return not is_blank(cell_of(book, self.computed))

    def is_current(self, book: Source) -> bool:
        return self.status(book).startswith(UP_TO_DATE)

    def has_changed(self, book: Source, table: InputTable) -> bool:
        pairs = zip(self._references, self.differences(book), strict=True)
        return any(differs for label, differs in pairs if label.startswith(f"{table.id} "))

    def differences(self, book: Source) -> list[bool]:
        """What the difference formulas show."""
        try:
            kept = book.read(self.copy)
        except InputError:
            return [True] * len(self.copy.columns)
        differences = []
        for now, at in zip(self._columns(book), positions(self.copy, kept.header), strict=True):
            if at is None:  # the workbook is older than this input
                differences.append(False)
                continue
            before = [row[at] for row in kept.rows]
            differences.append(any(not _same(a, b) for a, b in zip_longest(now, before)) or not now)
        return differences

    def take_copy(self, book: Source) -> Grid:
        rows = [list(row) for row in zip_longest(*self._columns(book))]
        return Grid([column.label for column in self.copy.columns], rows)

    def _columns(self, book: Source) -> list[list[Raw]]:
        columns: list[list[Raw]] = []
        for item in self.inputs:
            try:
                grid = book.read(item)
            except InputError:
                grid = None
            if isinstance(item, Input):
                columns.append([1, grid.rows[0][0]] if grid else [])
                continue
            for column, at in zip(item.columns, positions(item, grid.header if grid else ()), strict=True):
                if not column.formula:
                    cells = [None if at is None else row[at] for row in grid.rows] if grid else []
                    if grid and f"{item.id}[{column.name}]" in self._summed:
                        columns.append([sum(cell is not None for cell in cells), _checksum(cells)])
                    else:
                        columns.append([len(cells) or 1, *(cells or [None])] if grid else [])
        return columns

    @cached_property
    def _summed(self) -> set[str]:
        tables = (item for item in self.inputs if isinstance(item, InputTable) and item.by_checksum)
        return {
            f"{t.id}[{c.name}]"
            for t in tables
            for c in t.columns
            if isinstance(c.kind, Number | Date | Time) or t.max_rows > _MOST_COPIED_ROWS
        }

    @cached_property
    def _references(self) -> dict[str, str]:
        references = {}
        for item in self.inputs:
            if isinstance(item, Input):
                references[item.id] = item.id
            else:
                typed_in = (column.name for column in item.columns if not column.formula)
                references |= {f"{item.id} {name}": f"{item.id}[{name}]" for name in typed_in}
        return references

    @property
    def _states(self) -> dict[str, str]:
        return {
            "": f"Not run yet. Click {self.button}.",
            INCOMPLETE: f"Incomplete: the last run stopped while writing. Click {self.button}.",
            UPGRADED: f"Out of date: Upgrade has added results that are not filled in. Click {self.button}.",
        }

    @property
    def _out_of_date(self) -> str:
        return f"Out of date: an input has changed since these results were computed. Click {self.button}."


def _same(first: Raw, second: Raw) -> bool:
    """Whether two cells are equal, ignoring case as the difference formulas do."""
    if isinstance(first, str) and isinstance(second, str):
        return first.casefold() == second.casefold()
    return same_cell(first, second)


def _checksum(cells: list[Raw]) -> float:
    """A weighted sum. Each row's weight is a different square root, so that two changes do not cancel."""
    return math.fsum((as_number(cell) or 0) * math.sqrt(row + 1.5) for row, cell in enumerate(cells))
