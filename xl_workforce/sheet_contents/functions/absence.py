"""Absence rates, forecasts and overtime availability, from any columns of a garage's days."""

import math
from dataclasses import replace
from datetime import date
from functools import lru_cache

import numpy as np

from xl_workforce.errors import InputError, Problem
from xl_workforce.models.absence import (
    AbsenceFit,
    Counts,
    Day,
    FutureDay,
    History,
    describe_history,
    fit_absence,
)
from xl_workforce.models.absence.accuracy import errors
from xl_workforce.models.absence.censored import fit_censored
from xl_workforce.models.absence.checks import AMOUNT
from xl_workforce.workbook_io.kinds import Choice, Date, Number, Rate, Weekday
from xl_workforce.workbook_io.worksheet_function import Argument, Function

_AMOUNT, _CHANCE = Number(*AMOUNT.ends), Rate(0.001, 0.999)
_FIRST_MONDAY = 45292  # 1 January 2024
_DAYS = (
    Argument(
        "dates", Date(), "The history's dates.", tuple(range(_FIRST_MONDAY, _FIRST_MONDAY + 14)), many=True
    ),
    Argument("scheduled", _AMOUNT, "Each day's scheduled hours, or runs.", (900,) * 14, many=True),
    Argument(
        "absence",
        _AMOUNT,
        "Each day's absence, in the same unit.",
        (81, 70, 68, 72, 99, 75, 70) * 2,
        many=True,
    ),
)
_HOLIDAYS = Argument("holidays", Date(), "The dates of holidays, past and to come.", default=(), many=True)
_ARGUMENT_OF = {"date": "dates", "scheduled_hours": "scheduled", "unexpected_hours": "absence", "": "dates"}


def _same_length(**ranges: list[float] | list[date]) -> None:
    if len({len(cells) for cells in ranges.values()}) > 1:
        found = ", ".join(f"{name} has {len(cells)}" for name, cells in ranges.items())
        raise InputError(f"the ranges must have as many cells as each other: {found}.")


def _history(
    dates: list[date], scheduled: list[float], absence: list[float], holidays: list[date]
) -> History:
    _same_length(dates=dates, scheduled=scheduled, absence=absence)
    rows = zip(dates, scheduled, absence, strict=True)
    return History(tuple(Day(day, hours, absent, day in holidays) for day, hours, absent in rows))


def _in_arguments(error: InputError) -> InputError:
    """The model's problems, under the names of the function's arguments."""

    def label(problem: Problem) -> str:
        cell = "" if problem.row is None else f", cell {problem.row + 1}"
        return _ARGUMENT_OF[problem.column] + cell

    return InputError(replace(problem, label=label(problem)) for problem in error.problems)


@lru_cache(maxsize=4)
def _fit(history: History) -> AbsenceFit:
    """The history's fit. It is cached, since a column of dates asks for the same one again and again."""
    try:
        return fit_absence(history)
    except InputError as error:
        raise _in_arguments(error) from None


def _rate(
    dates: list[date],
    scheduled: list[float],
    absence: list[float],
    day_of_week: int | None,
    holidays: list[date],
) -> float | None:
    history = _history(dates, scheduled, absence, holidays)
    try:
        description = describe_history(history)
    except InputError as error:
        raise _in_arguments(error) from None
    return (description.overall if day_of_week is None else description.by_weekday[day_of_week]).absence_rate


def _forecast(
    forecast_date: date,
    dates: list[date],
    scheduled: list[float],
    absence: list[float],
    percentile: float | None,
    service: float | None,
    rating_end: date | None,
    holidays: list[date],
) -> float:
    special = {day: FutureDay(day, holiday=True) for day in holidays}
    special[forecast_date] = FutureDay(forecast_date, forecast_date in holidays, service)
    fit = _fit(_history(dates, scheduled, absence, holidays))
    outlook = fit.outlook([forecast_date], list(special.values()), rating_end)
    counts = outlook.unexpected_hours
    if percentile is None:
        return float(counts.mean[0])
    return float(min(counts.quantile(percentile)[0], math.ceil(outlook.scheduled_hours[0])))


def _percentile(average: float, dispersion: float, percentile: float) -> int:
    return int(Counts(np.array([average]), np.array([dispersion])).quantile(percentile)[0])


def _error(actual: list[float], forecast: list[float], measure: str) -> float | None:
    _same_length(actual=actual, forecast=forecast)
    return errors(np.array(actual), np.array(forecast))[("MAE", "MAPE", "Theil").index(measure)]


def _overtime(worked: list[float], lost: list[float]) -> float:
    _same_length(worked=worked, lost=lost)
    exact, ones = np.array(lost) > 0, np.ones(len(lost))
    if not exact.any():
        raise InputError("no hour lost service, so the hours do not show the limit of overtime.")
    if not any(worked):
        return 0.0
    coefficients, _ = fit_censored("poisson", np.round(worked), ones, exact, ones[:, None], 0 * ones)
    return math.exp(coefficients[0])


FUNCTIONS = (
    Function(
        "WF_ABSENCE_RATE",
        "Absence as a share of scheduled service, over all days or on one day of the week.",
        (
            *_DAYS,
            Argument(
                "day_of_week",
                Weekday(),
                "Its holidays are left out. Blank is all days.",
                "Friday",
                default=None,
            ),
            _HOLIDAYS,
        ),
        _rate,
        Rate(),
        gives=0.11,
    ),
    Function(
        "WF_ABSENCE_FORECAST",
        "A day's absence at the recent level, from 14 or more days of history.",
        (
            Argument("forecast_date", Date(), "The day to forecast.", "2024-01-19"),
            *_DAYS,
            Argument("percentile", _CHANCE, "95% gives a high day. Blank gives the average.", default=None),
            Argument(
                "service",
                _AMOUNT,
                "That day's scheduled service. Blank is its weekday's usual.",
                default=None,
            ),
            Argument("rating_end", Date(), "A trend runs in full until then, and then fades.", default=None),
            _HOLIDAYS,
        ),
        _forecast,
        Number(),
        gives=99.0,
    ),
    Function(
        "WF_ABSENCE_PERCENTILE",
        "The absence that a share of days stay within, by the negative binomial distribution.",
        (
            Argument("average", _AMOUNT, "The average day's absence.", 80),
            Argument("dispersion", Number(0, 100), "From Absence Forecast; 0 is Poisson.", 0.08),
            Argument("percentile", _CHANCE, "The share of days.", 0.95),
        ),
        _percentile,
        Number(decimals=0),
        gives=124,
    ),
    Function(
        "WF_FORECAST_ERROR",
        "How far a forecast was from what happened.",
        (
            Argument("actual", _AMOUNT, "What happened.", (70, 90, 80), many=True),
            Argument("forecast", _AMOUNT, "What was forecast.", (75, 80, 80), many=True),
            Argument("measure", Choice(("MAE", "MAPE", "Theil")), "MAE, MAPE or Theil.", default="MAE"),
        ),
        _error,
        Number(decimals=2),
        gives=5.0,
    ),
    Function(
        "WF_OVERTIME_AVAILABLE",
        "The operators willing to work overtime in an average hour, by the censored Poisson model.",
        (
            Argument(
                "worked", Number(0, 10_000), "Operators on overtime in each hour.", (2, 4, 3, 1), many=True
            ),
            Argument("lost", _AMOUNT, "Service lost in each hour.", (1, 0, 2, 0), many=True),
        ),
        _overtime,
        Number(),
        gives=3.4,
    ),
)
