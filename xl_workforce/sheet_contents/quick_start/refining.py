"""Which figures would most repay refining: those whose likely error makes the plan cost most."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from xl_workforce.models import rightsizing as model
from xl_workforce.models.progress import Progress
from xl_workforce.models.rightsizing.planner import Planner
from xl_workforce.models.rightsizing.regret import regret
from xl_workforce.models.time_budget import TimeBudget
from xl_workforce.sheet_contents.quick_start import assumptions
from xl_workforce.sheet_contents.quick_start import inputs as form
from xl_workforce.sheet_contents.quick_start.assumptions import Cell
from xl_workforce.sheet_contents.quick_start.sketch import Sketch
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.sheet_contents.rightsizing.mapping import to_agency
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.declarations import Cells
from xl_workforce.workbook_io.reading import Inputs

_SHOWN = 3
_PEOPLE_IN_THE_MODEL = 120
_SIMULATED_DAYS = 34
_SECONDS = 300  # far more than a craft of that size needs


@dataclass(frozen=True)
class UncertainFigure:
    """A figure of the sketch, `field`, that may be anywhere from `low` to `high`.

    `source` says who would know.
    """

    label: str
    field: str
    low: float
    high: float
    shown_as: str
    source: str
    cell: Cell


@dataclass(frozen=True)
class Stake:
    """The plan costs `amount` more than the best one if an uncertain figure is really `actual`."""

    figure: UncertainFigure
    used: float
    actual: float
    amount: float

    @property
    def in_words(self) -> str:
        used, actual = (format(value, self.figure.shown_as) for value in (self.used, self.actual))
        return f"The plan takes {used}, and it could well be {actual}. {self.figure.source}"


def most_at_stake(sketch: Sketch, given: Inputs, progress: Progress) -> list[Stake]:
    """The three figures whose likely error would cost most.

    Each figure takes four searches, so a large craft is tried as a scale model.
    """
    budget, planner, figures = (
        TimeBudget.of(_SECONDS, progress),
        Planner(),
        list(_uncertain_figures(sketch, given)),
    )
    scale = min(_PEOPLE_IN_THE_MODEL / sketch.roster, 1)
    plan = model.optimize(_scale_model(sketch, scale), time_limit=budget.seconds_left).added_classes
    stakes = []
    for number, figure in enumerate(figures):
        own, used = (
            budget.stage(number, len(figures), "Finding what to refine"),
            getattr(sketch, figure.field),
        )
        ends = []
        for turn, actual in enumerate((figure.low, figure.high)):
            agency = _scale_model(replace(sketch, **{figure.field: actual}), scale)  # type: ignore[arg-type]
            amount = regret(agency, plan, planner, own.stage(turn, 2)) / scale
            ends.append(Stake(figure, used, actual, float(f"{round(amount):.2g}")))
        stakes.append(max(ends, key=lambda stake: stake.amount))
    return sorted(stakes, key=lambda stake: -stake.amount)[:_SHOWN]


def _scale_model(sketch: Sketch, scale: float) -> model.Agency:
    """The craft at `scale` times its size, with absence that swings as the real craft's does.

    No uncertain figure changes its planned classes or their rules.
    """
    small = replace(
        sketch,
        roster=scale * sketch.roster,
        assignments=scale * sketch.assignments,
        leavers=scale * sketch.leavers,
        in_training=round(scale * sketch.in_training),
        planned_students=scale * sketch.planned_students,
    )
    cells: Cells = {
        **dict(small.rows.items()),
        declared.ABSENCE: sketch.rows[declared.ABSENCE],
        declared.START_MONTH: sketch.period.start_month,
        declared.YEARS: sketch.period.years,
        declared.SIMULATED_DAYS: _SIMULATED_DAYS,
        declared.LATER_CLASSES: "optimized",
    }
    return to_agency(Inputs(Draft.of(cells), (*declared.SIMULATION, *declared.ASSUMPTIONS)))


def _uncertain_figures(sketch: Sketch, given: Inputs) -> Iterator[UncertainFigure]:
    """Each figure that may be wrong, and its range.

    The ranges are rules of thumb, and narrower for an optional figure that the user has given.
    """

    def within(field: str, share: float, most: float = float("inf")) -> tuple[str, float, float]:
        value = getattr(sketch, field)
        return field, value * (1 - share), min(value * (1 + share), most)

    yield UncertainFigure(
        "Assignments to fill",
        *within("assignments", 0.02),
        ",.0f" if sketch.assignments >= 50 else ".1f",
        "Scheduling can count them, with extra work and any change of service.",
        Cell(declared.ASSIGNMENTS, "crew_book", form.ASSIGNMENTS),
    )
    yield UncertainFigure(
        "Absence",
        *within("absence", 0.15),
        ".1%",
        "Dispatch can count a whole year's.",
        Cell(declared.ABSENCE, "planned", form.ABSENCE),
    )
    yield UncertainFigure(
        "Leavers",
        *within("leavers", 0.25),
        ",.0f" if sketch.leavers >= 10 else ".1f",
        "HR knows who has left, and who can retire.",
        assumptions.LEAVERS,
    )
    yield UncertainFigure(
        "Weekend service",
        *within("weekend_service", 0.35 if given[form.WEEKEND_SERVICE] is None else 0.05, most=1),
        ".0%",
        "It only sets On rest day, so better still, count those who are off on a weekday.",
        assumptions.REST_DAYS,
    )
    yield UncertainFigure(
        "Overtime to be had",
        *within("overtime_availability", 0.6 if given[form.OVERTIME] is None else 0.2, most=1),
        ".1%",
        "Dispatch knows how many came in on the worst days.",
        assumptions.OVERTIME,
    )
    yield UncertainFigure(
        "Students who qualify",
        *within("graduation_rate", 0.15, most=1),
        ".0%",
        "Training has the last few classes' results.",
        assumptions.GRADUATION,
    )
    yield UncertainFigure(
        "Cost of an open assignment",
        "open_cost",
        sketch.open_cost / 2,
        sketch.open_cost * 2,
        ",.0f",
        "It is a judgement, so agree it with management.",
        assumptions.OPEN_COST,
    )
    yield UncertainFigure(
        "Pay",
        *within("weekly_pay", 0.1),
        ",.0f",
        "Payroll has last year's.",
        Cell(declared.WAGES, "weekly_crew_book_pay", form.WEEKLY_PAY),
    )
