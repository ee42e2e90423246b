"""Where the people are, and where work stays open."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xl_workforce.models.rightsizing.assignment import fill, staffing
from xl_workforce.models.rightsizing.conditions import Conditions, conditions
from xl_workforce.models.rightsizing.costs import Forecast
from xl_workforce.models.rightsizing.inputs import Array


@dataclass(frozen=True)
class BaseYear:
    """One `craft` at one `base` in one `year`: its qualified `roster`, and its average day.

    Of the day's `assignments`, `overtime` are filled on rest days, and `blank` and `must_fill` stay open.
    `guarantee` counts the people given no work. `open_work` is assignments over the whole year. Overtime
    counts where the work is, whichever base the person comes from.
    """

    craft: str
    base: str
    year: int
    roster: float
    assignments: float
    overtime: float
    guarantee: float
    blank: float
    must_fill: float
    open_work: float


def by_base(forecast: Forecast) -> tuple[BaseYear, ...]:
    """Each base's people and open work, by year.

    They add up to the forecast's lines, averaged over the year.
    """
    return bases_of(forecast, lambda: None)


def bases_of(forecast: Forecast, tick: Callable[[], None]) -> tuple[BaseYear, ...]:
    rows = []
    for craft in forecast.agency.crafts:
        given, lines = conditions(forecast.agency, craft), forecast.crafts[craft.name]
        years = []
        for first in range(0, len(lines.days), 12):
            tick()
            years.append(_year(given, first, lines.qualified, lines.days))
        rows += [
            BaseYear(craft.name, share.base, year, *figures[:, base].tolist())
            for base, share in enumerate(craft.bases)
            for year, figures in zip(forecast.agency.year_names, years, strict=True)
        ]
    return tuple(rows)


def _year(given: Conditions, first: int, qualified: Array, days: Array) -> Array:
    """`BaseYear`'s figures × bases."""
    months = np.arange(first, first + 12)
    surplus, willing, capital = staffing(given, months, qualified[months])
    filled, blankable = fill(surplus, willing, given.calls), given.blankable[:, months, None]
    blank = np.minimum(filled.unfilled, blankable)
    mistimed = np.zeros(surplus.shape[:2])
    if given.craft.timing_loss:  # it falls on the blankable work that would have been filled
        exposed = blankable - blank
        share = np.minimum(given.craft.timing_loss / np.maximum(exposed.sum(axis=0), 1e-12), 1)
        mistimed = (exposed * share).mean(axis=2)
    short, unfilled, idle, blank = (
        daily.mean(axis=2) for daily in (filled.short, filled.unfilled, filled.idle, blank)
    )
    monthly = np.array(
        [
            given.roster_share[:, months] * qualified[months],
            given.crew_book[:, months] + given.yard[:, months] + capital.mean(axis=2),
            short - unfilled,
            idle + mistimed,
            blank + mistimed,
            unfilled - blank,
        ]
    )
    return np.vstack([monthly.mean(axis=2), (monthly[-2] + monthly[-1]) @ days[months]])
