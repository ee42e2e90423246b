"""The Functions sheet, and the same in the manual."""

from collections.abc import Sequence

from xl_workforce.workbook_io.declarations import Input, Result
from xl_workforce.workbook_io.kinds import Switch
from xl_workforce.workbook_io.layout import Form, Group, Note, Sheet
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.worksheet_function import ERROR, Function

LIVE = Input(
    "functions.live",
    "Calculate the examples",
    Switch(),
    help="Yes starts Python to work them out, in an .xlsm on Windows. No shows their saved answers.",
    default=False,
)
_HOW = (
    "These work in Excel for Windows only: in an .xlsm made by xl-workforce, and in any workbook while the "
    "add-in is installed. No other sheet depends on them. The first one that you use takes a few seconds, "
    "while Python starts.",
    "An argument in [brackets] may be left out. Where an example has a {list}, select a range of your own.",
    "Give a range in place of one value to get an answer for each "
    "of its cells; in Excel 2016 or 2019, select the cells for the answers first, and press "
    f'Ctrl+Shift+Enter. A mistake is answered in words that begin "{ERROR.strip()}", which SUM passes over.',
)
_NOTICE = (
    "The macros of an .xlsm include those of xlwings, copyright Zoomer Analytics, under the BSD 3-clause "
    "licence, and Tim Hall's VBA-Dictionary, under the MIT licence. Each module opens with its notice."
)


def functions_sheet(functions: Sequence[Function]) -> Sheet:
    return Sheet(
        "Functions",
        Group.HOUSEKEEPING,
        3,
        "Formulas for your own sheets, in Excel for Windows only. The examples' figures are made up.",
        (
            Form("Each function in use", (LIVE, *map(_in_use, functions))),
            Note("How to use them", _HOW),
            *(Note(function.name, _paragraphs(function)) for function in functions),
            Note("", (_NOTICE,)),
        ),
        only_in=Part.WHOLE,
    )


def manual_page(functions: Sequence[Function]) -> str:
    where = "A workbook for both trains and buses has a Functions sheet, which shows each in use."
    parts = ["# Worksheet functions", *_HOW, where]
    for function in functions:
        rows = (f"| `{a.name}` | {a.meaning} | {a.kind.expects()} |" for a in function.arguments)
        parts += [
            f"## {function.name}",
            function.description,
            f"`{function.signature}`",
            "\n".join(["| Argument | Meaning | Takes |", "|---|---|---|", *rows]),
            f"`={function.example}` gives {function.answer.show(function.gives)}.",
        ]
    return "\n\n".join(parts) + "\n"


def result_name(function: Function) -> str:
    return f"functions.{function.name.lower()}"


def _in_use(function: Function) -> Result:
    """A cell that calls the function, behind a switch, or Excel would start Python on every opening."""
    saved = function.answer.to_cell(function.gives)
    literal = f'"{saved}"' if isinstance(saved, str) else saved
    return Result(
        result_name(function),
        function.name,
        function.answer,
        help=function.description.partition(". ")[0].removesuffix(".") + ".",
        default=function.gives,
        formula=f'IF({LIVE.id}="yes",IFERROR({function.example},"not available"),{literal})',
        needs_macros=True,
    )


def _paragraphs(function: Function) -> tuple[str, ...]:
    return (
        function.description,
        *(f"     {a.name if a.required else f'[{a.name}]'}:  {a.meaning}" for a in function.arguments),
        f"Example:  ={function.example}  gives {function.answer.show(function.gives)}",
    )
