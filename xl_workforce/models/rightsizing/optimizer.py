"""The class plan of least expected cost, in place of the paper's search (§2.4)."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from xl_workforce.errors import InputError, raise_if_any
from xl_workforce.models.progress import Progress, silent
from xl_workforce.models.rightsizing.checks import check
from xl_workforce.models.rightsizing.costs import Forecast
from xl_workforce.models.rightsizing.inputs import Agency, Array, ClassPlan, Craft
from xl_workforce.models.rightsizing.limits import LimitCost, conflict, in_words, limit_costs
from xl_workforce.models.rightsizing.planner import PROVEN, ClassSearch, Planner
from xl_workforce.models.rightsizing.program import Found, solve
from xl_workforce.models.rightsizing.slots import open_slots, rule_conflicts
from xl_workforce.models.rightsizing.supply import class_sizes
from xl_workforce.models.time_budget import TimeBudget

PAYBACK_MONTHS = 24


@dataclass(frozen=True)
class Optimum:
    """The best plan, `added_classes`, with its `forecast`.

    No plan within the class rules and limits costs `gap` less, on the simulated days. `planned` is the
    forecast without the adjustments, and `planned_cost` its total. `warnings` are for whoever reads the plan.

    Where later classes are optimized, `forecast` includes the `provisional_classes`, which are whole class
    sizes, and `planned` has its own, proven to `later_gap`. `limit_costs` is what lifting each limit saves,
    and `cost_of_limits` what lifting them all does.
    """

    added_classes: ClassPlan
    forecast: Forecast
    planned_cost: float
    gap: float
    warnings: tuple[str, ...]
    provisional_classes: ClassPlan = field(default_factory=dict)
    planned: Forecast | None = None
    limit_costs: tuple[LimitCost, ...] = ()
    cost_of_limits: float = 0.0
    later_gap: float = 0.0


def optimize(
    agency: Agency,
    added_classes: ClassPlan | None = None,
    *,
    crafts: Collection[str] | None = None,
    time_limit: float = 60.0,
    progress: Progress = silent,
) -> Optimum:
    """Choose the classes of `crafts` (all by default). The others keep their `added_classes`."""
    clock, planner, plan = TimeBudget.of(time_limit, progress), Planner(), dict(added_classes or {})
    check(agency, plan | {name: {} for name in crafts or ()})
    chosen = [craft for craft in agency.crafts if crafts is None or craft.name in crafts]
    kept = {craft.name: plan.get(craft.name, {}) for craft in agency.crafts if craft not in chosen}

    # The plan itself comes first, and the comparisons have the time that it leaves.
    is_replanning = agency.later_classes == "optimized"
    clock = planner.leaving_time_to_cost(3 if is_replanning else 1, agency, clock)
    own = clock.stage(0, 3, "Choosing classes", share=0.7 if is_replanning or agency.limits else 1)
    search = planner.search(agency, kept, own)
    found, enforced = best_within_limits(search, search.goals(), own)
    planned = planner.replan(agency, {}, clock.stage(1, 3, "Costing the planned classes", share=0.7))
    lifting = clock.stage(2, 3, "Costing the limits")
    free = solve(search.trees, search.goals(), (), lifting) if enforced and not lifting.is_spent else found
    costs = tuple(limit_costs(search, found, enforced, lifting))

    best, decisions = planner.forecast(agency, search.plan(found.paths), clock), search.decisions(found.paths)
    warnings = [*out_of_time(found.gap, planned.gap), *(text for c in chosen for text in remarks(agency, c))]
    if uncosted := [in_words(one.limit) for one in costs if one.cost is None]:
        warnings.append(
            f"The optimizer ran out of time to say what these limits cost: {'; '.join(uncosted)}."
        )
    return Optimum(
        added_classes={name: added for name, added in decisions.items() if name in plan or name not in kept},
        forecast=best,
        planned_cost=planned.forecast.total_cost,
        gap=found.gap,
        warnings=(*warnings, *best.warnings),
        provisional_classes=provisional_classes(best),
        planned=planned.forecast,
        limit_costs=costs,
        cost_of_limits=max(round(found.value - free.value, 4), 0.0) if free else 0.0,
        later_gap=planned.gap,
    )


def replan(
    agency: Agency,
    added_classes: ClassPlan | None = None,
    *,
    time_limit: float = 60.0,
    progress: Progress = silent,
) -> Forecast:
    """The forecast of `added_classes`, with the best later classes if the agency has those optimized."""
    check(agency, added_classes or {})
    found = Planner().replan(agency, added_classes or {}, TimeBudget.of(time_limit, progress))
    costed = found.forecast
    return Forecast(
        agency, costed.crafts, (*out_of_time(0, found.gap), *costed.warnings), costed.added_classes
    )


def provisional_classes(costed: Forecast) -> ClassPlan:
    """The size of each class after the planning period, where those are optimized."""
    agency = costed.agency
    return {
        craft.name: {
            month: size
            for month, size in class_sizes(craft, costed.added_classes.get(craft.name, {})).items()
            if craft.class_rules.planning_months <= agency.index(month) < 12 * agency.years
        }
        for craft in agency.crafts
        if agency.later_classes == "optimized"
    }


def best_within_limits(
    search: ClassSearch, goals: Sequence[Array], clock: TimeBudget
) -> tuple[Found, list[int]]:
    """The best plan, and the limits that it took enforcing. Rules or limits that conflict are raised."""
    agency = search.agency
    chosen = (craft for craft in agency.crafts if craft.name not in search.decided)
    raise_if_any(problem for craft in chosen for problem in rule_conflicts(agency, craft))
    found, enforced = search.keeping(goals, [search.caps(limit) for limit in agency.limits], clock)
    if found is None:
        raise InputError(conflict(search, clock.stage(0, 1, "Finding the limits that conflict")))
    return found, enforced


def out_of_time(gap: float, later_gap: float = 0.0) -> Iterator[str]:
    if gap > PROVEN:
        yield (
            f"The optimizer ran out of time. Its plan may cost up to {gap:,.0f} more than the best; allow it "
            "more time."
        )
    if later_gap > PROVEN:
        yield (
            f"The optimizer ran out of time on later classes, so a comparison may be out by "
            f"{later_gap:,.0f}; allow it more time."
        )


def remarks(agency: Agency, craft: Craft) -> Iterator[str]:
    slots = [slot for slot in open_slots(agency, craft) if slot.start < craft.class_rules.planning_months]
    if not slots:
        yield (
            f"{craft.name}'s class rules, locked classes and earliest change leave no month in which a class "
            "may start."
        )
    elif (
        agency.later_classes == "planned" and (working := 12 * agency.years - slots[-1].end) < PAYBACK_MONTHS
    ):
        yield (
            f"{craft.name}'s class that starts in {slots[-1].month:%b %Y} works for {max(working, 0)} "
            "months before the forecast ends, too few to pay back its training, so late classes look worse "
            "than they are. Forecast more years, or have later classes optimized."
        )
