"""From a report to the cells of the rightsizing result sheets."""

from dataclasses import asdict
from datetime import date
from math import isfinite
from typing import Any

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import budget_change
from xl_workforce.models.rightsizing.limits import MEASURE_WORDS, reached
from xl_workforce.models.rightsizing.optimizer import provisional_classes
from xl_workforce.sheet_contents import budget
from xl_workforce.sheet_contents.rightsizing import cash, headlines, results
from xl_workforce.sheet_contents.rightsizing.inputs import MAX_CRAFTS
from xl_workforce.sheet_contents.rightsizing.mapping import (
    class_plan_rows,
)
from xl_workforce.sheet_contents.rightsizing.report import SIDES, Report, summed_line
from xl_workforce.sheet_contents.trace import values as trace
from xl_workforce.workbook_io.declarations import Cells


def cells(report: Report) -> Cells:
    agency = report.current.agency
    return {
        results.FINDING: headlines.finding(report),
        results.FORECAST_FINDING: headlines.forecast_finding(report),
        results.NFI_FINDING: headlines.nfi_finding(report),
        results.ROSTER_FINDING: headlines.roster_finding(report),
        results.BASELINE_FINDING: headlines.baseline_finding(report),
        results.TOTAL_COST: report.current.total_cost,
        results.PLANNED_COST: report.planned.total_cost,
        results.BASELINE_COST: report.before.total_cost,
        results.NET_FINANCIAL_IMPACT: report.net_financial_impact,
        **{result: cash.three_parts(report.change)[result.name] for result in results.CHANGES_APART},
        results.PRESENT_VALUE: model.present_value(report.current, report.before),
        results.OPTIMALITY_GAP: report.gap,
        results.BUDGET: _budget_rows(report),
        results.LIMIT_COSTS: _limit_rows(report),
        results.FORECAST: _forecast_rows(report),
        results.BASELINE_COSTS: _breakdown_rows(model.cost_breakdown(report.before)),
        results.NFI_DETAIL: _breakdown_rows(report.nfi),
        results.COST_BY_YEAR: _by_year(report, model.cost_breakdown(report.current)),
        results.NFI_BY_YEAR: _by_year(report, report.nfi),
        results.NFI_BY_COMPONENT: [
            {"component": label, "nfi": nfi, "saving": min(nfi, 0), "extra_cost": max(nfi, 0)}
            for label, nfi in report.components.items()
        ],
        results.OPTIMAL_ROSTER: [
            _steady_state(agency, craft, report.optimal_rosters.get(craft.name)) for craft in agency.crafts
        ],
        results.OPEN_WORK_BY_YEAR: _open_work_rows(report),
        results.PROVISIONAL_CLASSES: class_plan_rows(provisional_classes(report.current)),
        results.COSTED_PLANS: [
            {"side": side, **row}
            for side in (SIDES if agency.later_classes == "optimized" else ())
            for row in class_plan_rows(getattr(report, side).added_classes)
        ],
        results.BY_BASE: list(map(vars, report.by_base)),
        results.OPEN_WORK_BY_BASE: report.open_work_by_base,
        results.CLASS_PLAN: _class_rows(report),
        results.ROSTER_BY_MONTH: _roster_rows(report),
        results.ROSTER_CHART_TITLE: results.ROSTER_TITLE.format(report.chart_craft or "All crafts"),
        results.CHANGES: report.changes,
        **budget.cells(report.current, report.before, report.currency, report.reservations()),
        **trace.cells(report.current, report.book),
    }


def _forecast_rows(report: Report) -> list[dict[str, Any]]:
    agency, rows = report.current.agency, []
    years = [year for year in agency.year_names for _ in range(12)]
    names = [column.name for column in results.FORECAST.columns]
    for craft, lines in report.current.crafts.items():
        columns = {name: getattr(lines, name).tolist() for name in names if hasattr(lines, name)}
        columns["planned_roster"] = report.planned.crafts[craft].qualified.tolist()
        rows += [
            {"craft": craft, "year": year, "month": month} | {name: line[n] for name, line in columns.items()}
            for n, (year, month) in enumerate(zip(years, agency.months, strict=True))
        ]
    return rows


def _by_year(report: Report, breakdowns: dict[tuple[str, int], model.Breakdown]) -> list[dict[str, Any]]:
    rows = []
    for year in report.current.agency.year_names:
        crafts = {craft: part.total for (craft, when), part in breakdowns.items() if when == year}
        # Crafts that only the baseline has come last, and count in the total even where there is no room.
        shown = dict(list(crafts.items())[:MAX_CRAFTS])
        rows.append({"year": year, "crafts": shown, "total": sum(crafts.values())})
    return rows


def _class_rows(report: Report) -> list[dict[str, Any]]:
    agency, rows = report.current.agency, []
    for craft in agency.crafts:
        planned, added = craft.supply.planned_classes, report.added_classes.get(craft.name, {})
        for month in sorted({*planned, *added}):
            end = agency.index(month) + craft.training_months(month)
            size = planned.get(month, 0) + added.get(month, 0)
            if end >= 0 and month <= agency.months[-1] and not _is_provisional(report, craft, month):
                rows.append(
                    {
                        "craft": craft.name,
                        "month": month,
                        "planned": planned.get(month, 0),
                        "adjustment": added.get(month),
                        "students": size,
                        "qualifies": agency.month(end) if size else None,
                    }
                )
    return rows


def _is_provisional(report: Report, craft: model.Craft, month: date) -> bool:
    agency = report.current.agency
    return agency.later_classes == "optimized" and agency.index(month) >= craft.class_rules.planning_months


def _budget_rows(report: Report) -> list[dict[str, Any]]:
    """A row for each craft and year.

    A craft that only the baseline has spends nothing, so that the changes add up.
    """
    years = model.budget(report.current)
    figures = [column.name for column in results.BUDGET.columns[2:-1]]
    return [
        {"craft": craft, "year": year, "spending_change": change.spending}
        | {name: getattr(years.get((craft, year), model.BudgetYear()), name) for name in figures}
        for (craft, year), change in budget_change(report.current, report.before).items()
    ]


def _limit_rows(report: Report) -> list[dict[str, Any]]:
    costs = {one.limit: one.cost for one in report.limit_costs}
    return [
        {
            "craft": limit.craft,
            "year": limit.year,
            "limit": MEASURE_WORDS[limit.measure].capitalize(),
            "most": limit.most,
            "reached": max(reached(report.current, limit).values()),
            "cost": costs.get(limit),
        }
        for limit in report.current.agency.limits
    ]


def _open_work_rows(report: Report) -> list[dict[str, Any]]:
    planned = model.budget(report.planned)
    return [
        {"craft": craft, "year": year}
        | {
            f"{side}{name}": getattr(lines, name)
            for side, lines in (("", now), ("planned_", planned[craft, year]))
            for name in ("blanked", "capital_delayed", "annulled")
        }
        for (craft, year), now in model.budget(report.current).items()
    ]


def _roster_rows(report: Report) -> list[dict[str, Any]]:
    lines = (
        summed_line(forecast, line, report.chart_craft)
        for forecast, line in (
            (report.current, "need"),
            (report.current, "qualified"),
            (report.planned, "qualified"),
        )
    )
    return [
        {"month": month, "need": need, "roster": roster, "planned_roster": planned}
        for month, need, roster, planned in zip(report.current.agency.months, *lines, strict=True)
    ]


def _steady_state(agency: model.Agency, craft: model.Craft, roster: int | None) -> dict[str, Any]:
    row: dict[str, Any] = dict.fromkeys(
        ("break_even_lost_revenue", "break_even_with_training", "lost_revenue")
    )
    if craft.demand.blankable:
        prices = (
            model.break_even_lost_revenue(agency, craft.name),
            model.break_even_with_training(agency, craft.name),
            craft.lost_revenue,
        )
        row = {name: price if isfinite(price) else None for name, price in zip(row, prices, strict=True)}
    return {"craft": craft.name, "roster": roster, **row}


def _breakdown_rows(breakdowns: dict[tuple[str, int], model.Breakdown]) -> list[dict[str, Any]]:
    return [
        {"craft": craft, "year": year, **asdict(part), "total": part.total}
        for (craft, year), part in breakdowns.items()
    ]
