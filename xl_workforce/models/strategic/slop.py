"""Fits the slop triangle, K × (b − |open work − cover|), to daily records by least squares.

The error has a kink at each day's distance, where SciPy's searches can stop short, so each piece is solved.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xl_workforce.errors import InputError, Problem, raise_if_any
from xl_workforce.models.bounds import Bounds, check_fields
from xl_workforce.models.strategic.inputs import Array

LEAST_DAYS = 3
_DAY = dict.fromkeys(("cover_hours", "open_hours", "overtime_hours"), Bounds("hours, 0 or more"))


@dataclass(frozen=True)
class Day:
    """A day's extraboard `cover_hours`, `open_hours` and `overtime_hours`, for the whole workforce."""

    cover_hours: float
    open_hours: float
    overtime_hours: float


@dataclass(frozen=True)
class SlopFit:
    """The K (`slop_slope`) and b (`slop_width`) that best fit so many `days`.

    `typical_error` is the root mean square of the days' errors, in hours.
    """

    slop_slope: float
    slop_width: float
    typical_error: float
    days: int


def fit_slop(days: Sequence[Day]) -> SlopFit:
    """The K in [0, 1] and b that fit best. A day's slop is its overtime beyond its shortfall of cover."""
    problems = [p for row, day in enumerate(days) for p in check_fields(day, _DAY, "daily_overtime", row)]
    if len(days) < LEAST_DAYS:
        problems.append(Problem(f"found {len(days)} days; enter at least {LEAST_DAYS}.", "daily_overtime"))
    raise_if_any(problems)
    shortfall = np.array([day.open_hours - day.cover_hours for day in days], float)
    slop = np.array([day.overtime_hours for day in days]) - np.maximum(shortfall, 0)
    distance = np.abs(shortfall)
    if np.ptp(distance) == 0:
        text = "cover and open work are equally far apart on every day; add days on which they are not."
        raise InputError(Problem(text, "daily_overtime"))

    fits = []
    for width in _candidate_widths(distance, slop):
        shape = np.maximum(width - distance, 0)
        slope = float(np.clip(shape @ slop / (shape @ shape), 0, 1)) if shape.any() else 0.0
        fits.append((float(np.mean((slop - slope * shape) ** 2)), width, slope))
    error, width, slope = min(fits)
    if slop.mean() > 0 and np.var(slop) <= error:
        text = (
            "slop does not fall as cover and open work move apart, so no triangle fits; "
            "add days with a large surplus or shortfall of cover."
        )
        raise InputError(Problem(text, "daily_overtime"))
    return SlopFit(slope, width if slope else 0.0, error**0.5, len(days))


def _candidate_widths(distance: Array, slop: Array) -> list[float]:
    """The best b is some day's distance, or where the best line through the nearer days meets zero."""
    widths = []
    for edge in np.unique(distance).tolist():
        x, y = distance[distance <= edge], slop[distance <= edge]
        widths += [edge, float(x.mean() + y.mean())]  # the second holds the slope at its limit of 1
        fall = -float((x - x.mean()) @ y / ((x - x.mean()) ** 2).sum()) if np.ptp(x) else 0.0
        if fall > 1e-9:
            widths.append(float(x.mean() + y.mean() / fall))
    return [width for width in widths if width >= 0]
