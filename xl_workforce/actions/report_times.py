"""Set Report Times, and Import Schedule, which fills in its scheduled runs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise
from typing import Any

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.errors import InputError, Problem
from xl_workforce.models.calendar_names import DAY_NAMES
from xl_workforce.models.report_times import plan_report_times
from xl_workforce.models.report_times.inputs import clock, day_key
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.sheet_contents.report_times import inputs, pages, report, results
from xl_workforce.sheet_contents.report_times.mapping import has_stale_example_times, to_garage
from xl_workforce.workbook_io.book import cell_of
from xl_workforce.workbook_io.declarations import Item
from xl_workforce.workbook_io.grids import conform
from xl_workforce.workbook_io.reading import Row

_TYPED_IN = ("open_rate", "xinter", "slope")
_INDEPENDENT = "Expect more uncovered hours if some days are worse than others: no dispersion is entered."


def set_report_times(run: Run) -> Outcome:
    garage, warnings = to_garage(run.inputs), []
    if has_stale_example_times(garage):
        garage = replace(garage, current_report_times=())
        warnings.append(
            "Today's report times were not compared: they are still the example's, which were made up for "
            "other runs. Type your own, or clear them."
        )
    plan = plan_report_times(garage, progress=run.progress, time_limit=run.seconds_left(inputs.TIME_LIMIT))
    warnings += plan.warnings
    wanted = run.inputs[inputs.DAY_SHOWN] or plan.days[0].day
    shown = next((day for day in plan.days if day_key(day.day) == day_key(wanted)), plan.days[0])
    if day_key(shown.day) != day_key(wanted):
        warnings.append(f"The scheduled runs have no {wanted}, so the charts show their first day.")
    cells = report.cells(garage, plan.days, shown)
    if run.inputs[inputs.DISPERSION] is None:
        cells = {**cells, results.FINDING: f"{cells[results.FINDING]} {_INDEPENDENT}"}
    return Outcome(cells, cells[results.FINDING], warnings)


def import_schedule(run: Run) -> Outcome:
    from xl_workforce.imports.schedule import read_schedule

    path, first, days = run.path(inputs.FILE), run.inputs[inputs.DATE], run.inputs[inputs.DAYS]
    if first is None and days > 1:
        raise InputError(Problem("found nothing; enter the first of the days to import.", inputs.DATE.id))
    before = _days_so_far(run)
    schedule = read_schedule(
        path,
        *(first + timedelta(days=n) for n in range(days if first else 0)),
        routes=_names(run.inputs[inputs.ROUTES]),
        services=_names(run.inputs[inputs.SERVICES]),
        period_minutes=run.inputs[inputs.PERIOD_MINUTES],
        layover_minutes=run.inputs[inputs.LAYOVER_MINUTES],
        sheet=run.inputs[inputs.TAB],
        progress=run.progress,
    )
    imported: dict[str, Sequence[dict[str, Any]]] = {}
    for profile in schedule.days:
        day = DAY_NAMES[profile.date.weekday()] if profile.date else ""
        earlier = next(iter(before.values())) if len(before) == 1 else before.get(day_key(day), [])
        imported[day_key(day)] = [
            {"day": day or None, "time": time, "runs": runs, **_typed_in_at(time, earlier)}
            for time, runs in zip(profile.times, profile.runs, strict=True)
        ]
    rows = [row for day in imported.values() for row in day]
    warnings = [*schedule.warnings, *_about_rates(rows), *_days_left_without_rates(imported, before)]
    others = [day[0]["day"] for key, day in before.items() if key and key not in imported]
    if run.inputs[inputs.KEEP_OTHER_DAYS]:
        if "" in before or "" in imported:
            text = "days need names to be kept apart; enter a date, and name the day in the scheduled runs."
            raise InputError(Problem(text, inputs.KEEP_OTHER_DAYS.id))
        table = [row for day in {**before, **imported}.values() for row in day]
    else:
        table = rows
        if others:
            warnings.append(f"The runs for {listed(others)} were replaced.")

    peak = max(rows, key=lambda row: row["runs"])
    dates = [f"{profile.date:%A} {profile.date}" for profile in schedule.days if profile.date]
    when = f" for {' to '.join(dict.fromkeys((dates[0], dates[-1])))}" if dates else ""
    summary = (
        f"Imported {len(rows)} periods{when} from {path.name} ({schedule.format}). "
        f"Runs peak at {peak['runs']:,} at {clock(peak['time'])}."
    )
    cells: dict[Item, Any] = {inputs.SCHEDULED_RUNS: table}
    if cell_of(run.book, inputs.SOURCE) == pages.EXAMPLE_SOURCE:
        cells[inputs.SOURCE] = (
            "Imported runs. Any other figure that you have not replaced, such as an open rate or a day that "
            "was kept, is the made-up example's."
        )
    return Outcome(cells, summary, warnings)


def _days_so_far(run: Run) -> dict[str, list[Row]]:
    """The scheduled runs as they stand. A row that cannot be read stops the import, which would lose it."""
    if len(conform(inputs.SCHEDULED_RUNS, run.book.read(inputs.SCHEDULED_RUNS)).rows) < 2:
        return {}
    days: dict[str, list[Row]] = {}
    for row in run.read(inputs.SCHEDULED_RUNS):
        days.setdefault(day_key(row["day"] or ""), []).append(row)
    return days


def _typed_in_at(time: int, earlier: Sequence[Row]) -> dict[str, Any]:
    """What the user had typed for the period that held `time`, be it as 25:00 or as 01:00."""
    times = sorted(row["time"] for row in earlier)
    length = min((later - start for start, later in pairwise(times)), default=0)
    holding = (row for at in (time, time - 24 * 60) for row in earlier if 0 <= at - row["time"] < length)
    return next(({name: row[name] for name in _TYPED_IN} for row in holding), {})


def _about_rates(rows: Sequence[dict[str, Any]]) -> list[str]:
    kept = sum(row.get("open_rate") is not None for row in rows)
    if not kept:
        return []
    return [f"A schedule has no open rates. {kept} of {len(rows)} periods keep the rate that their time had."]


def _days_left_without_rates(
    imported: Mapping[str, Sequence[dict[str, Any]]], before: Mapping[str, Sequence[Row]]
) -> list[str]:
    """Warn of days that are new to a table of several, since there is no telling whose rates they share."""
    had_rates = any(row["open_rate"] is not None for day in before.values() for row in day)
    new = [day[0]["day"] or "the day imported" for key, day in imported.items() if key not in before]
    if len(before) < 2 or not had_rates or not new:
        return []
    return [f"Scheduled runs had no open rates for {listed(new)}. Enter them, or the default will be used."]


def _names(text: str | None) -> list[str]:
    return [name.strip() for name in (text or "").replace(";", ",").split(",") if name.strip()]


ACTIONS = (
    Action(
        "report-times",
        "Set Report Times",
        "Find when each spare operator should report.",
        set_report_times,
        pages.REPORT_TIMES,
        calculation=pages.CALCULATION,
        options=(inputs.TIME_LIMIT,),
        json_items=(
            *results.TOTALS,
            results.OPTIMALITY_GAP,
            results.SPLIT_STANDARD_ERROR,
            results.REPORT_TIMES,
            results.DUTIES,
            results.DAYS,
            results.COMPARISON,
            results.OPERATOR_VALUES,
            results.COVER,
        ),
        terminal_tables=(results.REPORT_TIMES,),
        in_demo=True,
    ),
    Action(
        "import-schedule",
        "Import Schedule",
        "Count the scheduled runs in a GTFS feed, TODS run events or HASTUS activities.",
        import_schedule,
        pages.REPORT_TIMES,
        options=inputs.IMPORT,
        json_items=(inputs.SCHEDULED_RUNS,),
        imports="schedule",
        show_message=True,
    ),
)
