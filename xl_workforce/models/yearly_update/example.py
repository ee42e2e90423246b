"""Made-up records for the year before a forecast, built to give back its inputs."""

import random
from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

import numpy as np

from xl_workforce.models.rightsizing.inputs import DAYS_A_WEEK, Agency, Array, Craft
from xl_workforce.models.yearly_update import daily, records
from xl_workforce.models.yearly_update.records import Assignment, Day, Eligible, Pay, Records

RETIREMENT = 0.5


def example_records(agency: Agency, craft: Craft) -> Records:
    """Made-up records of one craft, from which `estimate_inputs` gives back its inputs."""
    days = _days(agency, craft)
    return Records(
        crew_book=tuple(_crew_book(craft)),
        daily_records=days,
        payroll=_payroll(craft, days),
        retirements=tuple(_eligible(agency, craft)),
        first_year_retirement=RETIREMENT,
        later_retirement=RETIREMENT,
    )


def _crew_book(craft: Craft) -> Iterator[Assignment]:
    demand, wages = craft.demand, craft.wages
    for share in craft.bases:
        for kind, count, pay in (
            (
                records.ROAD,
                (demand.crew_book - demand.blankable) * share.crew_book,
                wages.weekly_crew_book_pay,
            ),
            (records.BLANKABLE, demand.blankable * share.crew_book, wages.weekly_crew_book_pay),
            (records.YARD, demand.yard * share.yard, wages.weekly_yard_pay),
        ):
            if count:
                yield Assignment(kind=kind, base=share.base, assignments=round(count, 4), weekly_pay=pay)


def _days(agency: Agency, craft: Craft) -> tuple[Day, ...]:
    first, demand = agency.month(-12), craft.demand
    year = (first + timedelta(n) for n in range((agency.start_month - first).days))
    dates = [date for date in year if date.weekday() < DAYS_A_WEEK]
    month = np.array([date.month - 1 for date in dates])
    # `random()` alone gives the same draws in every Python.
    draw = random.Random(craft.name).random
    vacation, sickness, projects = (_even_draws(np.array([draw() for _ in dates]), month) for _ in range(3))

    roster = craft.supply.starting_roster + np.array([(-1 - agency.index(date)) % 3 for date in dates])
    rest_days = _rounded(roster * craft.supply.rest_day_share)
    on_duty = roster - rest_days
    rates = np.array([(rates.planned, rates.unplanned) for rates in craft.absence])[month]
    planned = _rounded_by_month(on_duty * rates[:, 0] * (1 + 0.1 * vacation), month)
    spread = craft.absence[0].unplanned_spread
    unplanned = _scattered(on_duty * rates[:, 1], sickness, month, spread, on_duty)
    # A few assignments a day need half days to show a monthly pattern.
    parts = 1 if demand.capital >= 10 else 2
    usual = demand.capital * np.array([season.capital for season in demand.seasons])[month]
    capital = _scattered(parts * usual, projects, month, demand.capital_spread, np.ones(len(dates))) / parts

    short = np.maximum(np.ceil(demand.crew_book + demand.yard + capital - on_duty + planned + unplanned), 0)
    willing = on_duty * craft.overtime_availability
    overtime, exhausted = short.copy(), short > np.ceil(willing)
    overtime[exhausted] = _rounded(willing[exhausted])
    columns = np.array([roster, rest_days, planned, unplanned, capital, overtime, short - overtime])
    names = ("roster", "rest_days", "planned", "unplanned", "capital", "overtime", "left_open")
    return tuple(
        Day(date=date, **dict(zip(names, counts, strict=True)))
        for date, counts in zip(dates, columns.T.tolist(), strict=True)
    )


def _months(month: Array) -> list[slice]:
    starts = [0, *(np.flatnonzero(np.diff(month)) + 1).tolist(), len(month)]
    return [slice(*ends) for ends in pairwise(starts)]


def _even_draws(noise: Array, month: Array) -> Array:
    """Each month's days spaced evenly over [-1, 1], in the order of `noise`."""
    ranks = [noise[days].argsort().argsort() for days in _months(month)]
    return np.concatenate([(2 * rank + 1) / len(rank) - 1 for rank in ranks])


def _rounded(values: Array) -> Array:
    """Whole numbers with the same total."""
    return np.diff(np.round(values.cumsum()), prepend=0.0)


def _rounded_by_month(values: Array, month: Array) -> Array:
    return np.concatenate([_rounded(values[days]) for days in _months(month)])


def _scattered(mean: Array, draws: Array, month: Array, spread: float, per: Array) -> Array:
    """Whole counts with that spread. Rounding scatters them too, so they start from a narrower one."""

    def miss(counts: Array) -> float:
        months = {n: (counts / per)[days].tolist() for n, days in enumerate(_months(month))}
        return abs(daily.uniform_spread(months) - spread)

    widths = spread * np.linspace(0.7, 1, 25)
    return min((_rounded_by_month(mean * (1 + width * draws), month) for width in widths), key=miss)


def _payroll(craft: Craft, days: tuple[Day, ...]) -> tuple[Pay, ...]:
    demand, wages = craft.demand, craft.wages
    rise = 1 + wages.wage_growth

    def line(kind: str, count: float, base: str | None = None) -> Pay:
        rate = getattr(wages, (records.WEEKLY_PAY | records.OVERTIME_PAY)[kind]) / rise
        daily_rate = rate if kind in records.OVERTIME_PAY else rate / DAYS_A_WEEK
        return Pay(kind=kind, base=base, days=round(count), amount=round(round(count) * daily_rate, 2))

    # Totals in whole hundreds divide among the bases in whole days.
    paid = round(sum(day.roster for day in days), -2)
    yard, capital = (round(len(days) * work, -2) for work in (demand.yard, demand.capital))
    lines = []
    for share in craft.bases:
        other = {"Yard": yard * share.yard, "Capital": capital * share.capital}
        other["Guarantee"] = round(0.005 * paid * share.roster)
        counts = {"Crew book": paid * share.roster - sum(other.values())} | other
        lines += [line(kind, count, share.base) for kind, count in counts.items() if round(count)]
    lines.append(line("Student", 0.05 * paid))
    overtime, work = sum(day.overtime or 0 for day in days), (demand.crew_book, demand.yard, demand.capital)
    lines += [
        line(kind, max(1, overtime * part / sum(work)))
        for kind, part in zip(records.OVERTIME_PAY, work, strict=True)
        if part
    ]
    if wages.other_yearly_pay:
        lines.append(Pay(kind=records.OTHER_PAY, amount=round(wages.other_yearly_pay / rise, 2)))
    weeks = sum(line.days or 0 for line in lines if line.kind in records.WEEKLY_PAY) / DAYS_A_WEEK
    fringe = {
        records.FIXED_FRINGE: weeks * wages.weekly_fixed_fringe / rise,
        records.VARIABLE_FRINGE: sum(line.amount for line in lines) * wages.variable_fringe,
    }
    return (*lines, *(Pay(kind=kind, amount=round(amount, 2)) for kind, amount in fringe.items()))


def _eligible(agency: Agency, craft: Craft) -> Iterator[Eligible]:
    waiting = 0.0
    for year in agency.year_names:
        leaving = sum(row.retirements for row in craft.supply.attrition if row.year == year)
        new = max(leaving / RETIREMENT - waiting, 0)
        waiting = (waiting + new) * (1 - RETIREMENT)
        yield Eligible(year=year, people=new)
