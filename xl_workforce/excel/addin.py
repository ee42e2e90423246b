"""The add-in: a Workforce tab for whichever of our workbooks is active, and the worksheet functions.

It shares no macro's name and no setting with a workbook of ours, or with xlwings' own add-in. A workbook's
own functions come before an add-in's of the same name, and both call the same Python.
"""

import io
from collections.abc import Mapping, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

import xlsxwriter

from xl_workforce.actions import catalog
from xl_workforce.excel import vba, wrappers
from xl_workforce.excel.macros import (
    CLICK,
    FILE_PICKER,
    NEW_WORKBOOKS,
    STARTER,
    Macro,
    buttons_of,
    module,
    sub,
)
from xl_workforce.sheet_contents import functions

FILE_NAME = "xl-workforce.xlam"
TRIAL_MACRO = "WorkforceTrial"
"""Run Optimizer for `doctor --excel`, which cannot call a ribbon's macro: that wants its button passed."""
_PROJECT = "xl_workforce"  # xlwings names its settings sheet and files for this
_MODULE = "WorkforceRibbon"
_RIBBON_PART = "customUI/customUI.xml"
_RIBBON_TYPE = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_NEW_BOOKS = {f"Ribbon{button.label.replace(' ', '')}": button for button in NEW_WORKBOOKS}
# xlwings' VBA stops with an error if no workbook is open. One in Protected View does not count.
_HELPERS = """
Private Sub OnActiveBook(pythonCode As String)
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open an xl-workforce workbook, and click Enable Editing if Excel asks. " & _
            "Or click New Workbook.", vbInformation, "xl-workforce"
    Else
        StartPython pythonCode
    End If
End Sub

Private Sub OnAnyBook(pythonCode As String)
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    StartPython pythonCode
End Sub"""


def build_addin(settings: Mapping[str, str]) -> bytes:
    macros = [macro for action in catalog().values() for macro in buttons_of(action)]
    modules = vba.xlwings_modules("xlwings_custom_addin.bas")
    modules["xlwings"] = vba.replace_once(modules["xlwings"], '= "myaddin"', f'= "{_PROJECT}"')
    modules[_MODULE] = _callbacks(macros)
    modules[wrappers.MODULE] = wrappers.wrapper_module(functions.ALL, "ActiveWorkbook")

    output, name = io.BytesIO(), f"{_PROJECT}.conf"
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": "xl-workforce", "author": "xl-workforce"})
        workbook.set_vba_name("ThisWorkbook")
        workbook.add_vba_project(io.BytesIO(vba.project([name], modules)), is_stream=True)
        sheet = workbook.add_worksheet(name)
        sheet.set_vba_name("Sheet1")
        for row, setting in enumerate(settings.items()):
            sheet.write_row(row, 0, setting)
    link = f'<Relationship Id="ribbon" Type="{_RIBBON_TYPE}" Target="{_RIBBON_PART}"/></Relationships>'
    return vba.with_parts(
        output.getvalue(),
        {
            "[Content_Types].xml": lambda xml: vba.replace_once(
                xml, "sheet.macroEnabled", "addin.macroEnabled"
            ),
            "_rels/.rels": lambda xml: vba.replace_once(xml, "</Relationships>", link),
            "xl/workbook.xml": lambda xml: wrappers.with_argument_help(xml, functions.ALL),
            _RIBBON_PART: lambda _: _ribbon(macros),
        },
    )


def _callback(macro: Macro) -> str:
    return f"Ribbon{macro.name}"


def _callbacks(macros: Sequence[Macro]) -> str:
    statements = {
        name: f'OnAnyBook "{CLICK}new_workbook(blank={new.blank})"' for name, new in _NEW_BOOKS.items()
    }
    statements |= {
        _callback(macro): macro.statement("ActiveWorkbook", run="OnActiveBook") for macro in macros
    }
    subs = (sub(f"{name}(control As IRibbonControl)", statement) for name, statement in statements.items())
    optimize = catalog()["optimize"]
    trial = sub(f"{TRIAL_MACRO}()", statements[_callback(Macro(optimize, optimize.label))])
    return module(_MODULE, ["Option Explicit", *subs, trial, _HELPERS, STARTER, FILE_PICKER])


def _ribbon(macros: Sequence[Macro]) -> str:
    root = Element("customUI", xmlns="http://schemas.microsoft.com/office/2006/01/customui")
    tabs = SubElement(SubElement(root, "ribbon"), "tabs")
    tab = SubElement(tabs, "tab", id="WorkforceTab", label="Workforce")

    def button(group: Element, callback: str, label: str, help: str) -> Element:
        tips = {"screentip": label, "supertip": help}
        return SubElement(group, "button", tips, id=callback, label=label, onAction=f"{_MODULE}.{callback}")

    group = SubElement(tab, "group", id="WorkforceWorkbook", label="Workbook")
    for callback, new in _NEW_BOOKS.items():
        button(group, callback, new.label, new.help).set("imageMso", "FileNew")
    for sheets, members in groupby(macros, key=lambda macro: macro.action.own_sheet.group):
        group = SubElement(tab, "group", id=f"Workforce{sheets.name.title()}", label=sheets.value)
        for macro in members:
            added = button(group, _callback(macro), macro.label, macro.action.help)
            if macro.action.name == "optimize" and not macro.asks:
                added.attrib |= {"size": "large", "imageMso": "MacroPlay"}
    return tostring(root, encoding="unicode")
