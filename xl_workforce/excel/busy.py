"""Two things that keep a run from Excel: another run, and a cell that is being edited."""

import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from xl_workforce.errors import InputError

PATIENCE_SECONDS = 8.0
_REFUSALS = {
    -2147418111,  # COM: call rejected
    -2147417846,  # COM: retry later
    -2146777998,  # Excel: in edit mode
    -1712,  # Apple events: timed out
}
_Answer = TypeVar("_Answer")


class Busy(InputError):
    """Excel will not take a run just now, though nothing is wrong with the workbook."""


@contextmanager
def one_run_at_a_time(excel_pid: int) -> Iterator[None]:
    """Hold a lock on one Excel, or raise `Busy`.

    The system lets go of the lock when its process ends, so a run that crashes blocks no other.
    """
    with Path(tempfile.gettempdir(), f"xl_workforce_{excel_pid}.lock").open("ab") as file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise Busy(
                "Another run is still going. Wait until it leaves Excel's status bar, and try again."
            ) from None
        yield


def lock_files(path: Path) -> list[Path]:
    """The marks that say a file is open.

    Office marks an open file with a hidden one named ~$, without up to two of its first letters.
    """
    marks = (path.with_name(f"~${path.name[cut:]}") for cut in (0, 1, 2))
    return [mark for mark in marks if mark.exists()]


def when_ready(call: Callable[[], _Answer], *, wait: bool = True) -> _Answer:
    """Make a call to Excel, giving the user a few seconds to finish what they are typing."""
    deadline = time.monotonic() + PATIENCE_SECONDS * wait
    while True:
        try:
            with _few_attempts():
                return call()
        except Exception as error:
            if not _is_refusal(error):
                raise
        if time.monotonic() >= deadline:
            raise Busy(
                "Excel is busy: a cell is being edited, or a dialog box is open. Press Enter or Esc in "
                "Excel, and try again. Nothing was changed."
            )
        time.sleep(0.2)


def clear_status_bar(excel_pid: int) -> None:
    """Clear the status bar of a run that is being abandoned.

    It finds Excel afresh, since threads cannot share a COM object.
    """
    import xlwings

    def clear() -> None:
        for app in xlwings.apps:
            if app.pid == excel_pid:
                app.status_bar = False

    when_ready(clear, wait=False)


@contextmanager
def _few_attempts() -> Iterator[None]:
    """Have xlwings give up on a refused call after three tries.

    On Windows, xlwings repeats a refused call for ever. That suits only a write that has begun.
    """
    engine = sys.modules.get("xlwings._xlwindows")
    if engine is None:
        yield
        return
    settings = vars(engine)
    usual, settings["N_COM_ATTEMPTS"] = settings["N_COM_ATTEMPTS"], 3
    try:
        yield
    finally:
        settings["N_COM_ATTEMPTS"] = usual


def _is_refusal(error: Exception) -> bool:
    """Whether an error means that Excel is busy.

    The errors of pywin32 and appscript share no base class, and neither imports on the other's system.
    """
    details = getattr(error, "excepinfo", None) or (None,)
    codes = {getattr(error, "hresult", None), getattr(error, "errornumber", None), details[-1]}
    return bool(codes & _REFUSALS) or type(error).__name__ == "ExcelBusyError" or _is_refused_look_up(error)


def _is_refused_look_up(error: Exception) -> bool:
    """Whether an AttributeError is really a refusal.

    When Excel refuses to look a property up, pywin32 says that it cannot be set.
    """
    if not isinstance(error, AttributeError):
        return False
    frame, _ = list(traceback.walk_tb(error.__traceback__))[-1]
    return (frame.f_globals["__name__"], frame.f_code.co_name) == ("win32com.client.dynamic", "__setattr__")
