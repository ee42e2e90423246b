"""The rightsizing model for one craft at one crew base, in a month like any other."""

from dataclasses import fields
from datetime import date
from functools import partial

from xl_workforce.errors import InputError, Problem
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.checks import absence_fault
from xl_workforce.workbook_io.kinds import Money, Number, Rate, Whole
from xl_workforce.workbook_io.worksheet_function import Argument, Function

_CRAFT = "Craft"
_COUNT, _PAY = Number(0, 100_000), Money(0, 1e9)

_WORK = (
    Argument("assignments", _COUNT, "Assignments a day, of every kind.", 176),
    Argument("blankable", _COUNT, "How many of those may go unfilled.", 48),
)
_PRESENCE = (
    Argument("rest_day_share", Rate(0, 0.9), "The share of the roster on rest day.", 0.182),
    Argument("planned_absence", Rate(), "The share of the daily roster on planned leave.", 0.13),
    Argument("unplanned_absence", Rate(), "The share of the daily roster off without notice.", 0.09),
    Argument("overtime_availability", Rate(), "The share of the daily roster who will work overtime.", 0.038),
)
_COSTS = (
    Argument("weekly_pay", _PAY, "A week's pay on an assignment.", 1977),
    Argument("overtime_pay", _PAY, "The pay for working one relief day.", 527),
    Argument("fixed_fringe", _PAY, "Fringe for each person, a week.", 344),
    Argument("variable_fringe", Rate(), "Fringe as a share of pay.", 0.339),
)
_SPREAD = Argument(
    "unplanned_spread",
    Rate(decimals=0),
    "A day's unplanned absence is anywhere within this share of its average, either way.",
    default=0.25,
)


def _agency(**given: float) -> model.Agency:
    """An agency of one craft, from a function's arguments.

    Whatever a function does not ask for has no bearing on its answer, and is 0.
    """

    def value(name: str) -> float:
        return given.get(name, 0.0)

    absence = model.Absence(
        planned=value("planned_absence"),
        unplanned=value("unplanned_absence"),
        unplanned_spread=value("unplanned_spread"),
    )
    if fault := absence_fault(absence):
        raise InputError(fault)
    if value("blankable") > value("assignments"):
        text = f"found {value('blankable'):g}; enter no more than the {value('assignments'):g} assignments."
        raise InputError(Problem(text, label="blankable"))
    wages = dict.fromkeys((field.name for field in fields(model.Wages)), 0.0) | {
        "weekly_crew_book_pay": value("weekly_pay"),
        "weekly_guarantee_pay": value("guarantee_pay"),
        "daily_crew_book_overtime_pay": value("overtime_pay"),
        "weekly_fixed_fringe": value("fixed_fringe"),
        "variable_fringe": value("variable_fringe"),
    }
    craft = model.Craft(
        name=_CRAFT,
        supply=model.Supply(starting_roster=value("roster"), rest_day_share=value("rest_day_share")),
        class_rules=model.ClassRules(training_months=1),
        demand=model.Demand(crew_book=value("assignments"), blankable=value("blankable")),
        absence=(absence,) * 12,
        wages=model.Wages(**wages),
        lost_revenue=value("lost_revenue"),
        overtime_availability=value("overtime_availability"),
        must_fill_cost=value("must_fill_cost"),
    )
    return model.Agency(start_month=date(2000, 1, 1), years=1, crafts=(craft,))


def _average_day(line: str, **given: float) -> float:
    return float(getattr(model.forecast(_agency(**given)).crafts[_CRAFT], line).mean())


def _daily(name: str, line: str, what: str, roster: int, gives: float) -> Function:
    return Function(
        name,
        f"{what} on an average day. All the people and work are taken to be at one crew base.",
        (
            Argument("roster", _COUNT, "Qualified people, without students.", roster),
            *_WORK,
            *_PRESENCE,
            _SPREAD,
        ),
        partial(_average_day, line),
        Number(decimals=2),
        gives=gives,
    )


FUNCTIONS = (
    _daily("WF_BLANKS", "blank", "Assignments blanked", 260, 2.43),
    _daily("WF_OVERTIME", "overtime", "People who work their relief day", 260, 7.68),
    _daily("WF_GUARANTEE", "guarantee", "People paid guarantee for want of work", 280, 2.95),
    Function(
        "WF_OPTIMAL_ROSTER",
        "The qualified roster that costs least, leaving training aside. All the people and work are taken to "
        "be at one crew base, so a craft spread over several may need more.",
        (
            *_WORK,
            *_PRESENCE,
            *_COSTS,
            Argument("guarantee_pay", _PAY, "A week's pay for someone who gets no work.", 1458),
            Argument("lost_revenue", _PAY, "Fares lost when one assignment is blanked for a day.", 1500),
            _SPREAD,
            Argument(
                "must_fill_cost",
                _PAY,
                "The cost of leaving open an assignment that cannot be blanked.",
                default=model.Craft.must_fill_cost,
            ),
        ),
        lambda **given: model.optimal_roster(_agency(**given), _CRAFT),
        Whole(),
        gives=266,
    ),
    Function(
        "WF_BREAK_EVEN",
        "The lost revenue a blank above which one more person pays for themselves.",
        (*_PRESENCE, *_COSTS),
        lambda **given: model.break_even_lost_revenue(_agency(assignments=1, **given), _CRAFT),
        Money(),
        gives=927,
    ),
)
