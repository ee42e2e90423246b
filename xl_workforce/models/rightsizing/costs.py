"""Every line of the paper's Figure 3 (§2.3), and the forecast that gathers them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from xl_workforce.models.rightsizing import supply
from xl_workforce.models.rightsizing.assignment import Assignment, average_day
from xl_workforce.models.rightsizing.checks import check, class_rule_breaches
from xl_workforce.models.rightsizing.conditions import Conditions, conditions, discount_factors
from xl_workforce.models.rightsizing.days import Days, DayStore
from xl_workforce.models.rightsizing.inputs import DAYS_A_WEEK, Agency, Array, ClassPlan, Craft


def _unknown() -> Array:
    return np.zeros(1)


@dataclass(frozen=True)
class CraftForecast:
    """One craft's lines, each with an entry a month. People and assignments are those of an average day.

    People: `qualified` and `students` are on the payroll. Of the qualified, `rest_days`, `planned_absence`
    and `unplanned_absence` are off. `need` is the qualified roster that would just cover an average day.

    Assignments: `crew_book`, `yard` and `capital` are the work. `overtime` is filled on rest days, `blank`
    and `must_fill` stay open, and `guarantee` counts the people given no work. `must_fill` includes
    `annulled`, and the rest of it is capital work delayed. `blank` includes `widespread`.

    Money, for the month's working `days`: pay is `yard_pay`, `capital_pay`, `operating_overtime_pay`,
    `capital_overtime_pay`, `guarantee_pay`, `student_pay` and `all_other_pay`. `student_pay` includes
    `class_cost`, and `all_other_pay` is net of `pay_step_saving`. Fringe is `fixed_fringe` and
    `variable_fringe`. `blank_cost` is fares lost, and `must_fill_cost` penalties.
    """

    qualified: Array
    students: Array
    need: Array
    rest_days: Array
    planned_absence: Array
    unplanned_absence: Array
    crew_book: Array
    yard: Array
    capital: Array
    blank: Array
    must_fill: Array
    overtime: Array
    guarantee: Array
    yard_pay: Array
    capital_pay: Array
    operating_overtime_pay: Array
    capital_overtime_pay: Array
    guarantee_pay: Array
    student_pay: Array
    all_other_pay: Array
    fixed_fringe: Array
    variable_fringe: Array
    blank_cost: Array
    must_fill_cost: Array
    annulled: Array = field(default_factory=_unknown)
    widespread: Array = field(default_factory=_unknown)
    class_cost: Array = field(default_factory=_unknown)
    pay_step_saving: Array = field(default_factory=_unknown)
    days: Array = field(default_factory=_unknown)

    @property
    def capital_delayed(self) -> Array:
        return self.must_fill - self.annulled

    @property
    def roster(self) -> Array:
        return self.qualified + self.students

    @property
    def daily_roster(self) -> Array:
        return self.qualified - self.rest_days

    @property
    def available(self) -> Array:
        return self.daily_roster - self.planned_absence - self.unplanned_absence

    @property
    def demand(self) -> Array:
        return self.crew_book + self.yard + self.capital

    @property
    def surplus(self) -> Array:
        return self.available - self.demand

    @property
    def overtime_pay(self) -> Array:
        return self.operating_overtime_pay + self.capital_overtime_pay

    @property
    def total_operating_pay(self) -> Array:
        spare = self.operating_overtime_pay + self.guarantee_pay
        return self.yard_pay + spare + self.student_pay + self.all_other_pay

    @property
    def total_capital_pay(self) -> Array:
        return self.capital_pay + self.capital_overtime_pay

    @property
    def total_pay(self) -> Array:
        return self.total_operating_pay + self.total_capital_pay

    @property
    def lost_revenue(self) -> Array:
        """The cost of all work left open: blanked and must-fill."""
        return self.blank_cost + self.must_fill_cost

    @property
    def total_fringe(self) -> Array:
        return self.fixed_fringe + self.variable_fringe

    @property
    def spending(self) -> Array:
        """Money that leaves the agency: pay and fringe, with class costs."""
        return self.total_pay + self.total_fringe

    @property
    def total_cost(self) -> Array:
        return self.total_pay + self.lost_revenue + self.total_fringe


@dataclass(frozen=True)
class Forecast:
    """The `agency`'s staffing and cost, with the lines of each of its `crafts` by name.

    `added_classes` are the adjustments that it was costed with. `warnings` are about doubtful inputs.
    """

    agency: Agency
    crafts: dict[str, CraftForecast]
    warnings: tuple[str, ...]
    added_classes: ClassPlan = field(default_factory=dict)

    @property
    def total_cost(self) -> float:
        return float(sum(craft.total_cost.sum() for craft in self.crafts.values()))

    @property
    def present_cost(self) -> float:
        """Total cost, discounted to the first month."""
        discount = discount_factors(self.agency)
        return float(sum(craft.total_cost @ discount for craft in self.crafts.values()))


def forecast(agency: Agency, added_classes: ClassPlan | None = None) -> Forecast:
    """Expected staffing and cost by craft and month, with `added_classes` on top of the planned ones.

    The classes are costed as they are given. `replan` sizes the later ones first.
    """
    check(agency, added_classes or {})
    return cost_plan(agency, added_classes or {}, DayStore())


def cost_plan(
    agency: Agency, added_classes: ClassPlan, store: DayStore, tick: Callable[[], None] = lambda: None
) -> Forecast:
    """`forecast`, for inputs that have been checked, and with the days that are simulated already."""
    months = np.arange(12 * agency.years)
    crafts, warnings = {}, []
    for craft in agency.crafts:
        added = dict(added_classes.get(craft.name, {}))
        roster = supply.roster(agency, craft, added)
        given = conditions(agency, craft)
        day = Assignment(*Days(given, store).average(months, roster.qualified, tick))
        crafts[craft.name] = cost_lines(given, months, roster.qualified, roster, day)
        warnings += _warnings(agency, craft, added, roster)
    return Forecast(agency, crafts, tuple(warnings), added_classes)


def cost_lines(
    given: Conditions,
    months: NDArray[np.intp],
    qualified: Array,
    classes: supply.Intake | None = None,
    day: Assignment | None = None,
    capital_swing: Array | None = None,
) -> CraftForecast:
    """Cost each pair of a month and a roster. `classes` is by month, and the rest by pair.

    Pass the pairs' `day` to price it without simulating, and its `capital_swing` if it is not an average one.
    """
    craft, wages = given.craft, given.craft.wages
    students, started, forgone = np.zeros((3, len(months)))
    if classes:
        students, started = classes.students[months], classes.classes_started[months]
        forgone = classes.pay_forgone[months]
    day = day or average_day(given, months, qualified)
    crew_book, yard, capital = given.work[:, months]
    capital = capital * (given.capital_swing.mean(axis=1)[months] if capital_swing is None else capital_swing)
    daily_roster = qualified * (1 - craft.supply.rest_day_share)
    paid_weeks = (given.weeks * given.wage_index)[months]
    days = DAYS_A_WEEK * given.weeks[months]

    # Overtime divides among the kinds of work as demand does.
    overtime_days = DAYS_A_WEEK * paid_weeks * day.overtime / np.maximum(crew_book + yard + capital, 1e-9)
    all_other = np.maximum(qualified - yard - capital - day.guarantee, 0.0) - forgone
    other_weekly_pay = wages.other_yearly_pay / given.weeks[:12].sum()
    pay = {
        "yard_pay": paid_weeks * yard * wages.weekly_yard_pay,
        "capital_pay": paid_weeks * capital * wages.weekly_capital_pay,
        "operating_overtime_pay": overtime_days
        * (crew_book * wages.daily_crew_book_overtime_pay + yard * wages.daily_yard_overtime_pay),
        "capital_overtime_pay": overtime_days * capital * wages.daily_capital_overtime_pay,
        "guarantee_pay": paid_weeks * day.guarantee * wages.weekly_guarantee_pay,
        "student_pay": paid_weeks * students * wages.weekly_student_pay,
        "all_other_pay": paid_weeks * (all_other * wages.weekly_crew_book_pay + other_weekly_pay),
    }
    variable_fringe = wages.variable_fringe * np.sum(list(pay.values()), axis=0)
    class_cost = started * craft.class_rules.class_cost
    pay["student_pay"] = pay["student_pay"] + class_cost
    fares_lost = day.blank * craft.lost_revenue
    if craft.widespread_lost_revenue is not None:
        fares_lost = fares_lost + day.widespread * max(craft.widespread_lost_revenue - craft.lost_revenue, 0)
    delay_cost = craft.must_fill_cost if craft.capital_delay_cost is None else craft.capital_delay_cost
    penalties = day.annulled * craft.must_fill_cost + (day.must_fill - day.annulled) * delay_cost
    return CraftForecast(
        qualified=qualified,
        students=students,
        need=given.need[months],
        rest_days=qualified - daily_roster,
        planned_absence=daily_roster * given.planned_absence[months],
        unplanned_absence=daily_roster * given.mean_unplanned_absence[months],
        crew_book=crew_book,
        yard=yard,
        capital=capital,
        blank=day.blank,
        must_fill=day.must_fill,
        overtime=day.overtime,
        guarantee=day.guarantee,
        fixed_fringe=(given.weeks * given.fringe_index)[months]
        * (qualified + students)
        * wages.weekly_fixed_fringe,
        variable_fringe=variable_fringe,
        blank_cost=days * given.fare_index[months] * fares_lost,
        must_fill_cost=days * penalties,
        annulled=day.annulled,
        widespread=day.widespread,
        class_cost=class_cost,
        pay_step_saving=paid_weeks * forgone * wages.weekly_crew_book_pay,
        days=days,
        **pay,
    )


def student_cost(given: Conditions) -> Array:
    """What one student costs in each month, with fringe."""
    wages = given.craft.wages
    pay = given.wage_index * wages.weekly_student_pay * (1 + wages.variable_fringe)
    return given.weeks * (pay + given.fringe_index * wages.weekly_fixed_fringe)


def _warnings(agency: Agency, craft: Craft, added: dict[date, int], roster: supply.Roster) -> list[str]:
    warnings = list(class_rule_breaches(agency, craft, added))
    blankable = [craft.demand.blankable, *(change.blankable for change in craft.demand.service_changes)]
    if craft.lost_revenue and not any(blankable):
        warnings.append(
            f"{craft.name} has no blankable assignments, so its lost revenue is not used: all open work "
            f"costs the must-fill {craft.must_fill_cost:,.0f}."
        )
    if any(added.values()) and not any(craft.supply.planned_classes.values()):
        warnings.append(
            f"{craft.name} has no planned classes, so its adjustments are measured against hiring nobody."
        )
    listed = {leaving.year for leaving in craft.supply.attrition}
    if missing := [str(year) for year in agency.year_names if year not in listed]:
        warnings.append(f"{craft.name} has no attrition for {', '.join(missing)}, so nobody leaves then.")
    # With pay steps, a class that has finished is listed for the sake of its graduates' pay.
    if not craft.pay_steps and (
        finished := [
            f"{month:%b %Y}"
            for month in sorted(craft.supply.planned_classes)
            if agency.index(month) + craft.training_months(month) < 0 and craft.supply.planned_classes[month]
        ]
    ):
        warnings.append(
            f"{craft.name}'s classes of {', '.join(finished)} finished before the forecast starts, "
            "so they are taken to be in the starting roster. If one is still in training, give it its own "
            "training length."
        )
    if (roster.balance < 0).any():
        empty = agency.month(int(np.argmax(roster.balance < 0)))
        warnings.append(f"{craft.name} has nobody left in {empty:%b %Y}: more people leave than there are.")
    return warnings
