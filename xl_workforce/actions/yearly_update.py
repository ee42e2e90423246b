"""The yearly update: Start New Year and Update Inputs."""

import re
from collections.abc import Iterator
from pathlib import Path

from xl_workforce.actions import rightsizing
from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.actions.input_update import Update
from xl_workforce.actions.runner import perform
from xl_workforce.errors import InputError, Problem
from xl_workforce.sheet_contents.home import HOME
from xl_workforce.sheet_contents.rightsizing import inputs
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.yearly_update import review
from xl_workforce.sheet_contents.yearly_update.new_year import next_book
from xl_workforce.sheet_contents.yearly_update.pages import UPDATE, YEARLY_UPDATE
from xl_workforce.sheet_contents.yearly_update.proposals import UPDATED
from xl_workforce.workbook_io.book import Draft, Source
from xl_workforce.workbook_io.editing import with_cells
from xl_workforce.workbook_io.reading import Inputs

_GAPS_TO_NAME = 8


def update_inputs(run: Run) -> Outcome:
    update = Update.of(run.inputs)
    cells = {**update.shown(preview=False), **update.written()}
    return Outcome(cells, cells[review.FINDING], [*update.warnings, *_gaps(with_cells(run.book, cells))])


def preview_update(run: Run) -> Outcome:
    update = Update.of(run.inputs)
    cells = update.shown(preview=True)
    return Outcome(cells, cells[review.FINDING], update.warnings)


def start_new_year(run: Run) -> Outcome:
    new = next_book(run.inputs)
    path = run.out or _new_path(run, new.year)
    book = Draft(run.book)
    started = Outcome({**new.cells, UPDATE.computed: None}, f"Started {new.year} from {run.book.name}.")
    perform(Action("new-year", "Start New Year", "", lambda _: started, HOME), book, clock=run.now)
    forecast = next(action for action in rightsizing.ACTIONS if action.name == "forecast")
    warnings = [*new.warnings, *perform(forecast, book, clock=run.now).warnings, *run.copies.save(book, path)]
    summary = (
        f"Next year's workbook is {path.name}. Its Home sheet lists what needs updating. "
        f"It has all your own work, and {run.book.name} is as it was."
    )
    return Outcome(new.cells, summary, warnings, made=path)


def _gaps(book: Source) -> Iterator[str]:
    """A warning for each input that would still stop Run Optimizer."""
    try:
        Inputs(book, RIGHTSIZING.inputs).verify(RIGHTSIZING.checks)
    except InputError as error:
        yield from (f"Still to fill in. {problem}" for problem in error.problems[:_GAPS_TO_NAME])
        if more := error.problems[_GAPS_TO_NAME:]:
            yield f"Check Inputs lists these and {len(more)} more."


def _new_path(run: Run, year: int) -> Path:
    if run.inputs[review.NEW_BOOK] is not None:
        path = run.path(review.NEW_BOOK)
    elif run.book.folder is None:
        text = "this workbook is unsaved or online, so it has no folder; enter a full path for the new one."
        raise InputError(Problem(text, review.NEW_BOOK.id))
    else:
        old = Path(run.book.name)
        stem, renamed = re.subn(rf"(?<!\d){year - 1}(?!\d)", str(year), old.stem)
        path = run.book.folder / f"{stem if renamed else f'{stem} {year}'}{old.suffix}"
    if path.exists():
        raise InputError(Problem(f"{path.name} exists already; enter another name.", review.NEW_BOOK.id))
    return path


_COUNTS = (review.CHANGED_COUNT, review.LARGE_COUNT, review.KEPT_COUNT)
_OPTIONS = (review.LARGE_MOVE, review.OVERRIDES)

ACTIONS = (
    Action(
        "update-inputs",
        "Update Inputs",
        "Turn the data source sheets into model inputs, keeping those that you typed over.",
        update_inputs,
        YEARLY_UPDATE,
        calculation=UPDATE,
        options=_OPTIONS,
        json_items=(*_COUNTS, *UPDATED, review.LAST_YEAR),
        terminal_tables=(review.REVIEW,),
        buttons_on=(YEARLY_UPDATE,),
    ),
    Action(
        "preview-update",
        "Preview Update",
        "Show old beside new, and change no input.",
        preview_update,
        YEARLY_UPDATE,
        options=(*UPDATE.inputs, *_OPTIONS),
        checks=UPDATE.checks,
        json_items=_COUNTS,
        in_demo=True,
        terminal_tables=(review.REVIEW,),
    ),
    Action(
        "new-year",
        "Start New Year",
        "Make next year's workbook, and leave this one as it is.",
        start_new_year,
        YEARLY_UPDATE,
        options=(*RIGHTSIZING.inputs, review.ACCEPTED_THROUGH, review.NEW_BOOK),
        checks=RIGHTSIZING.checks,
        json_items=(inputs.START_MONTH, inputs.ROSTERS, inputs.PLANNED_CLASSES, inputs.ADDED_CLASSES),
        buttons_on=(HOME, YEARLY_UPDATE),
        show_message=True,
        makes_file=True,
    ),
)
