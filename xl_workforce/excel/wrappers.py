"""What xlwings' Import Functions would add to a file, so that no user has to run it.

That is a VBA wrapper for each worksheet function, and the help that Excel's Insert Function shows.
"""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from xl_workforce.excel.macros import module
from xl_workforce.excel.vba import replace_once
from xl_workforce.workbook_io.worksheet_function import ERROR, Function

MODULE = "xlwings_udfs"
_PYTHON_MODULE = "xl_workforce.excel.udfs"


def wrapper_module(functions: Sequence[Function], book: str) -> str:
    """The VBA module of the worksheet functions. `book` is ThisWorkbook, or in an add-in ActiveWorkbook."""
    return module(MODULE, ["Option Explicit", *(_wrapper(function, book) for function in functions)])


def with_argument_help(workbook_xml: str, functions: Sequence[Function]) -> str:
    """Add the arguments' help where Excel saves it ([MS-OFFMACRO2]), so that no macro runs on opening."""
    names = "".join(
        f'<x14:definedName name="{function.name}">'
        f'<x14:argumentDescriptions count="{len(function.arguments)}">'
        + "".join(
            f'<x14:argumentDescription index="{n}">{escape(argument.meaning[:255])}</x14:argumentDescription>'
            for n, argument in enumerate(function.arguments)
        )
        + "</x14:argumentDescriptions></x14:definedName>"
        for function in functions
    )
    extension = (
        '<extLst><ext uri="{8193D73E-4604-4355-AFF4-8A2333D13BE4}" '
        'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main">'
        f"<x14:definedNames>{names}</x14:definedNames></ext></extLst>"
    )
    return replace_once(workbook_xml, "</workbook>", f"{extension}</workbook>")


def _wrapper(function: Function, book: str) -> str:
    """One function's VBA.

    Every argument is optional here, so that one left out is answered in words and not with #VALUE!.
    """
    name, arguments = function.name, [argument.name for argument in function.arguments]
    # VBA keeps its text in the code page of the project.
    description = function.description.encode("cp1252", "replace").decode("cp1252").replace('"', '""')
    call = f'"{_PYTHON_MODULE}", "{name}", Array({", ".join(arguments)}), {book}, Application.Caller'
    return f"""
Function {name}({", ".join(f"Optional {argument}" for argument in arguments)})
Attribute {name}.VB_Description = "{description}"
#If Mac Then
    {name} = "{ERROR}this needs Excel for Windows."
#Else
    If TypeOf Application.Caller Is Range Then On Error GoTo failed
    {name} = XLPy.CallUDF({call})
    Exit Function
failed:
    {name} = Err.Description
#End If
End Function"""
