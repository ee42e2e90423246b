"""A garage's fitted absence, as the rightsizing and report-time models take it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from xl_workforce.models.absence import AbsenceFit, Outlook
from xl_workforce.models.absence.history import SATURDAY, Flags, Floats
from xl_workforce.models.calendar_names import DAY_NAMES
from xl_workforce.models.report_times import Garage
from xl_workforce.models.report_times.days import ServiceDay, days_of
from xl_workforce.models.report_times.inputs import day_key
from xl_workforce.models.yearly_update.daily import FEWEST_DAYS

_MONDAY_TO_FRIDAY = tuple(range(SATURDAY))
_DAYS_BY_NAME: dict[str, tuple[int, ...]] = {
    **{name[:length].casefold(): (n,) for n, name in enumerate(DAY_NAMES) for length in (3, 4, None)},
    **dict.fromkeys(("", "weekday", "weekdays"), _MONDAY_TO_FRIDAY),
    **dict.fromkeys(("weekend", "weekends"), (SATURDAY, SATURDAY + 1)),
}
_OTHER_GARAGE = 1.25
_FEWEST_DETAILED_DAYS = 28
_DAYS_AHEAD = 28


@dataclass(frozen=True)
class MonthlyAbsence:
    """A calendar month's weekdays, as shares of the work. `known` is None where it is not recorded.

    `spread` is the half-width, as a share of `unexpected`, of the uniform range with the fitted variance.
    """

    month: int
    unexpected: float
    spread: float
    known: float | None


@dataclass(frozen=True)
class OpenRates:
    """The `rates` of the garage's `scheduled_runs`, row by row, with its `dispersion` and any `warnings`."""

    rates: tuple[float, ...]
    warnings: tuple[str, ...]
    dispersion: float = 0.0


def monthly_absence(fit: AbsenceFit) -> tuple[MonthlyAbsence, ...]:
    """Rates of absence, for each calendar month in which the history has ten ordinary weekdays or more."""
    past, found = fit.past, []
    months = np.array([date.month for date in past.dates])
    runs = fit._records.calendar.scheduled_runs
    for month in range(1, 13):
        days = _ordinary(past, _MONDAY_TO_FRIDAY) & (months == month)
        if days.sum() < FEWEST_DAYS:
            continue
        hours, rate = past.scheduled_hours[days], _rate(past, days)
        # Days differ by chance, and in what is expected of them.
        variance = (past.unexpected_hours.variance[days] / hours**2).mean()
        variance += (past.unexpected_hours.mean[days] / hours).var()
        spread = min(1.0, math.sqrt(3 * variance) / rate) if rate else 0.0
        known = float(past.known_runs.mean[days].sum() / runs[days].sum()) if past.known_runs else None
        found.append(MonthlyAbsence(month, rate, spread, known))
    return tuple(found)


def open_rates(fit: AbsenceFit, garage: Garage) -> OpenRates:
    """An open rate for each of the garage's periods.

    Each day loses its weekday's forecast share of its hours, at the history's times of day.
    """
    rates, warnings = np.zeros(len(garage.scheduled_runs)), list[str]()
    ahead = fit.outlook(fit.past.dates[-1] + timedelta(1 + n) for n in range(_DAYS_AHEAD))
    for day in days_of(garage):
        weekdays = _DAYS_BY_NAME.get(day_key(day.name))
        if weekdays is None:
            warnings.append(f"{day.name} is not a day of the week, so it takes Monday to Friday's absence.")
        weekdays = weekdays or _MONDAY_TO_FRIDAY
        alike = _ordinary(ahead, weekdays)
        if not alike.any():
            warnings.append(f"The history has no day like {day.name or 'a weekday'}; it takes the average.")
            alike = ahead.scheduled_hours > 0
        rates[list(day.rows)] = np.minimum(_rate(ahead, alike) * _time_of_day(fit, day, weekdays), 1)
        warnings += _about_size(day, float(ahead.scheduled_hours[alike].mean()))
    if fit.profile is None or fit.profile.typed:
        warnings.append("The history has no hourly detail, so each day has one rate throughout.")
    return OpenRates(tuple(rates.tolist()), tuple(warnings), _dispersion(fit, ahead))


def _dispersion(fit: AbsenceFit, ahead: Outlook) -> float:
    """How much more the runs open at one time vary than independent absences would, over their mean squared.

    An absence lasts for hours, so daily totals vary more than Poisson even if absences are independent.
    Their dispersion therefore errs high, and serves only where there is too little hourly detail.
    """
    past, hourly = fit.past, fit.observed.hourly_unexpected
    daily = float(ahead.unexpected_hours.dispersion.mean())
    if fit.profile is None or fit.profile.typed or hourly is None:
        return daily
    shares, totals = fit.profile.shares[past.timetable], fit.observed.unexpected_hours  # days × hours; days
    has_detail = (totals == 0) | fit.timed
    expected = past.unexpected_hours.mean[:, None] * shares
    independent = expected * (1 - past.unexpected_hours.mean / past.scheduled_hours)[:, None]
    beyond_chance = squares = days_used = 0.0
    for weekday in range(len(DAY_NAMES)):
        days = has_detail & _ordinary(past, (weekday,))
        if (count := int(days.sum())) > 1:
            # Each weekday's shape was fitted to these same days, which costs one day's worth of variance.
            variance = ((hourly[days] - expected[days]) ** 2).sum() * count / (count - 1)
            beyond_chance += variance - independent[days].sum()
            squares += (expected[days] ** 2).sum()
            days_used += count
    return (
        max(0.0, float(beyond_chance / squares)) if days_used >= _FEWEST_DETAILED_DAYS and squares else daily
    )


def _ordinary(outlook: Outlook, weekdays: tuple[int, ...]) -> Flags:
    is_weekday = np.isin([date.weekday() for date in outlook.dates], weekdays)
    return np.asarray(is_weekday & ~outlook.holiday & (outlook.scheduled_hours > 0))


def _rate(outlook: Outlook, days: Flags) -> float:
    return float(outlook.unexpected_hours.mean[days].sum() / outlook.scheduled_hours[days].sum())


def _time_of_day(fit: AbsenceFit, day: ServiceDay, weekdays: tuple[int, ...]) -> Floats:
    """Each period's rate as a multiple of the day's: its hour's share of absence over its share of runs."""
    flat = np.ones(len(day.runs))
    if fit.profile is None or fit.profile.typed:
        return flat
    # One weekday's few weeks are too noisy hour by hour, so Monday to Friday share a shape.
    shares = fit.profile.shares[list(_MONDAY_TO_FRIDAY if weekdays[0] < SATURDAY else weekdays)].mean(axis=0)
    absence = np.bincount(np.array(fit.profile.hours) % 24, shares, 24)
    hours = np.arange(day.start, day.end) // 60 % 24  # of each minute
    runs = np.bincount(hours, np.repeat(day.runs, day.period_minutes), 24)
    seen = np.isin(np.arange(24), np.array(fit.profile.hours) % 24) & (runs > 0)
    if not absence[seen].any():
        return flat
    multiple = np.ones(24)
    multiple[seen] = absence[seen] / absence[seen].sum() / (runs[seen] / runs[seen].sum())
    return np.asarray(multiple[hours].reshape(len(flat), -1).mean(axis=1))


def _about_size(day: ServiceDay, in_history: float) -> Iterator[str]:
    hours = day.runs.sum() * day.period_minutes / 60
    if not 1 / _OTHER_GARAGE <= hours / in_history <= _OTHER_GARAGE:
        yield (
            f"{day.name or 'The day'} has {hours:,.0f} scheduled hours, and {in_history:,.0f} in the "
            "history. The rates by hour are sound only if both are the same garage."
        )
