"""Pieces of formula that read an input table as the model does.

SUMPRODUCT matches a craft's name to the letter, where SUMIFS would read * or = in it as an operator.
Nothing here needs to be entered as an array formula.
"""

from xl_workforce.workbook_io.declarations import InputTable

THE_CRAFT = "trace_craft_shown"
"""The name of the cell that holds the craft being traced."""


def of_craft(table: InputTable, craft: str = THE_CRAFT) -> str:
    """1 for each of the craft's rows, and 0 for the others."""
    return f"(TRIM({table.id}[craft])={craft})"


def of_calendar_month(table: InputTable) -> str:
    """1 for each row of the month being traced, whether it is given by name or by number."""
    month = f"{table.id}[month]"
    return f"((LEFT(TRIM({month}),3)=trace_month_name)+({month}=MONTH(trace_month_shown)))"


def so_far(table: InputTable) -> str:
    """1 for each row dated in the month being traced, or before it."""
    return f"({table.id}[month]+0<EDATE(trace_month_shown,1))"


def total(table: InputTable, column: str, rows: str) -> str:
    """The sum of a column over some rows. Where only one row matches, that is its cell."""
    return f"SUMPRODUCT({rows}*{table.id}[{column}])"


def cell(table: InputTable, column: str, rows: str = "", if_blank: str = "") -> str:
    """The cell in one row, by default the craft's. A blank is `if_blank`, or else the column's default."""
    rows, declared = rows or of_craft(table), table.column(column)
    if not if_blank and not declared.required and declared.default:
        if_blank = f"{declared.default:g}"
    if not if_blank:
        return total(table, column, rows)
    return f'IF(SUMPRODUCT({rows}*({table.id}[{column}]<>""))=0,{if_blank},{total(table, column, rows)})'


def months_from_start(month: str) -> str:
    return f"(12*(YEAR({month})-YEAR(start_month))+MONTH({month})-MONTH(start_month))"


def if_traced(formula: str) -> str:
    """A formula that is blank until there are results for the craft and month that were chosen."""
    return f'IF(trace_row=0,"",{formula})'
