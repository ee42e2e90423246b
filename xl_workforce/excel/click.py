"""What a button runs. Saved workbooks' macros call these by name, so they stay.

Whatever goes wrong is said in a message box, where xlwings would show a traceback. So nothing heavy is
imported until that is in place.
"""

import json
import sys
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr
from io import StringIO
from itertools import count
from pathlib import Path
from typing import Any

from xl_workforce.errors import InputError, SolverError
from xl_workforce.excel.xlwings_import import import_xlwings
from xl_workforce.runtime import process
from xl_workforce.runtime.cancelling import Cancelled
from xl_workforce.runtime.log import report_unexpected

_PROBLEMS_IN_A_BOX = 5


def click(name: str, settings_in_hex: str = "", built_with: str = "") -> None:
    """Run an action on the calling workbook. `built_with` is the version of xlwings whose VBA is calling."""
    _answer(lambda book: _run(book, name, json.loads(bytes.fromhex(settings_in_hex) or "{}"), built_with))


def choose(name: str, built_with: str = "") -> None:
    """Ask which of an action's variants to run, such as which craft, and run it."""
    _answer(lambda book: _run(book, name, None, built_with))


def new_workbook(*, blank: bool) -> None:
    """Make a workbook in the user's Documents, and open it."""

    def make(book: Any) -> str:
        from xl_workforce.actions.examples import new_book
        from xl_workforce.excel.generate import save
        from xl_workforce.excel.machine import Machine
        from xl_workforce.excel.questions import ask_for_part

        part = ask_for_part(book)
        # Excel cannot open two workbooks of one name, wherever they are.
        taken, folder = {other.name.casefold() for other in book.app.books}, Machine.this().documents
        paths = (folder / f"Workforce plan {number}.xlsm" for number in count(1))
        path = next(path for path in paths if not path.exists() and path.name.casefold() not in taken)
        save(new_book(blank=blank, part=part), path)
        book.app.books.open(path)
        return f"Your new workbook is saved as {path}"

    _answer(make)


def upgrade_advice(path: Path, built_with: str, installed: str) -> str:
    return (
        f"{path.name} has the macros of xlwings {built_with}, and {installed} is installed, so its functions "
        f"and buttons may fail. {how_to_renew(path)}"
    )


def how_to_renew(path: Path) -> str:
    return (
        "To renew its macros and keep all your work, click Upgrade in the xl-workforce window. "
        f'Or close it, and run: xl-workforce upgrade "{path}"'
    )


def _run(book: Any, name: str, settings: dict[str, str] | None, built_with: str) -> str:
    """Run the action, and return the message to show. With no `settings`, the user is asked for them."""
    import xlwings

    from xl_workforce.actions import catalog
    from xl_workforce.excel.busy import when_ready
    from xl_workforce.excel.escape import cancellable
    from xl_workforce.excel.live import run_live
    from xl_workforce.excel.questions import current_settings, how_to_pick_another_file
    from xl_workforce.sheet_contents import blueprint
    from xl_workforce.workbook_io.live_book import LiveBook

    if name not in catalog():
        raise InputError("This button is from a newer xl-workforce. Run that version's installer.")
    action, app = catalog()[name], when_ready(lambda: book.app)
    settings = current_settings(action, book, settings)
    try:
        with cancellable(app.pid):
            outcome = run_live(action, book, settings.items())
    except InputError as error:
        error.add_note(how_to_pick_another_file(action, book, error))
        raise
    notes = list(outcome.warnings)
    if built_with not in ("", xlwings.__version__):
        path = Path(LiveBook(book, blueprint()).folder or "", book.name)
        notes.append(upgrade_advice(path, built_with, xlwings.__version__))
    if not (notes or action.show_message):
        return ""
    if outcome.backup:
        notes.append(f"The inputs as they were are in {outcome.backup}")
    return "\n\n".join([outcome.summary, *notes])


def _caller() -> Any:
    import xlwings

    from xl_workforce.excel.busy import when_ready

    if any(argument.startswith("--wb=") and argument.count("=") > 1 for argument in sys.argv):
        raise InputError("xlwings cannot find a workbook with = in its name. Save it under another name.")
    try:
        return when_ready(xlwings.Book.caller)
    except (FileNotFoundError, KeyError):  # macOS's and Windows', after a shell has changed the name
        raise InputError(
            "xlwings cannot find the workbook by its name. If that has $ or % in it, save it under another."
        ) from None


def _answer(work: Callable[[Any], str]) -> None:
    """Do a click's work on the calling workbook, and show its message or its error.

    If there is no workbook to show a message from, xlwings shows what is on standard error.
    """
    process.tune()
    app, mode = None, "critical"
    # On macOS, xlwings shows anything on standard error as a failure.
    with redirect_stderr(StringIO()), warnings.catch_warnings(action="ignore"):
        try:
            import_xlwings()
            book = _caller()
            app = book.app  # now, since asking for it later would wait on a cell that is being edited
            message, mode = work(book), "info"
        except InputError as error:
            shown = [str(problem) for problem in error.problems[:_PROBLEMS_IN_A_BOX]]
            if more := len(error.problems) - len(shown):
                shown.append(f"Checks lists these and {more} more.")
            message = "\n\n".join(filter(None, [*shown, *getattr(error, "__notes__", ())]))
        except Cancelled:
            message = ""
        except SolverError as error:
            message = str(error)
        except Exception:
            message = report_unexpected()
    if message:
        try:
            app.alert(message, "xl-workforce", mode=mode)  # type: ignore[union-attr]
        except Exception:
            sys.exit(message)
