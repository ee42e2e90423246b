"""Trade-off, Run Sensitivity, Compare Scenarios and Assess Risk, and taking up a plan that they find."""

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.actions.rightsizing import time_budget_of, warnings_of, with_plan
from xl_workforce.errors import InputError, Problem
from xl_workforce.input_versions import corrections
from xl_workforce.input_versions.scenarios.building import build, by_scenario
from xl_workforce.input_versions.scenarios.checks import SCENARIO_CHECKS
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.outlooks import Outlooks
from xl_workforce.sheet_contents.rightsizing import results
from xl_workforce.sheet_contents.rightsizing.cautions import drift_cautions
from xl_workforce.sheet_contents.rightsizing.inputs import ADDED_CLASSES, CRAFT_TO_OPTIMIZE, TIME_LIMIT
from xl_workforce.sheet_contents.rightsizing.mapping import chosen_craft, to_agency, to_class_plan
from xl_workforce.sheet_contents.rightsizing.pages import MAIN_CALCULATION, RIGHTSIZING
from xl_workforce.sheet_contents.what_if import changes, risk, risk_report, scenarios, sensitivity, trade_off


def find_trade_off(run: Run) -> Outcome:
    inputs, craft = run.inputs, chosen_craft(run.inputs, CRAFT_TO_OPTIMIZE)
    found = model.trade_off(
        to_agency(inputs),
        to_class_plan(inputs),
        crafts=None if craft is None else [craft],
        time_limit=inputs[TIME_LIMIT],
        progress=run.progress,
    )
    cells = dict(trade_off.cells(found, inputs.currency))
    if craft:
        cells[trade_off.FINDING] += f" Only {craft}'s classes vary."
    return Outcome(cells, cells[trade_off.FINDING], warnings_of(run, found.warnings))


def adopt_plan(run: Run) -> Outcome:
    """Make one of the trade-off's plans the class adjustments.

    Another can then be adopted without running Trade-off again, since none of its plans depends on them.
    """
    calculation, number = trade_off.TRADE_OFF, run.inputs[trade_off.PLAN_TO_ADOPT]
    changed = zip(calculation.copy.columns, calculation.differences(run.book), strict=True)
    is_stale = any(differs and column.label.split()[0] != ADDED_CLASSES.id for column, differs in changed)
    if is_stale or not (plans := run.read(trade_off.PLANS)):
        text = "there are no plans for today's inputs. Click Trade-off, and then choose one."
        raise InputError(Problem(text, trade_off.PLAN_TO_ADOPT.id))
    if number not in [row["plan"] for row in plans]:
        text = f"found {number or 'nothing'}; enter a plan's number, from 1 to {len(plans)}."
        raise InputError(Problem(text, trade_off.PLAN_TO_ADOPT.id))
    rows = [row for row in run.read(trade_off.CLASSES) if row["plan"] == number]
    plan = {
        craft: {row["month"]: row["students"] for row in rows if row["craft"].casefold() == craft.casefold()}
        for craft in to_class_plan(run.inputs)
    }
    return with_plan(run, plan, (), time_budget_of(run))


def run_sensitivity(run: Run) -> Outcome:
    inputs, agency, clock = run.inputs, to_agency(run.inputs), time_budget_of(run)
    first = clock.stage(0, 3)
    today = model.replan(
        agency, to_class_plan(inputs), time_limit=first.seconds_left, progress=first.progress
    )
    moving = clock.stage(1, 3).progress
    swings = model.tornado(agency, today.added_classes, sensitivity.to_swings(inputs), progress=moving)
    points = model.roster_curves(
        agency,
        sensitivity.to_ranges(inputs),
        steps=inputs[sensitivity.STEPS],
        time_limit=clock.seconds_left,
        progress=clock.stage(2, 3).progress,
    )
    cells = sensitivity.cells(inputs, agency, points, swings)
    return Outcome(cells, cells[sensitivity.FINDING], warnings_of(run, sensitivity.skipped(points)))


def compare_scenarios(run: Run) -> Outcome:
    inputs = run.inputs
    if not inputs[changes.CHANGES]:
        raise InputError(Problem("found no rows; name a scenario, and list its changes.", changes.CHANGES.id))
    base = model.Scenario(changes.BASE, to_agency(inputs), to_class_plan(inputs))
    built = [build(inputs, *named) for named in by_scenario(inputs[changes.CHANGES]).items()]
    others = [one.scenario for one in built]
    compared = model.compare_scenarios(base, others, time_limit=inputs[TIME_LIMIT], progress=run.progress)
    cells = scenarios.cells([base, *others], compared, inputs.currency)
    warnings = [text for one in built for text in one.warnings]
    for found in compared:
        warnings += [f"{found.name}: {text}" for text in (*found.warnings, *drift_cautions(found.drifts))]
    return Outcome(
        cells, cells[scenarios.FINDING], warnings_of(run, [*warnings, *corrections.of_scenarios(run.book)])
    )


def assess_risk(run: Run) -> Outcome:
    cells, warnings = risk_report.assess(run.inputs, time_budget_of(run))
    corrected = [corrections.RISK_RANGE] if corrections.is_format_1(run.book) else []
    return Outcome(cells, cells[risk.FINDING], warnings_of(run, [*warnings, *corrected]))


def use_risk_plan(run: Run) -> Outcome:
    clock = time_budget_of(run)
    hedge = Outlooks(to_agency(run.inputs), risk.to_outlooks(run.inputs)).hedge(clock.stage(0, 2, share=0.8))
    return with_plan(run, hedge.added_classes, hedge.warnings, clock.stage(1, 2))


_ADOPTED = (results.TOTAL_COST, results.NET_FINANCIAL_IMPACT, *results.CHANGES_APART, ADDED_CLASSES)

ACTIONS = (
    Action(
        "trade-off",
        "Trade-off",
        "Draw spending against open work, for plans that hire fewer or more than the optimum.",
        find_trade_off,
        trade_off.SHEET,
        calculation=trade_off.TRADE_OFF,
        options=(CRAFT_TO_OPTIMIZE, TIME_LIMIT),
        json_items=(trade_off.PLANS, trade_off.CLASSES),
        terminal_tables=(trade_off.PLANS,),
        in_demo=True,
    ),
    Action(
        "adopt-plan",
        "Adopt Plan",
        "Make the plan chosen on Trade-off today's plan, and recalculate.",
        adopt_plan,
        MAIN_CALCULATION,
        calculation=RIGHTSIZING,
        options=(trade_off.PLAN_TO_ADOPT, TIME_LIMIT),
        json_items=_ADOPTED,
        terminal_tables=(ADDED_CLASSES,),
        buttons_on=(trade_off.SHEET,),
    ),
    Action(
        "sensitivity",
        "Run Sensitivity",
        "Show how the optimal roster and total cost move with the main inputs.",
        run_sensitivity,
        sensitivity.SHEET,
        calculation=sensitivity.SENSITIVITY,
        options=(TIME_LIMIT,),
        json_items=(sensitivity.POINTS, sensitivity.TORNADO),
        terminal_tables=(sensitivity.TORNADO,),
        in_demo=True,
    ),
    Action(
        "scenarios",
        "Compare Scenarios",
        "Compare each scenario with the base, under today's plan and re-optimized.",
        compare_scenarios,
        scenarios.SHEET,
        calculation=scenarios.SCENARIOS,
        checks=SCENARIO_CHECKS,
        options=(TIME_LIMIT,),
        json_items=(scenarios.SUMMARY, scenarios.CASH, scenarios.NFI, scenarios.CLASSES, scenarios.YEARS),
        terminal_tables=(scenarios.SUMMARY, scenarios.CASH),
        in_demo=True,
    ),
    Action(
        "risk",
        "Assess Risk",
        "Find the plan that is best across the retirement outlooks, and how far its cost may stray.",
        assess_risk,
        risk.SHEET,
        calculation=risk.RISK,
        options=(TIME_LIMIT,),
        json_items=(
            *risk.EXPECTED.values(),
            *risk.TOTAL_RANGE.values(),
            risk.GAP,
            risk.REPLANNED_GAIN,
            risk.COST_RANGE,
            risk.SPENDING_RANGE,
            risk.PLAN_COSTS,
            risk.CLASSES,
            risk.OPEN_WORK,
            risk.OPEN_WORK_BY_CRAFT,
        ),
        terminal_tables=(risk.CLASSES, risk.SPENDING_RANGE, risk.COST_RANGE),
        in_demo=True,
    ),
    Action(
        "risk-plan",
        "Use Risk Plan",
        "Make the plan that is best across the retirement outlooks today's plan, and recalculate.",
        use_risk_plan,
        MAIN_CALCULATION,
        calculation=RIGHTSIZING,
        options=(risk.OUTLOOKS, risk.RETIREMENTS, TIME_LIMIT),
        checks=risk.OWN_CHECKS,
        json_items=_ADOPTED,
        terminal_tables=(ADDED_CLASSES,),
        buttons_on=(risk.SHEET,),
    ),
)
