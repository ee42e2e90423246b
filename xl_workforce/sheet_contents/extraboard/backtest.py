"""The backtest's results, as cells and in words."""

from typing import Any

import numpy as np

from xl_workforce.models import extraboard as model
from xl_workforce.models.extraboard.backtest import Replay
from xl_workforce.sheet_contents.absence.results import DayAndMonth
from xl_workforce.sheet_contents.phrases import count, saves_or_costs
from xl_workforce.workbook_io.cells import Raw
from xl_workforce.workbook_io.declarations import Cells, Column, Result, ResultTable
from xl_workforce.workbook_io.kinds import Choice, Number
from xl_workforce.workbook_io.text_parsing import Convention

_MEASURES = {
    "extraboard_hours": "Extraboard hours",
    "overtime_hours": "Overtime hours",
    "lost_hours": "Lost hours",
    "pay": "Pay",
    "cost": "Cost",
}
_NAMES = {label: name for name, label in _MEASURES.items()}
_CASES = ("recorded", "predicted", "with_plan")
NOTHING_RECORDED = (
    "To hold the model against what happened, add overtime and lost hours to the daily history."
)


class _Measure(Choice):
    """A measure of the backtest, which the sheet gives in words and JSON by name."""

    def read(self, raw: Raw, convention: Convention) -> str:
        return _NAMES[super().read(raw, convention)]

    def to_cell(self, value: Any) -> Any:
        return _MEASURES[value]

    def to_json(self, value: Any) -> Any:
        return value


def _case_columns(unit: str = "") -> tuple[Column, ...]:
    labels = ("Recorded", "Predicted", "With our plan")
    return tuple(
        Column(name, label, Number(0, decimals=0), unit) for name, label in zip(_CASES, labels, strict=True)
    )


FINDING = Result(
    "extraboard.backtest_finding", "Backtest", default="Click Plan Extraboard to replay the history."
)
TOTALS = ResultTable(
    "extraboard.backtest",
    "The history replayed",
    (Column("measure", "Measure", _Measure(tuple(_NAMES))), *_case_columns()),
    "Predicted is the model with the staffing that the garage had.",
)
WEEKS = ResultTable(
    "extraboard.backtest_weeks",
    "Lost service in the replay",
    (Column("week", "Week of", DayAndMonth()), *_case_columns("hours")),
)


def backtest_cells(found: model.Backtest | None, costs: model.Costs, currency: str, if_none: str) -> Cells:
    if found is None:
        return {FINDING: if_none, TOTALS: [], WEEKS: []}
    totals = {case: _totals(getattr(found, case), costs) for case in _CASES}
    day = np.array([date.toordinal() for date in found.dates])
    _, first_days, week = np.unique((day - day[0]) // 7, return_index=True, return_inverse=True)
    lost = {case: getattr(found, case).lost_hours for case in _CASES}
    weekly = {case: np.bincount(week, hours).tolist() for case, hours in lost.items() if hours is not None}
    return {
        FINDING: _finding(found, totals, currency),
        TOTALS: [
            {"measure": name, **{case: totals[case].get(name) for case in _CASES}} for name in _MEASURES
        ],
        WEEKS: [
            {"week": found.dates[first], **{case: hours[index] for case, hours in weekly.items()}}
            for index, first in enumerate(first_days.tolist())
        ],
    }


def _totals(replay: Replay, costs: model.Costs) -> dict[str, float]:
    totals = {name: float(hours.sum()) for name, hours in vars(replay).items() if hours is not None}
    if {"extraboard_hours", "overtime_hours"} <= totals.keys():
        wages, overtime = costs.extraboard_cost * totals["extraboard_hours"], totals["overtime_hours"]
        totals["pay"] = wages + costs.overtime_pay * overtime
        if "lost_hours" in totals:
            totals["cost"] = (
                wages + costs.overtime_cost * overtime + costs.lost_service_cost * totals["lost_hours"]
            )
    return totals


def _finding(found: model.Backtest, totals: dict[str, dict[str, float]], currency: str) -> str:
    recorded, predicted, with_plan = (totals[case] for case in _CASES)
    measure, noun = (
        ("lost_hours", "lost service") if "lost_hours" in recorded else ("overtime_hours", "overtime")
    )
    text = (
        f"From {found.dates[0]} to {found.dates[-1]} the garage recorded {recorded[measure]:,.0f} hours of "
        f"{noun}. "
    )
    if predicted:
        pay = saves_or_costs(with_plan["pay"] - predicted["pay"], currency)
        text += (
            f"With its staffing the model gives {predicted[measure]:,.0f}, and with our plan "
            f"{with_plan[measure]:,.0f}, which {pay} in pay."
        )
    else:
        text += (
            f"Our plan gives {with_plan[measure]:,.0f}. To test the model too, add the extraboard operators "
            "to the daily history."
        )
    if hindsight := len(found.dates) - found.foreseen_days:
        days = f"the first {count(hindsight, 'day')}" if found.foreseen_days else "these days"
        return f"{text} Too little history came before {days}, so our plan for them has some hindsight."
    return f"{text} Each rating was planned from the history before it."
