"""Small workbooks to put questions to, and to make decks from."""

from dataclasses import replace
from datetime import date

from tests.models.rightsizing.cases import WAGES, agency, craft
from tests.support import example_with, run
from xl_workforce.models import rightsizing as model
from xl_workforce.sheet_contents.rightsizing.mapping import from_agency
from xl_workforce.workbook_io.parts import Part

FORMULA = '=SUM(1,2)&"<b>"'


def small_agency(names=("Train", "Engine"), years=3, start=date(2030, 1, 1)):
    """Short of people, so that the optimizer has something to find."""
    crafts = (
        craft(
            name=name,
            supply=model.Supply(
                starting_roster=100 + 3 * n,
                rest_day_share=0.2,
                attrition=tuple(
                    model.Attrition(year=2030 + y, retirements=2 + y % 2) for y in range(years + 1)
                ),
                planned_classes={date(2030, 7, 1): 4},
            ),
            class_rules=model.ClassRules(training_months=3, largest_class=8, planning_months=7),
            demand=model.Demand(crew_book=60, blankable=20, yard=5, capital=10, capital_spread=0.4),
            wages=replace(WAGES, weekly_yard_pay=1900 + n),
        )
        for n, name in enumerate(names)
    )
    return agency(*crafts, years=years, start_month=start, simulated_days=34)


def small_book(cells=(), **shape):
    """With the example's scenarios, outlooks and ranges."""
    return example_with({**from_agency(small_agency(**shape)), **dict(cells)}, Part.TRAINS)


def solved(*actions, cells=(), **shape):
    book = small_book(cells, **shape)
    for action in actions:
        run(action, book)
    return book
