"""One function a button. Buttons, the ribbon and the command line all come from this one list.

A module here joins it by naming its actions in `ACTIONS`.
"""

from functools import cache

from xl_workforce.actions.action import Action
from xl_workforce.errors import InputError
from xl_workforce.runtime.discovery import gather
from xl_workforce.sheet_contents import blueprint


@cache
def catalog() -> dict[str, Action]:
    """Every action by name, in the one order that buttons, the ribbon, the window and the manual have.

    That is the order of their sheets. On each, those that show its results come first, and exports last.
    """
    actions: list[Action] = [action for actions in gather(__name__, "ACTIONS") for action in actions]
    return {action.name: action for action in sorted(actions, key=_place)}


def _place(action: Action) -> tuple[int, bool, bool]:
    sheet = action.own_sheet
    return blueprint().sheets.index(sheet), action.makes_file, sheet is not action.result_sheet


def action_named(name: str) -> Action:
    return _named(name, catalog(), "action")


def import_named(kind: str) -> Action:
    return _named(kind, {a.imports: a for a in catalog().values() if a.imports}, "kind of import")


def _named(name: str, among: dict[str, Action], what: str) -> Action:
    if action := among.get(name.casefold().replace("_", "-")):
        return action
    raise InputError(f'There is no {what} named "{name}"; choose from {", ".join(among)}.')
