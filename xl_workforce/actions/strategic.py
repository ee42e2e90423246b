"""Plan Workforce: the cheapest plan under the user's rules, beside other policies and today's plan."""

from collections.abc import Iterator
from contextlib import contextmanager

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.errors import InputError, OutOfTime, SolverError
from xl_workforce.models import strategic as model
from xl_workforce.models.strategic import comparison, optimizer
from xl_workforce.models.time_budget import TimeBudget
from xl_workforce.sheet_contents.phrases import listed, money
from xl_workforce.sheet_contents.strategic import inputs, mapping, pages, report, results

HEAVY_OVERTIME = 0.2  # of a period's work; few workforces will volunteer for more
_PLANS_SHARE = 0.9  # of the time limit; the rest is for the smallest and largest workforce


def plan_workforce(run: Run) -> Outcome:
    agency, policy = mapping.to_agency(run.inputs), mapping.to_policy(run.inputs)
    first_period = run.inputs[inputs.PERIODS][0]["period"]
    budget = TimeBudget.of(run.seconds_left(inputs.TIME_LIMIT), run.progress)
    planning = budget.part(_PLANS_SHARE)
    plan = comparison.own_plan(agency, policy, planning)
    own = model.Scenario(comparison.OWN_RULES, plan, None)
    scenarios = comparison.compare_with(own, agency, policy, run.inputs[inputs.COMPARISON_CAP], planning)
    warnings = [*_about_scenarios(run, scenarios), *_about_plan(plan, policy, first_period)]

    today, fit = None, None
    least = most = None
    if mapping.has_stale_example_plan(run.inputs):
        warnings.append(
            "Today's plan was not compared: it is still the example's, which was made up for other work. "
            "Type your own, or clear it."
        )
    elif run.inputs[inputs.TODAYS_PLAN]:
        with _optional(run, "Today's plan was not compared", warnings):
            today = model.evaluate(
                agency, policy, mapping.to_decisions(run.inputs), first_period=first_period
            )
            warnings += today.warnings
    if run.inputs[inputs.DAILY_OVERTIME]:
        with _optional(run, "K and b were not fitted", warnings):
            fit = mapping.fit_slop(run.inputs)
    with _optional(run, "The smallest and largest workforce are blank", warnings):
        budget.report("Finding the smallest and largest workforce", _PLANS_SHARE)
        least, most = optimizer.range_in_time(agency, policy, plan, optimizer.NEAR_BEST, budget)

    finding = report.finding(agency, plan, today, run.inputs.currency)
    cells = {
        **report.plan_cells(agency, plan, first_period),
        results.FINDING: finding,
        results.COMPARISON: report.comparison_rows(scenarios, today.plan if today else None),
        results.TODAYS_EXTRA_COST: today.plan.total_cost - plan.total_cost if today else None,
        results.LEAST_OPERATORS: least,
        results.MOST_OPERATORS: most,
        results.FITTED_SLOP_SLOPE: fit and fit.slop_slope,
        results.FITTED_SLOP_WIDTH: fit and fit.slop_width,
        results.FIT_ERROR: fit and fit.typical_error,
    }
    return Outcome(cells, finding, warnings)


@contextmanager
def _optional(run: Run, consequence: str, warnings: list[str]) -> Iterator[None]:
    """Surround a lesser part of the answer, so that its failure is a warning and does not stop the plan."""
    try:
        yield
    except InputError as error:
        warnings += [f"{consequence}. {run.inputs.locate(problem)}" for problem in error.problems]
    except OutOfTime:
        warnings.append(f"{consequence}, because time ran out. Raise the time limit to see them.")
    except SolverError as error:
        warnings.append(f"{consequence}. {error}")


def _about_scenarios(run: Run, scenarios: tuple[model.Scenario, ...]) -> Iterator[str]:
    if skipped := [f'"{scenario.name}"' for scenario in scenarios if scenario.skipped]:
        yield f"Time ran out, so these comparisons were skipped: {listed(skipped)}. Raise the time limit."
    unplanned: dict[str, list[str]] = {}  # by cause
    unproven = []
    for scenario in scenarios:
        if scenario.plan is None and not scenario.skipped:
            cause = str(run.inputs.locate(scenario.problems[0]))
            unplanned.setdefault(cause, []).append(f'"{scenario.name}"')
        elif scenario.plan and scenario.plan.out_of_time and not scenario.plan.in_fractions:
            gap = money(scenario.plan.optimality_gap or 0, run.inputs.currency)
            unproven.append(f'{gap} for "{scenario.name}"')
    if unproven:
        yield f"Time ran out, so a better plan may save up to {listed(unproven)}. Raise the time limit."
    for cause, names in unplanned.items():
        yield f"{listed(names)} could not be compared. {cause}"


def _about_plan(plan: model.Plan, policy: model.Policy, first_period: int) -> Iterator[str]:
    if plan.in_fractions:
        yield "Time ran out before there was a plan in whole operators. Raise the time limit."
    if policy.part_time_ratio is None and plan.average_part_time > plan.average_full_time:
        yield "The plan is mostly part-timers. Set a part-time ratio if your contract limits them."
    number, period = max(enumerate(plan.periods, first_period), key=lambda pair: pair[1].overtime_share)
    if period.overtime_share > HEAVY_OVERTIME:
        yield (
            f"The plan leaves {period.overtime_share:.0%} of period {number}'s work to overtime. "
            "Set an overtime cap if operators will not work that much."
        )


ACTIONS = (
    Action(
        "strategic",
        "Plan Workforce",
        "Find the cheapest workforce, hiring and vacation plan, and compare policies.",
        plan_workforce,
        pages.STRATEGIC,
        calculation=pages.CALCULATION,
        options=(inputs.TIME_LIMIT,),
        json_items=(
            results.TOTAL_COST,
            results.AVERAGE_FULL_TIME,
            results.AVERAGE_PART_TIME,
            results.OVERTIME_SHARE,
            results.OPTIMALITY_GAP,
            results.LEAST_OPERATORS,
            results.MOST_OPERATORS,
            results.TODAYS_EXTRA_COST,
            results.FITTED_SLOP_SLOPE,
            results.FITTED_SLOP_WIDTH,
            results.PLAN,
            results.COMPARISON,
        ),
        terminal_tables=(results.COMPARISON,),
        in_demo=True,
    ),
)
