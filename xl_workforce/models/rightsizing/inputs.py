"""What the model is given (§1.2, §2.1). A month is the date of its first day, and a rate is a fraction."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

ClassPlan: TypeAlias = Mapping[str, Mapping[date, int]]
"""Students added to the planned classes, by craft and starting month. A negative number is a cut."""

Limited: TypeAlias = Literal["spending", "headcount", "overtime_pay", "blanked", "must_fill"]
LIMITED: tuple[Limited, ...] = get_args(Limited)

DAYS_A_WEEK = 5
KINDS_OF_WORK = ("crew_book", "yard", "capital")


@dataclass(frozen=True, kw_only=True)
class Attrition:
    """People who leave in `year`: evenly through it, or all at the start of its calendar `month`.

    `retirements` counts those who retire, and `other` those who leave for any other cause.
    """

    year: int
    retirements: float = 0.0
    other: float = 0.0
    month: int | None = None


@dataclass(frozen=True, kw_only=True)
class Supply:
    """A craft's people: those it has, those who will leave, and the classes that are planned.

    `starting_roster` counts qualified people, of whom `rest_day_share` are off on a weekday. `attrition`
    lists the leavers. `planned_classes` gives students by starting month; classes that began before the start
    are in training.

    The optimizer leaves the months in `locked_classes` as they are planned, with or without a class.
    `class_lengths` gives a class its own months of training, in place of the class rules'.
    """

    starting_roster: float
    rest_day_share: float
    attrition: tuple[Attrition, ...] = ()
    planned_classes: Mapping[date, int] = field(default_factory=dict)
    locked_classes: frozenset[date] = frozenset()
    class_lengths: Mapping[date, int] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ClassRules:
    """What classes a craft can hold.

    A class lasts `training_months`, has from `smallest_class` to `largest_class` students, and the share
    `graduation_rate` of them qualify. No more than `classes_at_once` run together. One may start in
    `start_months` (1 is January) during the first `planning_months`. `class_cost` is paid when a class
    starts, whatever its size.
    """

    training_months: int
    smallest_class: int = 1
    largest_class: int = 14
    classes_at_once: int = 2
    graduation_rate: float = 1.0
    start_months: tuple[int, ...] = (1, 4, 7, 10)
    planning_months: int = 24
    class_cost: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Season:
    """One calendar month's `crew_book`, `yard` and `capital` assignments, as multiples of the usual."""

    crew_book: float = 1.0
    yard: float = 1.0
    capital: float = 1.0


@dataclass(frozen=True, kw_only=True)
class ServiceChange:
    """Daily assignments added from `month` on, at one `base` or spread over all of them.

    `crew_book`, `blankable`, `yard` and `capital` are as in `Demand`. A negative number drops assignments.
    """

    month: date
    crew_book: float = 0.0
    blankable: float = 0.0
    yard: float = 0.0
    capital: float = 0.0
    base: str | None = None


@dataclass(frozen=True, kw_only=True)
class Demand:
    """A craft's assignments a day: `crew_book` in passenger service, `yard` work and `capital` work.

    `blankable` is the part of `crew_book` that may go unfilled. A day's capital work is uniform within
    `capital_spread` (a share of its mean) either side of the mean. `seasons` has twelve entries, from
    January, and `service_changes` add or drop assignments from their months on.
    """

    crew_book: float
    blankable: float = 0.0
    yard: float = 0.0
    capital: float = 0.0
    capital_spread: float = 0.0
    seasons: tuple[Season, ...] = (Season(),) * 12
    service_changes: tuple[ServiceChange, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Absence:
    """One calendar month's `planned` and `unplanned` absence, as shares of the daily roster.

    A day's unplanned absence is uniform within `unplanned_spread` (a share of it) either side of `unplanned`.
    """

    planned: float
    unplanned: float
    unplanned_spread: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Wages:
    """Pay in the first year. `wage_growth` raises all of it, and fixed fringe, in each later year.

    A person's pay for a week is `weekly_crew_book_pay`, `weekly_yard_pay` or `weekly_capital_pay` by kind of
    work, `weekly_guarantee_pay` with no work, and `weekly_student_pay` in training. A rest day worked pays
    `daily_crew_book_overtime_pay`, `daily_yard_overtime_pay` or `daily_capital_overtime_pay`.

    `weekly_fixed_fringe` is for each person, and `variable_fringe` is a share of all pay. `other_yearly_pay`
    is for the whole craft, whatever its size.
    """

    weekly_crew_book_pay: float
    weekly_yard_pay: float
    weekly_capital_pay: float
    weekly_guarantee_pay: float
    weekly_student_pay: float
    daily_crew_book_overtime_pay: float
    daily_yard_overtime_pay: float
    daily_capital_overtime_pay: float
    weekly_fixed_fringe: float
    variable_fringe: float
    wage_growth: float = 0.0
    other_yearly_pay: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Raise:
    """All pay, but not fixed fringe, is higher by the share `rise` from `month` on."""

    month: date
    rise: float


@dataclass(frozen=True, kw_only=True)
class PayStep:
    """From `months_qualified` until the next step, a graduate earns `share` of crew book pay."""

    months_qualified: int
    share: float


@dataclass(frozen=True, kw_only=True)
class BaseShare:
    """A crew base's shares of its craft's people and of each kind of work, before changes at one base.

    `roster` is the share of people at `base`. `crew_book`, `yard` and `capital` are its shares of work.
    """

    base: str
    roster: float
    crew_book: float
    yard: float
    capital: float


@dataclass(frozen=True, kw_only=True)
class Craft:
    """People who can work each other's assignments, such as conductors, under one `name`.

    `supply`, `class_rules`, `demand` and `wages` describe the whole craft, and `bases` shares it out.
    `raises` and `pay_steps` change its pay over time. `absence` has twelve entries, from January.
    `overtime_availability` is the share of the daily roster who will work a rest day.

    `lost_revenue` and `must_fill_cost` are for one open assignment on one day. `timing_loss` is the
    assignments a day that stay open because the people who are free are free at the wrong time (§2.5). Each
    blank beyond `widespread_from` in a day loses `widespread_lost_revenue` instead (§1.3). A capital job left
    open costs `capital_delay_cost`, or if that is None, as much as an annulled train.
    """

    name: str
    supply: Supply
    class_rules: ClassRules
    demand: Demand
    absence: tuple[Absence, ...]
    wages: Wages
    lost_revenue: float
    overtime_availability: float
    must_fill_cost: float = 7500.0
    timing_loss: float = 0.0
    bases: tuple[BaseShare, ...] = (BaseShare(base="All", roster=1, crew_book=1, yard=1, capital=1),)
    widespread_from: float | None = None
    widespread_lost_revenue: float | None = None
    capital_delay_cost: float | None = None
    raises: tuple[Raise, ...] = ()
    pay_steps: tuple[PayStep, ...] = ()

    def training_months(self, month: date) -> int:
        """The length of the class that starts in `month`."""
        return self.supply.class_lengths.get(month, self.class_rules.training_months)


@dataclass(frozen=True, kw_only=True)
class Limit:
    """The most that `measure` may be in `year` (None: each year), for `craft` (None: all together)."""

    measure: Limited
    most: float
    craft: str | None = None
    year: int | None = None


@dataclass(frozen=True, kw_only=True)
class Agency:
    """All that the model is given: the `crafts`, forecast for so many `years`.

    A year runs twelve months from `start_month`, and is named for the calendar year in which it ends.
    `calling_order` lists, for each base, the bases that it calls for people, first to last. `pay_weeks` has
    twelve entries, from January. Each month is averaged over `simulated_days`, drawn from `seed`.

    `later_classes` says whether the optimizer also sizes the classes after the planning period. It changes
    none that starts before `earliest_change`, keeps `limits`, and discounts costs by `discount_rate` a year.
    `absence_model` says whether all bases share a day's rate of absence, or each person is off by chance.
    `fare_growth` raises lost revenue in each year after the first.
    """

    start_month: date
    years: int
    crafts: tuple[Craft, ...]
    calling_order: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    pay_weeks: tuple[float, ...] = (4, 4, 4, 5, 4, 4, 5, 4, 5, 4, 4, 5)
    seed: int = 1
    simulated_days: int = 233
    later_classes: Literal["planned", "optimized"] = "planned"
    earliest_change: date | None = None
    absence_model: Literal["shared", "by_person"] = "shared"
    fare_growth: float = 0.0
    discount_rate: float = 0.0
    limits: tuple[Limit, ...] = ()

    @cached_property
    def months(self) -> tuple[date, ...]:
        return tuple(self.month(index) for index in range(12 * self.years))

    @property
    def year_names(self) -> range:
        first = self.month(11).year
        return range(first, first + self.years)

    def month(self, index: int) -> date:
        year, month = divmod(self.start_month.year * 12 + self.start_month.month - 1 + index, 12)
        return date(year, month + 1, 1)

    def index(self, month: date) -> int:
        """Months since the start: negative before it."""
        return (month.year - self.start_month.year) * 12 + month.month - self.start_month.month

    def craft(self, name: str) -> Craft:
        return {craft.name: craft for craft in self.crafts}[name]


def same_plan(first: ClassPlan, second: ClassPlan) -> bool:
    def changes(plan: ClassPlan) -> Mapping[tuple[str, date], int]:
        return {(craft, month): n for craft, added in plan.items() for month, n in added.items() if n}

    return changes(first) == changes(second)
