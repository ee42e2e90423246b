"""What a headline must add to be safe to repeat: where the plan, or the model, is on weak ground."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import summed
from xl_workforce.models.rightsizing.checks import class_rule_breaches
from xl_workforce.models.rightsizing.drift import Drift, drifts
from xl_workforce.models.rightsizing.limits import breaches
from xl_workforce.models.rightsizing.optimizer import PAYBACK_MONTHS
from xl_workforce.sheet_contents.phrases import count, listed, money

_NEXT_TO_NONE = 0.05  # assignments: fewer are shown as 0
_MANY_OPEN = 12  # must-fill assignments in a year
_MANY_BLANKED = 0.15  # of the blankable assignments, over a year
_MANY_IDLE = 0.1  # of the people at work, over a year


@dataclass(frozen=True)
class Caution:
    """A reason to doubt the plan. `headline` joins the finding, and with `advice` it is a warning too."""

    headline: str
    advice: str
    is_about_must_fill: bool = False

    def __str__(self) -> str:
        return f"{self.headline} {self.advice}"


def cautions(current: model.Forecast, planned: model.Forecast, currency: str) -> list[Caution]:
    """Every caution that applies to `current`. `planned` is the same agency without the adjustments."""
    found = [*drift_cautions(list(drifts(current))), *_comparison(current), *_broken_limits(current)]
    years, planned_years = model.budget(current), model.budget(planned)
    for craft in current.agency.crafts:
        own = {year: lines for (name, year), lines in years.items() if name == craft.name}
        before = summed(lines for (name, _), lines in planned_years.items() if name == craft.name)
        found += _must_fill(craft, current.crafts[craft.name], own, before)
        found += _blanking(current, craft, own, currency)
        found += _idle(current, craft)
    return found


def drift_cautions(found: Sequence[Drift]) -> Iterator[Caution]:
    if not found:
        return
    how = "are missing, which leaves" if not any(one.later_students for one in found) else "as planned leave"
    said = listed(
        f"{one.craft} with {abs(one.people):,.0f} people too {'many' if one.people > 0 else 'few'} "
        f"by {one.year}"
        for one in found
    )
    yield Caution(
        f"Do not budget on this: later classes {how} {said}, and the roster's drift distorts these figures.",
        "List the classes that you expect on Supply, or set Later classes to optimized on Key Inputs.",
    )


def assignments(number: float) -> str:
    """A count that never shows as 0 unless it is next to nothing."""
    return f"{number:,.0f}" if number >= 9.95 or number < _NEXT_TO_NONE else f"{number:.1f}"


def adjustments_in_planning_period(forecast: model.Forecast, craft: model.Craft) -> dict[int, int]:
    """The adjustments of the planning period, by month of the forecast."""
    added = {forecast.agency.index(m): n for m, n in forecast.added_classes.get(craft.name, {}).items() if n}
    return {index: n for index, n in added.items() if index < craft.class_rules.planning_months}


def _comparison(current: model.Forecast) -> Iterator[Caution]:
    agency, unplanned, cut_short, breaking = current.agency, [], [], []
    for craft in agency.crafts:
        rules, added = craft.class_rules, adjustments_in_planning_period(current, craft)
        planned = (agency.index(month) for month, size in craft.supply.planned_classes.items() if size)
        if added and not any(0 <= index < rules.planning_months for index in planned):
            unplanned.append(craft.name)
        last_to_repay = 12 * agency.years - rules.training_months - PAYBACK_MONTHS
        if any(n < 0 and at > last_to_repay for at, n in added.items()):
            cut_short.append(craft.name)
        broken = class_rule_breaches(agency, craft, current.added_classes.get(craft.name, {}))
        if added and set(broken) - set(class_rule_breaches(agency, craft, {})):
            breaking.append(craft.name)
    if unplanned:
        yield Caution(
            f"That is against hiring nobody in the planning period, as no class is planned for "
            f"{listed(unplanned)}.",
            "To measure it against your own plan, list that under Planned classes on Supply.",
        )
    if cut_short:
        yield Caution(
            f"The forecast ends too soon to show what cutting late classes costs {listed(cut_short)}.",
            "Forecast more years, on Key Inputs.",
        )
    if breaking:
        yield Caution(f"The adjustments break the class rules for {listed(breaking)}.", "Checks lists how.")


def _broken_limits(current: model.Forecast) -> Iterator[Caution]:
    if broken := breaches(current):
        others = f", and {count(len(broken) - 1, 'other limit is', 'other limits are')} passed too"
        yield Caution(
            f"With this plan, {broken[0]}{others if broken[1:] else ''}.",
            "Run Optimizer finds the best plan within the limits.",
        )


def _must_fill(
    craft: model.Craft,
    lines: model.CraftForecast,
    years: dict[int, model.BudgetYear],
    before: model.BudgetYear,
) -> Iterator[Caution]:
    now, (year, worst) = summed(years.values()), max(years.items(), key=lambda pair: pair[1].must_fill)
    said = []
    if now.must_fill >= before.must_fill + 0.5 or now.annulled >= before.annulled + 0.5:
        was, is_now = (map(assignments, (side.must_fill, side.annulled)) for side in (before, now))
        total, annulled = (f"from {old} to {new}" for old, new in zip(was, is_now, strict=True))
        of_which = f"and those that annul service {annulled}"
        if max(before.annulled, now.annulled) < _NEXT_TO_NONE:
            of_which = "all of them capital work"
        said.append(f"The plan takes {craft.name}'s must-fill assignments left open {total}, {of_which}.")
    if worst.must_fill >= _MANY_OPEN:
        daily = worst.must_fill / lines.days[:12].sum()
        rate = f" ({assignments(daily)} a day)" if daily >= 1 else ""
        total, annulled, delayed = map(assignments, (worst.must_fill, worst.annulled, worst.capital_delayed))
        kinds = f"{annulled} annul service and {delayed} delay capital work"
        if worst.capital_delayed < _NEXT_TO_NONE:
            kinds = "all annul service"
        elif worst.annulled < _NEXT_TO_NONE:
            kinds = "all delay capital work"
        said.append(f"{total} of {craft.name}'s must-fill assignments stay open in {year}{rate}: {kinds}.")
    if said:
        yield Caution(
            " ".join(said),
            "If classes can start in time, a higher must-fill cost on Key Inputs leaves fewer open.",
            is_about_must_fill=True,
        )


def _blanking(
    current: model.Forecast, craft: model.Craft, years: dict[int, model.BudgetYear], currency: str
) -> Iterator[Caution]:
    days = current.crafts[craft.name].days[:12].sum()
    year, worst = max(years.items(), key=lambda pair: pair[1].blanked)
    blankable = craft.demand.blankable + sum(max(one.blankable, 0) for one in craft.demand.service_changes)
    daily = worst.blanked / days
    if not blankable or daily - craft.timing_loss < _MANY_BLANKED * blankable:
        return
    said = f"{craft.name} blanks {assignments(daily)} assignments a day in {year}"
    reason = why_blanking_pays(current.agency, craft, currency)
    advice = "Blanking so many may lose more fares than this counts: see Widespread from, on Key Inputs."
    if craft.widespread_from is not None:
        advice = "Check Widespread from and its loss, on Key Inputs."
    yield Caution(f"{said}: {reason}." if reason else f"{said}, as its classes do not keep up.", advice)


def why_blanking_pays(agency: model.Agency, craft: model.Craft, currency: str) -> str:
    """Why the plan leaves assignments blank, in words.

    Nothing, if hiring to fill them repays its training.
    """
    even = model.break_even_lost_revenue(agency, craft.name)
    trained = model.break_even_with_training(agency, craft.name)
    if craft.lost_revenue >= trained or not math.isfinite(even):
        return ""
    loss = f"its lost revenue of {money(craft.lost_revenue, currency)}"
    if craft.lost_revenue < even:
        rises = (
            " that higher pay brings by the last year" if craft.wages.wage_growth > 0 or craft.raises else ""
        )
        return f"{loss} is below the break-even of {money(even, currency)}{rises}"
    needed = f", which takes {money(trained, currency)}" if math.isfinite(trained) else ""
    within = " before the forecast ends" if agency.later_classes == "planned" else ""
    return (
        f"{loss} is above the break-even of {money(even, currency)}, but too little to repay training"
        f"{within}{needed}"
    )


def _idle(current: model.Forecast, craft: model.Craft) -> Iterator[Caution]:
    lines = current.crafts[craft.name]
    idle, at_work = (line.reshape(-1, 12).mean(axis=1) for line in (lines.guarantee, lines.available))
    worst = int(idle.argmax())
    if idle[worst] - craft.timing_loss >= max(_MANY_IDLE * at_work[worst], 2):
        year = current.agency.year_names[worst]
        yield Caution(
            f"{craft.name} pays {idle[worst]:,.0f} people a day for no work in {year}.",
            "The model lays nobody off. Classes and Roster shows which bases they are at.",
        )
