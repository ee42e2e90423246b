"""The results of Risk: how far spending may stray, and the plan that is hedged for retirements."""

from collections.abc import Sequence

from xl_workforce.deck import charts, paint
from xl_workforce.deck.case import Case
from xl_workforce.deck.charts import Series
from xl_workforce.deck.page import Deck, Page, Paragraph
from xl_workforce.deck.plotting import Scale
from xl_workforce.deck.tables import Table, draw_table
from xl_workforce.deck.wording import BRACKETS, amounts, month, more_or_fewer_students, sentences
from xl_workforce.sheet_contents.phrases import listed, money
from xl_workforce.sheet_contents.what_if import risk
from xl_workforce.workbook_io.reading import Row

_THIS_PLAN = "this plan"
_WHAT_VARIES = (
    "Retirements, absence, overtime availability and capital work vary; pay rates and fares do not. "
    "Percentiles do not add up over years."
)


def summary(deck: Deck, case: Case) -> None:
    """How far this plan's spending may stray, or, if Risk assessed the hedged plan, how the two compare."""
    draw = _spending_range if _plan_assessed(case) == _THIS_PLAN else _plans_across_outlooks
    draw(deck, case)


def _spending_range(deck: Deck, case: Case) -> None:
    if not (rows := case.read(risk.SPENDING_RANGE)):  # an older workbook has no place for it
        return
    low, high = (money(rows[0][name], case.currency) for name in ("p10", "p90"))
    page = deck.page(
        f"Eight times in ten, {_plan_assessed(case)} spends {low} to {high} in {rows[0]['year']}",
        f"Pay and fringe alone. {_WHAT_VARIES}",
    )
    _fan(page, case, "spending", rows)


def details(deck: Deck, case: Case) -> None:
    """The appendix's slides on risk, which have what `summary` leaves out."""
    plan = _plan_assessed(case)
    draw = _plans_across_outlooks if plan == _THIS_PLAN else _spending_range
    draw(deck, case)
    low, high = (money(case.read(risk.TOTAL_RANGE[name]), case.currency) for name in ("p10", "p90"))
    page = deck.page(
        f"With lost fares and penalties, {plan} costs {low} to {high} eight times in ten",
        f"Over {case.period}. {_WHAT_VARIES}",
    )
    _fan(page, case, "cost", case.read(risk.COST_RANGE))
    _open_work(deck, case, plan)


def _hedge_is_this_plan(case: Case) -> bool:
    return all(row["today"] == row["across"] for row in case.read(risk.CLASSES))


def _plan_assessed(case: Case) -> str:
    is_this_plan = _hedge_is_this_plan(case) or case.read(risk.PLAN_SHOWN) == risk.PLANS["today"]
    return _THIS_PLAN if is_this_plan else "the hedged plan"


def _plans_across_outlooks(deck: Deck, case: Case) -> None:
    outlooks, is_this_plan = case.read(risk.PLAN_COSTS), _hedge_is_this_plan(case)
    today, hedged = (sum(row["weight"] * row[plan] for row in outlooks) for plan in ("today", "across"))
    title = "This plan is also the best across the retirement outlooks"
    if not is_this_plan:
        title = "Retirements are uncertain, and a plan that hedges for that would differ from this one"
    page = deck.page(
        title,
        "The hedged plan is the best across the outlooks. Total cost counts lost fares and penalties with "
        f"spending, so a fall in it is not all cash. {BRACKETS}",
    )
    costs = [(row["outlook"], f"{row['weight']:.0%}", row["today"], row["across"]) for row in outlooks]
    header = ["Retirements", "Weight", "This plan", *(() if is_this_plan else ("Hedged plan", "Difference"))]
    rows = [
        [name, weight, *amounts((ours, theirs, theirs - ours))][: len(header)]
        for name, weight, ours, theirs in (*costs, ("Expected", "", today, hedged))
    ]
    left, right = page.area.columns(2, 3)
    box = page.heading(right, f"Total cost over {case.period}, {case.currency}")
    draw_table(page, box, Table("Cost by outlook", header, rows, strong=frozenset({len(outlooks)})))
    said = [*_how_the_hedge_differs(case), *sentences(case.read(risk.FINDING))]
    page.text(left, [Paragraph(sentence, gap=0.5) for sentence in said], 14)


def _how_the_hedge_differs(case: Case) -> list[str]:
    moves: dict[str, int] = {}
    for row in case.read(risk.CLASSES):
        if row["across"] != row["today"]:
            moves[row["craft"]] = moves.get(row["craft"], 0) + row["across"] - row["today"]
    said = listed(
        f"{more_or_fewer_students(n) if n else 'other starting months'} in {craft}"
        for craft, n in moves.items()
    )
    return [f"The hedged plan has {said}."] if moves else []


def _fan(page: Page, case: Case, measure: str, rows: Sequence[Row]) -> None:
    """Each year's percentiles of spending or of cost, as a chart beside a table."""
    years, ranges = [row["year"] for row in rows], [[row[name] for name in risk.TOTAL_RANGE] for row in rows]
    left, right = page.area.columns(3, 2)
    scale, name = Scale.of(ranges[-1]), f"Each year’s {measure}"
    charts.fan(page, page.heading(left, f"{name}, {scale.unit(case.currency)}"), name, years, ranges, scale)
    figures = [[str(year), *amounts(own)] for year, own in zip(years, ranges, strict=True)]
    header = [f"Year, {case.currency}", "10th", "Median", "90th"]
    draw_table(page, right, Table(f"{measure.capitalize()} percentiles", header, figures), 14)


def _open_work(deck: Deck, case: Case, plan: str) -> None:
    rows = case.read(risk.OPEN_WORK)
    blank, must_fill = ([row[name] for row in rows] for name in ("blank", "must_fill"))

    def days(shares: list[float]) -> str:
        mean = sum(shares) / len(shares)
        return "0%" if not mean else "under 1%" if mean < 0.01 else f"{mean:.0%}"

    note = "A day counts if half an assignment or more is left open in any craft, over all the outlooks."
    if max(must_fill):
        note += f" Must-fill work is most at risk in {month(rows[must_fill.index(max(must_fill))]['month'])}."
    title = f"With {plan}, {days(blank)} of days have blanks, and {days(must_fill)} have must-fill work open"
    page, name = deck.page(title, note), "Chance that a day has open work"
    series = [Series("Blanked", blank, paint.MAIN), Series("Must-fill left open", must_fill, paint.COST)]
    charts.lines(
        page, page.heading(page.area, name), name, [row["month"] for row in rows], series, share=True
    )
