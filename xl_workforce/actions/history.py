"""Summarize History, and Import Work Records."""

import datetime
from dataclasses import replace
from typing import Any

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.errors import InputError, Problem
from xl_workforce.models.absence import Day, History, Hour, describe_history, example_history, garage_names
from xl_workforce.models.absence.garages import garage_key
from xl_workforce.sheet_contents.history import inputs, pages, results
from xl_workforce.sheet_contents.history.mapping import from_history, to_whole_history
from xl_workforce.sheet_contents.history.report import source, summary
from xl_workforce.sheet_contents.phrases import count
from xl_workforce.workbook_io.book import FORMAT_VERSION, cell_of
from xl_workforce.workbook_io.declarations import InputTable, Item
from xl_workforce.workbook_io.grids import conform


def summarize(run: Run) -> Outcome:
    description = describe_history(to_whole_history(run.inputs))
    cells = summary(description)
    return Outcome(cells, cells[results.FINDING], description.warnings)


def import_work(run: Run) -> Outcome:
    from xl_workforce.imports.work import StatusCode, read_work

    path = run.path(inputs.WORK_FILE)
    codes = [StatusCode(**row) for row in run.inputs[inputs.STATUS_CODES]]
    read = read_work(path, codes, run.progress, run.inputs[inputs.WORK_TAB])
    old = _own_history(run) if run.inputs[inputs.KEEP_DAYS] else History(())
    history = _merged(old, _with_garage_names(old, read.history, run.inputs[inputs.FILE_GARAGE]))
    if any(garage_names(history)) and cell_of(run.book, FORMAT_VERSION) == 1:
        text = "the records name garages, and this workbook has no column for them; upgrade it first."
        raise InputError(Problem(text, inputs.WORK_FILE.id))
    description = describe_history(history)
    cells: dict[Item, Any] = {**summary(description), **from_history(history), results.RECORDS: read.records}
    del cells[inputs.TIME_OF_DAY]
    if run.read(inputs.SOURCE) in (None, pages.EXAMPLE_SOURCE):
        cells |= source("Imported from piece-of-work records.")

    first, *_, last = sorted(day.date for day in read.history.days * 2)
    text = f"Read {count(read.records, 'record')} from {read.source}, for {first} to {last}."
    if kept := len(history.days) - len(read.history.days):
        text += f" Kept {count(kept, 'other day')}."
    warnings = [*read.warnings, *description.warnings]
    if not any(day.holiday for day in history.days):
        warnings.append("No day is marked as a holiday. Mark any on Daily History.")
    return Outcome(cells, f"{text} {cells[results.FINDING]}", warnings)


def _own_history(run: Run) -> History:
    """The workbook's history, without the example's made-up days."""

    def rows(table: InputTable) -> Any:
        found = run.read(table) if conform(table, run.book.read(table)).rows else []
        return [row | {"garage": row["garage"] or ""} for row in found]

    made_up = set(example_history().days)
    days = tuple(day for day in (Day(**row) for row in rows(inputs.HISTORY)) if day not in made_up)
    dates = {day.date for day in days}
    hours = [Hour(**row) for row in rows(inputs.HOURLY_HISTORY) if row["date"] in dates]
    names = garage_names(History(days))
    if len(names) == 1:  # its hourly detail need not have named it, until another garage arrives
        hours = [replace(hour, garage=hour.garage or names[0]) for hour in hours]
    return History(days, tuple(hours))


def _with_garage_names(old: History, new: History, typed: str | None) -> History:
    """`new` with a garage on every row if `old` has them, so that no garage's days replace another's."""
    names, in_file = garage_names(old), garage_names(new)[0]
    if (in_file or typed) and old.days and "" in names:
        text = (
            "the file's days have a garage, and the history's have none. Fill in Garage in the daily history "
            "and the hourly detail, or enter no here to start afresh."
        )
        raise InputError(Problem(text, inputs.KEEP_DAYS.id))
    if in_file:
        return new
    if not typed and len(names) > 1:
        text = f"the file has no garage column; say whose it is: {', '.join(names)}, or a new name."
        raise InputError(Problem(text, inputs.FILE_GARAGE.id))
    garage = typed or names[0]
    return History(
        tuple(replace(day, garage=garage) for day in new.days),
        tuple(replace(hour, garage=garage) for hour in new.hours),
    )


def _merged(old: History, new: History) -> History:
    """Put `new` in place of the same days in `old`, but keep the holidays and ratings that were typed in."""

    def key(row: Day | Hour) -> tuple[str, datetime.date]:
        return garage_key(row.garage), row.date

    days = {key(day): day for day in old.days}
    for day in new.days:
        before = days.get(key(day), day)
        days[key(day)] = replace(day, holiday=day.holiday or before.holiday, rating=before.rating)
    replaced = set(map(key, new.days))
    hours = [*(hour for hour in old.hours if key(hour) not in replaced), *new.hours]
    hours.sort(key=lambda hour: (key(hour), hour.hour))
    return History(tuple(days[each] for each in sorted(days)), tuple(hours))


_TABLES = (results.BY_RATING, results.BY_WEEKDAY, results.BY_HOUR, results.BY_GARAGE)

ACTIONS = (
    Action(
        "history",
        "Summarize History",
        "Measure a garage's absence, overtime and lost service, by day of week and time of day.",
        summarize,
        pages.HISTORY,
        calculation=pages.SUMMARY,
        json_items=(*results.TOTALS, *_TABLES),
        terminal_tables=(results.BY_WEEKDAY,),
        in_demo=True,
    ),
    Action(
        "import-work",
        "Import Work Records",
        "Add up piece-of-work records into the history. No operator's identity is kept.",
        import_work,
        pages.HISTORY,
        options=(
            inputs.WORK_FILE,
            inputs.WORK_TAB,
            inputs.FILE_GARAGE,
            inputs.KEEP_DAYS,
            inputs.STATUS_CODES,
        ),
        json_items=(results.RECORDS, *results.TOTALS, inputs.HISTORY, inputs.HOURLY_HISTORY),
        terminal_tables=(results.BY_WEEKDAY,),
        refreshes=pages.SUMMARY,
        imports="work",
        show_message=True,
    ),
)
