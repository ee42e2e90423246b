"""What an action is, what it is given, and what it gives back."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Any, Protocol

from xl_workforce.errors import InputError, Problem
from xl_workforce.models.progress import Progress
from xl_workforce.sheet_contents import blueprint
from xl_workforce.workbook_io.book import Source
from xl_workforce.workbook_io.calculation import Calculation
from xl_workforce.workbook_io.cells import Grid
from xl_workforce.workbook_io.declarations import Cells, Input, InputTable, Item
from xl_workforce.workbook_io.layout import Sheet
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Check, Inputs


class Copies(Protocol):
    """Writes the workbook that is being run to another file, with all the user's own work."""

    def save(self, changes: Source, path: Path) -> Sequence[str]:
        """Write the workbook to `path` with `changes`, which is a Draft over it. Returns warnings."""

    def upgrade(self, path: Path, now: datetime, adding: Part) -> "Outcome": ...


@dataclass(frozen=True)
class Run:
    """What an action is given. `inputs` have passed every check.

    An action that `makes_file` writes it to `out`, if the command gave one, keeping a backup unless told to
    `overwrite`. `started` is when reading the inputs began, on `time.perf_counter`.
    """

    inputs: Inputs
    now: datetime
    progress: Progress
    out: Path | None
    copies: Copies
    overwrite: bool
    started: float

    def seconds_left(self, time_limit: Input) -> float:
        """What is left of a time limit, which covers reading the inputs too."""
        return max(0.0, float(self.inputs[time_limit]) - (time.perf_counter() - self.started))

    @property
    def book(self) -> Source:
        return self.inputs.book

    def read(self, item: Item) -> Any:
        """Read a cell or table that is not among the action's own inputs, such as an earlier result."""
        return Inputs(self.book, [item]).verify()[item]

    def path(self, cell: Input) -> Path:
        """The file that a cell names. A relative path starts at the workbook's folder."""
        if self.inputs[cell] is None:
            raise InputError(Problem("found nothing; enter the file's path.", cell.id))
        path = Path(self.inputs[cell]).expanduser()
        if not path.is_absolute() and self.book.folder is None:
            text = (
                "the workbook is unsaved or online, so it has no folder to start from; enter the full path."
            )
            raise InputError(Problem(text, cell.id))
        return (self.book.folder or Path()) / path


@dataclass(frozen=True)
class Outcome:
    """What an action gives back.

    `cells` are written to the workbook. `summary` is said to the user, and kept in the log of runs.

    `made` is a workbook that the action wrote. `backup` has the inputs that it overwrote in an open workbook.
    `exported` is a file of another kind that it wrote, such as a deck. `once_written` gives further cells,
    which say where others stand, and so wait until those have landed.
    """

    cells: Cells
    summary: str
    warnings: Sequence[str] = ()
    made: Path | None = None
    backup: Path | None = None
    exported: Path | None = None
    once_written: Callable[[Source], Cells] | None = None


@dataclass(frozen=True, eq=False)
class Action:
    """One button, which is also a ribbon entry, a button in the window and a command."""

    name: str
    label: str
    help: str
    work: Callable[[Run], Outcome]
    """Computes, and writes nothing. The runner reads and checks before it, and writes after it."""
    result_sheet: Sheet
    """The sheet that Excel ends on. It has the button, unless `buttons_on` names other sheets."""
    _: KW_ONLY
    calculation: Calculation | None = None
    """Gives the inputs, and is up to date afterwards."""
    refreshes: Calculation | None = None
    """In place of `calculation`, for an action that replaces its inputs and results without reading them."""
    options: tuple[Input | InputTable, ...] = ()
    """Further inputs, which do not make results out of date. `--set` changes them for one run only."""
    checks: tuple[Check, ...] = ()
    """Checks that span the inputs and the options."""
    json_items: tuple[Item, ...] = ()
    """The values and tables of `--json`. Once released, they are kept."""
    terminal_tables: tuple[Item, ...] = ()
    buttons_on: tuple[Sheet, ...] = ()
    variants: Callable[[Source], dict[str, dict[str, str]]] = field(default=lambda book: {})
    """Other ways to run it on one workbook, as a label and its settings. The window has a button for each."""
    variants_label: str = ""
    """The label of Excel's one button for the variants, which asks which to run."""
    discards: Callable[[Source], Mapping[Item, Grid]] = field(default=lambda book: {})
    """Gives input tables without the rows that the action replaces, so that those rows are not checked."""
    in_demo: bool = False
    """Whether the solved example has run it."""
    imports: str = ""
    """The KIND of `xl-workforce import KIND`. The options named `file` and `date` take the command's."""
    show_message: bool = False
    """Whether Excel says the summary in a message box."""
    makes_file: bool = False
    """Whether it writes a file, such as a deck, and leaves the workbook as it is."""
    upgrades: bool = False
    """Whether it also runs on a workbook that has lost its hidden sheet."""

    @property
    def command(self) -> str:
        if self.imports:
            return f"xl-workforce import {self.imports} FILE --into BOOK"
        has_own_command = self.name in ("check", "upgrade")
        return f"xl-workforce {self.name} BOOK" if has_own_command else f"xl-workforce run {self.name} BOOK"

    @property
    def button_sheets(self) -> tuple[Sheet, ...]:
        return self.buttons_on or (self.result_sheet,)

    @property
    def own_sheet(self) -> Sheet:
        """The sheet that it is listed under: that of its results, if that has its button."""
        return self.result_sheet if self.result_sheet in self.button_sheets else self.button_sheets[-1]

    @property
    def part(self) -> Part:
        """The parts, for trains or buses, that a workbook must have to run this action."""
        return reduce(or_, map(blueprint().part_of, self.inputs), self.result_sheet.part)

    @property
    def inputs(self) -> tuple[Input | InputTable, ...]:
        return (*(self.calculation.inputs if self.calculation else ()), *self.options)
