"""A forecast by the year, with cash apart from lost fares and penalties."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from xl_workforce.models.rightsizing.costs import Forecast
from xl_workforce.models.rightsizing.nfi import change


@dataclass(frozen=True)
class BudgetYear:
    """Amounts and assignments over a year. `headcount` is that of its last month, with students.

    `regular_pay`, `overtime_pay`, `guarantee_pay`, `training`, `capital_pay` and `fringe` add up to
    `spending`. `capital_spending` is the part of that which is pay and overtime for capital work.

    `blanked` and `must_fill` count the assignments left open, and `lost_fares` and `penalties` price them.
    `must_fill` includes `annulled`.
    """

    headcount: float = 0.0
    regular_pay: float = 0.0
    overtime_pay: float = 0.0
    guarantee_pay: float = 0.0
    training: float = 0.0
    capital_pay: float = 0.0
    fringe: float = 0.0
    capital_spending: float = 0.0
    lost_fares: float = 0.0
    penalties: float = 0.0
    blanked: float = 0.0
    must_fill: float = 0.0
    annulled: float = 0.0

    @property
    def spending(self) -> float:
        pay = self.regular_pay + self.overtime_pay + self.guarantee_pay + self.training + self.capital_pay
        return pay + self.fringe

    @property
    def operating_spending(self) -> float:
        return self.spending - self.capital_spending

    @property
    def capital_delayed(self) -> float:
        return max(self.must_fill - self.annulled, 0.0)

    @property
    def total_cost(self) -> float:
        return self.spending + self.lost_fares + self.penalties

    def __sub__(self, other: "BudgetYear") -> "BudgetYear":
        return BudgetYear(*map(change, vars(self).values(), vars(other).values()))


def budget(forecast: Forecast) -> dict[tuple[str, int], BudgetYear]:
    """A forecast's budget, by craft and year."""
    years = {}
    for name, lines in forecast.crafts.items():
        monthly = (
            lines.all_other_pay + lines.yard_pay,
            lines.overtime_pay,
            lines.guarantee_pay,
            lines.student_pay,
            lines.capital_pay,
            lines.total_fringe,
            lines.total_capital_pay,
            lines.blank_cost,
            lines.must_fill_cost,
            *(lines.days * open_work for open_work in (lines.blank, lines.must_fill, lines.annulled)),
        )
        yearly = np.reshape(monthly, (len(monthly), -1, 12)).sum(axis=2).T.tolist()
        for year, people, rest in zip(forecast.agency.year_names, lines.roster[11::12], yearly, strict=True):
            years[name, year] = BudgetYear(float(people), *rest)
    return years


def budget_change(current: Forecast, baseline: Forecast) -> dict[tuple[str, int], BudgetYear]:
    """The current budget less the baseline's, by craft and year.

    A craft that only one side has counts as nothing on the other.
    """
    now, before = budget(current), budget(baseline)
    return {key: now.get(key, BudgetYear()) - before.get(key, BudgetYear()) for key in now | before}


def summed(years: Iterable[BudgetYear]) -> BudgetYear:
    return BudgetYear(*map(sum, zip(*(vars(year).values() for year in years), strict=True)))
