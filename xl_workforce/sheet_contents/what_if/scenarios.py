"""The Scenarios sheet, where they are written and compared."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from xl_workforce.models import rightsizing as model
from xl_workforce.sheet_contents.phrases import count, listed, money
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.cautions import assignments
from xl_workforce.sheet_contents.rightsizing.mapping import class_plan_rows
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.rightsizing.results import CHANGES_APART, COMPONENTS
from xl_workforce.sheet_contents.what_if.changes import CHANGES, TARGETS
from xl_workforce.sheet_contents.what_if.wording import net_students
from xl_workforce.workbook_io.calculation import Calculation
from xl_workforce.workbook_io.declarations import Cells, Column, Input, Result, ResultTable
from xl_workforce.workbook_io.kinds import Money, Month, Whole, Year
from xl_workforce.workbook_io.layout import Chart, Group, Note, Series, Sheet

TODAY, REOPTIMIZED = "Today's plan", "Re-optimized"
_SCENARIO = Column("scenario", "Scenario", width=220)


def _nfi(plan: str) -> str:
    rows = f'(scenario_nfi[scenario]=[@scenario])*(scenario_nfi[plan]="{plan}")'
    return f"SUMPRODUCT({rows}*scenario_nfi[total])"


NFI = ResultTable(
    "scenario_nfi",
    "NFI by component",
    (
        _SCENARIO,
        Column("plan", "Plan"),
        *(Column(name, label, Money(), "$") for name, (label, _) in COMPONENTS.items()),
        Column("total", "Total", Money(), "$", formula="+".join(f"[@{name}]" for name in COMPONENTS)),
    ),
    "All crafts and years. A fall is in brackets.",
)
CASH = ResultTable(
    "scenario_cash",
    "Cash apart",
    (
        _SCENARIO,
        Column("plan", "Plan"),
        *(Column(result.name, result.label, Money(), "$") for result in CHANGES_APART),
        Column("nfi", "NFI", Money(), "$"),
        Column("present_value", "Present value", Money(), "$"),
    ),
    "Spending is money that leaves the agency, and penalties are not cash. The three add up to the NFI.",
)
SUMMARY = ResultTable(
    "scenario_summary",
    "Against the base",
    (
        _SCENARIO,
        Column("nfi", "NFI, today's plan", Money(), "$", formula=_nfi(TODAY)),
        Column("reoptimized_nfi", "NFI, re-optimized", Money(), "$", formula=_nfi(REOPTIMIZED)),
        Column("cost", "Cost, today's plan", Money(), "$"),
        Column("reoptimized_cost", "Cost, re-optimized", Money(), "$"),
        Column("gain", "Saved by re-optimizing", Money(), "$", formula="[@cost]-[@reoptimized_cost]"),
        Column("students", "Students, re-optimized", Whole(signed=True), "against today's plan"),
        Column("optimal_roster", "Optimal roster", Whole(), "in the last year"),
    ),
    "Like with like: today's plan is set against the base with today's plan, and a re-optimized scenario "
    "against the re-optimized base. Every amount counts lost fares and penalties; Cash apart has spending.",
)
CLASSES = ResultTable(
    "scenario_classes",
    "Re-optimized class adjustments",
    (
        _SCENARIO,
        Column("craft", "Craft"),
        Column("month", "Starts", Month()),
        Column("students", "Students", Whole(signed=True)),
    ),
    "More or fewer than planned.",
)
YEARS = ResultTable(
    "scenario_years",
    "By year",
    (
        _SCENARIO,
        Column("year", "Year", Year()),
        Column("nfi", "NFI, today's plan", Money(), "$"),
        Column("reoptimized_nfi", "NFI, re-optimized", Money(), "$"),
        Column("optimal_roster", "Optimal roster", Whole(), "qualified people"),
        Column("by_craft", "Of which", width=200),
    ),
    "The optimal roster is the cheapest to hold through that year, before the cost of training.",
)
INPUT_LIST = ResultTable(
    "scenario_inputs",
    "Inputs to choose from",
    (Column("input", "Input", width=290),),
    "Each is a table and one of its columns.",
    blank_rows=tuple({"input": target.label} for target in TARGETS),
)
ABOUT = Input(
    "scenario_source", "About these scenarios", help="Say where their figures come from.", default=None
)
FINDING = Result(
    "scenario_finding",
    "Finding",
    default="List each scenario's changes below, and click Compare Scenarios.",
)


def cells(given: Sequence[model.Scenario], compared: Sequence[model.Comparison], currency: str) -> Cells:
    """The Scenarios sheet's results. The base comes first in both `given` and `compared`."""
    summary = [
        {
            "scenario": found.name,
            "nfi": found.nfi.total,
            "reoptimized_nfi": found.reoptimized_nfi.total,
            "cost": found.cost,
            "reoptimized_cost": found.reoptimized_cost,
            "gain": found.cost - found.reoptimized_cost,
            "students": net_students(found.reoptimized_classes) - net_students(scenario.added_classes),
            "optimal_roster": _all_crafts(found.years[max(found.years)]),
        }
        for scenario, found in zip(given, compared, strict=True)
    ]
    return {
        FINDING: _finding(compared, given[0].agency.years, currency),
        SUMMARY: summary,
        NFI: [
            {"scenario": found.name, "plan": plan, **asdict(nfi), "total": nfi.total}
            for found in compared[1:]
            for plan, nfi in ((TODAY, found.nfi), (REOPTIMIZED, found.reoptimized_nfi))
        ],
        CASH: [
            {"scenario": found.name, "plan": plan, "nfi": change.total_cost, "present_value": present_value}
            | cash.three_parts(change)
            for found in compared[1:]
            for plan, change, present_value in (
                (TODAY, found.change, found.present_value),
                (REOPTIMIZED, found.reoptimized_change, found.reoptimized_present_value),
            )
        ],
        CLASSES: [
            {"scenario": found.name, **row}
            for found in compared
            for row in class_plan_rows(found.reoptimized_classes)
        ],
        YEARS: [
            {
                "scenario": found.name,
                "year": year,
                "nfi": own.nfi,
                "reoptimized_nfi": own.reoptimized_nfi,
                "optimal_roster": _all_crafts(own),
                "by_craft": ", ".join(f"{craft} {people:,}" for craft, people in own.optimal_roster.items()),
            }
            for found in compared
            for year, own in found.years.items()
        ],
        INPUT_LIST: INPUT_LIST.blank_rows,
    }


def _all_crafts(year: model.ScenarioYear) -> int | None:
    return sum(year.optimal_roster.values()) if year.optimal_roster else None


def in_words(row: Mapping[str, Any], today: str, currency: str) -> str:
    """A row of `SUMMARY`: `“Flu” is a net cost of $9,000 with this plan, and $7,000 if you plan for it`."""
    first, second = row["nfi"], row["reoptimized_nfi"]
    planned_for = cash.gain_or_cost(second, currency)
    if first * second > 0 and min(abs(first), abs(second)) >= 0.5:
        planned_for = money(second, currency)
    surprise = cash.gain_or_cost(first, currency)
    return f"“{row['scenario']}” brings {surprise} {today}, and {planned_for} if you plan for it"


def _finding(compared: Sequence[model.Comparison], years: int, currency: str) -> str:
    """The dearest scenario and the cheapest, and any whose figures are not to be relied on."""
    ordered, said = sorted(compared[1:], key=lambda found: -found.nfi.total), list[str]()
    for found in ordered[:1] + ordered[1:][-1:]:
        when = "" if said else f" over {count(years, 'year')}, with today's plan"
        said.append(
            f"In “{found.name}”{when}, {cash.effects(found.change, currency)}. If you plan for it, there is "
            f"{cash.net(found.reoptimized_change, currency)}."
        )
        if (more := found.reoptimized_change.must_fill) >= years:
            said.append(f"Even then, {assignments(more)} more must-fill assignments stay open.")
    if drifting := [found for found in compared if found.drifts]:
        where = "the base" if drifting[0] is compared[0] else listed(f"“{one.name}”" for one in drifting)
        said.append(
            f"In {where}, later classes as planned leave the roster drifting from need, which distorts these "
            "figures: set Later classes to optimized."
        )
    if lifted := [f"“{found.name}”" for found in compared if not found.keeps_limits]:
        said.append(f"No plan was found that keeps the limits in {listed(lifted)}.")
    if any("ran out of time" in text for found in compared for text in found.warnings):
        said.append("The optimizer ran out of time, so some plans may not be the best.")
    return " ".join(said)


def _example() -> Cells:
    blankable = "Of which blankable"
    scenarios: dict[str, list[tuple[Any, ...]]] = {
        "More unplanned absence": [("Absence by month: Unplanned absence", None, None, "multiply", 1.2)],
        "Training in quiet months": [
            ("Absence by month: Planned absence", None, "Jun, Oct, Nov", "subtract", "1%"),
            ("Absence by month: Planned absence", None, "Jan to Mar", "add", "1%"),
        ],
        "Hours-of-service overtime limit": [("Crafts: Overtime availability", None, None, "multiply", 0.6)],
        "Larger, earlier retirement wave": [
            ("Attrition: Retirements", None, "year 1", "multiply", 2.5),
            ("Attrition: Retirements", None, "year 2 to year 3", "multiply", 0.85),
        ],
        "Proof of payment": [
            ("Assignments: Crew book", None, None, "subtract", blankable),
            (f"Assignments: {blankable}", None, None, "set", 0),
            ("Service plan changes: Crew book", None, None, "subtract", blankable),
            (f"Service plan changes: {blankable}", None, None, "set", 0),
            ("Crafts: Lost revenue", None, None, "set", 0),
            ("Pay and fringe: Other pay", "Train", None, "add", 1_200_000),
        ],
    }
    names = [column.name for column in CHANGES.columns]
    return {
        CHANGES: [
            dict(zip(names, (name, *row), strict=True)) for name, rows in scenarios.items() for row in rows
        ],
        ABOUT: "The questions are those of Schwarcz and Bernstein (2013), and the figures are made up. Proof "
        "of payment drops assistant conductors' assignments, and pays 16 inspectors 75,000 a year each. "
        "Nobody is laid off, and it counts no change in fare evasion.",
    }


SCENARIOS = Calculation(
    "scenarios",
    "Scenarios",
    "Compare Scenarios",
    (*RIGHTSIZING.inputs, CHANGES),
    RIGHTSIZING.checks,
)
SHEET = Sheet(
    "Scenarios",
    Group.RESULTS,
    7,
    "Changes of your own to the inputs, and what each costs under today's plan and re-optimized.",
    (
        SUMMARY,
        Chart(
            "Net financial impact of each scenario",
            SUMMARY,
            "scenario",
            (Series("nfi", "grey", labels=True), Series("reoptimized_nfi", "navy", labels=True)),
            "bar",
            width=1000,
            height=360,
        ),
        CHANGES,
        Note(ABOUT.label, (ABOUT,)),
        CASH,
        NFI,
        YEARS,
        CLASSES,
        INPUT_LIST,
    ),
    calculation=SCENARIOS,
    finding=FINDING,
    example=_example,
)
