"""How far cost and open work may stray under a plan."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np

from xl_workforce.errors import OutOfTime, raise_if_any
from xl_workforce.models.bisection import nearest_that_works
from xl_workforce.models.bounds import Bounds, check_fields
from xl_workforce.models.rightsizing.assignment import Assignment, average_day, simulate
from xl_workforce.models.rightsizing.conditions import Conditions, conditions
from xl_workforce.models.rightsizing.costs import CraftForecast, Forecast, cost_lines
from xl_workforce.models.rightsizing.inputs import Agency, Array, ClassPlan
from xl_workforce.models.rightsizing.outlooks import Outlook, Outlooks
from xl_workforce.models.rightsizing.planner import GRACE_SECONDS
from xl_workforce.models.time_budget import TimeBudget

OPEN_WORK = 0.5
"""People are fractional, so a day counts as having open work from half an assignment up."""

# A lattice that covers the three levels evenly. Each point is costed on a few days, as a change from none.
_LEVELS, _LATTICE, _DAYS_A_LEVEL = 101, (1, 40, 85), 13
_SHARE = Bounds("a share from 0 to 1", most=1)


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """How far `unplanned_absence`, `overtime_availability` and `capital_work` may be from the forecast's.

    Eight times in ten, the true level is within this share of the forecast's, either way. The three are
    normal and independent. Each holds for all crafts and the whole forecast.
    """

    unplanned_absence: float = 0.0
    overtime_availability: float = 0.0
    capital_work: float = 0.0


@dataclass(frozen=True)
class Spread:
    """A cost's mean, `expected`, and its percentiles `p10`, `p50` and `p90`."""

    expected: float
    p10: float
    p50: float
    p90: float


@dataclass(frozen=True)
class OpenWork:
    """By month, the chance that a day has `blank` assignments, and that it has `must_fill` work left open."""

    blank: Array
    must_fill: Array


@dataclass(frozen=True)
class Risk:
    """How far a plan's cost may stray, and how likely work is to stay open.

    `total` and `years` are of total cost, and `spending` is each year's cash. `varies_levels` is False if
    time ran out before the `Uncertainty` could be allowed for. The chances of open work are at the forecast's
    own levels: `open_work` for any craft, `open_work_by_craft` for each, and `open_work_by_absence_model`
    under each model.
    """

    total: Spread
    years: dict[int, Spread]
    open_work: OpenWork
    open_work_by_craft: dict[str, OpenWork]
    spending: dict[int, Spread] = field(default_factory=dict)
    open_work_by_absence_model: dict[str, OpenWork] = field(default_factory=dict)
    varies_levels: bool = True


def assess_risk(
    agency: Agency,
    added_classes: ClassPlan | None,
    outlooks: Sequence[Outlook],
    uncertainty: Uncertainty | None = None,
) -> Risk:
    """The range of a plan's cost, and its chances of open work.

    One outlook holds throughout. Within it days are independent, and all crafts share a day's rates.
    """
    under = Outlooks(agency, outlooks)
    forecasts = under.forecasts(added_classes or {}, TimeBudget.of(60))
    return risk_of(forecasts, under.weights, uncertainty or Uncertainty(), TimeBudget())


def risk_of(
    forecasts: Sequence[Forecast],
    weights: Array,
    uncertainty: Uncertainty,
    clock: TimeBudget,
) -> Risk:
    """`forecasts` are one plan's, in outlooks with those `weights`."""
    raise_if_any(check_fields(uncertainty, dict.fromkeys(vars(uncertainty), _SHARE)))
    agency = forecasts[0].agency
    chances, deviations = {}, []
    for model in ("shared", "by_person"):
        is_open = []  # crafts × outlooks × 2 × months × days
        for craft in agency.crafts:
            given = conditions(replace(agency, absence_model=model), craft)
            lines = [costed.crafts[craft.name] for costed in forecasts]
            days = [_every_day(given, own.qualified, clock.tick) for own in lines]
            is_open.append(np.array([(day.blank, day.must_fill) for day in days]) >= OPEN_WORK)
            if model == agency.absence_model:
                deviations.append(
                    [_if_every_day_were(given, *pair) for pair in zip(lines, days, strict=True)]
                )
        shares = np.mean([np.any(is_open, axis=0), *is_open], axis=-1)
        chances[model] = [OpenWork(*np.tensordot(weights, own, 1).clip(0, 1)) for own in shares]

    # Outlooks × cost and spending × months; `levels` has levels before those.
    means = np.array([sum(map(_cost_and_spending, costed.crafts.values())) for costed in forecasts])
    variances = np.sum(deviations, axis=0).var(axis=-1) / lines[0].days
    try:
        tick = clock.at_least(2 * GRACE_SECONDS).tick_or_stop
        levels, varies_levels = means + _changes_with_levels(forecasts, uncertainty, tick), True
    except OutOfTime:
        levels, varies_levels = means[None], False
    each = np.tile(weights, len(levels)) / len(levels)

    def spread(line: int, over: slice) -> Spread:
        variance = np.tile(variances[:, line, over].sum(axis=-1), len(levels))
        return _spread(each, levels[:, :, line, over].sum(axis=-1).ravel(), variance)

    years = {year: slice(12 * n, 12 * n + 12) for n, year in enumerate(agency.year_names)}
    anywhere, *by_craft = chances[agency.absence_model]
    return Risk(
        total=spread(0, slice(None)),
        years={year: spread(0, own) for year, own in years.items()},
        open_work=anywhere,
        open_work_by_craft=dict(zip((craft.name for craft in agency.crafts), by_craft, strict=True)),
        spending={year: spread(1, own) for year, own in years.items()},
        open_work_by_absence_model={model: own[0] for model, own in chances.items()},
        varies_levels=varies_levels,
    )


def _every_day(given: Conditions, qualified: Array, tick: Callable[[], None]) -> Assignment:
    """Months × days. It goes two years at a time, to spare memory and to hear of a Cancel."""
    parts = []
    for months in np.array_split(np.arange(len(qualified)), math.ceil(len(qualified) / 24)):
        tick()
        parts.append(list(vars(simulate(given, months, qualified[months])).values()))
    return Assignment(*np.concatenate(parts, axis=1))


def _cost_and_spending(lines: CraftForecast) -> Array:
    return np.array([lines.total_cost, lines.spending])


def _if_every_day_were(given: Conditions, lines: CraftForecast, days: Assignment) -> Array:
    """2 × months × days: the month's cost and spending, without classes, were every day like this one."""
    months, count = given.capital_swing.shape
    costs = cost_lines(
        given,
        np.repeat(np.arange(months), count),
        np.repeat(lines.qualified, count),
        day=Assignment(*(figure.ravel() for figure in vars(days).values())),
        capital_swing=given.capital_swing.ravel(),
    )
    return _cost_and_spending(costs).reshape(2, months, count)


def _changes_with_levels(
    forecasts: Sequence[Forecast], uncertainty: Uncertainty, tick: Callable[[], None]
) -> Array:
    """Levels × outlooks × 2 × months: how cost and spending differ from those at the forecast's levels."""
    agency = replace(forecasts[0].agency, simulated_days=_DAYS_A_LEVEL)
    months = np.tile(np.arange(12 * agency.years), len(forecasts))
    crafts = [
        (conditions(agency, craft), np.concatenate([one.crafts[craft.name].qualified for one in forecasts]))
        for craft in agency.crafts
    ]
    costs = []
    for factors in [(1.0, 1.0, 1.0), *_factors(uncertainty)]:
        total = np.zeros((2, len(months)))
        for usual, qualified in crafts:
            given = _at(usual, *factors)
            day = average_day(given, months, qualified, tick)
            total += _cost_and_spending(cost_lines(given, months, qualified, day=day))
        costs.append(total.reshape(2, len(forecasts), -1).swapaxes(0, 1))
    return np.asarray(np.array(costs[1:] or costs) - costs[0])


def _factors(uncertainty: Uncertainty) -> Iterator[tuple[float, ...]]:
    widths, normal = vars(uncertainty).values(), NormalDist()
    for point in range(_LEVELS if any(widths) else 0):
        scores = (normal.inv_cdf((point * step % _LEVELS + 0.5) / _LEVELS) for step in _LATTICE)
        yield tuple(
            max(1 + width * score / normal.inv_cdf(0.9), 0.0)
            for width, score in zip(widths, scores, strict=True)
        )


def _at(given: Conditions, absence: float, overtime: float, capital: float) -> Conditions:
    """With each level multiplied, as far as there are people to be absent or to work overtime."""
    return replace(
        given,
        craft=replace(
            given.craft, overtime_availability=min(given.craft.overtime_availability * overtime, 1.0)
        ),
        unplanned_absence=np.minimum(given.unplanned_absence * absence, 1 - given.planned_absence[:, None]),
        capital=given.capital * capital,
    )


def _spread(weights: Array, means: Array, variances: Array) -> Spread:
    """A year has some 260 days, so at one outlook and level its cost is normal. Over all it is a mixture."""
    deviations = np.maximum(np.sqrt(variances), 1e-6)

    def percentile(share: float) -> float:
        def is_enough(thousandths: int) -> bool:
            scores = ((means - thousandths / 1000) / deviations / math.sqrt(2)).tolist()
            return bool(weights @ list(map(math.erfc, scores)) / 2 >= share)

        low, high = (means - 8 * deviations).min(), (means + 8 * deviations).max()
        return nearest_that_works(is_enough, math.floor(1000 * low), math.ceil(1000 * high)) / 1000

    return Spread(float(weights @ means), percentile(0.1), percentile(0.5), percentile(0.9))
