"""The report times of each day, with everything that they are compared against."""

from collections.abc import Callable, Iterator, Sequence
from typing import get_args

from xl_workforce.errors import OutOfTime, raise_if_any
from xl_workforce.models.bounds import TIME_LIMIT
from xl_workforce.models.progress import Progress, silent
from xl_workforce.models.report_times.checks import unused_days
from xl_workforce.models.report_times.day_planner import DayPlanner, operators_in
from xl_workforce.models.report_times.days import ServiceDay, days_of
from xl_workforce.models.report_times.inputs import Garage, RateDetail, clock
from xl_workforce.models.report_times.rates import pooled, with_rates
from xl_workforce.models.report_times.results import ReportPlan
from xl_workforce.models.time_budget import TimeBudget

TODAYS_TIMES, SPLIT_SHIFTS = "today's times", "split shifts"
_COMPARISONS: dict[str, Callable[[DayPlanner, TimeBudget], None]] = {
    TODAYS_TIMES: DayPlanner.compare_todays_times,
    "the value of each operator": DayPlanner.value_operators,
    "less detailed rates": DayPlanner.compare_rate_detail,
    SPLIT_SHIFTS: DayPlanner.compare_split_shifts,
}


def plan_report_times(
    garage: Garage, *, progress: Progress = silent, time_limit: float | None = None
) -> ReportPlan:
    """The best report times for each day. Raises `InputError` with every problem in `garage`.

    Every day's own report times come first. The comparisons for which `time_limit` seconds leave no time are
    named in each day's `skipped`, and in a warning.
    """
    raise_if_any(TIME_LIMIT.check(time_limit, "time_limit"))
    budget = TimeBudget.of(time_limit, progress)
    days, warnings = with_rates(garage, days_of(garage))
    levels: dict[RateDetail, list[ServiceDay]] = {
        level: pooled(days, level) for level in get_args(RateDetail)
    }
    planners = []
    for k, day in enumerate(days):
        budget.report(f"Placing report times{_for(day)}", 0.1 * k / len(days))
        views = {level: pooled_days[k] for level, pooled_days in levels.items()}
        planners.append(DayPlanner(garage, views, budget.part(1 / (len(days) - k))))
    comparisons = dict(_COMPARISONS)
    if garage.split_shifts:
        del comparisons[SPLIT_SHIFTS]
        for k, planner in enumerate(planners):
            budget.report(f"Choosing split shifts{_for(planner.day)}", 0.1 + 0.6 * k / len(days))
            planner.choose_split_shifts(budget.part(1 / (len(days) - k)))
    steps = [(name, planner) for name in comparisons for planner in planners]
    done = 0.7 if garage.split_shifts else 0.1
    for k, (name, planner) in enumerate(steps):
        budget.report(f"Comparing {name}{_for(planner.day)}", done + (1 - done) * k / len(steps))
        try:
            comparisons[name](planner, budget)
        except OutOfTime:
            planner.skipped.append(name)

    warnings += unused_days(garage)
    for planner in planners:
        subject = f"{planner.day.name}: " if planner.day.name else ""
        warnings += [subject + text for text in _cautions(planner)]
    warnings += _about_skipped(planners)
    return ReportPlan(tuple(planner.plan() for planner in planners), tuple(warnings))


def checked_days(garage: Garage) -> list[ServiceDay]:
    """The days with their rates. Raises the `InputError` that `plan_report_times` would, without solving."""
    return with_rates(garage, days_of(garage))[0]


def _for(day: ServiceDay) -> str:
    return f" for {day.name}" if day.name else ""


def _cautions(planner: DayPlanner) -> Iterator[str]:
    day, current = planner.day, planner.current
    span = f"{clock(day.start)} to {clock(day.end)}"
    if any(duty.minutes > day.end - day.start for duty in planner.best.duties):
        yield f"The day, {span}, is shorter than a shift. Those operators report at its start."
    if planner.gap:
        yield f"The solver ran out of time. The optimum may be up to {planner.gap:.2f} hours better."
    if planner.split_cut_short:
        yield "Time ran out in the search for split shifts. Allow more time, and it may find better ones."
    if current is None:
        return
    full_time, part_time = operators_in(current)
    if (full_time, part_time) != day.operators and planner.best_for_current:
        yield (
            f"Today's report times are for {full_time} full-time and {part_time} part-time operators, "
            "so they are compared with our times for that many."
        )
    if any(duty.report < day.start or duty.report + duty.minutes > day.end for duty in current.duties):
        yield f"Some of today's shifts reach outside the day, {span}. Those hours count as unproductive."


def _about_skipped(planners: Sequence[DayPlanner]) -> Iterator[str]:
    named = []
    for name in _COMPARISONS:
        days = [planner.day.name for planner in planners if name in planner.skipped]
        if days:
            named.append(name if len(days) == len(planners) else f"{name} on {', '.join(days)}")
    if named:
        yield f"Time ran out, so these comparisons were skipped: {'; '.join(named)}. Allow more time."
