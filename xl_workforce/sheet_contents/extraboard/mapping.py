"""From the workbook's cells to the model's inputs."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from xl_workforce.errors import Problem
from xl_workforce.models import extraboard as model
from xl_workforce.models.absence import AbsenceFit, History, fit_absence
from xl_workforce.sheet_contents.extraboard import inputs as declared
from xl_workforce.sheet_contents.history.inputs import (
    AHEAD,
    FOLLOW_LEVEL,
    OVERTIME_METHOD,
    RATING_END,
    TABLES,
)
from xl_workforce.sheet_contents.history.mapping import to_special_days
from xl_workforce.workbook_io.reading import Inputs

FORECAST_INPUTS = (*TABLES, *AHEAD)


def to_costs(inputs: Inputs) -> model.Costs:
    return model.Costs(**{cell.name: inputs[cell] for cell in declared.COSTS})


def to_work_rules(inputs: Inputs) -> model.Rules:
    """The work rules alone, with no limit on the number of operators."""
    rules = {cell.name: inputs[cell] for cell in declared.WORK_RULES}
    return model.Rules(**rules, board_absence=inputs[declared.BOARD_ABSENCE] or 0.0)


def to_rules(inputs: Inputs) -> model.Rules:
    fewest, most = inputs[declared.FEWEST_OPERATORS], inputs[declared.MOST]
    return replace(to_work_rules(inputs), fewest_operators=fewest, most_operators=most)


def to_method(inputs: Inputs) -> model.Method:
    return model.Method(inputs[declared.METHOD], inputs[declared.ALPHA])


def to_fit(inputs: Inputs, history: History) -> AbsenceFit:
    return fit_absence(history, inputs[OVERTIME_METHOD], inputs[FOLLOW_LEVEL])


def to_rating(inputs: Inputs, fit: AbsenceFit, start: date | None = None) -> model.Rating:
    return model.coming_rating(
        fit,
        inputs[declared.WEEKS],
        start or inputs[declared.START],
        to_special_days(inputs),
        inputs[RATING_END],
        inputs[declared.OTHER_DUTY_HOURS],
    )


def to_tomorrow(inputs: Inputs, fit: AbsenceFit) -> model.Day:
    day = inputs[declared.DATE] or fit.past.dates[-1] + timedelta(1)
    duties = inputs[declared.OTHER_DUTY_HOURS]
    return model.forecast_day(fit, day, to_special_days(inputs), inputs[RATING_END], duties)


def to_board(inputs: Inputs) -> list[model.Operator]:
    return [
        model.Operator(
            row["name"], None if row["finished"] is None else row["finished"] / 60, row["run"] or ""
        )
        for row in inputs[declared.BOARD]
    ]


def check_work_rules(inputs: Inputs) -> Iterator[Problem]:
    return to_work_rules(inputs).problems()


def check_costs(inputs: Inputs) -> Iterator[Problem]:
    return to_costs(inputs).problems()


def check_rules(inputs: Inputs) -> Iterator[Problem]:
    return to_rules(inputs).problems()
