"""Retirement outlooks, and the one class plan that is best across them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from xl_workforce.errors import OutOfTime, Problem, raise_if_any
from xl_workforce.models.bounds import Bounds
from xl_workforce.models.progress import Progress, silent
from xl_workforce.models.rightsizing.checks import check, shares_fault
from xl_workforce.models.rightsizing.costs import Forecast
from xl_workforce.models.rightsizing.inputs import Agency, Array, Attrition, ClassPlan, Craft
from xl_workforce.models.rightsizing.optimizer import best_within_limits, out_of_time
from xl_workforce.models.rightsizing.planner import PROVEN, Planner, Replanned, years_beyond_the_plan
from xl_workforce.models.time_budget import TimeBudget

_AMOUNT = Bounds("a number, 0 or more")


@dataclass(frozen=True)
class Outlook:
    """One way that retirements may turn out, with its `name` and the `weight` of its likelihood.

    Retirements are `retirement_factor` times the agency's, but for the (craft, year) in `retirements`.
    """

    name: str
    weight: float
    retirement_factor: float = 1.0
    retirements: Mapping[tuple[str, int], float] = field(default_factory=dict)


@dataclass(frozen=True)
class Hedge:
    """The plan that is best across outlooks, `added_classes`, and that for the likely one, `likely_classes`.

    No plan within the class rules and limits costs `gap` less than the first, in expectation. `warnings` are
    for whoever reads the plan.
    """

    added_classes: ClassPlan
    likely_classes: ClassPlan
    gap: float
    warnings: tuple[str, ...]


def optimize_across(
    agency: Agency, outlooks: Sequence[Outlook], *, time_limit: float = 60.0, progress: Progress = silent
) -> Hedge:
    """The one plan of least expected cost, and beside it the best plan for the likely outlook alone.

    Where later classes are optimized, each outlook has its own. Both plans keep the limits on the agency's
    own attrition, which is what the budget was set on.
    """
    return Outlooks(agency, outlooks).hedge(TimeBudget.of(time_limit, progress))


def expected_cost(agency: Agency, added_classes: ClassPlan | None, outlooks: Sequence[Outlook]) -> float:
    """A plan's cost, averaged over the outlooks by their weights.

    Where later classes are optimized, each outlook has its own.
    """
    return Outlooks(agency, outlooks).expected_cost(added_classes or {}, TimeBudget.of(60))


class Outlooks:
    """An agency under each of its outlooks. It remembers the plans that it has costed."""

    def __init__(self, agency: Agency, outlooks: Sequence[Outlook], planner: Planner | None = None) -> None:
        check(agency, {})
        raise_if_any(outlook_problems(agency.crafts, outlooks))
        self.agency, self.outlooks, self.planner = agency, outlooks, planner or Planner()
        weights = np.array([outlook.weight for outlook in outlooks], dtype=float)
        self.weights: Array = weights / weights.sum()
        self.versions = [under(agency, outlook) for outlook in outlooks]
        self._costed: dict[str, list[Replanned]] = {}

    def forecasts(self, added: ClassPlan, clock: TimeBudget) -> list[Forecast]:
        return [found.forecast for found in self._replanned(added, clock)]

    def expected_cost(self, added: ClassPlan, clock: TimeBudget) -> float:
        return float(self.weights @ [costed.total_cost for costed in self.forecasts(added, clock)])

    def value(self, added: ClassPlan, clock: TimeBudget) -> float:
        """The expected cost that the optimizer minimizes: discounted, and over all the years searched."""
        return float(self.weights @ [found.value for found in self._replanned(added, clock)])

    @property
    def later_gap(self) -> float:
        """The widest gap on later classes, among the plans costed so far."""
        return max((found.gap for own in self._costed.values() for found in own), default=0.0)

    def hedge(self, clock: TimeBudget) -> Hedge:
        likely = np.array(
            [outlook is likely_outlook(self.outlooks) for outlook in self.outlooks], dtype=float
        )
        across, gap = self._best(self.weights, clock.stage(0, 3, "Planning across the outlooks", share=0.6))
        single, single_gap = self._best(likely, clock.stage(1, 3, "Planning for the likely outlook"))
        if gap > PROVEN and self.value(single, clock.stage(2, 3)) <= self.value(across, clock.stage(2, 3)):
            across = single
        return Hedge(across, single, gap, tuple(out_of_time(gap, single_gap)))

    def _best(self, weights: Array, clock: TimeBudget) -> tuple[ClassPlan, float]:
        agency = self.agency
        weighted = [
            (version, weight) for version, weight in zip(self.versions, weights, strict=True) if weight
        ]
        if agency.limits:
            # Outlook 0 is the agency as it stands, which carries the limits.
            own = sum(weight for version, weight in weighted if version == agency)
            weighted = [(agency, own), *(pair for pair in weighted if pair[0] != agency)]
        versions, shares = zip(*weighted, strict=True)
        search, found = self.planner.search(agency, {}, clock, versions), None
        if agency.limits and agency.later_classes == "optimized":
            # Each outlook's own later classes keep the limits too, if they can.
            working = years_beyond_the_plan(agency)[1]
            groups = [
                search.caps(limit, outlook, working if outlook else 0)
                for limit in agency.limits
                for outlook in range(len(versions))
            ]
            with suppress(OutOfTime):
                found, _ = search.keeping(search.goals(shares), groups, clock.part(0.7))
        found = found or best_within_limits(search, search.goals(shares), clock)[0]
        return search.decisions(found.paths), found.gap

    def _replanned(self, added: ClassPlan, clock: TimeBudget) -> list[Replanned]:
        key = repr(sorted((craft, *pair) for craft, own in added.items() for pair in own.items() if pair[1]))
        if key not in self._costed:
            check(self.agency, added)
            self._costed[key] = [
                self.planner.replan(version, added, clock.stage(n, len(self.versions)))
                for n, version in enumerate(self.versions)
            ]
        return self._costed[key]


def likely_outlook(outlooks: Sequence[Outlook]) -> Outlook:
    """The one named Likely, or else the one of most weight."""
    return max(outlooks, key=lambda outlook: (outlook.name.casefold() == "likely", outlook.weight))


def under(agency: Agency, outlook: Outlook) -> Agency:
    return replace(agency, crafts=tuple(_craft_under(agency, craft, outlook) for craft in agency.crafts))


def outlook_problems(crafts: Sequence[Craft], outlooks: Sequence[Outlook]) -> Iterator[Problem]:
    if not outlooks:
        yield Problem("found no rows; enter at least one outlook.", "outlooks")
    elif fault := shares_fault(sum(outlook.weight for outlook in outlooks)):
        yield Problem(fault.replace("shares", "weights"), "outlooks", column="weight")
    for row, outlook in enumerate(outlooks):
        yield from _AMOUNT.check(outlook.weight, "outlooks", row, "weight")
        yield from _AMOUNT.check(outlook.retirement_factor, "outlooks", row, "retirement_factor")
        for (craft, year), people in outlook.retirements.items():
            if craft not in (known.name for known in crafts) or not _AMOUNT.allow(people):
                text = f"found {people} for {craft} in {year}; name a craft of the agency, and 0 or more."
                yield Problem(text, label=f"{outlook.name} retirements")


def _craft_under(agency: Agency, craft: Craft, outlook: Outlook) -> Craft:
    """A year's own figure keeps the timing of the retirements that it replaces."""
    given = {
        year: people
        for (name, year), people in outlook.retirements.items()
        if name == craft.name and year in agency.year_names
    }
    usual = {
        year: sum(leaving.retirements for leaving in craft.supply.attrition if leaving.year == year)
        for year in given
    }
    factors = {year: people / usual[year] for year, people in given.items() if usual[year]}
    attrition = [
        replace(row, retirements=row.retirements * factors.get(row.year, outlook.retirement_factor))
        for row in craft.supply.attrition
    ]
    attrition += [Attrition(year=year, retirements=given[year]) for year in given if not usual[year]]
    return replace(craft, supply=replace(craft.supply, attrition=tuple(attrition)))
