"""Each input and result is declared once. Layout, validation, reading, messages and docs follow from that.

A declared name may have a scope, as in `strategic.total_cost`. Commands and JSON use the part after the dot,
and the workbook, where all names meet, uses `strategic_total_cost`.

Formulas are Excel's, without the `=`, and with declared names in place of headers: `forecast[total_cost]`,
`[@year]`, `strategic_plan[hires]`; `plan[a:c]` for several columns, and `plan[#a:c]` for their headers.
Whoever writes a formula's cell also gives its value, to be saved with it.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Final, Literal, TypeAlias

from xl_workforce.workbook_io.kinds import Kind, Text

REQUIRED: Final[Any] = object()
_TEXT = Text()


@dataclass(frozen=True, eq=False)
class Named:
    scoped_name: str
    label: str

    @cached_property
    def name(self) -> str:
        return self.scoped_name.rpartition(".")[2]

    @property
    def id(self) -> str:
        return self.scoped_name.replace(".", "_")


@dataclass(frozen=True, eq=False)
class Field(Named):
    """A cell or a column.

    A `$` in `unit` stands for the workbook's currency. A blank cell means `default`.
    """

    kind: Kind = _TEXT
    unit: str = ""
    help: str = ""
    _: KW_ONLY
    default: Any = REQUIRED
    formula: str = ""

    @property
    def required(self) -> bool:
        return self.default is REQUIRED


@dataclass(frozen=True, eq=False, kw_only=True)
class Input(Field):
    """One cell that the user types in.

    A new workbook starts with `initial`, if there is one. Older ones keep `default`, and their answers.
    """

    initial: Any = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Field):
    """One cell that an action writes, or that holds `formula`.

    If the formula `needs_macros`, a macro-free workbook holds the default instead.
    """

    needs_macros: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(Field):
    """One column of a table.

    `aliases` are other headers that a file may use. `total` gives the column an entry in the table's total
    rows. `heat` shades it by value, from blue below zero to red above. `width` is in pixels.
    Rows in which the column holds one of `strong_rows` look like totals, and those in which it holds one
    of `decimal_rows` show their figures to one decimal place.
    A column that is only `for_chart` stays out of JSON, whose names are kept for ever.

    A column with a `spread` is up to that many columns whose headers come from the data: its value in a row
    maps header to value, and `{header}` in its formula is the header's cell. It cannot come first.
    """

    aliases: tuple[str, ...] = ()
    total: Literal["", "sum", "average"] = ""
    heat: bool = False
    strong_rows: tuple[str, ...] = ()
    decimal_rows: tuple[str, ...] = ()
    for_chart: bool = False
    spread: int = 0
    width: int = 0

    @property
    def headers(self) -> tuple[str, ...]:
        return (self.label, self.name, *self.aliases)


@dataclass(frozen=True, eq=False)
class Table(Named):
    """An Excel table. A blank workbook starts with `blank_rows`, which may leave columns out."""

    columns: tuple[Column, ...] = ()
    help: str = ""
    _: KW_ONLY
    blank_rows: tuple[Mapping[str, Any], ...] = ()

    @property
    def excel_name(self) -> str:
        # Without a prefix, a table such as `forecast` has the name of a worksheet function.
        return f"tbl_{self.id}"

    @property
    def physical_columns(self) -> tuple[Column, ...]:
        """The declaration behind each column on the sheet."""
        return tuple(column for column in self.columns for _ in range(column.spread or 1))

    @property
    def headers(self) -> tuple[str, ...]:
        """Every header that the table's columns answer to."""
        return tuple(header for column in self.columns for header in column.headers)

    def column(self, name: str) -> Column:
        return self._columns_by_name[name]

    @cached_property
    def _columns_by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}


@dataclass(frozen=True, eq=False, kw_only=True)
class InputTable(Table):
    """A table that the user fills in.

    No two rows share a `key`, which names the row in messages and in `--set`.

    A long table is watched for changes `by_checksum`: a run keeps a checksum of each column of numbers or
    dates, and not a copy.
    """

    key: tuple[str, ...] = ()
    min_rows: int = 0
    max_rows: int = 10_000
    by_checksum: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultTable(Table):
    """A table that an action writes.

    If a column has a `total`, a live total row follows each run of rows that agree in `group_by`.

    `total_label` stands in the first column after those. Actions and JSON never see total rows. A reference
    to a row follows that row when a run moves it, unless the table `is_log`: there it stays in its place, and
    so shows the latest.
    """

    group_by: tuple[str, ...] = ()
    total_label: str = "Total"
    is_log: bool = False

    @property
    def has_totals(self) -> bool:
        return any(column.total for column in self.columns)


Value: TypeAlias = Input | Result
Item: TypeAlias = Input | Result | Table

Cells: TypeAlias = Mapping[Item, Any]
"""Values by declaration. A table's value is its rows, each a mapping from column name to value."""

CURRENCY = Input(
    "currency",
    "Currency",
    Text(),
    help="The symbol or code to show with amounts, such as $, € or CHF. Nothing is converted.",
    default="$",
)
