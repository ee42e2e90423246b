"""Between the history's tables and the model."""

from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary

from xl_workforce.errors import Problem
from xl_workforce.models.absence import Day, FutureDay, History, Hour, TypicalHour, one_garage
from xl_workforce.models.absence.checks import FEWEST_DAYS, history_problems
from xl_workforce.models.absence.garages import garage_key, unknown_garages
from xl_workforce.sheet_contents.history.inputs import (
    GARAGE,
    HISTORY,
    HOURLY_HISTORY,
    SPECIAL_DAYS,
    TIME_OF_DAY,
)
from xl_workforce.workbook_io.declarations import Cells, InputTable
from xl_workforce.workbook_io.reading import Inputs

# The checks and the action each ask for the history, which can have a quarter of a million rows.
_HISTORIES: WeakKeyDictionary[Inputs, History] = WeakKeyDictionary()


def to_history(inputs: Inputs) -> History:
    """The history of the chosen garage."""
    return one_garage(to_whole_history(inputs), inputs[GARAGE] or "")


def to_whole_history(inputs: Inputs) -> History:
    if inputs not in _HISTORIES:
        _HISTORIES[inputs] = History(
            tuple(Day(**row) for row in whole_rows(inputs, HISTORY)),
            tuple(Hour(**row) for row in whole_rows(inputs, HOURLY_HISTORY)),
            tuple(TypicalHour(**row) for row in whole_rows(inputs, TIME_OF_DAY)),
        )
    return _HISTORIES[inputs]


def to_special_days(inputs: Inputs) -> tuple[FutureDay, ...]:
    return tuple(FutureDay(**row) for row in whole_rows(inputs, SPECIAL_DAYS))


def check_special_days(inputs: Inputs) -> Iterator[Problem]:
    return unknown_garages(to_whole_history(inputs), to_special_days(inputs), SPECIAL_DAYS.name)


def shared_service_warnings(inputs: Inputs) -> Iterator[str]:
    """Warn of a special day whose hours are given for all of several garages, which is probably a slip."""
    if len({garage_key(row["garage"] or "") for row in inputs[HISTORY]}) > 1:
        last = max(row["date"] for row in inputs[HISTORY])
        days = [day for day in to_special_days(inputs) if not day.garage and day.date > last]
        if dates := [str(day.date) for day in days if day.scheduled_hours or day.scheduled_runs]:
            yield (
                f"The special days {', '.join(dates)} name no garage, so every garage runs the same service "
                "on them. Give each garage a row of its own."
            )


def to_row(item: object) -> dict[str, Any]:
    return vars(item) | {"garage": vars(item)["garage"] or None}


def from_history(history: History) -> Cells:
    tables = {HISTORY: history.days, HOURLY_HISTORY: history.hours, TIME_OF_DAY: history.time_of_day}
    return {table: [to_row(row) for row in rows] for table, rows in tables.items()}


def check_history(inputs: Inputs, fewest_days: int = FEWEST_DAYS) -> Iterator[Problem]:
    """The model's rules across cells, but for what the reader has reported already."""
    reported = {(problem.name, problem.row) for problem in inputs.problems}
    for problem in history_problems(to_whole_history(inputs), fewest_days):
        if (problem.name, problem.row) not in reported:
            yield problem


def whole_rows(inputs: Inputs, table: InputTable) -> Iterator[dict[str, Any]]:
    """Each row by field name. Asking for every column lets a check stop at a cell that could not be read."""
    names = [column.name for column in table.columns]
    return ({name: row[name] for name in names} | {"garage": row["garage"] or ""} for row in inputs[table])
