"""The decision and its cash, and what must be known before it is taken."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from itertools import accumulate

from pptx.enum.text import MSO_ANCHOR

from xl_workforce.deck import charts, paint
from xl_workforce.deck.case import Case
from xl_workforce.deck.charts import Series
from xl_workforce.deck.measure import Box
from xl_workforce.deck.page import Deck, Page, Paragraph
from xl_workforce.deck.plotting import Scale
from xl_workforce.deck.tables import Table, table_pages
from xl_workforce.deck.wording import BRACKETS, adds_and_cuts, amount, capitalized, month, signed_money
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import summed
from xl_workforce.models.rightsizing.drift import drifts
from xl_workforce.models.rightsizing.limits import breaches, in_words, reached
from xl_workforce.sheet_contents.phrases import count, money
from xl_workforce.sheet_contents.rightsizing import cash
from xl_workforce.sheet_contents.rightsizing.cautions import assignments
from xl_workforce.workbook_io.kinds import Number

_CHANGES_TO_SPELL_OUT = 10
_LONGEST_BANNER = 240  # characters; longer cautions get a slide of their own
_BANNER_SIZE, _BANNER_MARGIN = 12, 10
_MINOR_PENALTIES = 0.05  # of the change in spending or in fares; smaller ones are left to the cards


def decision(deck: Deck, case: Case) -> None:
    note = f"Net financial impact is {case.subject}’s cost less that of {case.baseline}. {BRACKETS}"
    if not case.has_changes:
        note = "Lost fares are an estimate. Penalties are a price put on must-fill work left open."
    if case.sample.crafts:
        note += f" {case.sample.remark}"
    page = deck.page(_headline(case), note)
    top, rest = page.area.cut_top(80, 12)
    page.cards(top, _cards(case))
    if case.cautions:
        rest = _caution_banner(page, rest, case)
    left, right = rest.columns(1, 1)
    _chart_by_year(page, right, case)
    page.text(left, [*_the_plan(case), *_what_it_does(case)], 15)


def cautions(deck: Deck, case: Case) -> None:
    """A slide of cautions, where they are too long for the decision's own slide."""
    if _fits_a_banner(case):
        return
    page = deck.page(f"Weigh {count(len(case.cautions), 'caution')} before you rely on these figures")
    page.text(
        page.area,
        [Paragraph(text, gap=0.8, lead=f"{n}.  ") for n, text in enumerate(case.cautions, 1)],
        18,
    )


def limits(deck: Deck, case: Case) -> None:
    """Each limit, how near the plan comes to it, and what it costs if the optimizer has worked that out."""
    if not case.agency.limits:
        return
    broken, rows = {breach.limit for breach in breaches(case.report.current)}, []
    for limit, cost in case.limit_costs.items():
        show = amount if limit.measure in ("spending", "overtime_pay") else Number().show
        figures = (limit.most, max(reached(case.report.current, limit).values()))
        verdict = "Exceeded" if limit in broken else "Kept" if cost is None else amount(cost)
        rows.append([capitalized(in_words(limit)), *map(show, figures), verdict])
    title = "The plan keeps every limit"
    if broken:
        title = f"The plan exceeds {count(len(broken), 'limit')}"
    elif any(case.limit_costs.values()):
        title = _dearest_limit(case)
    binding = (n for n, (limit, cost) in enumerate(case.limit_costs.items()) if cost or limit in broken)
    table_pages(
        deck,
        title,
        f"Amounts are in {case.currency}. A limit’s cost is what the best plan would gain, counting "
        "fares and "
        "penalties, if that limit alone were lifted. Limits that bind together can each show none.",
        Table(
            "Limits",
            ["Limit on", "Most allowed", "Highest year", "Its cost"],
            rows,
            shaded=frozenset(binding),
        ),
    )


def _dearest_limit(case: Case) -> str:
    costs = {limit: cost for limit, cost in case.limit_costs.items() if cost}
    dearest = max(costs, key=costs.__getitem__)
    text = f"The limit on {in_words(dearest)} costs {money(costs[dearest], case.currency)}"
    return f"{text}, the most of {count(len(costs), 'limit')} that bind" if len(costs) > 1 else text


def _headline(case: Case) -> str:
    report, currency, change = case.report, case.currency, case.report.change
    if abs(change.penalties) < _MINOR_PENALTIES * max(abs(change.spending), abs(change.lost_fares)):
        change = replace(change, penalties=0.0)
    if report.baseline_set_at:
        cause = f"{count(len(case.changes), 'change')} to the inputs" if case.changes else "nothing changed"
        text = f"with {cause} since the baseline, {cash.effects(change, currency).partition(': ')[0]}"
    elif not case.adjustments:
        spending = money(report.cost.spending, currency)
        text = f"the planned classes take {spending} of spending"
        if case.is_proven_best:
            text = f"keep the planned classes, and spend {spending} on crews"
    elif case.is_proven_best:
        text = cash.decision(change, currency)
    else:  # only the optimizer's proof is grounds for advice
        text = f"this plan would {cash.decision(change, currency)}"
    text += f" over {case.period}"
    if any(drifts(report.current)):
        return f"Do not budget on this yet: {text}"
    if case.cautions:
        text += f", with {count(len(case.cautions), 'caution')}"
    return capitalized(text)


def _cards(case: Case) -> list[tuple[str, str, str]]:
    shown, figure = (case.report.change, signed_money) if case.has_changes else (case.report.cost, money)
    cards = (
        ("Spending", shown.spending, "pay and fringe"),
        ("Lost fares", shown.lost_fares, "an estimate"),
        ("Penalties", shown.penalties, "not cash"),
        ("Net impact" if case.has_changes else "Total cost", shown.total_cost, "the three together"),
    )
    return [(label, figure(value, case.currency), remark) for label, value, remark in cards]


def _fits_a_banner(case: Case) -> bool:
    return sum(map(len, case.cautions)) <= _LONGEST_BANNER


def _caution_banner(page: Page, box: Box, case: Case) -> Box:
    """Draw the cautions across the foot of the box, and return the room above them."""
    lead, text = "Caution: ", " ".join(case.cautions)
    if not _fits_a_banner(case):
        text = "read the next slide before you rely on these figures."
    size, width = page.readable(_BANNER_SIZE), box.width - 2 * _BANNER_MARGIN
    height = page.style.font.height(lead + text, size, width, bold=True) + _BANNER_MARGIN + 1
    above, banner = box.cut_top(box.height - height - 6, 6)
    shape = page.text(
        banner, [Paragraph(text, lead=lead)], size, "Caution", MSO_ANCHOR.MIDDLE, _BANNER_MARGIN
    )
    paint.WARNING.apply(shape.fill)
    return above


def _chart_by_year(page: Page, box: Box, case: Case) -> None:
    name, years = "Change by year", case.change_by_year
    if not case.has_changes:
        name, years = "Cost by year", case.cost_by_year
    series = [
        Series(label, [getattr(year, figure) for year in years.values()], colour)
        for label, figure, colour in (
            ("Spending", "spending", paint.MAIN),
            ("Lost fares", "lost_fares", paint.SAVING),
            ("Penalties", "penalties", paint.GREY),
        )
    ]
    largest = max(abs(value) for one in series for value in one.values)
    if max(map(abs, series[-1].values)) <= _MINOR_PENALTIES * largest:
        series.pop()
    scale = Scale.of([largest])
    charts.columns(
        page, page.heading(box, f"{name}, {scale.unit(case.currency)}"), name, list(years), series, scale
    )


def _the_plan(case: Case) -> list[Paragraph]:
    report, spell_out = case.report, len(case.adjustments) <= _CHANGES_TO_SPELL_OUT
    asks = [
        Paragraph(_changes_in_words(added, spell_out), gap=0.25, lead=f"{craft}: ")
        for craft, added in report.added_classes.items()
        if added
    ]
    heading = Paragraph("The plan, in students" if asks else "The plan", True, paint.MAIN)
    remarks = [] if asks else ["Hold every class as planned."]
    if asks and report.baseline_set_at:
        worth = cash.effects(report.change_from_planned, case.currency)
        remarks.append(f"Against the planned classes, {worth}.")
    if case.agency.later_classes == "optimized":
        remarks.append("The figures count later classes, which are provisional.")
    if any(case.limit_costs.values()):
        remarks.append(f"{_dearest_limit(case)}.")
    return [heading, *asks, *(Paragraph(remark, gap=0.25) for remark in remarks)]


def _changes_in_words(added: Mapping[date, int], spell_out: bool) -> str:
    if not spell_out:
        return f"{adds_and_cuts(added.values())}."
    steps = (f"{'add' if n > 0 else 'cut'} {abs(n)} in {month(start)}" for start, n in sorted(added.items()))
    return f"{', '.join(steps)}."


def _what_it_does(case: Case) -> list[Paragraph]:
    report = case.report
    before, now = summed(model.budget(report.before).values()), report.cost
    effects = []
    for label, figure in (
        ("Blanked", "blanked"),
        ("Capital work delayed", "capital_delayed"),
        ("Service annulled", "annulled"),
    ):
        old, new = (assignments(getattr(side, figure)) for side in (before, now))
        effects.append(f"{label}: {new if old == new else f'from {old} to {new}'}.")
    heading = Paragraph(f"Assignments left open over {case.period}", True, paint.MAIN, gap=0.7)
    paragraphs = [heading, *(Paragraph(effect, gap=0.1) for effect in effects)]
    if worth := [*_payback(case), *_present_value(case)]:
        paragraphs.append(Paragraph(" ".join(worth), gap=0.7))
    return paragraphs


def _payback(case: Case) -> list[str]:
    """A sentence on when the plan pays back in cash and fares. A penalty that is avoided pays for nothing."""
    years = case.change_by_year
    running = list(accumulate(year.spending + year.lost_fares for year in years.values()))
    behind = [index for index, total in enumerate(running) if total >= 0.5]
    if not behind or case.report.baseline_set_at:
        return []
    if running[-1] >= 0.5:
        return ["In spending and fares, it does not pay for itself within the forecast."]
    return [f"In spending and fares, it pays for itself by the end of {list(years)[behind[-1] + 1]}."]


def _present_value(case: Case) -> list[str]:
    if not ((rate := case.agency.discount_rate) and case.has_changes):
        return []
    worth = cash.gain_or_cost(model.present_value(case.report.current, case.report.before), case.currency)
    return [f"Discounted at {100 * rate:g}%, and with any penalties, it is {worth}."]
