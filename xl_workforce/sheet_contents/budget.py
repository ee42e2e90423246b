"""The Budget sheet: a statement with its lines down the page and the years across, and their accounts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import summed
from xl_workforce.sheet_contents.phrases import count, money
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.inputs import MAX_YEARS
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.workbook_io.declarations import Cells, Column, Result, ResultTable
from xl_workforce.workbook_io.kinds import Money
from xl_workforce.workbook_io.layout import Group, Note, Sheet

ALL_CRAFTS = "All crafts"
_PEOPLE, _ASSIGNMENTS = "people", "assignments"
_CRAFTS_SHOWN_IN_FULL = 3


@dataclass(frozen=True)
class Line:
    """One line of the statement.

    `figure` names an attribute of `BudgetYear`, and a blank `unit` is the currency. A line that
    `is_change` shows the forecast less the baseline. One that is `for_all_crafts` is left out of each
    craft's own part, and where there are many crafts, so is every line but those `in_brief`.
    """

    label: str
    figure: str
    unit: str = ""
    is_change: bool = False
    for_all_crafts: bool = False
    in_brief: bool = False


HEADCOUNT = Line("Headcount", "headcount", _PEOPLE, in_brief=True)
LINES = (
    HEADCOUNT,
    Line("Regular pay", "regular_pay"),
    Line("Overtime pay", "overtime_pay", in_brief=True),
    Line("Guarantee pay", "guarantee_pay"),
    Line("Training", "training"),
    Line("Capital pay", "capital_pay"),
    Line("Fringe", "fringe"),
    Line("Spending", "spending", in_brief=True),
    Line("Of which operating", "operating_spending"),
    Line("Of which capital", "capital_spending", in_brief=True),
    Line("Lost fares", "lost_fares", for_all_crafts=True),
    Line("Penalties, not cash", "penalties", for_all_crafts=True),
    Line("Blanked", "blanked", _ASSIGNMENTS, in_brief=True),
    Line("Capital work delayed", "capital_delayed", _ASSIGNMENTS, in_brief=True),
    Line("Service annulled", "annulled", _ASSIGNMENTS, in_brief=True),
    Line("Change in spending", "spending", is_change=True, in_brief=True),
    Line("Change in lost fares", "lost_fares", is_change=True, for_all_crafts=True),
    Line("Change in penalties", "penalties", is_change=True, for_all_crafts=True),
    Line("Net financial impact", "total_cost", is_change=True, for_all_crafts=True),
)

STATEMENT = ResultTable(
    "budget_statement",
    "By craft and year",
    (
        Column("craft", "Craft", width=110),
        Column("line", "Line", width=160, strong_rows=(HEADCOUNT.label, "Spending", "Net financial impact")),
        Column("unit", "Unit", width=90, decimal_rows=(_PEOPLE, _ASSIGNMENTS)),
        Column("years", "Year", Money(), spread=MAX_YEARS),
        Column("total", "All years", Money()),
        Column("change", "Change from the baseline", Money()),
    ),
    # So that a blank workbook is drawn as wide as most forecasts will make it.
    blank_rows=({"years": dict.fromkeys(f"Year {number}" for number in range(1, 7))},),
)
FINDING = Result("budget_finding", "Finding", default="Click Run Optimizer or Recalculate for the budget.")

BUDGET = Sheet(
    "Budget",
    Group.RESULTS,
    2,
    "Headcount, spending by line and open work, by craft and year, on one page.",
    (
        STATEMENT,
        Note(
            "",
            (
                "Spending is pay, fringe and class costs: money that leaves the agency. Capital is the pay "
                "and overtime for capital work, and operating is the rest, with all fringe. Lost fares are "
                "an estimate for blanked assignments. Penalties are your price for delayed capital work and "
                "annulled service, and are on no budget.",
                "Headcount is at each year's end, with students; under All years it is the last year's. A "
                "change is the forecast less the baseline, and a fall is in brackets. Account codes for the "
                "CSV are on Wages.",
            ),
        ),
    ),
    calculation=RIGHTSIZING,
    finding=FINDING,
    on_one_page=True,
)
SHEETS = (BUDGET,)


def by_year(budgets: Mapping[tuple[str, int], model.BudgetYear]) -> dict[int, model.BudgetYear]:
    """Each year's budget, for all crafts together."""
    years = dict.fromkeys(year for _, year in budgets)
    return {year: summed(own for (_, when), own in budgets.items() if when == year) for year in years}


def cells(current: model.Forecast, before: model.Forecast, currency: str, remarks: Sequence[str]) -> Cells:
    """The Budget sheet's cells. `before` is the baseline's forecast, and `remarks` end the finding."""
    budgets, changes = model.budget(current), model.budget_change(current, before)
    years, crafts = current.agency.year_names, list(dict.fromkeys(craft for craft, _ in changes))
    rows = list(
        _rows(ALL_CRAFTS if crafts[1:] else crafts[0], LINES, by_year(budgets), by_year(changes), currency)
    )
    in_full = len(crafts) <= _CRAFTS_SHOWN_IN_FULL
    lines = [line for line in LINES if line.in_brief or (in_full and not line.for_all_crafts)]
    for craft in crafts if crafts[1:] else ():
        own = {year: budgets.get((craft, year), model.BudgetYear()) for year in years}
        rows += _rows(craft, lines, own, {year: changes[craft, year] for year in years}, currency)
    finding = _finding(by_year(budgets), summed(changes.values()), currency)
    return {STATEMENT: rows, FINDING: " ".join([finding, *remarks])}


def _rows(
    craft: str,
    lines: Sequence[Line],
    budgets: Mapping[int, model.BudgetYear],
    changes: Mapping[int, model.BudgetYear],
    currency: str,
) -> Iterator[dict[str, Any]]:
    def shown_as(line: Line, figure: float) -> float:
        """The figure to write. A count that would show as 0.0 is written as 0."""
        return 0.0 if line.unit and abs(figure) < 0.05 else figure

    def over_all_years(line: Line, years: Mapping[int, model.BudgetYear]) -> float:
        figures = [float(getattr(own, line.figure)) for own in years.values()]
        return shown_as(line, figures[-1] if line is HEADCOUNT else sum(figures))

    for line in lines:
        shown = changes if line.is_change else budgets
        yield {
            "craft": craft,
            "line": line.label,
            "unit": line.unit or currency,
            "years": {str(year): shown_as(line, getattr(own, line.figure)) for year, own in shown.items()},
            "total": over_all_years(line, shown),
            "change": None if line.is_change else over_all_years(line, changes),
        }


def _finding(budgets: Mapping[int, model.BudgetYear], change: model.BudgetYear, currency: str) -> str:
    (year, first), total = next(iter(budgets.items())), summed(budgets.values())
    text = f"Spending on crews is {money(first.spending, currency)} in {year}"
    if len(budgets) > 1:
        text += f", and {money(total.spending, currency)} over {count(len(budgets), 'year')}"
    return f"{text}. Against the baseline, {cash.effects(change, currency)}."
