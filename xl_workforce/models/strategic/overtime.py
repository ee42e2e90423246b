"""Expected regular and slop overtime, as a function of the shortfall: required less available hours."""

import math
from dataclasses import dataclass
from functools import lru_cache

from xl_workforce.errors import raise_if_any
from xl_workforce.models.bisection import nearest_that_works
from xl_workforce.models.bounds import Bounds
from xl_workforce.models.strategic.checks import SLOP
from xl_workforce.models.strategic.inputs import Agency

LEAST_SPREAD = 1e-6  # hours; stands in for certain work, so that one formula serves
_SHORTFALL_STEPS = 2**50


def _below(z: float) -> float:
    """The normal distribution. SciPy's is slow to import, and slower on one number at a time."""
    return 0.5 * math.erfc(-z / math.sqrt(2))


@dataclass(frozen=True)
class Overtime:
    """One period's overtime in hours. `spread` is the paper's √M·σ, `slope` its K and `width` its M·b."""

    spread: float
    slope: float
    width: float

    @classmethod
    def of_period(
        cls, standard_deviation: float, slope: float, daily_width: float, days: float
    ) -> "Overtime":
        return cls(max(math.sqrt(days) * standard_deviation, LEAST_SPREAD), slope, days * daily_width)

    def regular(self, shortfall: float) -> float:
        z = shortfall / self.spread
        return self.spread * math.exp(-z * z / 2) / math.sqrt(2 * math.pi) + shortfall * _below(z)

    def slop(self, shortfall: float) -> float:
        either_side = self.regular(shortfall - self.width) + self.regular(shortfall + self.width)
        return max(0.0, self.slope * (either_side - 2 * self.regular(shortfall)))

    def total(self, shortfall: float) -> float:
        return self.regular(shortfall) + self.slop(shortfall)

    def marginal(self, shortfall: float) -> float:
        """The derivative of `total`, which lies between 0 and 1."""
        low, middle, high = (_below((shortfall + side * self.width) / self.spread) for side in (-1, 0, 1))
        return middle + self.slope * (low + high - 2 * middle)

    @property
    def reach(self) -> float:
        """Beyond this shortfall overtime equals it, and beyond this surplus overtime is nil."""
        return self.width + 8 * self.spread

    @property
    def concave_within(self) -> float:
        """`total` is concave for shortfalls smaller in size than this, and convex outside. 0 if all convex.

        Its second derivative has the sign of 1 − 2K + 2K·exp(−B²/2)·cosh(zB), for B = width ÷ spread.
        """
        if self.slope <= 0.5:
            return 0.0
        ratio = self.width / self.spread
        log_cosh = math.log(1 - 0.5 / self.slope) + ratio**2 / 2
        if log_cosh <= 0:
            return 0.0
        return self.spread * (log_cosh + math.log1p(math.sqrt(-math.expm1(-2 * log_cosh)))) / ratio

    def largest_shortfall(self, hours: float) -> float:
        """The shortfall at which overtime reaches `hours`."""
        return _largest_shortfall(self, hours)


@lru_cache(maxsize=4096)
def _largest_shortfall(overtime: Overtime, hours: float) -> float:
    step = (hours + overtime.reach) / _SHORTFALL_STEPS

    def is_within(steps: int) -> bool:
        return overtime.total(steps * step - overtime.reach) <= hours

    return nearest_that_works(is_within, _SHORTFALL_STEPS, 0) * step - overtime.reach


def overtime_by_period(agency: Agency) -> list[Overtime]:
    days = 7 * agency.weeks_a_period
    return [
        Overtime.of_period(period.standard_deviation, agency.slop_slope, agency.slop_width, days)
        for period in agency.periods
    ]


def expected_overtime(
    work_hours: float,
    available_hours: float,
    standard_deviation: float,
    slop_slope: float = 0.0,
    slop_width: float = 0.0,
    days: float = 28,
) -> tuple[float, float]:
    """Expected regular and slop overtime hours in a period of `days`. `slop_width` is hours a day."""
    hours = Bounds("hours, 0 or more")
    raise_if_any([
        *hours.check(work_hours, "work_hours"),
        *hours.check(available_hours, "available_hours"),
        *hours.check(standard_deviation, "standard_deviation"),
        *SLOP["slop_slope"].check(slop_slope, "slop_slope"),
        *SLOP["slop_width"].check(slop_width, "slop_width"),
        *Bounds("days, from 1 to 366", 1, 366).check(days, "days"),
    ])  # fmt: skip
    overtime = Overtime.of_period(standard_deviation, slop_slope, slop_width, days)
    return overtime.regular(work_hours - available_hours), overtime.slop(work_hours - available_hours)
