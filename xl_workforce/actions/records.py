"""What a run leaves on Checks: its problems and warnings, and a line in the log of runs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from xl_workforce import __version__
from xl_workforce.errors import Problem
from xl_workforce.sheet_contents.home import CHECKS_STATUS
from xl_workforce.sheet_contents.housekeeping import CHECKS_FINDING, PROBLEMS, RUN_LOG
from xl_workforce.sheet_contents.phrases import count
from xl_workforce.workbook_io.book import Book, Missing, Source, cell_of
from xl_workforce.workbook_io.cells import Grid
from xl_workforce.workbook_io.declarations import Item
from xl_workforce.workbook_io.grids import conform, to_grid


def findings(
    label: str, now: datetime, problems: Sequence[Problem], warnings: Sequence[str]
) -> list[tuple[Item, Grid]]:
    rows: list[dict[str, Any]] = [
        {
            "level": "Problem",
            "place": problem.place,
            "input": problem.label,
            "text": problem.text[:1].upper() + problem.text[1:],
            "link": "Go to cell" if "!" in problem.place else "",
        }
        for problem in problems
    ]
    finding = f"{label} found {_counted(len(problems), len(warnings))} on {now:%Y-%m-%d %H:%M}."
    return [(PROBLEMS, to_grid(PROBLEMS, rows + _warning_rows(warnings))), *_finding_cells(finding)]


def add_warnings(book: Book, warnings: Sequence[str]) -> None:
    """Add warnings to those already on Checks. Some come to light only as a run is written."""
    if not warnings:
        return
    listed = conform(PROBLEMS, book.read(PROBLEMS))
    rows = [*listed.rows, *to_grid(PROBLEMS, _warning_rows(warnings)).rows]
    finding = str(cell_of(book, CHECKS_FINDING)).replace(
        _counted(0, len(listed.rows)), _counted(0, len(rows))
    )
    book.write([(PROBLEMS, replace(listed, rows=rows)), *_finding_cells(finding)])


def log_entry(
    book: Source, label: str, now: datetime, seconds: float | None, summary: str
) -> tuple[Item, Grid]:
    """The log of runs, with a line for this run at the top."""
    entry = {"when": f"{now:%Y-%m-%d %H:%M}", "action": label, "outcome": summary, "seconds": seconds}
    log = to_grid(RUN_LOG, [entry | {"version": __version__}])
    with suppress(Missing):
        log = replace(log, rows=[*log.rows, *conform(RUN_LOG, book.read(RUN_LOG)).rows])
    return RUN_LOG, log


def logged_runs(book: Source) -> list[tuple[str, str, str]]:
    """Each logged run's time, action and outcome, the newest first."""
    rows = conform(RUN_LOG, book.read(RUN_LOG)).rows
    return [(str(when), str(action), str(outcome)) for when, action, _, outcome, _ in rows]


def _counted(problems: int, warnings: int) -> str:
    return count(problems, "problem") + (f" and {count(warnings, 'warning')}" if warnings else "")


def _warning_rows(warnings: Sequence[str]) -> list[dict[str, Any]]:
    return [{"level": "Warning", "text": warning} for warning in warnings]


def _finding_cells(finding: str) -> list[tuple[Item, Grid]]:
    return [(cell, to_grid(cell, finding)) for cell in (CHECKS_FINDING, CHECKS_STATUS)]
