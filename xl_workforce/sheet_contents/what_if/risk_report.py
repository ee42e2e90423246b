"""From the plans, costed under each outlook, to the cells of the Risk sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple, replace
from typing import Any

import numpy as np

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import summed
from xl_workforce.models.rightsizing.drift import drifts
from xl_workforce.models.rightsizing.inputs import Array, same_plan
from xl_workforce.models.rightsizing.optimizer import out_of_time
from xl_workforce.models.rightsizing.outlooks import Outlooks, likely_outlook
from xl_workforce.models.rightsizing.planner import PROVEN
from xl_workforce.models.rightsizing.risk import risk_of
from xl_workforce.models.time_budget import TimeBudget
from xl_workforce.sheet_contents.phrases import count, money
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.cautions import drift_cautions
from xl_workforce.sheet_contents.rightsizing.mapping import to_agency, to_class_plan
from xl_workforce.sheet_contents.what_if import risk
from xl_workforce.workbook_io.declarations import Cells
from xl_workforce.workbook_io.reading import Inputs


def assess(inputs: Inputs, clock: TimeBudget) -> tuple[Cells, list[str]]:
    """Find the hedged plan, and cost each plan under each outlook. Returns the cells, and warnings."""
    agency, currency = to_agency(inputs), inputs.currency
    under = Outlooks(agency, risk.to_outlooks(inputs))
    # Costing the plans in every outlook, and the days of the one assessed, cannot be cut short.
    searching = under.planner.leaving_time_to_cost(7 * len(under.outlooks), agency, clock)
    hedge = under.hedge(searching.stage(0, 4, share=0.7))
    plans = {"today": to_class_plan(inputs), "likely": hedge.likely_classes, "across": hedge.added_classes}
    costing = clock.stage(1, 4, "Costing each plan in each outlook", share=0.6)
    forecasts = {name: under.forecasts(plans[name], costing.stage(n, 3)) for n, name in enumerate(plans)}
    expected = {name: _expected(own, under.weights) for name, own in forecasts.items()}
    shown = "today" if inputs[risk.PLAN_SHOWN] == risk.PLANS["today"] else "across"
    straying = clock.stage(2, 4, "Varying the levels", share=1)
    spread = risk_of(forecasts[shown], under.weights, risk.to_uncertainty(inputs), straying)

    likely = under.outlooks.index(likely_outlook(under.outlooks))
    cautions = list(drift_cautions(list(drifts(forecasts["likely"][likely]))))
    warnings = [*hedge.warnings, *out_of_time(0, under.later_gap)]
    replanned_gain = _gain_if_planned_again(under, plans, clock.stage(3, 4, "Planning again"))
    skipped = []
    if not spread.varies_levels:
        skipped.append("There was no time left to vary the three levels, so that range is too narrow.")
    if replanned_gain is None and _may_plan_again(under, plans):
        skipped.append("There was no time left to work out the gain if you plan again.")
    said = [
        *_comparison(under, plans, expected, currency, replanned_gain),
        _range(spread, "today's plan" if shown == "today" else "the plan across outlooks", currency),
        *skipped,
        *(caution.headline for caution in cautions),
        *(["The optimizer ran out of time, so a better plan may exist."] if warnings else []),
    ]
    at_own_levels = [model.budget(costed) for costed in forecasts[shown]]
    cells: Cells = {
        risk.FINDING: " ".join(said),
        risk.GAP: hedge.gap,
        risk.REPLANNED_GAIN: replanned_gain,
        **{result: expected[name].total_cost for name, result in risk.EXPECTED.items()},
        **{result: getattr(spread.total, name) for name, result in risk.TOTAL_RANGE.items()},
        risk.PLAN_COSTS: [
            {"outlook": outlook.name, "weight": float(under.weights[n])}
            | {name: own[n].total_cost for name, own in forecasts.items()}
            for n, outlook in enumerate(under.outlooks)
        ],
        risk.COST_RANGE: [
            {"year": year, **asdict(cost), "below": cost.p10 - cost.p50, "above": cost.p90 - cost.p50}
            | {"mean": cost.expected, "expected": _year_cost(at_own_levels, under.weights, year)}
            for year, cost in spread.years.items()
        ],
        risk.SPENDING_RANGE: [
            {"year": year, "mean": spent.expected, **asdict(spent)} for year, spent in spread.spending.items()
        ],
        risk.CLASSES: [
            {"craft": craft.name, "month": month}
            | {name: plan[craft.name].get(month, 0) for name, plan in plans.items()}
            for craft in agency.crafts
            for month in sorted({month for plan in plans.values() for month in plan[craft.name]})
        ],
        risk.OPEN_WORK: _by_month(
            agency,
            {"": spread.open_work} | {f"_{m}": own for m, own in spread.open_work_by_absence_model.items()},
        ),
        risk.OPEN_WORK_BY_CRAFT: [
            {"craft": craft, **row}
            for craft, chances in spread.open_work_by_craft.items()
            for row in _by_month(agency, {"": chances})
        ],
    }
    return cells, [*warnings, *skipped, *map(str, cautions)]


def _may_plan_again(under: Outlooks, plans: Mapping[str, model.ClassPlan]) -> bool:
    return under.agency.later_classes == "planned" and not same_plan(plans["across"], plans["likely"])


def _gain_if_planned_again(
    under: Outlooks, plans: Mapping[str, model.ClassPlan], clock: TimeBudget
) -> float | None:
    """What the hedge gains on the likely plan once later classes respond. None if they already do."""
    if not _may_plan_again(under, plans) or clock.is_spent:
        return None
    # Limits would need a search for every outlook, and bear alike on both plans. So does the number of days.
    again = Outlooks(
        replace(under.agency, later_classes="optimized", limits=(), simulated_days=34),
        under.outlooks,
        under.planner,
    )
    likely, across = (
        again.value(plans[name], clock.stage(n, 2)) for n, name in enumerate(("likely", "across"))
    )
    return likely - across if again.later_gap <= PROVEN else None


def _comparison(
    under: Outlooks,
    plans: Mapping[str, model.ClassPlan],
    expected: Mapping[str, model.BudgetYear],
    currency: str,
    replanned_gain: float | None,
) -> list[str]:
    best, alone = (
        "the plan that is best across the outlooks",
        f"the {likely_outlook(under.outlooks).name} outlook alone",
    )
    said = [f"Today's plan is {best}."]
    if not same_plan(plans["across"], plans["today"]):
        change = cash.effects(expected["across"] - expected["today"], currency)
        said = [f"With {best} in place of today's, on average {change}."]
    if same_plan(plans["across"], plans["likely"]):
        return [*said, f"It is also the best for {alone}."]
    if same_plan(plans["today"], plans["likely"]):
        against = f"Today's is the plan for {alone}"
    else:
        change = cash.net(expected["across"] - expected["likely"], currency)
        against = f"Against the plan for {alone}, it brings {change}"
    if under.agency.later_classes == "optimized":
        return [*said, f"{against}."]
    again = "."
    if replanned_gain is not None:
        again = (
            f": if you do, hedging brings {cash.gain_or_cost(-replanned_gain, currency)}, penalties included."
        )
    return [*said, f"{against}. These figures suppose that you never plan again{again}"]


def _range(spread: model.Risk, subject: str, currency: str) -> str:
    year, first = next(iter(spread.spending.items()))
    low, high, least, most = (
        money(end, currency) for end in (first.p10, first.p90, spread.total.p10, spread.total.p90)
    )
    return (
        f"Eight times in ten, {subject} spends {low} to {high} in {year}, and with lost fares and penalties "
        f"costs {least} to {most} over {count(len(spread.years), 'year')}."
    )


def _expected(forecasts: Sequence[model.Forecast], weights: Array) -> model.BudgetYear:
    totals = [astuple(summed(model.budget(costed).values())) for costed in forecasts]
    return model.BudgetYear(*(weights @ np.array(totals)).tolist())


def _year_cost(
    budgets: Sequence[Mapping[tuple[str, int], model.BudgetYear]], weights: Array, year: int
) -> float:
    costs = [sum(lines.total_cost for (_, when), lines in own.items() if when == year) for own in budgets]
    return float(weights @ costs)


def _by_month(agency: model.Agency, chances: Mapping[str, model.OpenWork]) -> list[dict[str, Any]]:
    """A row of chances for each month. Each key of `chances` is the ending of its columns' names."""
    return [
        {"month": month}
        | {
            f"{name}{ending}": float(line[n])
            for ending, own in chances.items()
            for name, line in vars(own).items()
        }
        for n, month in enumerate(agency.months)
    ]
