"""The Trade-off sheet: spending against open work, for the plans that management can choose between."""

from collections.abc import Sequence
from typing import Any

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.drift import drifts
from xl_workforce.models.rightsizing.trade_offs import FEWEST_PLANS
from xl_workforce.sheet_contents.phrases import count, money
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.cautions import assignments, drift_cautions
from xl_workforce.sheet_contents.rightsizing.mapping import class_plan_rows
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.what_if.wording import net_students
from xl_workforce.workbook_io.calculation import Calculation
from xl_workforce.workbook_io.declarations import Cells, Column, Input, Result, ResultTable
from xl_workforce.workbook_io.kinds import Money, Month, Number, Whole
from xl_workforce.workbook_io.layout import Chart, Form, Group, Series, Sheet

TODAY, OPTIMUM = "Today's plan", "Optimum"
_PLAN = Column("plan", "Plan", Whole())

PLAN_TO_ADOPT = Input(
    "trade_off.plan",
    "Plan to adopt",
    Whole(1, 99),
    help="Its number in the table. Adopt Plan then makes it the class adjustments on Main Calculation.",
    default=None,
)
PLANS = ResultTable(
    "trade_off",
    "The plans",
    (
        _PLAN,
        Column("note", "Note", width=170),
        Column("students", "Students", Whole(signed=True), "against planned"),
        Column("spending", "Spending", Money(), "$"),
        Column("open_work", "Open work", Number(0, decimals=0), "a year"),
        Column("must_fill", "Must-fill among it", Number(0), "a year", width=100),
        Column("spending_change", "Change in spending", Money(), "$"),
        Column("lost_fares_change", "Change in lost fares", Money(), "$"),
        Column("penalty_change", "Change in penalties", Money(), "$, not cash"),
        Column("total_cost", "Total cost", Money(), "$"),
        Column("spending_to_fill_one", "Spent for each one more filled", Money(), "$, on the row above"),
    ),
    "Money is for all crafts and years, and changes are from today's plan. Open work is assignments blanked, "
    "delayed or annulled.",
)
CHARTED = ResultTable(
    "trade_off.charted",
    "As charted",
    (
        Column("spending_change", "Change in spending", Money(), "$"),
        *(
            Column(name, label, Number(0, decimals=0), "open a year")
            for name, label in (
                ("curve", "Plans, numbered from the left"),
                ("other", "Plans off the curve"),
                ("today", TODAY),
                ("optimum", OPTIMUM),
            )
        ),
    ),
)
CLASSES = ResultTable(
    "trade_off_classes",
    "Each plan's class adjustments",
    (
        _PLAN,
        Column("craft", "Craft"),
        Column("month", "Starts", Month()),
        Column("students", "Students", Whole(signed=True)),
    ),
    "More or fewer than planned.",
)
FINDING = Result(
    "trade_off.finding", "Finding", default="Click Trade-off to see what more or less spending would buy."
)

TRADE_OFF = Calculation("trade_off", "Trade-off", "Trade-off", RIGHTSIZING.inputs, RIGHTSIZING.checks)
SHEET = Sheet(
    "Trade-off",
    Group.RESULTS,
    6,
    "Spending against work left open, for plans that hire fewer or more than the optimum.",
    (
        Chart(
            "What spending buys",
            CHARTED,
            "spending_change",
            (
                Series("curve", "navy", markers=True),
                Series("other", "grey", line=False),
                Series("today", "orange", line=False, marker_size=14),
                Series("optimum", "teal", line=False, marker_size=10),
            ),
            "scatter",
            x_title="Spending over the whole forecast, against today's plan",
            y_title="Assignments left open a year",
            width=1000,
            height=360,
        ),
        PLANS,
        Form("Your choice", (PLAN_TO_ADOPT,)),
        (CLASSES, CHARTED),
    ),
    calculation=TRADE_OFF,
    finding=FINDING,
)


def cells(found: model.TradeOff, currency: str) -> Cells:
    plans = found.plans
    today = next(plan for plan in plans if plan.is_today)
    return {
        FINDING: _finding(found, currency),
        PLANS: [
            _row(number, plan, today, above)
            for number, (plan, above) in enumerate(zip(plans, (None, *plans), strict=False), 1)
        ],
        CHARTED: [
            {
                "spending_change": (plan.totals - today.totals).spending,
                "curve": plan.open_work if plan.is_on_curve else None,
                "other": None if plan.is_on_curve or plan.is_today or plan.is_optimum else plan.open_work,
                "today": plan.open_work if plan.is_today else None,
                "optimum": plan.open_work if plan.is_optimum else None,
            }
            for plan in plans
        ],
        CLASSES: [
            {"plan": number, **row}
            for number, plan in enumerate(plans, 1)
            for row in class_plan_rows(plan.added_classes)
        ],
    }


def _row(
    number: int, plan: model.TradeOffPlan, today: model.TradeOffPlan, above: model.TradeOffPlan | None
) -> dict[str, Any]:
    years, price = plan.forecast.agency.years, None
    if above and plan.is_on_curve and (filled := years * (above.open_work - plan.open_work)) >= 0.5:
        price = (plan.totals.spending - above.totals.spending) / filled
    return {
        "plan": number,
        "note": _note(plan),
        "students": net_students(plan.added_classes),
        "spending": plan.totals.spending,
        "open_work": plan.open_work,
        "must_fill": plan.totals.must_fill / years,
        **cash.three_parts(plan.totals - today.totals),
        "total_cost": plan.totals.total_cost,
        "spending_to_fill_one": price,
    }


def _note(plan: model.TradeOffPlan) -> str | None:
    notes = [label for label, holds in ((TODAY, plan.is_today), (OPTIMUM, plan.is_optimum)) if holds]
    if not plan.keeps_limits:
        notes.append("Passes a limit")
    elif not plan.is_on_curve and not plan.is_optimum:
        notes.append("Off the curve")
    return "; ".join(notes).capitalize() or None


def _finding(found: model.TradeOff, currency: str) -> str:
    plans = found.plans
    today, best = (next(plan for plan in plans if getattr(plan, mark)) for mark in ("is_today", "is_optimum"))
    years, left_open = count(best.forecast.agency.years, "year"), assignments(today.open_work)

    def against_today(plan: model.TradeOffPlan) -> str:
        change = (plan.totals - today.totals).spending
        spends = f"{money(change, currency)} {'less' if change < 0 else 'more'}"
        return f"spends {spends} and leaves {assignments(plan.open_work)}"

    if best is today:
        said = [f"Today's plan is the optimum, and leaves {left_open} assignments open a year. Over {years},"]
    else:
        passes = "" if today.keeps_limits else ", and passes a limit"
        said = [
            f"Today's plan leaves {left_open} assignments open a year{passes}. Over {years}, the "
            f"optimum, plan {_number(best, plans)}, {against_today(best)};"
        ]
    curve = [plan for plan in plans if plan.is_on_curve]
    ends = [plan for plan in curve[:1] + curve[1:][-1:] if plan is not best and plan is not today]
    others = "; ".join(f"plan {_number(plan, plans)} {against_today(plan)}" for plan in ends)
    said.append(f"{others or 'no other plan that was found spends less or leaves less open'}.")
    if ends and (annulled := ends[0].totals.annulled - today.totals.annulled) >= 0.5:
        said.append(f"Plan {_number(ends[0], plans)} annuls {assignments(annulled)} more assignments in all.")
    if best.forecast.agency.limits:
        said.append("The plans on the curve keep your limits.")
    if found.warnings:
        said.append("The optimizer ran out of time, so there may be better plans.")
    elif len(plans) < FEWEST_PLANS:
        said.append(f"The class rules allow only {count(len(plans), 'plan')}.")
    return " ".join([*said, *(caution.headline for caution in drift_cautions(list(drifts(best.forecast))))])


def _number(plan: model.TradeOffPlan, plans: Sequence[model.TradeOffPlan]) -> int:
    return next(number for number, other in enumerate(plans, 1) if other is plan)
