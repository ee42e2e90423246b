"""Esc cancels a click on Windows, where Excel is locked until Python ends."""

import ctypes
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from xl_workforce.excel.busy import clear_status_bar
from xl_workforce.runtime.cancelling import Cancellation

HINT = "Press Esc to cancel."
_ESCAPE_KEY, _IS_DOWN = 0x1B, 0x8000
_POLL_SECONDS = 0.02


def escape_key(excel_pid: int) -> Callable[[], bool] | None:
    """A test of whether Esc is down while that Excel is in front. None on other systems."""
    if sys.platform == "win32":
        windows = ctypes.WinDLL("user32")
        windows.GetForegroundWindow.restype = ctypes.c_void_p

        def is_down() -> bool:
            if not windows.GetAsyncKeyState(_ESCAPE_KEY) & _IS_DOWN:
                return False
            front, owner = ctypes.c_void_p(windows.GetForegroundWindow()), ctypes.c_ulong()
            # Windows shows a stand-in, owned by another process, for a program that it thinks has hung.
            kind = ctypes.create_unicode_buffer(16)
            windows.GetClassNameW(front, kind, len(kind))
            windows.GetWindowThreadProcessId(front, ctypes.pointer(owner))
            return owner.value == excel_pid or kind.value == "Ghost"

        return is_down
    return None


@contextmanager
def cancellable(excel_pid: int) -> Iterator[Cancellation | None]:
    """Let Esc raise `Cancelled` or end the process. Yields None where Esc cannot be watched."""
    is_down, finished = escape_key(excel_pid), threading.Event()
    if is_down is None:
        yield None
        return

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            if is_down():
                cancellation.cancel(lambda: clear_status_bar(excel_pid))
                return

    with Cancellation() as cancellation:
        threading.Thread(target=watch, daemon=True).start()
        try:
            yield cancellation
        finally:
            finished.set()
