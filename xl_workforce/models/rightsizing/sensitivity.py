"""How the optimal roster (the paper's Figure 1) and the cost of a plan move with the main inputs."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np

from xl_workforce.errors import InputError, OutOfTime, Problem, raise_if_any
from xl_workforce.models.bounds import Bounds
from xl_workforce.models.progress import Progress, silent
from xl_workforce.models.rightsizing.checks import check
from xl_workforce.models.rightsizing.conditions import conditions
from xl_workforce.models.rightsizing.costs import cost_plan
from xl_workforce.models.rightsizing.days import DayStore
from xl_workforce.models.rightsizing.inputs import KINDS_OF_WORK, Agency, Array, ClassPlan, Craft
from xl_workforce.models.rightsizing.nfi import change
from xl_workforce.models.rightsizing.steady_state import cheapest_rosters
from xl_workforce.models.time_budget import TimeBudget

Part = TypeVar("Part", bound=Any)
Ranges: TypeAlias = Mapping[tuple[str, str], tuple[float | None, float | None]]
"""The ends of a curve, by craft and variable. An end that is not given follows from today's value."""

VARIABLES = ("lost_revenue", "capital_assignments", "overtime_availability")
_CLIFF_POINTS = 3


@dataclass(frozen=True)
class CurvePoint:
    """A `craft`'s optimal `roster` when the input `variable` has `value`.

    `is_today` marks today's value. `index` is 100 at today's optimal roster, and None if that is nobody.
    """

    craft: str
    variable: str
    value: float
    roster: int
    index: float | None
    is_today: bool


@dataclass(frozen=True)
class Swing:
    """How total cost changes when one `input` moves.

    It changes by `cost_if_lower` when that is lower by the share `down`, and by `cost_if_higher` when it is
    higher by the share `up`.
    """

    input: str
    down: float
    up: float
    cost_if_lower: float
    cost_if_higher: float

    @property
    def saving(self) -> float:
        return min(self.cost_if_lower, self.cost_if_higher, 0.0)

    @property
    def extra_cost(self) -> float:
        return max(self.cost_if_lower, self.cost_if_higher, 0.0)


def roster_curves(
    agency: Agency,
    ranges: Ranges | None = None,
    *,
    steps: int = 10,
    time_limit: float | None = None,
    progress: Progress = silent,
) -> tuple[CurvePoint, ...]:
    """Each craft's optimal roster against each of `VARIABLES`, in even `steps` and at today's value.

    A curve that there is no time for has only today's point.
    """
    check(agency, {})
    raise_if_any([*_range_problems(agency, ranges or {}), *_STEPS.check(steps, "steps")])
    clock, store, points = TimeBudget.of(time_limit, progress), DayStore(), list[CurvePoint]()
    last_year = [agency.years - 1]
    optima = [cheapest_rosters(conditions(agency, c), store, last_year, clock.tick)[0] for c in agency.crafts]
    for number, (craft, best) in enumerate(zip(agency.crafts, optima, strict=True)):
        for turn, variable in enumerate(VARIABLES):
            done = (number + turn / len(VARIABLES)) / len(agency.crafts)
            clock.report(f"Varying {craft.name} {variable.replace('_', ' ')}", done)
            ends = curve_ends(craft, variable, *(ranges or {}).get((craft.name, variable), (None, None)))
            rosters = {_today(craft, variable): best}
            with suppress(OutOfTime):
                rosters = _curve(agency, craft, variable, np.linspace(*ends, steps + 1), best, store, clock)
            today = _today(craft, variable)
            points += [
                CurvePoint(
                    craft.name, variable, value, roster, 100 * roster / best if best else None, value == today
                )
                for value, roster in sorted(rosters.items())
            ]
    return tuple(points)


def curve_ends(craft: Craft, variable: str, low: float | None, high: float | None) -> tuple[float, float]:
    """From nothing to twice today's value, or for overtime to 10% as in the paper, unless told otherwise."""
    today, low = _today(craft, variable), low or 0.0
    if high is None and variable == "overtime_availability":
        high = min(1.0, max(0.1, math.ceil(12.5 * max(today, low)) / 10))
    elif high is None:
        high = max(2 * today, 2 * low, 10.0 if variable == "capital_assignments" else 1000.0)
    return low, high


def tornado(
    agency: Agency,
    added_classes: ClassPlan | None,
    swings: Mapping[str, tuple[float, float]],
    *,
    progress: Progress = silent,
) -> tuple[Swing, ...]:
    """Move one of `DRIVERS` at a time down and up by its shares, in all crafts, widest swing first."""
    clock, store = TimeBudget.of(None, progress).stage(0, 1, "Moving each input"), DayStore()

    def cost_of(version: Agency) -> float:
        check(version, added_classes or {})
        return cost_plan(version, added_classes or {}, store, clock.tick).total_cost

    today = cost_of(agency)
    problems, found = list[Problem](), []

    def moved(name: str, factor: float) -> float:
        crafts = tuple(DRIVERS[name](craft, factor) for craft in agency.crafts)
        return change(cost_of(replace(agency, crafts=crafts)), today)

    for row, (name, (down, up)) in enumerate(swings.items()):
        if name not in DRIVERS:
            problems.append(Problem(f'found "{name}"; enter {" or ".join(DRIVERS)}.', "swings", row, "input"))
        elif faults := [*_SHARE.check(down, "swings", row, "down"), *_AMOUNT.check(up, "swings", row, "up")]:
            problems += faults
        else:
            try:
                found.append(Swing(name, down, up, moved(name, 1 - down), moved(name, 1 + up)))
            except InputError as error:
                text = f"found {up:.0%}, which is too much: {error.problems[0]}"
                problems.append(Problem(text, "swings", row, "up"))
    raise_if_any(problems)
    return tuple(sorted(found, key=lambda swing: swing.saving - swing.extra_cost))


def _curve(
    agency: Agency, craft: Craft, variable: str, values: Array, best: int, store: DayStore, clock: TimeBudget
) -> dict[float, int]:
    rosters, usual = {_today(craft, variable): best}, conditions(agency, craft)

    def add(value: float) -> None:
        if any(math.isclose(value, seen, rel_tol=1e-9) for seen in rosters):
            return
        varied = _with(craft, variable, value)
        given = conditions(agency, varied) if varied.demand != craft.demand else replace(usual, craft=varied)
        (rosters[value],) = cheapest_rosters(given, store, [agency.years - 1], clock.tick_or_stop)

    for value in values:
        add(float(f"{value:.12g}"))
    # Even steps would draw the cliff at break-even as a slope, so close in on the largest jump.
    for _ in range(_CLIFF_POINTS if variable == "lost_revenue" else 0):
        jumps = {(a + b) / 2: abs(rosters[b] - rosters[a]) for a, b in pairwise(sorted(rosters))}
        if max(jumps.values(), default=0) > 1:
            add(max(jumps, key=jumps.__getitem__))
    return rosters


def _today(craft: Craft, variable: str) -> float:
    return float(craft.demand.capital if variable == "capital_assignments" else getattr(craft, variable))


def _with(craft: Craft, variable: str, value: float) -> Craft:
    if variable == "capital_assignments":
        return replace(craft, demand=replace(craft.demand, capital=value))
    if variable == "lost_revenue":
        return replace(craft, lost_revenue=value)
    return replace(craft, overtime_availability=value)


def _range_problems(agency: Agency, ranges: Ranges) -> Iterator[Problem]:
    for (craft, variable), (low, high) in ranges.items():
        label = f"{craft} {variable} range"
        allowed = _SHARE if variable == "overtime_availability" else _AMOUNT
        if variable not in VARIABLES or craft not in (known.name for known in agency.crafts):
            yield Problem(f"name one of the agency's crafts, and {' or '.join(VARIABLES)}.", label=label)
        elif not all(end is None or allowed.allow(end) for end in (low, high)):
            yield Problem(f"found {low} to {high}; give each end as {allowed.expected}.", label=label)
        elif high is not None and (low or 0) >= high:
            yield Problem(f"found {low or 0:g} to {high:g}; give the lower end first.", label=label)


def _times(part: Part, factor: float, *names: str) -> Part:
    return replace(part, **{name: getattr(part, name) * factor for name in names})


def _work(*kinds: str) -> Callable[[Craft, float], Craft]:
    def scaled(craft: Craft, factor: float) -> Craft:
        changes = tuple(_times(added, factor, *kinds) for added in craft.demand.service_changes)
        return replace(craft, demand=replace(_times(craft.demand, factor, *kinds), service_changes=changes))

    return scaled


def _absence(kind: str) -> Callable[[Craft, float], Craft]:
    return lambda craft, factor: replace(
        craft, absence=tuple(_times(month, factor, kind) for month in craft.absence)
    )


def _prices(*names: str) -> Callable[[Craft, float], Craft]:
    return lambda craft, factor: _times(craft, factor, *(n for n in names if getattr(craft, n) is not None))


def _wages(*rates: str) -> Callable[[Craft, float], Craft]:
    return lambda craft, factor: replace(craft, wages=_times(craft.wages, factor, *rates))


def _attrition(cause: str) -> Callable[[Craft, float], Craft]:
    def scaled(craft: Craft, factor: float) -> Craft:
        attrition = tuple(_times(leaving, factor, cause) for leaving in craft.supply.attrition)
        return replace(craft, supply=replace(craft.supply, attrition=attrition))

    return scaled


_STEPS = Bounds("a whole number from 1 to 100", 1, 100, whole=True)
_SHARE, _AMOUNT = Bounds("a share from 0 to 1", most=1), Bounds("a number, 0 or more", most=1e12)

DRIVERS: Mapping[str, Callable[[Craft, float], Craft]] = {
    "lost_revenue": _prices("lost_revenue", "widespread_lost_revenue"),
    "must_fill_cost": _prices("must_fill_cost", "capital_delay_cost"),
    "overtime_availability": lambda craft, factor: _times(craft, factor, "overtime_availability"),
    "crew_book_assignments": _work("crew_book", "blankable"),
    "yard_assignments": _work("yard"),
    "capital_assignments": _work("capital"),
    "planned_absence": _absence("planned"),
    "unplanned_absence": _absence("unplanned"),
    "retirements": _attrition("retirements"),
    "other_attrition": _attrition("other"),
    "weekly_pay": _wages(*(f"weekly_{kind}_pay" for kind in (*KINDS_OF_WORK, "guarantee", "student"))),
    "overtime_pay": _wages(*(f"daily_{kind}_overtime_pay" for kind in KINDS_OF_WORK)),
    "fringe": _wages("weekly_fixed_fringe", "variable_fringe"),
}
"""What the tornado can move: each gives a craft with that input multiplied by a factor."""
