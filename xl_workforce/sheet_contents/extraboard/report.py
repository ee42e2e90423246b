"""The model's answers as cells and sentences."""

from dataclasses import asdict
from typing import Any

from xl_workforce.models import extraboard as model
from xl_workforce.models.calendar_names import DAY_NAMES
from xl_workforce.models.extraboard.studies import COST_FACTORS, COST_NAMES
from xl_workforce.sheet_contents.extraboard import inputs, results
from xl_workforce.sheet_contents.phrases import count, money
from xl_workforce.workbook_io.declarations import Cells

_COST_LABELS = {cell.name: cell.label.removesuffix(" cost") for cell in inputs.COSTS}


def study_cells(
    study: model.Study,
    rating: model.Rating,
    costs: model.Costs,
    rules: model.Rules,
    currency: str,
    cautions: str,
) -> Cells:
    """The Extraboard sheet's results. `cautions` are sentences for the headline."""
    plan, expected = study.chosen.plan, study.chosen.expected
    least = min(judged.expected.cost for judged in study.comparison)
    return {
        results.FINDING: _finding(study, rating, currency, cautions),
        results.GAP: study.gap,
        results.OPERATORS: plan.operators,
        results.EXPECTED_PAY: expected.pay,
        results.EXPECTED_COST: expected.cost,
        results.LOST_SHARE: expected.lost_share,
        results.UTILIZATION: expected.utilization,
        results.BY_DAY: [
            _figures(average)
            | {"day": day, "on_duty": on_duty, "cover_list": listed, "on_known_runs": on_duty - listed}
            for day, (on_duty, average) in enumerate(zip(plan.on_duty, study.by_weekday, strict=True))
            for listed in [average.cover_hours / rules.shift_hours]
        ],
        results.DAYS_OFF: [{"days_off": line.label, "operators": line.operators} for line in plan.days_off()],
        results.FRONTIER: [
            _planned(option)
            | {"chosen_pay": expected.pay if option.plan.operators == plan.operators else None}
            for option in study.frontier
        ],
        results.METHODS_FINDING: _methods_finding(study, currency),
        results.COMPARISON: [
            _planned(judged)
            | {
                "extraboard_cost": costs.extraboard_cost * judged.expected.extraboard_hours,
                "overtime_cost": costs.overtime_cost * judged.expected.overtime_hours,
                "lost_service_cost": costs.lost_service_cost * judged.expected.lost_hours,
                "extra_cost": judged.expected.cost - least,
            }
            for judged in study.comparison
        ],
        results.OUTCOMES: [
            _figures(getattr(judged, case)) | {"method": judged.plan.method.name, "case": case}
            for case in ("realized", "average", "worst")
            for judged in study.comparison
            if judged.worst
        ],
        results.SENSITIVITY: [
            _planned(row)
            | {
                "variable": row.name,
                "change": f"{_COST_LABELS[row.name]} × {row.factor:g}",
                "value": row.value,
            }
            for row in study.sensitivity
        ],
    }


def hours(amount: float) -> str:
    return "1 hour" if round(amount) == 1 else f"{amount:,.0f} hours"


def _figures(performance: model.Performance) -> dict[str, Any]:
    return asdict(performance) | {"utilization": performance.utilization}


def _planned(each: model.Option | model.Judged | model.Sensitivity) -> dict[str, Any]:
    plan, expected = each.plan, each.expected
    named = {"method": plan.method.name, "operators": plan.operators, "expected_cost": expected.cost}
    return _figures(expected) | named


def _finding(study: model.Study, rating: model.Rating, currency: str, cautions: str) -> str:
    plan, expected, free = study.chosen.plan, study.chosen.expected, study.unlimited
    first, last = rating.days[0].date, rating.days[-1].date
    finding = (
        f"Employ {count(plan.operators, 'extraboard operator')} from {first} to {last}. Expect to pay "
        f"{money(expected.pay, currency)} with overtime, and to lose {hours(expected.lost_hours)} of "
        f"service ({expected.lost_share:.2%})."
    )
    if free.plan.operators != plan.operators:
        finding += (
            f" With no limit or target, the plan would employ {free.plan.operators}, pay "
            f"{money(free.expected.pay, currency)} and lose {free.expected.lost_share:.2%}."
        )
    return finding + cautions


def _methods_finding(study: model.Study, currency: str) -> str:
    judged = {each.plan.method.kind: each for each in study.comparison}
    if not (study.sensitivity and {"expected", "nominal"} <= judged.keys()):
        return "Time ran out before every method and cost was tried."
    best, nominal = judged["expected"], judged["nominal"]
    operators = [row.plan.operators for row in study.sensitivity]
    saving = nominal.expected.cost - best.expected.cost
    against = f"{money(saving, currency)} less than" if saving >= 0.5 else "the same as"
    moves = (
        f"moves the chosen plan between {min(operators)} and {max(operators)} operators"
        if min(operators) < max(operators)
        else "leaves the number of operators as it is"
    )
    untried = ""
    if len(study.sensitivity) < len(COST_NAMES) * len(COST_FACTORS):
        untried = " Cases in which lost service would cost less than overtime were not tried."
    return (
        f"The expected-cost plan costs {against} planning for an average day, counting the price put "
        "on lost service. "
        f"Halving or doubling any one cost {moves}.{untried}"
    )


def tomorrow_cells(day: model.Day, plan: model.DayPlan, on_duty: int, known_runs: int, typed: bool) -> Cells:
    """Tomorrow's results. `typed` says that the known absences are the user's, not the forecast's."""
    finding = (
        f"{DAY_NAMES[day.date.weekday()]} {day.date} has {count(on_duty, 'operator')} on duty and "
        f"{count(known_runs, 'known absence')}{'' if typed else ' (the forecast; type the real number)'}"
    )
    if plan.unfilled_runs:
        finding += f", which leaves no cover list and {count(plan.unfilled_runs, 'run')} open."
    elif plan.shifts:
        finding += f", which leaves {count(len(plan.shifts), 'operator')} to report at the times below."
    else:
        finding += ", which leaves no cover list."
    by_hour = zip(plan.cover, plan.absent, plan.lost, strict=True)
    return {
        results.TOMORROW_FINDING: finding,
        results.COVER_LIST: len(plan.shifts),
        results.UNFILLED_RUNS: plan.unfilled_runs,
        results.DAY_OVERTIME: plan.expected.overtime_hours,
        results.DAY_LOST: plan.expected.lost_hours,
        results.REPORT_TIMES: [
            _times(each.shift) | {"operator": number, "name": each.operator.name or None}
            for number, each in enumerate(plan.assignments, 1)
            if each.shift
        ],
        results.ON_KNOWN_RUNS: [
            _off_the_list(each) for each in plan.assignments if each.operator.name and not each.shift
        ],
        results.BY_HOUR: [
            {"time": 60 * hour, "cover": cover, "absent": absent, "lost": lost}
            for hour, (cover, absent, lost) in enumerate(by_hour, plan.first_hour)
        ],
    }


def _off_the_list(assignment: model.Assignment) -> dict[str, Any]:
    work = (assignment.operator.run or "A known run") if assignment.on_known_run else "Resting"
    rested = round(60 * assignment.rested_at) if assignment.rested_at > 0 else None
    return {"name": assignment.operator.name, "work": work, "not_before": rested}


def _times(shift: tuple[tuple[int, int], ...]) -> dict[str, int | None]:
    (start, pause), (again, end) = shift[0], shift[-1]
    has_break = pause < again
    return {
        "time": 60 * start,
        "end": 60 * end,
        "break_start": 60 * pause if has_break else None,
        "break_end": 60 * again if has_break else None,
    }
