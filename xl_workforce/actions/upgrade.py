"""Upgrade: add to a workbook whatever is new in this release, and restore whatever was deleted."""

from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.errors import InputError, Problem
from xl_workforce.sheet_contents.home import HOME
from xl_workforce.sheet_contents.housekeeping import CHECKS
from xl_workforce.workbook_io.parts import Part


def upgrade(run: Run, adding: Part = Part.COMMON) -> Outcome:
    if run.out:
        return run.copies.upgrade(run.out, run.now, adding)
    # Excel holds the open workbook's file, so the upgraded one goes beside it.
    if run.book.folder is None:
        text = "it is unsaved or online. Save it in a folder on this computer, and click Upgrade again."
        raise InputError(Problem(text, place=run.book.name))
    old = Path(run.book.folder, run.book.name)
    names = (old.with_stem(f"{old.stem} upgraded {n}".removesuffix(" 1")) for n in count(1))
    path = next(name for name in names if not name.exists())
    outcome = run.copies.upgrade(path, run.now, adding)
    advice = f"Work in {path.name} from now on. It has all your own work, and {old.name} is as it was."
    return replace(outcome, summary=f"{outcome.summary} {advice}")


UPGRADE = Action(
    "upgrade",
    "Upgrade",
    "Add what is new in this release, and restore what was deleted or renamed. All your own work stays.",
    upgrade,
    CHECKS,
    buttons_on=(HOME, CHECKS),
    show_message=True,
    makes_file=True,
    upgrades=True,
)
ADD_SHEETS = replace(
    UPGRADE,
    name="add-sheets",
    label="Add Sheets",
    help="Upgrade, and add the sheets for train crews or bus operators that the workbook was made without.",
    work=partial(upgrade, adding=Part.WHOLE),
    buttons_on=(HOME, CHECKS),
)
ACTIONS = (UPGRADE, ADD_SHEETS)
