"""The macros behind buttons. They do next to nothing, since no VBA can be tested without Excel."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from xl_workforce.actions.action import Action
from xl_workforce.excel.xlwings_edits import USE_THE_WINDOW
from xl_workforce.workbook_io.declarations import Input
from xl_workforce.workbook_io.layout import Sheet

CLICK = "import xl_workforce.excel.click as c; c."
# Released workbooks have a numbered macro for each craft, which their buttons and their users' code may call.
_NUMBERED_MACROS = {"optimize": 6}

STARTER = f"""
' Error 70 is how Windows refuses when a policy stops Excel from starting programs.
Private Sub StartPython(pythonCode As String)
    On Error GoTo failed
    Application.EnableCancelKey = 0 ' xlDisabled, until this macro ends: Python watches for Esc
    RunPython pythonCode
    Exit Sub
failed:
    Dim cause As String
    cause = "Excel could not start xl-workforce (error " & Err.Number & ": " & Err.Description & ")."
    If Err.Number = 70 Then cause = "This computer does not let Excel start other programs (error 70)."
    MsgBox cause & " Nothing was changed." & vbNewLine & vbNewLine & _
        "{USE_THE_WINDOW}", vbExclamation, "xl-workforce"
End Sub"""

FILE_PICKER = """
' Offers the file in the named cell, or asks for another. False if the user cancels.
' Python explains any fault.
Private Function HasFile(book As Workbook, cellName As String) As Boolean
    Dim cell As Range, picked As Variant, answer As Long
    HasFile = True
    On Error GoTo done
    Set cell = book.Names(cellName).RefersToRange
    If Len(cell.Value) > 0 Then
        answer = MsgBox("Import this file?" & vbNewLine & cell.Value & vbNewLine & vbNewLine & _
            "Click No to choose another.", vbYesNoCancel + vbQuestion, "xl-workforce")
        HasFile = answer = vbYes
        If answer <> vbNo Then Exit Function
    End If
    picked = Application.GetOpenFilename()
    HasFile = VarType(picked) = vbString
    If HasFile Then cell.Value = picked
done:
End Function"""


@dataclass(frozen=True)
class NewWorkbookButton:
    """A button of the ribbon and the window that makes a workbook. It needs none, so it is no action."""

    label: str
    help: str
    blank: bool


NEW_WORKBOOKS = (
    NewWorkbookButton("New Workbook", "Start a workbook with the example's figures in it.", blank=False),
    NewWorkbookButton("Blank Workbook", "Start a workbook with no figures in it.", blank=True),
)


@dataclass(frozen=True)
class Macro:
    """A click that runs `action` with `settings`. `variant` tells it from the action's other macros.

    One that `asks` lets the user choose among the variants that the workbook has when it is clicked.
    """

    action: Action
    label: str
    settings: Mapping[str, str] = field(default_factory=dict)
    variant: int = 0
    asks: bool = False

    @property
    def name(self) -> str:
        words = re.findall(r"[A-Za-z0-9]+", self.action.name)
        name = "Workforce" + "".join(map(str.capitalize, words))
        if self.variant:
            return f"{name}_{self.variant}"
        return f"{name}_Choose" if self.asks else name

    @property
    def sheets(self) -> tuple[Sheet, ...]:
        """The sheets that have a button for this macro."""
        if self.variant:
            return ()
        return (self.action.own_sheet,) if self.asks else self.action.button_sheets

    def statement(self, book: str, xlwings_version: str = "", run: str = "StartPython") -> str:
        """The VBA statement that runs this action on the workbook `book`, through the procedure `run`."""
        # The command passes through cmd.exe or a shell, so users' text travels as hexadecimal.
        settings = f", '{json.dumps(self.settings).encode().hex()}'" if self.settings else ""
        version = f", built_with='{xlwings_version}'" if xlwings_version else ""
        command = f"{CLICK}{'choose' if self.asks else 'click'}('{self.action.name}'{settings}{version})"
        # VBA allows 1,023 characters a line.
        call = f"{run} " + " & _\n        ".join(
            f'"{command[n : n + 800]}"' for n in range(0, len(command), 800)
        )
        file = file_cell(self.action)
        return f'If HasFile({book}, "{file.id}") Then {call}' if file else call


def buttons_of(action: Action) -> list[Macro]:
    """An action's buttons.

    They are the same in every workbook, so that none goes out of date when its crafts change.
    """
    macros = [Macro(action, action.label)]
    if action.variants_label:
        macros.append(Macro(action, action.variants_label, asks=True))
    return macros


def file_cell(action: Action) -> Input | None:
    """The cell that names the file of an import."""
    cells = (cell for cell in action.options if isinstance(cell, Input) and cell.name == "file")
    return next(cells, None) if action.imports else None


def macro_module(macros: Sequence[Macro], xlwings_version: str) -> str:
    by_name = {macro.name: macro for macro in macros}
    for macro in macros:
        for number in range(1, _NUMBERED_MACROS.get(macro.action.name, 0) + 1):
            spare = Macro(macro.action, macro.label, variant=number, asks=True)
            by_name.setdefault(spare.name, spare)
    subs = (sub(f"{name}()", m.statement("ThisWorkbook", xlwings_version)) for name, m in by_name.items())
    return module("Workforce", ["Option Explicit", *subs, STARTER, FILE_PICKER])


def sub(signature: str, statement: str) -> str:
    return f"\nPublic Sub {signature}\n    {statement}\nEnd Sub"


def module(name: str, parts: Iterable[str]) -> str:
    return "\n".join([f'Attribute VB_Name = "{name}"', *parts, ""]).replace("\n", "\r\n")
