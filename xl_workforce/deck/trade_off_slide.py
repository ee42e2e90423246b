"""Spending against open work: the picture on which management decides."""

from collections.abc import Sequence

from xl_workforce.deck import charts, paint
from xl_workforce.deck.case import Case
from xl_workforce.deck.charts import Points
from xl_workforce.deck.page import Deck
from xl_workforce.deck.plotting import Scale
from xl_workforce.deck.tables import Table, draw_table
from xl_workforce.deck.wording import BRACKETS, signed
from xl_workforce.sheet_contents.phrases import money
from xl_workforce.sheet_contents.rightsizing.cautions import assignments
from xl_workforce.sheet_contents.what_if import trade_off
from xl_workforce.workbook_io.reading import Row


def draw(deck: Deck, case: Case) -> None:
    plans, charted = case.read(trade_off.PLANS), case.read(trade_off.CHARTED)
    today, best = (
        next(n for n, row in enumerate(charted) if row[mark] is not None) for mark in ("today", "optimum")
    )
    note = (
        f"Amounts are over {case.period}. {BRACKETS} Open work "
        "is assignments "
        "blanked, delayed or annulled. The optimum costs least with lost fares and penalties counted."
    )
    if case.agency.limits:
        note += " The plans on the line keep the limits."
    page = deck.page(_title(case, plans, charted, today, best), note)
    left, right = page.area.columns(1, 1, gap=16)

    def points(column: str) -> list[tuple[float, float]]:
        return [(row["spending_change"], row[column]) for row in charted if row[column] is not None]

    series = [
        Points("Best for its spending", points("curve"), paint.MAIN, joined=True),
        Points("Other plans", points("other"), paint.GREY),
        Points("This plan", points("today"), paint.COST, size=15),
        Points("Optimum", points("optimum"), paint.SAVING, size=10),
    ]
    labels = {(row["spending_change"], row["open_work"]): str(row["plan"]) for row in plans}
    scale = Scale.of(row["spending_change"] for row in plans)
    charts.scatter(
        page,
        page.heading(left, "Assignments left open a year"),
        "Trade-off",
        [one for one in series if one.points],
        labels,
        f"Change in spending, {scale.unit(case.currency)}",
        scale,
    )
    marks = {best: ", optimum", today: ", this plan"}
    rows = [
        [
            f"{row['plan']}{marks.get(n, '')}",
            signed(row["students"] - plans[today]["students"]),
            *(
                scale.show(row[name]) if n != today else "–"
                for name in ("spending_change", "lost_fares_change")
            ),
            *(assignments(row[name]) for name in ("open_work", "must_fill")),
        ]
        for n, row in enumerate(plans)
    ]
    header = ["Plan", "Students", "Spending", "Lost fares", "Open a year", "Must-fill open"]
    draw_table(
        page,
        page.heading(right, f"Changes from this plan, {scale.unit(case.currency)}"),
        Table("Plans", header, rows, strong=frozenset({today}), shaded=frozenset({best})),
        13,
    )


def _title(case: Case, plans: Sequence[Row], charted: Sequence[Row], today: int, best: int) -> str:
    """Compare this plan with the optimum or, if it is the optimum, with the plan that leaves least open."""
    ours = "This plan, the optimum," if best == today else "This plan"
    text = f"{ours} leaves {assignments(plans[today]['open_work'])} assignments open a year"
    other, subject = plans[best], "the optimum"
    if best == today:
        on_curve = (plan for plan, row in zip(plans, charted, strict=True) if row["curve"] is not None)
        other = min((plans[today], *on_curve), key=lambda plan: plan["open_work"])
        subject = f"plan {other['plan']}"
    if other is plans[today]:
        return f"{text}, and no plan on the line leaves fewer"
    change = other["spending_change"]
    spends = f"{money(change, case.currency)} {'less' if change < 0 else 'more'}"
    return f"{text}; {subject} spends {spends} and leaves {assignments(other['open_work'])}"
