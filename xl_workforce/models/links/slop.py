"""The strategic model's slop triangle, from a garage's best report times."""

from dataclasses import dataclass, replace

import numpy as np

from xl_workforce.errors import InputError, Problem
from xl_workforce.models import strategic
from xl_workforce.models.progress import Progress, silent
from xl_workforce.models.report_times import Garage, straight
from xl_workforce.models.report_times.open_work import OpenWork
from xl_workforce.models.report_times.plan import checked_days
from xl_workforce.models.report_times.rates import pooled
from xl_workforce.models.time_budget import TimeBudget

_OPEN_OVER_COVER = np.linspace(0, 2, 21)


@dataclass(frozen=True)
class GarageSlop:
    """K (`slop_slope`), b (`slop_width`) and the triangle's `typical_error`, for one garage whose average day
    has `scheduled_hours`.
    """

    slop_slope: float
    slop_width: float
    typical_error: float
    scheduled_hours: float


def garage_slop(garage: Garage, *, progress: Progress = silent) -> GarageSlop:
    """The slop that a garage's best report times leave.

    Report times stay as planned, on straight shifts, while open work goes from none to twice the cover.

    Work that they leave uncovered is overtime, and the triangle is fitted to it as to daily records.
    """
    days, budget = checked_days(garage), TimeBudget(progress=progress)
    # Each record stands for one day with its amount of open work, so days must not vary again within it.
    within_a_day = replace(garage, dispersion=0.0)
    records = []
    for number, (day, as_planned) in enumerate(zip(days, pooled(days, garage.rate_detail), strict=True)):
        budget.report("Measuring slop", number / len(days))
        duties = straight.optimal(OpenWork(garage, as_planned), day.operators, budget)
        cover, usual = sum(duty.minutes for duty in duties) / 60, OpenWork(garage, day).open_hours
        for ratio in _OPEN_OVER_COVER if cover and usual else ():
            budget.tick()
            work = OpenWork(
                within_a_day, replace(day, open_rate=np.minimum(day.open_rate * ratio * cover / usual, 1))
            )
            records.append(
                strategic.Day(cover, work.open_hours, work.straight_outcome(duties).uncovered_hours)
            )
    if not records:
        text = "slop needs both spare operators and open work; enter some of each."
        raise InputError(Problem(text, "full_time_operators"))
    try:
        fit = strategic.fit_slop(records)
    except InputError:
        text = "these operators are too many for the runs to show slop; enter the garage's usual number."
        raise InputError(Problem(text, "full_time_operators")) from None
    hours = np.mean([day.runs.sum() * day.period_minutes / 60 for day in days])
    return GarageSlop(fit.slop_slope, fit.slop_width, fit.typical_error, float(hours))
