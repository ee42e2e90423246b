"""What a click asks its user, or suggests, when the button alone does not say enough."""

from collections.abc import Mapping
from typing import Any, TypeVar

from xl_workforce.actions.action import Action
from xl_workforce.errors import InputError
from xl_workforce.excel.busy import Busy, when_ready
from xl_workforce.excel.macros import file_cell
from xl_workforce.runtime.cancelling import Cancelled
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.workbook_io.live_book import LiveBook
from xl_workforce.workbook_io.parts import CHOICES, Part

Answer = TypeVar("Answer")


def current_settings(action: Action, book: Any, saved: dict[str, str] | None) -> dict[str, str]:
    """The settings that were `saved` in a macro. If there are none, or their craft has gone, it asks."""
    if saved == {}:
        return saved
    when_ready(lambda: book.name)
    variants = action.variants(LiveBook(book, blueprint()))
    if saved is None:
        return _ask(book, action.label, variants, "") if variants else {}
    alike = [_folded(settings) for settings in variants.values() if settings.keys() == saved.keys()]
    if alike and _folded(saved) not in alike:
        gone = f"This button was made for {listed(saved.values())}, which the workbook no longer has.\n\n"
        return _ask(book, action.label, variants, gone)
    return saved


def how_to_pick_another_file(action: Action, book: Any, error: InputError) -> str:
    """A hint to add to a failed import's message, or nothing.

    Released workbooks' macros ask for an import's file only while its cell is blank.
    """
    cell = file_cell(action)
    if cell is None or isinstance(error, Busy):
        return ""
    try:
        place = LiveBook(book, blueprint()).read(cell).place(0, 0)
    except InputError:
        return ""
    return f"If that was the wrong file, clear {place}, and click {action.label} again to pick another."


def ask_for_part(book: Any) -> Part:
    """Ask which sheets a new workbook is to have."""
    return _ask(book, "New Workbook", CHOICES, "")


def _ask(book: Any, subject: str, variants: Mapping[str, Answer], reason: str) -> Answer:
    """Ask the user to choose among `variants`, one Yes or No at a time.

    A message box is the one dialog that xlwings has on Windows and macOS alike.
    """
    labels = list(variants)
    while len(labels) > 1:
        first, *labels = labels
        question = f"{reason}{subject}: {first}?\n\nYes: {first}\nNo: {' or '.join(labels)}"
        answer = book.app.alert(question, "xl-workforce", buttons="yes_no_cancel")
        if answer == "cancel":
            raise Cancelled
        if answer != "no":
            return variants[first]
        reason = ""
    return variants[labels[0]]


def _folded(settings: Mapping[str, str]) -> dict[str, str]:
    return {name: str(value).casefold() for name, value in settings.items()}
