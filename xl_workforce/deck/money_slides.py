"""What the plan does to each budget, and where its net financial impact comes from."""

from dataclasses import astuple

from xl_workforce.deck import charts
from xl_workforce.deck.case import Case
from xl_workforce.deck.charts import Step
from xl_workforce.deck.page import Deck
from xl_workforce.deck.plotting import Scale
from xl_workforce.deck.tables import Table, table_pages
from xl_workforce.deck.wording import BRACKETS, amounts, capitalized, rises_or_falls
from xl_workforce.models.rightsizing.budgets import summed
from xl_workforce.sheet_contents.phrases import money
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.results import COMPONENTS

COMPONENT_LABELS = [
    "Regular pay" if name == "all_other" else label for name, (label, _) in COMPONENTS.items()
]
_LINES_OF_SPENDING = {
    "regular_pay": "Regular pay",
    "overtime_pay": "Overtime",
    "guarantee_pay": "Guarantee",
    "training": "Training",
    "capital_pay": "Capital pay",
    "fringe": "Fringe",
}


def budgets(deck: Deck, case: Case) -> None:
    """A slide of spending by budget and year. Lost fares and penalties are on no budget for crews."""
    cost, change, currency = case.report.cost, case.report.change, case.currency
    header = ["Year", "Headcount", "Operating", "Capital", "Spending"]
    title = (
        f"Operating spending is {money(cost.operating_spending, currency)} and capital spending "
        f"{money(cost.capital_spending, currency)}"
    )
    note = (
        f"In {currency}. Capital is the pay and overtime for capital work, and operating is all other "
        "pay, all "
        "fringe and class costs. Headcount is at the year’s end, with students."
    )
    if case.has_changes:
        header += ["Change in operating", "Change in capital"]
        title = (
            f"Operating spending {rises_or_falls(change.operating_spending, currency)}, and capital spending "
            f"{rises_or_falls(change.capital_spending, currency)},"
        )
        note += f" Changes are against {case.baseline}. {BRACKETS}"
    periods = [
        (str(year), f"{own.headcount:,.0f}", own, case.change_by_year[year])
        for year, own in case.cost_by_year.items()
    ]
    rows = []
    for name, people, own, changed in (*periods, ("Total", "", cost, change)):
        figures = (
            *(own.operating_spending, own.capital_spending, own.spending),
            *(changed.operating_spending, changed.capital_spending),
        )
        rows.append([name, people, *amounts(figures)][: len(header)])
    table = Table("Budgets", header, rows, strong=frozenset({len(periods)}))
    table_pages(deck, f"{title} over {case.period}", note, table)


def waterfall(deck: Deck, case: Case) -> None:
    """The lines of spending and their subtotal, then lost fares and penalties."""
    currency, shown = case.currency, case.report.change if case.has_changes else case.report.cost
    lines = {label: getattr(shown, figure) for figure, label in _LINES_OF_SPENDING.items()}
    steps = [
        Step(label, amount)
        for label, amount in sorted(lines.items(), key=lambda line: -line[1])
        if abs(amount) >= 0.5
    ]
    top = max(lines, key=lines.__getitem__)
    name, total, note = "Total cost by line", "Total cost", f"All crafts over {case.period}."
    title = f"The largest line of spending is {top.lower()}, at {money(lines[top], currency)}"
    if case.has_changes:
        name, total = "Net financial impact by line", "Net impact"
        note = f"All crafts over {case.period}, against {case.baseline}. {BRACKETS}"
        title = f"{capitalized(case.subject)} brings {cash.net(shown, currency)}"
        if steps:
            largest = max(steps, key=lambda step: abs(step.amount))
            title += f"; in spending, {largest.label.lower()} moves most"
    steps += [
        Step("Spending", shown.spending, "total"),
        Step("Lost fares", shown.lost_fares),
        Step("Penalties", shown.penalties, "not cash"),
        Step(total, shown.total_cost, "total"),
    ]
    page = deck.page(
        title, f"{note} Penalties are a price put on must-fill work left open, and are not cash."
    )
    scale = Scale.of(step.amount for step in steps)
    charts.waterfall(page, page.heading(page.area, f"{name}, {scale.unit(currency)}"), name, steps, scale)


def craft_tables(deck: Deck, case: Case) -> None:
    """Figure 4 of Schwarcz and Bernstein (2013), for each craft."""
    note = (
        f"Net financial impact in {case.currency}, against {case.baseline}. {BRACKETS} The first column is "
        "lost fares and penalties, and the rest are spending. Capital includes its overtime."
    )
    for craft, years in case.nfi_by_craft.items() if case.has_changes else ():
        totals = [sum(column) for column in zip(*map(astuple, years.values()), strict=True)]
        rows = [[str(year), *amounts((*astuple(part), part.total))] for year, part in years.items()]
        rows.append(["Total", *amounts((*totals, sum(totals)))])
        change = summed(case.change_by_craft_and_year[craft, year] for year in years)
        title = f"{craft}: {cash.effects(change, case.currency).partition(': ')[0]}"
        table = Table(
            f"{craft} NFI", ["Year", *COMPONENT_LABELS, "Total"], rows, strong=frozenset({len(years)})
        )
        table_pages(deck, title, note, table)
