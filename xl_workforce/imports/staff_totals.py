"""A staff list's people added up: by base, by year, and by when they can retire."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from xl_workforce.imports.long_columns import Dates

YEARS_OF_LEAVERS = 5
YEARS_OF_ELIGIBILITY = 15
FEWEST_RETIREMENTS = 10
_MOST_SUMMARY_ROWS = 10_000
_FEW_LEAVERS = 20
_DAYS_A_YEAR = 365.25
_A_DAY = np.timedelta64(1, "D")
_NEVER = np.datetime64("2999-01-01")


@dataclass(frozen=True)
class RetirementRule:
    """Someone can retire at `age` with `service` years, or at any age with `service_at_any_age`."""

    age: int
    service: int
    service_at_any_age: int | None = None

    def __str__(self) -> str:
        either = f", or at any age with {self.service_at_any_age}" if self.service_at_any_age else ""
        return f"at {self.age} with {self.service} years of service{either}"


class StaffTotals:
    """`staff` has craft, base, hired, left, weekly_pay and overtime_pay, and may have born.

    Someone is at work on `day` if hired by then and not yet separated. A year begins in `first_month`, and is
    named for the calendar year in which it ends.
    """

    def __init__(self, staff: pd.DataFrame, rule: RetirementRule, day: date, first_month: int) -> None:
        self.staff, self.day, self.first_month = staff, np.datetime64(day), first_month
        self.notes: list[str] = []
        self.hired, left = (staff[name].to_numpy().astype("datetime64[D]") for name in ("hired", "left"))
        self.left = np.where(np.isnat(left), _NEVER, left)
        self.at_work = (self.hired <= self.day) & (self.day < self.left)
        self.eligible_from = self._eligible_from(rule)
        self.since = self._leavers_listed_since()

    def by_base(self) -> list[dict[str, Any]]:
        """People at work, their average pay, and the yearly leavers. The largest craft comes first."""
        staff = self.staff
        figures = {
            "people": self.at_work,
            "weekly_pay": staff["weekly_pay"].where(self.at_work),
            "overtime_pay": staff["overtime_pay"].where(self.at_work),
        }
        if self.since is not None:
            years = (self.day - self.since).astype(float) / _DAYS_A_YEAR
            figures["average_people"] = self._years_at_work(self.hired) / years
            figures["leavers"] = self._leaving / years
            if self.eligible_from is not None:
                figures["retiring"] = (self._leaving & (self.eligible_from <= self.left)) / years
        groups = pd.DataFrame(figures, index=staff.index).groupby(
            [staff["craft"], staff["base"]], observed=True
        )
        totals = groups.agg({name: "mean" if name.endswith("pay") else "sum" for name in figures})
        totals = totals[totals.drop(columns=["weekly_pay", "overtime_pay"]).any(axis=1)]
        size_of_craft = totals["people"].groupby("craft", observed=True).transform("sum").to_numpy()
        return _records(totals.iloc[np.argsort(-size_of_craft, kind="stable")].round(2).reset_index())

    def by_year(self, crafts: Collection[str]) -> list[dict[str, Any]]:
        """Hires and leavers in each year from a craft's first hire, and the headcount at the year's end.

        Job titles that are not among `crafts` lose their early years, if there would be too many rows.
        """
        craft, has_left = self.staff["craft"].cat, self.left < _NEVER
        hired, left = self._year(self.hired), self._year(self.left[has_left])
        years = np.arange(hired.min(), max(hired.max(), left.max(initial=0), self._year(self.day)) + 1)

        def table(codes: np.ndarray, when: np.ndarray) -> np.ndarray:  # crafts × years
            cells = codes.astype(np.int64) * len(years) + when - years[0]
            return np.bincount(cells, minlength=len(craft.categories) * len(years)).reshape(-1, len(years))

        hires, leavers = table(craft.codes.to_numpy(), hired), table(craft.codes.to_numpy()[has_left], left)
        headcount, shown = (hires - leavers).cumsum(axis=1), hires.cumsum(axis=1) > 0
        if shown.sum() > _MOST_SUMMARY_ROWS:
            first = max(0, len(years) - max(1, _MOST_SUMMARY_ROWS // len(hires)))
            shown[~craft.categories.isin(crafts), :first] = False
            self.notes.append(f"Job titles with no craft are summed up only from {years[first]} on.")
        row, column = np.nonzero(shown)
        figures = {"headcount": headcount[shown], "hires": hires[shown], "leavers": leavers[shown]}
        return _records(pd.DataFrame({"craft": craft.categories[row], "year": years[column], **figures}))

    def eligible(self) -> list[dict[str, Any]] | None:
        """Those at work by the year in which they can first retire. All earlier years are as one."""
        if self.eligible_from is None:
            return None
        this_year = int(self._year(self.day))
        last = this_year + 1 + YEARS_OF_ELIGIBILITY
        year = np.maximum(self._year(self.eligible_from), this_year - 1)
        listed = self.at_work & (year <= last)
        counts = self.staff[listed].groupby(["craft", year[listed]], observed=True).size().to_dict()
        # A row for the last year says that nobody is eligible in the years before it that have none.
        for craft in self.staff["craft"][self.at_work].unique():
            counts.setdefault((craft, last), 0)
        return [
            {"craft": craft or None, "year": year, "people": n} for (craft, year), n in sorted(counts.items())
        ]

    def retirement_rate(self) -> float | None:
        """The share of those who are eligible that leaves within a year."""
        if self.eligible_from is None or self.since is None:
            return None
        retired = int((self._leaving & (self.eligible_from <= self.left)).sum())
        years = float(self._years_at_work(np.maximum(self.eligible_from, self.hired)).sum())
        if retired < FEWEST_RETIREMENTS:
            return None
        return round(1 - math.exp(-retired / years), 2) if years else 1.0

    @property
    def _leaving(self) -> np.ndarray:
        return np.asarray((self.since < self.left) & (self.left <= self.day))

    def _years_at_work(self, start: Dates) -> np.ndarray:
        """Each person's time at work from `start`, within the years whose leavers are counted."""
        assert self.since is not None
        days = np.minimum(self.left, self.day) - np.maximum(start, self.since)
        return np.asarray(np.maximum(days.astype(float), 0) / _DAYS_A_YEAR)

    def _leavers_listed_since(self) -> np.datetime64 | None:
        """HR keeps leavers for only so long. Earlier years would look as if nobody had left."""
        past = self.left[self.left <= self.day]
        if not len(past):
            self.notes.append("The list has no leavers, so it gives no attrition.")
            return None
        since: np.datetime64 = past.min().astype("datetime64[M]").astype("datetime64[D]") - _A_DAY
        if len(past) < _FEW_LEAVERS:
            since = min(since, self.day - 365 * _A_DAY)
            self.notes.append(f"Attrition is a rough figure, as the list has few leavers: {len(past)}.")
        return max(since, self.day - round(YEARS_OF_LEAVERS * _DAYS_A_YEAR) * _A_DAY)

    def _eligible_from(self, rule: RetirementRule) -> Dates | None:
        if "born" not in self.staff or self.staff["born"].isna().all():
            self.notes.append("The list has no birth dates, so it does not say who can retire.")
            return None
        born = self.staff["born"].to_numpy().astype("datetime64[D]")
        if unknown := int((np.isnat(born) & self.at_work).sum()):
            self.notes.append(
                f"For {unknown:,} at work the birth date is missing or unlikely, so only service counts."
            )
        by_age = np.maximum(_years_after(born, rule.age), _years_after(self.hired, rule.service))
        by_service = _years_after(self.hired, rule.service_at_any_age) if rule.service_at_any_age else _NEVER
        return np.asarray(np.fmin(by_age, by_service))

    def _year(self, days: Any) -> np.ndarray:
        months = days.astype("datetime64[M]").astype(np.int64) + (13 - self.first_month) % 12
        return np.asarray(1970 + months // 12)


def _years_after(days: Dates, years: int) -> Dates:
    months = days.astype("datetime64[M]")
    return np.asarray((months + np.timedelta64(12 * years, "M")).astype("datetime64[D]") + (days - months))


def _records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows of plain values, with None for a blank."""
    return [
        {name: None if value == "" or pd.isna(value) else value for name, value in row.items()}
        for row in frame.to_dict("records")
    ]
