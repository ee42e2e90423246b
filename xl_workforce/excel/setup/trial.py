"""`doctor --excel`: each way of running, in the user's own Excel, against the same run made without Excel."""

import math
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from xl_workforce.actions import catalog
from xl_workforce.actions.runner import perform
from xl_workforce.errors import InputError
from xl_workforce.excel import addin
from xl_workforce.excel.generate import save
from xl_workforce.excel.live import run_live
from xl_workforce.excel.machine import WINDOWS, Machine
from xl_workforce.excel.macros import Macro
from xl_workforce.excel.setup.doctor import has_excel
from xl_workforce.excel.setup.findings import REINSTALL, Finding, Way, not_tried
from xl_workforce.excel.setup.install import addin_path
from xl_workforce.excel.xlwings_import import import_xlwings
from xl_workforce.runtime.log import report_unexpected
from xl_workforce.sheet_contents import blueprint, example_book, functions
from xl_workforce.sheet_contents.functions.pages import LIVE, result_name
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.rightsizing.results import ROSTER_BY_MONTH, TOTAL_COST
from xl_workforce.workbook_io.book import cell_of
from xl_workforce.workbook_io.declarations import Cells
from xl_workforce.workbook_io.grids import conform, to_grid
from xl_workforce.workbook_io.live_book import LiveBook
from xl_workforce.workbook_io.references import Area

_REMEDY = "Mend any other problem listed here. If there is none, use a way of running that works."
_BEYOND_A_TRIAL = (
    not_tried(
        "Your macro settings",
        "Excel runs macros in a workbook that a program opens, whatever they say. Open the example "
        "yourself, and click Run Optimizer.",
    ),
    not_tried("The Workforce tab's buttons", "no program can click them. Start Excel, and look for the tab."),
)


def try_in_excel(machine: Machine) -> list[Finding]:
    """Run the trials in an Excel of their own, so that the user's open workbooks are not touched."""
    if not has_excel(machine):
        return [Finding("Trial in Excel", "it could not be made.", "Run it on a computer that has Excel.")]
    findings: list[Finding] = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            # Visible, or a message box would wait unseen.
            with import_xlwings().App(visible=True, add_book=False) as app:
                findings += try_each_way(machine, app, Path(folder))
        except Exception as error:
            found = f"Excel would not start or close ({error}). {report_unexpected()}"
            findings.append(Finding("Trial in Excel", found, _REMEDY))
    return [*findings, *_BEYOND_A_TRIAL]


def try_each_way(machine: Machine, app: Any, folder: Path) -> Iterator[Finding]:
    """Try each way of running on a scratch workbook of its own, so that one failure stops no other."""

    def attempt(way: Way, suffix: str, trial: Callable[[Any], Iterable[Finding]]) -> list[Finding]:
        findings: list[Finding] = []
        try:
            book = app.books.open(save(example_book(), folder / f"trial {way.name.lower()}{suffix}").path)
            findings += trial(book)
            book.close()
        except Exception as error:
            details = "" if isinstance(error, InputError) else f" {report_unexpected()}"
            findings.append(Finding(way.value, f"its trial stopped ({error}).{details}", _REMEDY))
        return [replace(finding, stops=(way,)) if finding.remedy else finding for finding in findings]

    on_windows = machine.system == WINDOWS
    seconds = 0 if on_windows else 120  # on a Mac, a macro returns before its Python ends
    yield from attempt(Way.WINDOW_ON_EXCEL, ".xlsx", try_window)
    yield from attempt(Way.BUTTONS, ".xlsm", lambda book: [try_macro(book, seconds)])
    if addin_path(machine).exists():
        yield from attempt(Way.RIBBON, ".xlsx", partial(try_addin, path=addin_path(machine), seconds=seconds))
    else:
        yield not_tried("The add-in", f"it is not installed. {REINSTALL}")
    if on_windows:
        yield from attempt(Way.FUNCTIONS, ".xlsm", try_functions)
    else:
        yield not_tried("Worksheet functions", "they need Excel for Windows.")


def try_window(book: Any) -> Iterator[Finding]:
    """Run the optimizer as the window does.

    The workbook has never been run, so its result tables have to grow, and their charts to follow.
    """
    run_live(catalog()["optimize"], book)
    yield _compare_cost("Run Optimizer in the window", book, seconds=0)

    live, expected_rows = LiveBook(book, blueprint()), len(_expected()[ROSTER_BY_MONTH])
    table = live.find(ROSTER_BY_MONTH)
    yield _compare("Rows in a table that grew", len(table.rows) - 1, expected_rows)

    sheet = next(sheet for sheet, chart in blueprint().charts if chart.table is ROSTER_BY_MONTH)
    plotted = (series.values for series in live.engine.series(sheet.name))
    lengths = [len(area.rows) for area in plotted if table.area.holds(Area.at(area.sheet, *area.corner))]
    if lengths:
        furthest_out = max(lengths, key=lambda rows: abs(rows - expected_rows))
        yield _compare("Rows in its chart", furthest_out, expected_rows)
    else:
        yield not_tried("Its chart", "Excel would not say which cells it plots.")


def try_macro(book: Any, seconds: float = 120) -> Finding:
    action = catalog()["optimize"]
    book.macro(Macro(action, action.label).name)()
    return _compare_cost("Run Optimizer on a sheet", book, seconds)


def try_addin(book: Any, path: Path, seconds: float) -> Iterator[Finding]:
    # An Excel that a program started has not loaded its add-ins, on Windows.
    book.app.books.open(path)
    book.activate()
    book.app.macro(f"'{path.name}'!{addin.TRIAL_MACRO}")()
    yield _compare_cost("Run Optimizer in the add-in, on an .xlsx", book, seconds)


def try_functions(book: Any) -> Iterator[Finding]:
    live = LiveBook(book, blueprint())
    live.write([(LIVE, to_grid(LIVE, True))])
    cells = {item.scoped_name: item for item in blueprint().homes}
    for function in functions.ALL:
        expected = function(*(argument.example for argument in function.arguments))[0][0]
        yield _compare(function.name, cell_of(live, cells[result_name(function)]), expected)


@cache
def _expected() -> Cells:
    return perform(catalog()["optimize"], example_book(), write=False).cells


def _compare_cost(subject: str, book: Any, seconds: float) -> Finding:
    """Compare Excel's total cost with ours.

    Waits up to `seconds` for the log of runs, which a run writes last.
    """
    deadline = time.monotonic() + seconds
    while not conform(RUN_LOG, LiveBook(book, blueprint()).read(RUN_LOG)).rows:
        if time.monotonic() >= deadline:
            return Finding(subject, "it wrote nothing to the workbook.", _REMEDY)
        time.sleep(0.5)
    book.app.calculate()
    return _compare(subject, cell_of(LiveBook(book, blueprint()), TOTAL_COST), _expected()[TOTAL_COST])


def _compare(subject: str, found: Any, expected: Any) -> Finding:
    numbers = isinstance(found, int | float) and isinstance(expected, int | float)
    if math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-9) if numbers else found == expected:
        return Finding(subject, f"Excel gives {found}, as a run without Excel does.")
    return Finding(subject, f"Excel gives {found}, and a run without Excel gives {expected}.", _REMEDY)
