"""A history may hold several garages. Each is fitted and planned alone."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeVar

from xl_workforce.errors import InputError, Problem, raise_if_any
from xl_workforce.models.absence.history import Day, FutureDay, History, Hour, TypicalHour

Row = TypeVar("Row", Day, Hour, TypicalHour, FutureDay)


@lru_cache(maxsize=1024)  # it is asked of every row, and a history has few names
def garage_key(name: str) -> str:
    """Names that differ only in case, or in spaces at their ends, are one garage."""
    return name.strip().casefold()


def garage_names(history: History) -> tuple[str, ...]:
    """The history's garages, in the order of its days. One that names none has the single name ""."""
    names: dict[str, str] = {}
    for day in history.days:
        names.setdefault(garage_key(day.garage), day.garage.strip())
    return tuple(names.values()) or ("",)


def one_garage(history: History, garage: str = "") -> History:
    """One garage's part of the history. With only one garage in it, `garage` may be blank."""
    raise_if_any(garage_problems(history))
    names = garage_names(history)
    if not garage.strip() and len(names) > 1:
        text = f"the history has {len(names)} garages; enter the one you mean: {', '.join(names)}."
        raise InputError(Problem(text, "garage"))
    key = garage_key(garage.strip() or names[0])
    if key not in map(garage_key, names):
        remedy = f"enter one of {', '.join(names)}" if names[0] else "it names none, so leave this blank"
        raise InputError(Problem(f'the history has no garage "{garage}"; {remedy}.', "garage"))
    return History(
        _named(history.days, key),
        _named(history.hours, key) + (_named(history.hours, "") if key else ()),
        _named(history.time_of_day, key) or _named(history.time_of_day, ""),
    )


def special_days_of(days: Sequence[FutureDay], garage: str) -> tuple[FutureDay, ...]:
    """The garage's own special days, and those of every garage on other dates."""
    own = _named(days, garage_key(garage))
    dates = {day.date for day in own}
    return (*own, *(day for day in _named(days, "") if day.date not in dates))


def garage_problems(history: History) -> Iterator[Problem]:
    """Rows that belong to no garage, or could belong to several. Each fault is reported on its first row."""
    names = [name for name in garage_names(history) if name]
    blank = f"found nothing, but the history names garages; enter one of {', '.join(names)} on every row."
    unnamed = [row for row, day in enumerate(history.days) if not garage_key(day.garage)]
    if names and unnamed:
        yield Problem(blank, "history", unnamed[0], "garage")
    dates = {day.date for day in history.days}
    unnamed = [
        row for row, hour in enumerate(history.hours) if not garage_key(hour.garage) and hour.date in dates
    ]
    if len(names) > 1 and unnamed:
        yield Problem(blank, "hourly_history", unnamed[0], "garage")
    yield from unknown_garages(history, history.hours, "hourly_history")
    yield from unknown_garages(history, history.time_of_day, "time_of_day")


def unknown_garages(history: History, rows: Sequence[Row], table: str) -> Iterator[Problem]:
    known = {"", *map(garage_key, garage_names(history))}
    for index, row in enumerate(rows):
        if garage_key(row.garage) not in known:
            known.add(garage_key(row.garage))
            text = f'the daily history has no garage "{row.garage}"; correct the name, or add its days.'
            yield Problem(text, table, index, "garage")


def _named(rows: Sequence[Row], key: str) -> tuple[Row, ...]:
    return tuple(row for row in rows if garage_key(row.garage) == key)
