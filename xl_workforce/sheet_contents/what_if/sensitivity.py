"""The Sensitivity sheet: Figure 1's curves, and a tornado of cost."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from xl_workforce.errors import Problem
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.sensitivity import VARIABLES, Ranges
from xl_workforce.sheet_contents.phrases import count, listed, money
from xl_workforce.sheet_contents.rightsizing.checks import craft_is_known
from xl_workforce.sheet_contents.rightsizing.inputs import CRAFTS
from xl_workforce.sheet_contents.rightsizing.mapping import chosen_craft, craft_names
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.what_if.wording import in_a_sentence
from xl_workforce.workbook_io.calculation import Calculation
from xl_workforce.workbook_io.cells import Raw
from xl_workforce.workbook_io.declarations import Cells, Column, Input, InputTable, Result, ResultTable
from xl_workforce.workbook_io.kinds import Choice, Money, Number, Rate, Switch, Text, Whole
from xl_workforce.workbook_io.layout import Chart, Form, Group, Series, Sheet
from xl_workforce.workbook_io.reading import Inputs, each_row
from xl_workforce.workbook_io.text_parsing import Convention, fold

LABELS = {
    "lost_revenue": "Lost revenue",
    "capital_assignments": "Capital assignments",
    "overtime_availability": "Overtime availability",
    "must_fill_cost": "Must-fill cost",
    "crew_book_assignments": "Crew book assignments",
    "yard_assignments": "Yard assignments",
    "planned_absence": "Planned absence",
    "unplanned_absence": "Unplanned absence",
    "retirements": "Retirements",
    "other_attrition": "Other attrition",
    "weekly_pay": "Weekly pay",
    "overtime_pay": "Overtime pay",
    "fringe": "Fringe",
}


@dataclass(frozen=True)
class _Variable(Choice):
    """The model's name for an input in code and JSON, and its label in a cell."""

    options: tuple[str, ...] = tuple(LABELS.values())

    def read(self, raw: Raw, convention: Convention) -> str:
        return {fold(name): name for name in LABELS}[fold(super().read(raw, convention))]

    def to_cell(self, value: Any) -> Any:
        return LABELS[value]

    def to_json(self, value: Any) -> Any:
        return value

    def show(self, value: Any) -> str:
        return LABELS[value]


@dataclass(frozen=True)
class _AnyUnit(Number):
    @property
    def number_format(self) -> str:
        return "General"


_AXES = {
    "lost_revenue": (Money(0, 1e9), "$ a blank", "twice today's"),
    "capital_assignments": (Number(0, 100_000), "a day", "twice today's"),
    "overtime_availability": (Rate(), "of the roster", "10%, or more if today's is near that"),
}
_CRAFT = Column("craft", "Craft")
_INDEX = Column("index", "Index", Number(), "today = 100")

RANGES = InputTable(
    "sensitivity.ranges",
    "Ranges of the curves",
    (
        Column("craft", "Craft", Text("crafts[craft]"), help="Blank for all crafts.", default=None),
        *(
            Column(f"{name}_{end}", f"{LABELS[name]} {end}", kind, unit, help, default=None)
            for name, (kind, unit, usual) in _AXES.items()
            for end, help in (("from", "Blank for 0."), ("to", f"Blank for {usual}."))
        ),
    ),
    "A row with no craft is for all of them. Left blank, a curve runs from 0 to twice today's value, or for "
    "overtime to 10%.",
    key=("craft",),
)
SWINGS = InputTable(
    "sensitivity.swings",
    "Swings for the tornado",
    (
        Column("input", "Input", _Variable(), help="It moves in every craft and month.", width=160),
        Column("down", "Lower by", Rate(decimals=0), help="A share of today's value: 10% of 8% is 0.8%."),
        Column("up", "Higher by", Rate(0, 5, 0), help="A share of today's value."),
    ),
    "How far off each input could be, as a share of itself. Replace these starting guesses with your own.",
    key=("input",),
    blank_rows=tuple(
        {"input": name, "down": share, "up": share}
        for name, share in {
            "lost_revenue": 0.33,
            "overtime_availability": 0.3,
            "crew_book_assignments": 0.02,
            "capital_assignments": 0.2,
            "planned_absence": 0.1,
            "unplanned_absence": 0.2,
            "retirements": 0.25,
            "weekly_pay": 0.02,
            "overtime_pay": 0.1,
            "fringe": 0.05,
        }.items()
    ),
)
STEPS = Input(
    "sensitivity.steps", "Steps in each curve", Whole(2, 40), help="Today's value is added.", default=10
)
CHART_CRAFT = Input(
    "sensitivity.chart_craft",
    "Craft in the charts",
    Text("crafts[craft]"),
    help="Blank for the one with most blankable work. The last table below has every craft.",
    default=None,
)

POINTS = ResultTable(
    "sensitivity.sensitivity",
    "Every curve",
    (
        _CRAFT,
        Column("variable", "Variable", _Variable(), width=160),
        Column("value", "Value", _AnyUnit()),
        Column("roster", "Optimal roster", Whole(), "people"),
        _INDEX,
        Column("is_today", "Today", Switch()),
    ),
    "The qualified roster of least cost in the last year, before the cost of training.",
)
CURVES = {
    name: ResultTable(
        f"sensitivity.{name}_curve",
        "As charted",
        (Column("value", LABELS[name], kind, unit), _INDEX),
    )
    for name, (kind, unit, _) in _AXES.items()
}
TORNADO = ResultTable(
    "sensitivity.tornado",
    "Change in total cost",
    (
        Column("input", "Input", _Variable(), width=160),
        Column("down", "Lower by", Rate(decimals=0)),
        Column("up", "Higher by", Rate(0, 5, 0)),
        Column("cost_if_lower", "If lower", Money(), "$"),
        Column("cost_if_higher", "If higher", Money(), "$"),
        Column("saving", "Saving", Money(), "$", formula="MIN([@cost_if_lower],[@cost_if_higher],0)"),
        Column("extra_cost", "Extra cost", Money(), "$", formula="MAX([@cost_if_lower],[@cost_if_higher],0)"),
    ),
    "All crafts and years, with today's classes held as they are. A fall is in brackets. Total cost "
    "counts lost fares and penalties, so no figure here is a change in the budget.",
)
FINDING = Result(
    "sensitivity.finding", "Finding", default="Click Run Sensitivity to see which inputs move the answer."
)


def to_ranges(inputs: Inputs) -> Ranges:
    return {(craft, variable): (ends[0][0], ends[1][0]) for craft, variable, ends in _typed_ends(inputs)}


def to_swings(inputs: Inputs) -> dict[str, tuple[float, float]]:
    return {row["input"]: (row["down"], row["up"]) for row in inputs[SWINGS]}


def cells(
    inputs: Inputs, agency: model.Agency, points: Sequence[model.CurvePoint], swings: Sequence[model.Swing]
) -> Cells:
    craft = chosen_craft(inputs, CHART_CRAFT) or max(agency.crafts, key=lambda c: c.demand.blankable).name
    shown = [point for point in points if point.craft == craft]
    finding = f"{curves_in_words(shown)} over the range charted."
    if agency.craft(craft).demand.blankable:
        finding += f" {break_even_in_words(agency, craft, inputs.currency)}"
    if swings:
        finding += f" {tornado_in_words(swings, agency.years, inputs.currency)}."
    return {
        FINDING: " ".join([finding, *skipped(points)]),
        POINTS: list(map(asdict, points)),
        **{table: [asdict(p) for p in shown if p.variable == name] for name, table in CURVES.items()},
        TORNADO: [
            asdict(swing) | {"saving": swing.saving, "extra_cost": swing.extra_cost} for swing in swings
        ],
    }


def skipped(points: Sequence[model.CurvePoint]) -> list[str]:
    """A sentence that names the curves that there was no time for, if there are any."""
    sizes = Counter(f"{point.craft}'s {in_a_sentence(LABELS[point.variable])}" for point in points)
    names = listed(name for name, size in sizes.items() if size == 1)
    return [f"There was no time left to vary {names}; raise the time limit on Key Inputs."] if names else []


def curves_in_words(points: Sequence[model.CurvePoint]) -> str:
    """What one craft's curves show, in a sentence."""
    craft, today = next((point.craft, point.roster) for point in points if point.is_today)
    rosters = {name: [point.roster for point in points if point.variable == name] for name in VARIABLES}
    name = max(VARIABLES, key=lambda name: max(rosters[name]) - min(rosters[name]))
    low, high = min(rosters[name]), max(rosters[name])
    if low == high:
        return f"{craft}: the optimal roster stays at {today:,} as each input moves"
    return (
        f"{craft}: the optimal roster of {today:,} moves most with {in_a_sentence(LABELS[name])}, "
        f"{low:,} to {high:,}"
    )


def break_even_in_words(agency: model.Agency, craft: str, currency: str) -> str:
    """Where the curve's cliff is, and why the optimizer's may be elsewhere."""
    even, trained = (
        model.break_even_lost_revenue(agency, craft),
        model.break_even_with_training(agency, craft),
    )
    if not math.isfinite(even):
        return "Nobody is at work to fill a blank."
    text = f"Below {money(even, currency)} a blank, blanking is cheaper than employing"
    if not math.isfinite(trained):
        return (
            f"{text}; the optimizer hires fewer than the curve, as late classes cannot repay their training."
        )
    if trained >= even + 0.5:
        needed = money(trained, currency)
        return f"{text}; the optimizer must also repay training, so it hires fewer below {needed}."
    return f"{text}."


def tornado_in_words(swings: Sequence[model.Swing], years: int, currency: str) -> str:
    widest = swings[0]
    span = widest.extra_cost - widest.saving
    if span < 0.5:
        return "None of the inputs tested moves total cost"
    return (
        f"Cost swings most with {in_a_sentence(LABELS[widest.input])}: by {money(span, currency)} "
        f"over {count(years, 'year')}, counting fares and penalties"
    )


def _typed_ends(inputs: Inputs) -> Iterator[tuple[str, str, list[tuple[float | None, int | None]]]]:
    """Each curve's two ends, with the row that gives each: the craft's own, or else that for all crafts."""
    rows = {(row["craft"] or "").casefold(): row for row in inputs[RANGES]}
    for key, craft in craft_names(inputs).items():
        mine = [rows[name] for name in (key, "") if name in rows]
        for variable in VARIABLES:
            yield (
                craft,
                variable,
                [
                    next(((row[end], row.index) for row in mine if row[end] is not None), (None, None))
                    for end in (f"{variable}_from", f"{variable}_to")
                ],
            )


def _ranges_rise(inputs: Inputs) -> Iterator[Problem]:
    for _, variable, ((low, _), (high, row)) in _typed_ends(inputs):
        if high is not None and high <= (low or 0):
            shown = _AXES[variable][0].limit
            text = f"found {shown(high)}; enter more than the start of the range, {shown(low or 0)}."
            yield Problem(text, RANGES.id, row, f"{variable}_to")


def _chart_craft_is_known(inputs: Inputs) -> list[Problem]:
    if inputs[CRAFTS]:
        chosen_craft(inputs, CHART_CRAFT)
    return []


SENSITIVITY = Calculation(
    "sensitivity",
    "Sensitivity",
    "Run Sensitivity",
    (*RIGHTSIZING.inputs, RANGES, SWINGS, STEPS, CHART_CRAFT),
    (
        *RIGHTSIZING.checks,
        each_row(RANGES, lambda inputs, row: craft_is_known(inputs, row) if row["craft"] else ()),
        _ranges_rise,
        _chart_craft_is_known,
    ),
)
AXIS_TITLES = {
    "lost_revenue": "Lost revenue for a blanked assignment",
    "capital_assignments": "Capital assignments a day",
    "overtime_availability": "Share of the daily roster who will work overtime",
}
SHEET = Sheet(
    "Sensitivity",
    Group.RESULTS,
    6,
    "How the optimal roster and total cost move with the main inputs.",
    (
        tuple(
            Chart(
                f"Roster by {in_a_sentence(LABELS[name])}",
                table,
                "value",
                (Series("index", "navy", markers=True),),
                "scatter",
                from_zero=False,
                x_title=AXIS_TITLES[name],
                y_title="Optimal roster, today = 100",
                y_format="0",
                width=380,
                height=280,
            )
            for name, table in CURVES.items()
        ),
        (
            TORNADO,
            Chart(
                "What moves total cost",
                TORNADO,
                "input",
                (
                    Series("saving", "teal", name="Cost falls"),
                    Series("extra_cost", "orange", name="Cost rises"),
                ),
                "bar",
                stacked=True,
                y_format='#,##0.0,,"M";(#,##0.0,,"M");0',
                width=440,
                height=320,
            ),
        ),
        RANGES,
        Form("Options", (CHART_CRAFT, STEPS)),
        SWINGS,
        (POINTS, *CURVES.values()),
    ),
    calculation=SENSITIVITY,
    finding=FINDING,
    example=lambda: {
        RANGES: [
            {
                "lost_revenue_from": 500,
                "lost_revenue_to": 3000,
                "overtime_availability_from": 0,
                "overtime_availability_to": 0.1,
            }
        ]
    },
)
