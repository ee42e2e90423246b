"""A whole craft sketched from the form: its rows for the input sheets, and the assumptions in them."""

import math
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from xl_workforce.models.rightsizing import Agency, ClassRules
from xl_workforce.models.rightsizing.inputs import DAYS_A_WEEK
from xl_workforce.sheet_contents.quick_start import inputs as form
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.workbook_io.declarations import Input, InputTable
from xl_workforce.workbook_io.reading import Inputs

WEEKEND_SERVICE = 0.55  # which gives the 18% on rest day of Schwarcz and Bernstein (2013)
OVERTIME_AVAILABILITY = 0.05
UNPLANNED_SHARE = 0.4  # of absence, as in that paper
LEAST_SPREAD = 0.25
OVERTIME_PREMIUM = 1.5
STUDENT_PAY = 0.7
GRADUATION_RATE = 0.85
_MOST_IN_A_CLASS = 200
_HEADROOM = 1.5  # a class may be this many times the usual one
_GROWTH_A_YEAR = 0.2  # of the roster, that the classes have room for beyond today's plan


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """The form's figures, with its blanks filled in. `period` gives the months of the forecast."""

    craft: str
    roster: float
    assignments: float
    absence: float
    leavers: float
    weekly_pay: float
    fringe: float
    training_months: int
    open_cost: float
    weekend_service: float
    overtime_availability: float
    in_training: int
    planned_students: float
    period: Agency
    graduation_rate: float = GRADUATION_RATE

    @classmethod
    def of(cls, given: Inputs, start_month: date, years: int) -> "Sketch":
        def typed_or(cell: Input, usual: float) -> Any:
            return usual if given[cell] is None else given[cell]

        return cls(
            **{cell.name.removeprefix("quick_"): given[cell] for cell in form.NINE},
            weekend_service=typed_or(form.WEEKEND_SERVICE, WEEKEND_SERVICE),
            overtime_availability=typed_or(form.OVERTIME, OVERTIME_AVAILABILITY),
            in_training=typed_or(form.IN_TRAINING, 0),
            planned_students=typed_or(form.PLANNED_STUDENTS, given[form.LEAVERS] / GRADUATION_RATE),
            period=Agency(start_month=start_month, years=years, crafts=()),
        )

    @property
    def rest_day_share(self) -> float:
        """The share who are off on a weekday.

        Everyone works five days, and the weekend takes its share of them.
        """
        return round(1 - DAYS_A_WEEK / (DAYS_A_WEEK + 2 * self.weekend_service), 3)

    @property
    def unplanned_absence(self) -> float:
        return round(UNPLANNED_SHARE * self.absence, 4)

    @property
    def unplanned_spread(self) -> float:
        """The spread that varies as much as if each person were off by chance. A small craft varies more."""
        expected = self.unplanned_absence * self.roster * (1 - self.rest_day_share)
        if not expected:
            return LEAST_SPREAD
        binomial = math.sqrt(3 * (1 - self.unplanned_absence) / expected)
        return round(min(max(binomial, LEAST_SPREAD), 1), 2)

    @property
    def months_between_classes(self) -> int:
        """Three, unless the largest classes that far apart would hardly carry today's plan."""
        fits = (n for n in (3, 2) if _HEADROOM * self.planned_students * n / 12 <= _MOST_IN_A_CLASS)
        return next(fits, 1)

    @cached_property
    def rows(self) -> dict[InputTable, list[dict[str, Any]]]:
        """The craft's rows, for each table that Quick Start fills in."""
        without_craft: dict[InputTable, list[dict[str, Any]]] = {
            declared.CRAFTS: [
                {
                    "lost_revenue": 0,
                    "must_fill_cost": self.open_cost,
                    "overtime_availability": self.overtime_availability,
                }
            ],
            declared.ROSTERS: [{"starting_roster": self.roster, "rest_day_share": self.rest_day_share}],
            declared.CLASS_RULES: [self._class_rules()],
            declared.ATTRITION: [{"year": year, "other": self.leavers} for year in self.period.year_names],
            declared.PLANNED_CLASSES: self._planned_classes(),
            declared.ADDED_CLASSES: [],
            declared.ASSIGNMENTS: [{"crew_book": self.assignments, "blankable": 0}],
            declared.WAGES: [self._wages()],
            declared.ABSENCE: [
                {
                    "planned": round(self.absence - self.unplanned_absence, 6),
                    "unplanned": self.unplanned_absence,
                    "unplanned_spread": self.unplanned_spread,
                }
            ],
        }
        return {
            table: [{"craft": self.craft, **row} for row in rows] for table, rows in without_craft.items()
        }

    def _class_rules(self) -> dict[str, Any]:
        every = self.months_between_classes
        # These follow today's plan, and not leavers, so that they stay as they are when leavers are doubted.
        usual = min(self.planned_students * every / 12, _MOST_IN_A_CLASS)
        largest = math.ceil(_HEADROOM * usual + _GROWTH_A_YEAR * self.roster * every / 12)
        return {
            "training_months": self.training_months,
            "smallest_class": max(int(usual / 3), 1),
            "largest_class": min(max(largest, ClassRules.largest_class), _MOST_IN_A_CLASS),
            # One more than follow from the calendar, for those who are in training now.
            "classes_at_once": min(math.ceil(self.training_months / every) + bool(self.in_training), 36),
            "graduation_rate": self.graduation_rate,
            "planning_months": ClassRules.planning_months,
            "start_months": tuple(sorted(month.month for month in self.period.months[:12:every])),
        }

    def _planned_classes(self) -> list[dict[str, Any]]:
        classes = []
        if self.in_training:
            began = self.period.month(-math.ceil(self.training_months / 2))
            classes.append({"month": began, "students": self.in_training})
        each = min(self.planned_students * self.months_between_classes / 12, _MOST_IN_A_CLASS)
        for number, month in enumerate(self.period.months[:: self.months_between_classes]):
            # Rounding the running total keeps the fractions of a student.
            if students := int(each * (number + 1) + 0.5) - int(each * number + 0.5):
                classes.append({"month": month, "students": students})
        return classes

    def _wages(self) -> dict[str, Any]:
        return {
            "weekly_crew_book_pay": self.weekly_pay,
            "weekly_guarantee_pay": self.weekly_pay,
            "weekly_student_pay": round(STUDENT_PAY * self.weekly_pay, 2),
            "daily_crew_book_overtime_pay": round(OVERTIME_PREMIUM * self.weekly_pay / DAYS_A_WEEK, 2),
            "weekly_fixed_fringe": 0,
            "variable_fringe": self.fringe,
            "wage_growth": 0,
        }
