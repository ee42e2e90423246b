"""A first plan in words: whole classes, since its reader has typed no planned classes to adjust."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import budget_change, summed
from xl_workforce.models.rightsizing.supply import class_sizes
from xl_workforce.sheet_contents.phrases import count, money
from xl_workforce.sheet_contents.quick_start.sketch import Sketch
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.cautions import assignments
from xl_workforce.sheet_contents.rightsizing.report import Report

_MUCH_OPEN, _MANY_IDLE = 0.02, 0.1  # of a day's assignments
_MANY_OPEN = 12  # assignments in a year


def class_rows(sketch: Sketch, report: Report) -> list[dict[str, Any]]:
    """The craft's classes in the planning period."""
    agency, roster = report.current.agency, report.current.crafts[sketch.craft].qualified
    craft, rows = agency.craft(sketch.craft), []
    for month, students in sorted(class_sizes(craft, report.added_classes.get(sketch.craft, {})).items()):
        if students and 0 <= agency.index(month) < craft.class_rules.planning_months:
            end = agency.index(month) + sketch.training_months
            result = f"They qualify in {agency.month(end):%b %Y}"
            if end < len(roster):
                result += f", and make the roster about {roster[end]:,.0f}"
            rows.append({"month": month, "students": students, "result": f"{result}."})
    return rows


def finding(sketch: Sketch, report: Report, is_compared_with_own_plan: bool) -> str:
    changes = budget_change(report.current, report.planned)
    change = summed(lines for (craft, _), lines in changes.items() if craft == sketch.craft)
    other = "today's hiring plan" if is_compared_with_own_plan else "only replacing leavers"
    years = count(sketch.period.years, "year")
    worth = f"That is as good as {other}."
    if any(report.added_classes.get(sketch.craft, {}).values()):
        worth = (
            f"Against {other}, over {years}, {cash.decision(change, report.currency)}: "
            f"{cash.net(change, report.currency)}."
        )
    # What the report says of must-fill work is said here in the form's own words.
    retold = {caution.headline for caution in report.cautions if caution.is_about_must_fill}
    reservations = [text for text in report.reservations() if text not in retold]
    said = [*_doubtful_figures(sketch, report), _advice(sketch, report), worth]
    said += [_open_work(sketch, report), *reservations]
    return " ".join([*said, "This is a first estimate, on the assumptions that Quick Start lists."])


def _advice(sketch: Sketch, report: Report) -> str:
    classes = class_rows(sketch, report)
    if not classes:
        return f"{sketch.craft}: start no class in the first two years."
    first = classes[0]
    this_year = sum(row["students"] for row in classes if sketch.period.index(row["month"]) < 12)
    advice = f"{sketch.craft}: start a class of {first['students']} in {first['month']:%b %Y}"
    if this_year > first["students"]:
        advice += f", and {this_year:,} students in all by {sketch.period.month(11):%b %Y}"
    return f"{advice}."


def _open_work(sketch: Sketch, report: Report) -> str:
    before, after = (
        {year: lines.must_fill + lines.blanked for (craft, year), lines in budget if craft == sketch.craft}
        for budget in (model.budget(side).items() for side in (report.planned, report.current))
    )
    was, is_now = (assignments(fmean(years.values())) for years in (before, after))
    if was == is_now:
        said = f"About {is_now} assignments a year stay open"
    else:
        said = f"Open assignments go from {was} to {is_now} a year"
    worst = max(after, key=after.__getitem__)
    if after[worst] >= max(2 * fmean(after.values()), _MANY_OPEN):
        said += f", with {assignments(after[worst])} in {worst}"
    return f"{said}."


def _doubtful_figures(sketch: Sketch, report: Report) -> Iterator[str]:
    break_even = model.break_even_lost_revenue(report.current.agency, sketch.craft)
    if sketch.open_cost < break_even:
        yield (
            f"Do not budget on this: at {money(sketch.open_cost, report.currency)}, an open assignment costs "
            f"less than the {money(break_even, report.currency)} that it takes to fill one, so the plan lets "
            "service go unfilled. Enter what the service is worth, and not only its fares."
        )
    today = report.planned.crafts[sketch.craft]
    if (left_open := today.must_fill[0] + today.blank[0]) >= max(_MUCH_OPEN * sketch.assignments, 0.5):
        yield (
            f"Check the figures first: they imply that {assignments(left_open)} of {sketch.assignments:,.0f} "
            "assignments go unfilled on a weekday now. If fewer do, enter your weekend service and overtime."
        )
    if (idle := today.guarantee[0]) >= max(_MANY_IDLE * sketch.assignments, 2):
        yield (
            f"Check the figures first: they imply that {idle:,.0f} people have no work on a weekday now. If "
            "fewer do, count every assignment and all absence, and enter your weekend service."
        )
