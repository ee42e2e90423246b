"""What an agency and a class plan must satisfy, and what deserves a warning.

A workbook is checked cell by cell before it gets here. These checks guard the Python API. A cell may allow
less than its field does, such as 15 years at most, but never more.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from numbers import Real

from xl_workforce.errors import Problem, raise_if_any
from xl_workforce.models.bounds import Bounds, check_choice, check_fields
from xl_workforce.models.rightsizing.inputs import (
    KINDS_OF_WORK,
    LIMITED,
    Absence,
    Agency,
    BaseShare,
    ClassPlan,
    ClassRules,
    Craft,
    Demand,
    PayStep,
    Raise,
    ServiceChange,
    Supply,
    Wages,
)
from xl_workforce.models.rightsizing.supply import class_sizes

SHARE_TOLERANCE = 0.005  # lets 33.3% three times add up

_AMOUNT = Bounds("a number, 0 or more", most=math.inf)
_ONE_OR_MORE = Bounds("1 or more", 1, math.inf)
_CHANGE = Bounds("a number", -math.inf, math.inf)
_SHARE = Bounds("a share from 0 to 1", most=1)
_YEARLY_RATE = Bounds("a rate above -1, up to 1", -1, 1, above=True)
_PAY_WEEKS = Bounds("a number above 0", most=math.inf, above=True)
_BOUNDS: Mapping[type, Mapping[str, Bounds]] = {
    Agency: {
        "years": _ONE_OR_MORE,
        "simulated_days": _ONE_OR_MORE,
        "seed": _AMOUNT,
        "fare_growth": _YEARLY_RATE,
        "discount_rate": _YEARLY_RATE,
    },
    Craft: {"overtime_availability": _SHARE},
    Supply: {"rest_day_share": Bounds("a share from 0, and below 1", most=1, below=True)},
    ClassRules: {"training_months": _ONE_OR_MORE, "graduation_rate": _SHARE},
    Demand: {"capital_spread": _SHARE},
    ServiceChange: dict.fromkeys((*KINDS_OF_WORK, "blankable"), _CHANGE),
    Absence: dict.fromkeys(("planned", "unplanned", "unplanned_spread"), _SHARE),
    Wages: {"wage_growth": _CHANGE},
    Raise: {"rise": Bounds("a rate above -1", -1, math.inf, above=True)},
    PayStep: {"share": _SHARE},
}


def bounds_of(record: type, field: str) -> Bounds:
    """The range of a numeric field. Any that is not listed is an amount."""
    return _BOUNDS.get(record, {}).get(field, _AMOUNT)


def check(agency: Agency, added_classes: ClassPlan) -> None:
    raise_if_any([*_agency_problems(agency), *_plan_problems(agency, added_classes)])


def absence_fault(absence: Absence) -> str:
    worst = absence.planned + absence.unplanned * (1 + absence.unplanned_spread)
    if worst <= 1:
        return ""
    return f"absence comes to {worst:.0%} of the daily roster on the worst day; enter rates within 100%."


def shares_fault(total: float) -> str:
    if abs(total - 1) <= SHARE_TOLERANCE:
        return ""
    return f"the shares add up to {total:.1%}; make them add up to 100%."


def adjustment_fault(month: date, students: int, planned: int, first: date, last: date) -> str:
    if not first <= month <= last:
        return f"found {month:%b %Y}; enter a month of the forecast, {first:%b %Y} to {last:%b %Y}."
    if planned + students < 0:
        return (
            f"found a cut of {-students}, but {planned} are planned for {month:%b %Y}; cut no more than that."
        )
    return ""


def service_change_faults(craft: Craft) -> Iterator[tuple[int, str, str]]:
    """Each change that leaves less than no work: its position, the kind of work, and what to say."""
    demand = craft.demand

    totals = {kind: sum(getattr(base, kind) for base in craft.bases) or 1 for kind in KINDS_OF_WORK}

    def left(kind: str, base: BaseShare, month: date) -> float:
        follows = "crew_book" if kind == "blankable" else kind
        share = getattr(base, follows) / totals[follows]
        so_far = (change for change in demand.service_changes if change.month <= month)
        added = sum(getattr(c, kind) * (share if c.base is None else c.base == base.base) for c in so_far)
        return float(share * getattr(demand, kind) + added)

    for position, change in enumerate(demand.service_changes):
        bases = [base for base in craft.bases if change.base in (None, base.base)]
        # A base's share is a fraction of an assignment away from its true number.
        allowance = 0.0 if change.base is None else 0.5
        for kind in ("crew_book", "blankable", "yard", "capital"):
            remaining = sum(left(kind, base, change.month) for base in bases)
            if getattr(change, kind) < 0 and remaining < -allowance - 1e-9:
                yield (
                    position,
                    kind,
                    (
                        f"found {getattr(change, kind):g}, which leaves {remaining:.3g} assignments; "
                        "drop no more than there are."
                    ),
                )
        book, blankable = (
            sum(left(kind, base, change.month) for base in bases) for kind in ("crew_book", "blankable")
        )
        if blankable > max(book, 0) + allowance + 1e-9 and change.blankable > change.crew_book:
            yield (
                position,
                "blankable",
                (
                    f"this leaves {blankable:.3g} blankable assignments in a crew book of {book:.3g}; "
                    "they are part of it, and cannot be more."
                ),
            )


def is_closed(agency: Agency, craft: Craft, month: date) -> bool:
    """Whether the class of `month`, or the lack of one, is beyond changing."""
    return month in craft.supply.locked_classes or agency.index(month) < first_open_month(agency)


def first_open_month(agency: Agency) -> int:
    return max(agency.index(agency.earliest_change), 0) if agency.earliest_change else 0


def class_rule_breaches(agency: Agency, craft: Craft, added: Mapping[date, int]) -> Iterator[str]:
    """The class rules that a plan breaks. Planned and typed classes may, and are costed all the same."""
    rules, planned, sizes = craft.class_rules, craft.supply.planned_classes, class_sizes(craft, added)
    for month in sorted(added):
        if added[month] and is_closed(agency, craft, month):
            why = "is locked" if month in craft.supply.locked_classes else "starts before the earliest change"
            yield f"{craft.name}'s class of {month:%b %Y} {why}, and has an adjustment all the same."
    ends = {month: agency.index(month) + craft.training_months(month) for month in sizes}
    for month, size in sizes.items():
        index = agency.index(month)
        if not 0 <= index < 12 * agency.years:
            continue
        name = f"{craft.name}'s {'class' if added.get(month) else 'planned class'} of {month:%b %Y}"
        if not rules.smallest_class <= size <= rules.largest_class:
            yield (
                f"{name} has {size} students, outside the {rules.smallest_class} to "
                f"{rules.largest_class} of the class rules."
            )
        too_late = index >= rules.planning_months and agency.later_classes == "planned"
        if month.month not in rules.start_months or (too_late and not planned.get(month)):
            # Resizing a planned class does not move it, so its month is never the adjustment's fault.
            which = "planned class" if planned.get(month) else "class"
            reason = "starts in a month that the class rules do not allow"
            yield f"{craft.name}'s {which} of {month:%b %Y} {reason}."
        running = sum(other <= month and index < end for other, end in ends.items())
        if running > rules.classes_at_once:
            yield f"{name} makes {running} classes at once; the class rules allow {rules.classes_at_once}."


def _agency_problems(agency: Agency) -> Iterator[Problem]:
    names = [craft.name for craft in agency.crafts]
    if not names or len(set(names)) < len(names):
        yield Problem("give one craft or more, each with its own name.", "crafts")
    yield from check_fields(agency, _BOUNDS[Agency])
    if len(agency.pay_weeks) != 12 or not all(map(_PAY_WEEKS.allow, agency.pay_weeks)):
        yield Problem("give twelve numbers above 0.", "pay_weeks")
    yield from check_choice(agency.later_classes, ("planned", "optimized"), "later_classes")
    yield from check_choice(agency.absence_model, ("shared", "by_person"), "absence_model")
    for row, limit in enumerate(agency.limits):
        if limit.measure not in LIMITED or not _AMOUNT.allow(limit.most):
            yield Problem(f"give {' or '.join(LIMITED)}, and a limit of 0 or more.", "limits", row)
        if limit.craft not in (None, *names) or limit.year not in (None, *agency.year_names):
            yield Problem("give one of the agency's crafts and years, or None for all.", "limits", row)
    known = {share.base for craft in agency.crafts for share in craft.bases} | set(agency.calling_order)
    for base, calls in agency.calling_order.items():
        if unknown := set(calls) - known:
            yield Problem(f"{base} calls {', '.join(sorted(unknown))}, which no craft has.", "calling_order")
    for craft in agency.crafts:
        yield from (Problem(text, label=craft.name) for text in _craft_faults(craft))


def _craft_faults(craft: Craft) -> Iterator[str]:
    yield from _range_faults(craft)
    demand, rules = craft.demand, craft.class_rules
    if len(craft.absence) != 12 or len(demand.seasons) != 12:
        yield "give absence and seasons twelve entries each, from January."
    yield from filter(None, map(absence_fault, craft.absence))
    if demand.blankable > demand.crew_book:
        yield "blankable assignments are part of the crew book, and cannot be more than it."
    if rules.smallest_class > rules.largest_class:
        yield "give a smallest class no larger than the largest."
    if any(month.day != 1 or size < 0 for month, size in craft.supply.planned_classes.items()):
        yield "give each planned class a month's first day, and 0 students or more."
    if any(month.day != 1 or length < 1 for month, length in craft.supply.class_lengths.items()):
        yield "give each class length a month's first day, and 1 month or more."
    if (craft.widespread_from is None) != (craft.widespread_lost_revenue is None):
        yield "give both widespread_from and widespread_lost_revenue, or neither."
    steps = sorted(step.months_qualified for step in craft.pay_steps)
    if steps and (steps[0] != 0 or len(set(steps)) < len(steps)):
        yield "start the pay steps at 0 months qualified, and give each its own number of months."
    for kind in ("roster", "crew_book", "yard", "capital"):
        total = sum(getattr(share, kind) for share in craft.bases)
        if (fault := shares_fault(total)) and (total or getattr(demand, kind, 1)):
            yield f"{kind} by base: {fault}"
    yield from (f"service changes: {text}" for _, _, text in service_change_faults(craft))
    for change in demand.service_changes:
        if change.base not in {None, *(share.base for share in craft.bases)}:
            yield f"a service change names the base {change.base}, which this craft does not have."


def _range_faults(part: object) -> Iterator[str]:
    """Each number that is out of its range, in a record and in all the records that it holds."""
    if isinstance(part, tuple):
        for item in part:
            yield from _range_faults(item)
    elif is_dataclass(part):
        for name in (field.name for field in fields(part)):
            if isinstance(value := getattr(part, name), Real):
                yield from map(str, bounds_of(type(part), name).check(value, name))
            else:
                yield from _range_faults(value)


def _plan_problems(agency: Agency, added_classes: ClassPlan) -> Iterator[Problem]:
    first, last = agency.month(0), agency.month(12 * agency.years - 1)
    for name, added in added_classes.items():
        if name not in (craft.name for craft in agency.crafts):
            yield Problem(f"there is no craft named {name}.", "added_classes")
            continue
        planned = agency.craft(name).supply.planned_classes
        for month, students in added.items():
            if fault := adjustment_fault(month, students, planned.get(month, 0), first, last):
                yield Problem(fault, label=f"{name} added classes")
            elif month.day != 1:
                yield Problem(f"found {month}; give the month's first day.", label=f"{name} added classes")
