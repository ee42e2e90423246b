"""The table in which a user writes scenarios, and the inputs that its drop-down list offers."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.workbook_io.cells import Raw
from xl_workforce.workbook_io.declarations import Column, Field, Input, InputTable
from xl_workforce.workbook_io.kinds import Choice, Text
from xl_workforce.workbook_io.text_parsing import Convention, fold

BASE = "Base"


@dataclass(frozen=True)
class _AsTyped(Text):
    """A value kept as it was typed, since its kind depends on the input that its row names."""

    def read(self, raw: Raw, convention: Convention) -> Any:
        return raw

    def to_json(self, value: Any) -> Any:
        return value if isinstance(value, str | int | float) else str(value)


CHANGES = InputTable(
    "scenarios",
    "Changes",
    (
        Column("scenario", "Scenario", help="Rows with the same name make one scenario.", width=210),
        Column(
            "input",
            "Input",
            Text("scenario_inputs[input]"),
            help="Choose from the list, or type a column's header, such as Retirements.",
            default=None,
            width=290,
        ),
        Column("craft", "Craft", Text("crafts[craft]"), help="Blank for all crafts.", default=None),
        Column(
            "rows",
            "Only for",
            _AsTyped(),
            help="Blank for every row. Or months, years or bases, such as: Jul, Oct; Jan to Mar; 2013; "
            "year 2; Jul 2013; month 7; Stamford.",
            default=None,
            width=130,
        ),
        Column(
            "change",
            "Change",
            Choice(("set", "add", "subtract", "multiply")),
            help="What to do with the value. Blank for set.",
            default="set",
        ),
        Column(
            "value",
            "Value",
            _AsTyped(),
            help="Such as 900, 2% or 1.2. Or the header of another column of that table, to use each "
            "row's own figure.",
            default=None,
            width=130,
        ),
    ),
    "One change a row, made in order. Your input sheets are left as they are.",
    max_rows=1000,
)


@dataclass(frozen=True)
class Target:
    """An input that a scenario may change: a single cell, or a column of a table."""

    item: Input | InputTable
    field: Field

    @property
    def label(self) -> str:
        return self.item.label if self.item is self.field else f"{self.item.label}: {self.field.label}"

    @cached_property
    def spellings(self) -> set[str]:
        words = (self.field.name, self.field.label)
        # On its own, training_months is the class rules'.
        is_own_length = self.field is declared.PLANNED_CLASSES.column("training_months")
        alone = words[1:] if is_own_length else words
        tables = (self.item.name, self.item.label)
        return {*map(fold, alone), *(fold(table + word) for table in tables for word in words)}


TARGETS = (
    *(
        Target(table, column)
        for table in declared.ASSUMPTIONS
        if isinstance(table, InputTable)
        for column in table.columns
        if column.name not in table.key
    ),
    *(
        Target(cell, cell)
        for cell in (
            declared.EARLIEST_CHANGE,
            declared.FARE_GROWTH,
            declared.DISCOUNT_RATE,
            declared.ABSENCE_MODEL,
            declared.SEED,
            declared.SIMULATED_DAYS,
        )
    ),
)
