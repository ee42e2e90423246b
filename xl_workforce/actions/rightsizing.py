"""Run Optimizer, Recalculate and the NFI baseline. Each brings all the rightsizing results up to date."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.errors import InputError, Problem
from xl_workforce.input_versions import corrections, stored_baseline
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.checks import is_closed
from xl_workforce.models.rightsizing.slots import rule_conflicts
from xl_workforce.models.time_budget import TimeBudget
from xl_workforce.sheet_contents.home import HOME
from xl_workforce.sheet_contents.phrases import money
from xl_workforce.sheet_contents.rightsizing import baseline, headlines, inputs, pages, result_cells, results
from xl_workforce.sheet_contents.rightsizing.checks import crafts_left_out
from xl_workforce.sheet_contents.rightsizing.mapping import (
    chosen_craft,
    class_plan_rows,
    craft_names,
    derived_lost_revenue,
    to_agency,
    to_class_plan,
)
from xl_workforce.sheet_contents.rightsizing.report import Report
from xl_workforce.workbook_io.book import Source, cell_of
from xl_workforce.workbook_io.cells import Grid
from xl_workforce.workbook_io.declarations import Item
from xl_workforce.workbook_io.editing import with_cells
from xl_workforce.workbook_io.grids import conform
from xl_workforce.workbook_io.reading import Inputs


def optimize(run: Run) -> Outcome:
    craft, clock = chosen_craft(run.inputs, inputs.CRAFT_TO_OPTIMIZE), time_budget_of(run)
    agency, search = to_agency(run.inputs), clock.stage(0, 2, share=0.9)
    best = model.optimize(
        agency,
        to_class_plan(run.inputs),
        crafts=None if craft is None else [craft],
        time_limit=search.seconds_left,
        progress=search.progress,
    )
    dropped = [
        f"{one.name}'s adjustment of {students:+} in {month:%b %Y} was removed, since that class cannot be "
        "changed. If it has gone ahead, put it under Planned classes."
        for one in agency.crafts
        for month, students in to_class_plan(run.inputs)[one.name].items()
        if craft in (None, one.name) and is_closed(agency, one, month)
    ]
    outcome = with_plan(run, best.added_classes, (*best.warnings, *dropped), clock.stage(1, 2), best)
    finding = outcome.summary + (f" Only {craft} was optimized." if craft else "")
    return replace(outcome, cells={**outcome.cells, results.FINDING: finding}, summary=finding)


def time_budget_of(run: Run) -> TimeBudget:
    """One time budget for all of an action's searches together."""
    return TimeBudget.of(run.read(inputs.TIME_LIMIT), run.progress)


def with_plan(
    run: Run,
    plan: model.ClassPlan,
    warnings: Sequence[str],
    clock: TimeBudget,
    best: model.Optimum | None = None,
) -> Outcome:
    """Make `plan` the class adjustments, and recalculate."""
    against = stored_baseline.load(run.inputs, run.read(baseline.STORED))
    in_forecast = craft_names(run.inputs)
    others = [row for row in run.inputs[inputs.ADDED_CLASSES] if row["craft"].casefold() not in in_forecast]
    rows = [*class_plan_rows(plan), *others]
    adjusted = with_cells(run.book, {inputs.ADDED_CLASSES: rows})
    report = Report.of(Inputs(adjusted, pages.RIGHTSIZING.inputs), against, clock, best)
    return Outcome(
        {**result_cells.cells(report), inputs.ADDED_CLASSES: rows},
        headlines.finding(report),
        warnings_of(run, (*warnings, *report.warnings)),
    )


def recalculate(run: Run) -> Outcome:
    return _recalculate(run, stored_baseline.load(run.inputs, run.read(baseline.STORED)))


def nfi(run: Run) -> Outcome:
    outcome = recalculate(run)
    return replace(outcome, summary=outcome.cells[results.NFI_FINDING])


def set_baseline(run: Run, *, clear: bool = False) -> Outcome:
    stored = [] if clear else stored_baseline.stored_rows(run.inputs, run.now)
    outcome = _recalculate(run, stored_baseline.load(run.inputs, stored))
    cells = {**outcome.cells, baseline.STORED: stored}
    return replace(outcome, cells=cells, summary=cells[results.BASELINE_FINDING])


def _recalculate(run: Run, against: baseline.Baseline) -> Outcome:
    report = Report.of(run.inputs, against, time_budget_of(run))
    return Outcome(result_cells.cells(report), headlines.finding(report), warnings_of(run, report.warnings))


def warnings_of(run: Run, from_model: Sequence[str]) -> list[str]:
    """The model's warnings, with those that every action on the rightsizing inputs gives."""
    given = run.inputs
    found = [f"{craft} is not listed on Key Inputs, so it is left out." for craft in crafts_left_out(given)]
    for row in given[inputs.CRAFTS]:
        derived, typed = derived_lost_revenue(given, row["craft"]), row["lost_revenue"]
        if derived is not None and typed is not None and abs(derived - typed) >= 0.5:
            found.append(
                f"Fares exposed gives {row['craft']} a lost revenue of {money(derived, given.currency)}, but "
                f"the {money(typed, given.currency)} on Key Inputs is used. Clear that cell to use the table."
            )
    return [*found, *from_model, *corrections.of_the_forecast(run.book)]


def _without_last_answer(book: Source) -> dict[Item, Grid]:
    """The class adjustments without those that the optimizer wrote last time.

    It is about to replace them, so they need not fit inputs that have changed since.
    """
    table = inputs.ADDED_CLASSES
    if cell_of(book, results.OPTIMALITY_GAP) is None or pages.RIGHTSIZING.has_changed(book, table):
        return {}
    given = Inputs(book, (inputs.CRAFTS, inputs.CRAFT_TO_OPTIMIZE))
    try:
        craft = chosen_craft(given.verify(), inputs.CRAFT_TO_OPTIMIZE)
    except InputError:
        return {}
    replaced, grid = (
        {craft.casefold()} if craft else set(craft_names(given)),
        conform(table, book.read(table)),
    )
    return {table: replace(grid, rows=[row for row in grid.rows if str(row[0]).casefold() not in replaced])}


def _can_optimize(given: Inputs) -> list[Problem]:
    craft = chosen_craft(given, inputs.CRAFT_TO_OPTIMIZE)
    if given.problems:
        return []
    stored_baseline.load(given, Inputs(given.book, [baseline.STORED]).verify()[baseline.STORED])
    agency = to_agency(given)
    return [
        problem
        for one in agency.crafts
        if craft in (None, one.name)
        for problem in rule_conflicts(agency, one)
    ]


def _each_craft_alone(book: Source) -> dict[str, dict[str, str]]:
    try:
        crafts = [row["craft"] for row in Inputs(book, [inputs.CRAFTS]).verify()[inputs.CRAFTS]]
    except InputError:
        return {}
    return {f"{craft} Only": {inputs.CRAFT_TO_OPTIMIZE.name: craft} for craft in crafts if len(crafts) > 1}


_action = partial(Action, calculation=pages.RIGHTSIZING, options=(inputs.TIME_LIMIT,))
_MAIN = pages.MAIN_CALCULATION
_CHANGE = (results.NET_FINANCIAL_IMPACT, *results.CHANGES_APART, results.PRESENT_VALUE)
_FORECAST = (
    results.TOTAL_COST,
    *_CHANGE,
    results.FORECAST,
    results.BUDGET,
    results.LIMIT_COSTS,
    results.PROVISIONAL_CLASSES,
    results.BY_BASE,
    results.OPEN_WORK_BY_YEAR,
)
_NFI = (*_CHANGE, results.TOTAL_COST, results.BASELINE_COST, results.NFI_DETAIL, results.BUDGET)

ACTIONS = (
    _action(
        "optimize",
        "Run Optimizer",
        "Find the class plan of least expected cost.",
        optimize,
        _MAIN,
        options=(inputs.CRAFT_TO_OPTIMIZE, inputs.TIME_LIMIT),
        json_items=(
            *_FORECAST,
            results.PLANNED_COST,
            results.OPTIMALITY_GAP,
            inputs.ADDED_CLASSES,
            results.OPTIMAL_ROSTER,
            results.NFI_DETAIL,
        ),
        terminal_tables=(
            inputs.ADDED_CLASSES,
            results.PROVISIONAL_CLASSES,
            results.LIMIT_COSTS,
            results.NFI_BY_YEAR,
        ),
        buttons_on=(HOME, pages.KEY_INPUTS, _MAIN),
        checks=(_can_optimize,),
        discards=_without_last_answer,
        variants=_each_craft_alone,
        variants_label="One Craft Only",
        in_demo=True,
    ),
    _action(
        "forecast",
        "Recalculate",
        "Cost the planned classes with the adjustments as they stand.",
        recalculate,
        _MAIN,
        json_items=_FORECAST,
        terminal_tables=(results.COST_BY_YEAR,),
    ),
    _action(
        "nfi",
        "NFI Detail",
        "Recalculate, and show where the net financial impact comes from.",
        nfi,
        pages.NFI_DETAIL,
        json_items=_NFI,
        terminal_tables=(results.NFI_DETAIL,),
        buttons_on=(_MAIN, pages.NFI_DETAIL),
    ),
    _action(
        "baseline",
        "Set NFI Baseline",
        "Measure net financial impact against today's inputs and adjustments from now on.",
        set_baseline,
        _MAIN,
        json_items=_NFI,
        buttons_on=(_MAIN, pages.NFI_DETAIL),
    ),
    _action(
        "clear-baseline",
        "Clear Baseline",
        "Measure net financial impact against the planned classes alone.",
        partial(set_baseline, clear=True),
        pages.NFI_DETAIL,
        json_items=_NFI,
    ),
    _action(
        "detailed-forecast",
        "Detailed Forecast",
        "Recalculate, and show each month's staffing and cost.",
        recalculate,
        pages.DETAILED_FORECAST,
        json_items=_FORECAST,
        buttons_on=(_MAIN,),
    ),
)
