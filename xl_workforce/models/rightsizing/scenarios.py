"""Other versions of an agency against the base (§3.5), with today's classes and with the best for each."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from xl_workforce.errors import InputError, OutOfTime
from xl_workforce.models.progress import Progress, silent
from xl_workforce.models.rightsizing.budgets import BudgetYear, budget_change, summed
from xl_workforce.models.rightsizing.checks import check
from xl_workforce.models.rightsizing.conditions import conditions
from xl_workforce.models.rightsizing.costs import Forecast
from xl_workforce.models.rightsizing.drift import Drift, drifts
from xl_workforce.models.rightsizing.inputs import Agency, ClassPlan
from xl_workforce.models.rightsizing.limits import breaches
from xl_workforce.models.rightsizing.nfi import Breakdown, net_financial_impact, present_value
from xl_workforce.models.rightsizing.optimizer import best_within_limits, out_of_time, remarks
from xl_workforce.models.rightsizing.planner import GRACE_SECONDS, Planner
from xl_workforce.models.rightsizing.steady_state import cheapest_rosters
from xl_workforce.models.time_budget import TimeBudget


@dataclass(frozen=True)
class Scenario:
    """A changed `agency` to compare with the base, under a `name`. `added_classes` is today's plan."""

    name: str
    agency: Agency
    added_classes: ClassPlan


@dataclass(frozen=True)
class ScenarioYear:
    """One year's `nfi` with today's plan, and its `reoptimized_nfi`.

    `optimal_roster` is the steady-state roster for that year's work, by craft.
    """

    nfi: float
    reoptimized_nfi: float
    optimal_roster: dict[str, int]


@dataclass(frozen=True)
class Comparison:
    """The scenario called `name`, beside the base.

    It has total `cost` with today's plan, and `reoptimized_cost` with its best one, `reoptimized_classes`.
    Like is compared with like: `nfi` with the base as it stands, `reoptimized_nfi` with its optimum. `change`
    and `reoptimized_change` are the same with cash apart, `present_value` and `reoptimized_present_value` the
    same discounted, and `years` the same by year.

    If no plan can keep the scenario's limits it is re-optimized without them, `keeps_limits` is False, and
    one of `warnings` names the conflict. `drifts` says where later classes as planned distort the result.
    """

    name: str
    cost: float
    nfi: Breakdown
    reoptimized_classes: ClassPlan
    reoptimized_cost: float
    reoptimized_nfi: Breakdown
    warnings: tuple[str, ...]
    years: dict[int, ScenarioYear] = field(default_factory=dict)
    change: BudgetYear = field(default_factory=BudgetYear)
    reoptimized_change: BudgetYear = field(default_factory=BudgetYear)
    keeps_limits: bool = True
    drifts: tuple[Drift, ...] = ()
    present_value: float = 0.0
    reoptimized_present_value: float = 0.0


@dataclass(frozen=True)
class _Solved:
    today: Forecast
    best: Forecast
    decisions: ClassPlan
    warnings: tuple[str, ...]
    keeps_limits: bool


def compare_scenarios(
    base: Scenario, scenarios: Sequence[Scenario], *, time_limit: float = 60.0, progress: Progress = silent
) -> tuple[Comparison, ...]:
    """Cost the base and then each scenario, with today's plan and re-optimized.

    `time_limit` is for them all, and the base has up to half of it.
    """
    clock, planner = TimeBudget.of(time_limit, progress), Planner()
    solved, comparisons = list[_Solved](), []
    for index, scenario in enumerate((base, *scenarios)):
        own = clock.stage(index, 1 + len(scenarios), f"Optimizing {scenario.name}", share=0 if index else 0.5)
        try:
            solved.append(this := _solve(scenario, planner, own, may_lift_limits=index > 0))
            pairs = ((this.today, solved[0].today), (this.best, solved[0].best))
            nfi, reoptimized_nfi = (net_financial_impact(*pair) for pair in pairs)
        except InputError as error:
            prefix = f'in the scenario "{scenario.name}", ' if index else ""
            raise InputError(replace(found, text=prefix + found.text) for found in error.problems) from None
        agency = scenario.agency
        steady, warnings = {}, [text for text in this.warnings if not index or text not in solved[0].warnings]
        try:
            tick, years = own.at_least(GRACE_SECONDS).tick_or_stop, range(agency.years)
            steady = {
                c.name: cheapest_rosters(conditions(agency, c), planner.days, years, tick)
                for c in agency.crafts
            }
        except OutOfTime:
            warnings.append("There was no time left to find its optimal rosters; allow the optimizer more.")
        comparisons.append(
            Comparison(
                name=scenario.name,
                cost=this.today.total_cost,
                nfi=_total(nfi),
                reoptimized_classes=this.decisions,
                reoptimized_cost=this.best.total_cost,
                reoptimized_nfi=_total(reoptimized_nfi),
                warnings=tuple(warnings),
                years={
                    year: ScenarioYear(
                        _total(nfi, year).total,
                        _total(reoptimized_nfi, year).total,
                        {craft: yearly[n] for craft, yearly in steady.items()},
                    )
                    for n, year in enumerate(agency.year_names)
                },
                change=summed(budget_change(*pairs[0]).values()),
                reoptimized_change=summed(budget_change(*pairs[1]).values()),
                keeps_limits=this.keeps_limits,
                drifts=tuple(drifts(this.best)),
                present_value=present_value(*pairs[0]),
                reoptimized_present_value=present_value(*pairs[1]),
            )
        )
    return tuple(comparisons)


def _solve(scenario: Scenario, planner: Planner, clock: TimeBudget, may_lift_limits: bool) -> _Solved:
    agency, conflicts = scenario.agency, []
    check(agency, scenario.added_classes)
    clock = planner.leaving_time_to_cost(2, agency, clock.part(0.85))
    today = planner.replan(agency, scenario.added_classes, clock.stage(0, 2, share=0.4))
    clock = clock.stage(1, 2)
    search = planner.search(agency, {}, clock)
    try:
        found, _ = best_within_limits(search, search.goals(), clock.part(0.8))
    except (InputError, OutOfTime) as error:
        if not (may_lift_limits and agency.limits):
            raise
        # That a scenario cannot be met within the limits is an answer, and should not hide the others.
        found, _ = best_within_limits(
            replace(search, agency=replace(agency, limits=())), search.goals(), clock
        )
        reason = f"{error.problems[0].text}" if isinstance(error, InputError) else "time ran out."
        conflicts.append(f"It is re-optimized without the limits, because {reason}")
    best = planner.forecast(agency, search.plan(found.paths), clock)
    warnings = (
        *conflicts,
        *out_of_time(found.gap, today.gap),
        *today.forecast.warnings,
        *(f"With today's plan, {breach}." for breach in breaches(today.forecast)),
        *(text for craft in agency.crafts for text in remarks(agency, craft)),
        *best.warnings,
    )
    return _Solved(
        today.forecast, best, search.decisions(found.paths), tuple(dict.fromkeys(warnings)), not conflicts
    )


def _total(nfi: dict[tuple[str, int], Breakdown], year: int | None = None) -> Breakdown:
    changes = [list(vars(part).values()) for (_, when), part in nfi.items() if year in (None, when)]
    return Breakdown(*np.sum(changes, axis=0).tolist())
