"""The same agency, a year on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from xl_workforce.models.rightsizing import supply
from xl_workforce.models.rightsizing.checks import check
from xl_workforce.models.rightsizing.inputs import Agency, Attrition, ClassPlan, Craft, Demand, Wages
from xl_workforce.models.rightsizing.optimizer import replan

_WORK = ("crew_book", "blankable", "yard", "capital")


@dataclass(frozen=True)
class NewYear:
    """Next year's `agency`, and the `added_classes` that are not yet accepted.

    `assumptions` say what was filled in for the year that is added.
    """

    agency: Agency
    added_classes: ClassPlan
    assumptions: tuple[str, ...]


def roll_forward(
    agency: Agency, added_classes: ClassPlan | None = None, accepted_through: date | None = None
) -> NewYear:
    """Start a year later, from where the forecast has the first year end.

    Added classes become planned ones: all of them, or those that start by `accepted_through`. Any other
    stays an added class, or lapses if its month has passed. A class that has begun keeps its length.
    The year's raises join the pay rates, fares grow by a year, and the year's own limits lapse.
    """
    added_classes = added_classes or {}
    check(agency, added_classes)
    start, last_year = agency.month(12), agency.year_names[-1]
    crafts, pending, assumptions = [], {}, []
    if agency.later_classes == "optimized":
        agency = _with_provisional_classes_planned(agency, added_classes)
        assumptions.append("The provisional classes are now planned ones, for the next run to improve on.")
    for craft in agency.crafts:
        added = added_classes.get(craft.name, {})
        accepted = {month: size for month, size in added.items() if month <= (accepted_through or date.max)}
        pending[craft.name] = {m: size for m, size in added.items() if m not in accepted and m >= start}
        moves = supply.roster(agency, craft, accepted)
        roster = craft.supply.starting_roster + float((moves.graduates - moves.leavers)[:12].sum())
        leavers, classes = _repeated_attrition(craft, last_year), _repeated_classes(agency, craft)
        carried_on = {"attrition": leavers, "planned classes": classes}
        if repeated := " and ".join(name for name, rows in carried_on.items() if rows):
            assumptions.append(f"{craft.name} repeats its {repeated} of {last_year} in {last_year + 1}.")
        current = _classes_to_carry(agency, craft, accepted)
        carried = replace(
            craft.supply,
            starting_roster=round(max(roster, 0.0), 9),
            attrition=(*(row for row in craft.supply.attrition if row.year > agency.year_names[0]), *leavers),
            planned_classes=current | classes,
            locked_classes=frozenset(month for month in craft.supply.locked_classes if month >= start),
            class_lengths={month: craft.training_months(month) for month in current if month < start}
            | {month: length for month, length in craft.supply.class_lengths.items() if month >= start},
        )
        loss, growth = craft.widespread_lost_revenue, 1 + agency.fare_growth
        crafts.append(
            replace(
                craft,
                supply=carried,
                demand=_demand_from(start, craft.demand),
                wages=_wages_from(start, craft),
                raises=tuple(dated for dated in craft.raises if dated.month >= start),
                lost_revenue=craft.lost_revenue * growth,
                widespread_lost_revenue=None if loss is None else loss * growth,
            )
        )
    earliest = agency.earliest_change if agency.earliest_change and agency.earliest_change > start else None
    limits = tuple(limit for limit in agency.limits if limit.year != agency.year_names[0])
    rolled = replace(agency, start_month=start, crafts=tuple(crafts), earliest_change=earliest, limits=limits)
    return NewYear(rolled, pending, tuple(assumptions))


def _with_provisional_classes_planned(agency: Agency, added_classes: ClassPlan) -> Agency:
    """So that next year's plan is measured against them, and not against hiring nobody in its last year."""
    crafts, costed = [], replan(agency, added_classes)
    for craft in agency.crafts:
        typed, planned = added_classes.get(craft.name, {}), craft.supply.planned_classes
        later = {month: n for month, n in costed.added_classes[craft.name].items() if month not in typed}
        sizes = {month: planned.get(month, 0) + later.get(month, 0) for month in {*planned, *later}}
        crafts.append(replace(craft, supply=replace(craft.supply, planned_classes=sizes)))
    return replace(agency, crafts=tuple(crafts))


def _classes_to_carry(agency: Agency, craft: Craft, accepted: Mapping[date, int]) -> dict[date, int]:
    """Those that have yet to graduate when the new year starts, and those that are not yet on full pay."""
    lower_steps = [step for step in craft.pay_steps if step.share < 1]
    last_lower = max((step.months_qualified for step in lower_steps), default=-1)
    full_pay_from = min(
        (step.months_qualified for step in craft.pay_steps if step.months_qualified > last_lower),
        default=math.inf if lower_steps else 0,
    )
    return {
        month: size
        for month, size in supply.class_sizes(craft, accepted).items()
        if agency.index(month) + craft.training_months(month) + full_pay_from >= 12
    }


def _repeated_attrition(craft: Craft, last_year: int) -> list[Attrition]:
    """The new last year's, if it has none. A wave in one month is not taken to come again."""
    rows = craft.supply.attrition
    if any(row.year == last_year + 1 for row in rows):
        return []
    return [replace(row, year=last_year + 1) for row in rows if row.year == last_year and row.month is None]


def _repeated_classes(agency: Agency, craft: Craft) -> dict[date, int]:
    planned, end = craft.supply.planned_classes, 12 * agency.years
    if any(agency.index(month) >= end for month in planned):
        return {}
    return {
        month.replace(year=month.year + 1): size
        for month, size in sorted(planned.items())
        if size and agency.index(month) >= end - 12
    }


def _demand_from(start: date, demand: Demand) -> Demand:
    """Past changes join the usual assignments. One at a single base has no exact place there, and stays."""
    past = [change for change in demand.service_changes if change.month < start and change.base is None]
    usual = {kind: getattr(demand, kind) + sum(getattr(change, kind) for change in past) for kind in _WORK}
    if min(usual.values()) < 0 or usual["blankable"] > usual["crew_book"]:
        return demand
    rest = (c for c in demand.service_changes if c not in past and any(getattr(c, kind) for kind in _WORK))
    return replace(demand, **usual, service_changes=tuple(rest))


def _wages_from(start: date, craft: Craft) -> Wages:
    wages, yearly = craft.wages, 1 + craft.wages.wage_growth
    raised = yearly * math.prod(1 + dated.rise for dated in craft.raises if dated.month < start)
    pay = {name: rate * raised for name, rate in vars(wages).items() if name.endswith("_pay")}
    return replace(wages, **pay, weekly_fixed_fringe=wages.weekly_fixed_fringe * yearly)
