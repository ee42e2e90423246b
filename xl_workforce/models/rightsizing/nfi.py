"""Net financial impact, by the components of the paper's Figure 4."""

from dataclasses import dataclass, replace
from math import isclose

import numpy as np

from xl_workforce.errors import InputError
from xl_workforce.models.rightsizing.costs import Forecast


@dataclass(frozen=True)
class Breakdown:
    """A year's cost, or change in cost, by the components of the paper's Figure 4.

    `blank` is the cost of all work left open, must-fill too. `relief_day_overtime`, `guarantee` and
    `students` are those kinds of operating pay, and `capital` is pay and overtime for capital work. `fringe`
    is fixed and variable, and `all_other` is regular pay, with yard pay.
    """

    blank: float = 0.0
    relief_day_overtime: float = 0.0
    guarantee: float = 0.0
    students: float = 0.0
    capital: float = 0.0
    fringe: float = 0.0
    all_other: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(vars(self).values()))


def cost_breakdown(forecast: Forecast) -> dict[tuple[str, int], Breakdown]:
    """Cost by craft and year."""
    breakdowns = {}
    for name, lines in forecast.crafts.items():
        components = (
            lines.lost_revenue,
            lines.operating_overtime_pay,
            lines.guarantee_pay,
            lines.student_pay,
            lines.total_capital_pay,
            lines.total_fringe,
            lines.all_other_pay + lines.yard_pay,
        )
        yearly = np.reshape(components, (len(components), -1, 12)).sum(axis=2).T  # years × components
        for year, costs in zip(forecast.agency.year_names, yearly.tolist(), strict=True):
            breakdowns[name, year] = Breakdown(*costs)
    return breakdowns


def net_financial_impact(current: Forecast, baseline: Forecast) -> dict[tuple[str, int], Breakdown]:
    """Current less baseline cost by craft and year, so that a saving is negative.

    A craft that only one side has costs nothing on the other.
    """
    if current.agency.months != baseline.agency.months:
        raise InputError("The forecast and its baseline must cover the same months.")
    now, before = cost_breakdown(current), cost_breakdown(baseline)
    return {
        key: Breakdown(
            *map(
                change, vars(now.get(key, Breakdown())).values(), vars(before.get(key, Breakdown())).values()
            )
        )
        for key in now | before
    }


def present_value(current: Forecast, baseline: Forecast) -> float:
    """The net financial impact, with each month discounted to the first at the current forecast's rate."""
    same_rate = replace(baseline.agency, discount_rate=current.agency.discount_rate)
    return change(current.present_cost, replace(baseline, agency=same_rate).present_cost)


def change(now: float, before: float) -> float:
    """The difference, less the noise of inputs that have been through a workbook's fifteen digits."""
    return 0.0 if isclose(now, before, rel_tol=1e-12, abs_tol=1e-7) else now - before
