"""A plan of report times as cells, and in a sentence."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import hypot
from typing import Any

from xl_workforce.models.report_times import DayPlan, Garage, OperatorValue, Outcome
from xl_workforce.models.report_times.inputs import RateDetail, clock
from xl_workforce.models.report_times.plan import SPLIT_SHIFTS, TODAYS_TIMES
from xl_workforce.sheet_contents.phrases import count
from xl_workforce.sheet_contents.report_times import results
from xl_workforce.workbook_io.declarations import Cells, Item

Row = dict[str, Any]

_HOURS = (
    "objective_hours",
    "uncovered_hours",
    "morning_uncovered_hours",
    "missed_hours",
    "overtime_hours",
    "unproductive_hours",
)
_ALL_DAYS = "All days"
_LEVELS: dict[RateDetail, str] = {
    "day_and_hour": "Rates by day and hour",
    "hour": "Rates by hour",
    "flat": "Flat rate",
}


def cells(garage: Garage, days: Sequence[DayPlan], shown: DayPlan) -> Cells:
    skipped = {name for day in days for name in day.skipped}
    by_day = [_day(day, skipped) for day in days]
    found: dict[Item, Any] = {
        results.REPORT_TIMES: [row for day in days for row in report_times(day)],
        results.DUTIES: [row for day in days for row in _duties(day)],
        results.DAYS: by_day,
        results.COMPARISON: _comparison(garage, days),
        results.OPERATOR_VALUES: [_operator_value(shown, value) for value in shown.operator_values],
        results.COVER: _cover(shown),
        results.OPTIMALITY_GAP: sum(day.optimality_gap for day in days),
        results.SPLIT_STANDARD_ERROR: hypot(*(day.split.standard_error for day in days)),
    }
    for total in results.TOTALS:
        known = [row[total.name] for row in by_day if row[total.name] is not None]
        found[total] = sum(known) if known else None
    found[results.FINDING] = _finding(garage, days, found)
    return found


def report_times(day: DayPlan) -> list[Row]:
    reporting = Counter((duty.report, duty.part_time) for duty in day.best.duties)
    return [
        {
            "day": day.day or None,
            "time": time,
            "full_time": reporting[time, False],
            "part_time": reporting[time, True],
        }
        for time in sorted({time for time, _ in reporting})
    ]


def _duties(day: DayPlan) -> Iterator[Row]:
    for order, duty in enumerate(day.best.duties, 1):
        finish = duty.report + duty.minutes
        row: Row = {
            "day": day.day or None,
            "calling_order": order,
            "shift": "Part-time" if duty.part_time else "Full-time",
            "report": duty.report,
            "finish": finish,
            **dict.fromkeys(("released", "second_report", "second_finish")),
        }
        if duty.released is not None and duty.second_report is not None:
            row["released"], row["second_report"] = duty.released, duty.second_report
            row["second_finish"] = finish + duty.second_report - duty.released
        yield row


def _day(day: DayPlan, skipped: set[str]) -> Row:
    """One day's row of results.

    A saving that was `skipped` on any day is blank on all, or its total would pass for the whole.
    """
    saved = None
    if day.current and day.best_for_current and TODAYS_TIMES not in skipped:
        saved = day.current.objective_hours - day.best_for_current.objective_hours
    split_saving = day.straight.objective_hours - day.split.objective_hours
    further = (
        value for value in day.operator_values if _is_further(day, value) and not value.added_part_time
    )
    return {
        **_hours(day.best),
        "day": day.day or None,
        "operators": len(day.best.duties),
        "open_hours": day.open_hours,
        "weighted_uncovered_hours": day.best.weighted_uncovered_hours,
        "greedy_weighted_uncovered_hours": day.greedy.weighted_uncovered_hours,
        "hours_saved": saved,
        "split_hours_saved": None if SPLIT_SHIFTS in skipped else split_saving,
        "next_operator_hours_saved": next((value.saved_hours for value in further), None),
    }


def _comparison(garage: Garage, days: Sequence[DayPlan]) -> list[Row]:
    """Each day's methods. Several days open with their sum, for the methods that all of them have."""
    blocks = [(day.day or None, _methods(garage, day)) for day in days]
    if len(days) > 1:
        summed = {
            method: {name: sum(methods[method][name] for _, methods in blocks) for name in hours}
            for method, hours in blocks[0][1].items()
            if all(method in methods for _, methods in blocks)
        }
        blocks.insert(0, (_ALL_DAYS, summed))
    return [
        {"day": day, "method": method, **hours}
        for day, methods in blocks
        for method, hours in methods.items()
    ]


def _methods(garage: Garage, day: DayPlan) -> dict[str, Row]:
    methods = {"Straight shifts, optimum": _hours(day.straight)}
    if SPLIT_SHIFTS not in day.skipped:
        methods["Split shifts"] = _hours(day.split)
    if day.current and day.best_for_current:
        methods["Today's times"] = _hours(day.current)
        if day.best_for_current != day.best:
            methods["Our times for today's operators"] = _hours(day.best_for_current)
    methods |= {
        "Greedy (Kaysi and Wilson)": _hours(day.greedy),
        "Bound: fractions of operators": {"objective_hours": day.fractional_bound},
        "Bound: no work rules": {"objective_hours": day.no_work_rules_bound},
    }
    levels = {_LEVELS[detail]: _hours(outcome) for detail, outcome in day.by_rate_detail.items()}
    # The levels are judged on the full rates, so they compare only with a plan that was judged on them too.
    for hours in (methods | levels if garage.rate_detail == "day_and_hour" else methods).values():
        # Rounded, so that two equal plans do not differ by a sign.
        hours["above_plan_hours"] = round(hours["objective_hours"] - day.best.objective_hours, 6) + 0.0
    return methods | levels


def _hours(outcome: Outcome) -> Row:
    return {name: getattr(outcome, name) for name in _HOURS}


def _is_further(day: DayPlan, value: OperatorValue) -> bool:
    return value.full_time + value.part_time > len(day.best.duties)


def _operator_value(day: DayPlan, value: OperatorValue) -> Row:
    return {
        "operator": f"P{value.part_time}" if value.added_part_time else f"F{value.full_time}",
        "full_time": value.full_time,
        "part_time": value.part_time,
        "objective_hours": value.objective_hours,
        "further_saved_hours" if _is_further(day, value) else "saved_hours": value.saved_hours,
    }


def _cover(day: DayPlan) -> list[Row]:
    return [
        {
            "time": time,
            "open_runs": day.runs[k] * day.open_rate[k],
            "cover": day.best.cover[k],
            "current_cover": day.current.cover[k] if day.current else None,
            "uncovered_runs": day.best.uncovered_runs[k],
        }
        for k, time in enumerate(day.times)
    ]


def _finding(garage: Garage, days: Sequence[DayPlan], totals: Cells) -> str:
    duties = days[0].best.duties
    when = f" on {days[0].day}" if days[0].day else ""
    if len(days) > 1:
        who = f"Over {count(len(days), 'day')}, these report times leave"
    elif not duties:
        who = f"Having no spare operators{when} leaves"
    else:
        first, last = clock(duties[0].report), clock(duties[-1].report)
        span = f"at {first}" if first == last else f"between {first} and {last}"
        who = f"Have {count(len(duties), 'operator')} report {span}{when}. That leaves"
    uncovered, open_hours = totals[results.UNCOVERED_HOURS], totals[results.OPEN_HOURS]
    finding = f"{who} {uncovered:,.1f} of {open_hours:,.1f} open hours uncovered"
    saved = totals[results.HOURS_SAVED]
    if saved is None:
        return f"{finding}."
    if abs(saved) < 0.05:
        return f"{finding}, and today's times are as good."
    what = "missed" if garage.objective == "missed_service" else "uncovered"
    if what == "uncovered" and garage.morning_weight != 1:
        what = "weighted"
    if saved < 0:
        return f"{finding}. Today's times, being off the periods' grid, do {-saved:,.1f} {what} hours better."
    if any(day.current and day.best_for_current != day.best for day in days):
        return f"{finding}. With today's operators, better times would save {saved:,.1f} {what} hours."
    return f"{finding}. The saving on today's times is {saved:,.1f} {what} hours."
