"""The window's buttons, from the same declarations as the ribbon."""

from dataclasses import dataclass

from xl_workforce.actions import catalog
from xl_workforce.actions.action import Action
from xl_workforce.actions.upgrade import ADD_SHEETS
from xl_workforce.excel.macros import NEW_WORKBOOKS, NewWorkbookButton
from xl_workforce.workbook_io.layout import Group
from xl_workforce.workbook_io.parts import PEOPLE, Part

_TABS = {Part.TRAINS: PEOPLE[Part.TRAINS].capitalize(), Part.BUSES: PEOPLE[Part.BUSES].capitalize()}
_IMPORTS, _WORKBOOK = "Imports", "Workbook"


@dataclass(frozen=True)
class DoctorButton:
    """Doctor needs no workbook, so it is not an action."""

    label: str = "Doctor"
    help: str = "Find what keeps the buttons or the Workforce tab from working, and write a report for IT."


Entry = Action | NewWorkbookButton | DoctorButton


def main_action(part: Part) -> Action:
    """What the one large button does, in a workbook of that part."""
    return catalog()["extraboard" if part is Part.BUSES else "optimize"]


def tabs(part: Part) -> dict[str, list[Entry]]:
    """Each tab's buttons, for a workbook of that part. The main action is not among them."""
    entries: dict[str, list[Entry]] = {name: [] for name in (*_TABS.values(), Group.DATA.value, _IMPORTS)}
    entries[_WORKBOOK] = list(NEW_WORKBOOKS)
    for action in catalog().values():
        is_of_use = action.part in part and not (action is ADD_SHEETS and part is Part.WHOLE)
        if is_of_use and action is not main_action(part):
            entries[_tab_of(action)].append(action)
    entries[_WORKBOOK].append(DoctorButton())
    return {name: buttons for name, buttons in entries.items() if buttons}


def _tab_of(action: Action) -> str:
    if action.imports:
        return _IMPORTS
    if action.result_sheet.group is Group.DATA:
        return Group.DATA.value
    return _TABS.get(action.part, _WORKBOOK)
