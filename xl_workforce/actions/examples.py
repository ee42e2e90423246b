"""New workbooks, blank or with the examples."""

from datetime import datetime

from xl_workforce.actions import catalog
from xl_workforce.actions.action import Action, Outcome
from xl_workforce.actions.runner import perform
from xl_workforce.models.progress import Progress, portion, silent
from xl_workforce.sheet_contents import example_book
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.parts import Part


def new_book(*, blank: bool, part: Part = Part.WHOLE, clock: datetime | None = None) -> Draft:
    """The cells of a new workbook.

    With example data for train crews, it opens on Metro-North's forecast with no added classes.
    """
    if blank:
        return Draft(part=part)
    book = example_book(part)
    if Part.TRAINS in part:
        perform(catalog()["forecast"], book, clock=clock)
    return book


def solve_examples(
    book: Draft, progress: Progress = silent, clock: datetime | None = None
) -> dict[Action, Outcome]:
    actions = [action for action in catalog().values() if action.in_demo and action.part in book.part]
    return {
        action: perform(action, book, progress=portion(progress, index, len(actions)), clock=clock)
        for index, action in enumerate(actions)
    }
