"""The forecasts that the result sheets and the deck compare, and the figures that follow from them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import permutations
from typing import Any

import numpy as np

from xl_workforce.errors import OutOfTime
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.bases import bases_of
from xl_workforce.models.rightsizing.budgets import budget_change, summed
from xl_workforce.models.rightsizing.checks import class_rule_breaches
from xl_workforce.models.rightsizing.conditions import conditions
from xl_workforce.models.rightsizing.days import DayStore
from xl_workforce.models.rightsizing.limits import breaches
from xl_workforce.models.rightsizing.optimizer import out_of_time
from xl_workforce.models.rightsizing.planner import GRACE_SECONDS, Planner
from xl_workforce.models.rightsizing.steady_state import cheapest_rosters
from xl_workforce.models.time_budget import TimeBudget
from xl_workforce.sheet_contents.phrases import listed, money
from xl_workforce.sheet_contents.rightsizing import baseline, results
from xl_workforce.sheet_contents.rightsizing.cautions import Caution, cautions
from xl_workforce.sheet_contents.rightsizing.inputs import CRAFT_IN_CHART
from xl_workforce.sheet_contents.rightsizing.mapping import (
    craft_names,
    to_agency,
    to_class_plan,
)
from xl_workforce.workbook_io.book import Source, cell_of
from xl_workforce.workbook_io.reading import Inputs, Row

_BASES_CHARTED = 12
_PROVEN = 100  # the largest gap, in money, at which a plan counts as the best
SIDES = ("current", "planned", "before")


@dataclass(frozen=True)
class Report:
    """What a run found, before it is put in words and cells.

    Attributes:
        current: The forecast with the class adjustments, which are `added_classes`.
        planned: The forecast without them. Where later classes are optimized, each forecast has its own.
        before: The baseline's forecast. It is `planned` unless `baseline_set_at` says when one was set.
        changes: The inputs that differ from the baseline's.
        chart_craft: The craft in the roster chart, or None for all together.
        gap: The most that another plan could save, or None if this one was not optimized.
        later_gap: The widest such gap on any forecast's later classes.
        limit_costs: What each limit costs on its own. `cost_of_limits` is what they cost together.
        clock: The time left for the results that can be done without.
    """

    current: model.Forecast
    added_classes: model.ClassPlan
    planned: model.Forecast
    before: model.Forecast
    baseline_set_at: str | None
    changes: list[dict[str, str]]
    chart_craft: str | None
    currency: str
    book: Source
    gap: float | None = None
    later_gap: float = 0.0
    limit_costs: tuple[model.LimitCost, ...] = ()
    cost_of_limits: float = 0.0
    clock: TimeBudget = field(default_factory=TimeBudget)

    @classmethod
    def of(
        cls, inputs: Inputs, against: baseline.Baseline, clock: TimeBudget, best: model.Optimum | None = None
    ) -> "Report":
        """Cost today's plan and the baseline.

        `best` is the optimizer's answer, if the class adjustments are that.
        """
        planner, gaps = Planner(), [best.later_gap if best else 0.0]

        def replanned(given: Inputs, added: model.ClassPlan, turn: int) -> model.Forecast:
            found = planner.replan(
                to_agency(given), added, clock.stage(turn, 3, "Costing the plan", share=0.6)
            )
            gaps.append(found.gap)
            return found.forecast

        added = to_class_plan(inputs)
        current = best.forecast if best else replanned(inputs, added, 0)
        planned = best.planned if best else None if any(added.values()) else current
        before = planned = planned or replanned(inputs, {}, 1)
        if against.set_at:
            before = replanned(against.inputs, to_class_plan(against.inputs), 2)
        report = cls._of(inputs, against, (current, planned, before), best.gap if best else None, max(gaps))
        report = replace(report, clock=clock.at_least(GRACE_SECONDS))
        return (
            replace(report, limit_costs=best.limit_costs, cost_of_limits=best.cost_of_limits)
            if best
            else report
        )

    @classmethod
    def as_costed(
        cls, inputs: Inputs, against: baseline.Baseline, gap: float | None, plans: Sequence[Row]
    ) -> "Report":
        """The last run's report again, with the later classes that it chose, and with no search."""
        sides: dict[str, dict[str, Any]] = {side: {} for side in SIDES}
        for row in plans:
            sides[row["side"]].setdefault(row["craft"], {})[row["month"]] = row["students"]
        if not plans:
            sides |= {"current": dict(to_class_plan(inputs)), "before": dict(to_class_plan(against.inputs))}
        agencies = map(to_agency, (inputs, inputs, against.inputs))
        return cls._of(inputs, against, list(map(model.forecast, agencies, sides.values())), gap, 0.0)

    @classmethod
    def _of(
        cls,
        inputs: Inputs,
        against: baseline.Baseline,
        forecasts: Sequence[model.Forecast],
        gap: float | None,
        later_gap: float,
    ) -> "Report":
        current, planned, before = forecasts
        return cls(
            current=current,
            added_classes=to_class_plan(inputs),
            planned=planned,
            before=before,
            baseline_set_at=against.set_at,
            changes=list(baseline.changes(against.inputs, inputs)),
            chart_craft=craft_names(inputs).get(str(cell_of(inputs.book, CRAFT_IN_CHART)).casefold()),
            currency=inputs.currency,
            book=inputs.book,
            gap=gap,
            later_gap=later_gap,
        )

    @cached_property
    def cautions(self) -> list[Caution]:
        return cautions(self.current, self.planned, self.currency)

    @cached_property
    def change(self) -> model.BudgetYear:
        """The change from the baseline, over all crafts and years."""
        return summed(budget_change(self.current, self.before).values())

    @cached_property
    def change_from_planned(self) -> model.BudgetYear:
        return summed(budget_change(self.current, self.planned).values())

    @cached_property
    def cost(self) -> model.BudgetYear:
        return summed(model.budget(self.current).values())

    @property
    def warnings(self) -> list[str]:
        gone, new = (
            set(one.crafts) - set(other.crafts) for one, other in permutations((self.before, self.current))
        )
        found = [*map(str, self.cautions), *out_of_time(0, self.later_gap), *self.current.warnings]
        if self.skipped:
            skipped = ", or for ".join(self.skipped)
            found.append(f"There was no time left for {skipped}. Raise the time limit on Key Inputs.")
        if not (gone and new):
            return found
        return [
            *found,
            f"The baseline has {listed(sorted(gone))} where the forecast has {listed(sorted(new))}, so each "
            "counts in the NFI at its whole cost. If a craft was only renamed, set the baseline again.",
        ]

    @cached_property
    def nfi(self) -> dict[tuple[str, int], model.Breakdown]:
        return model.net_financial_impact(self.current, self.before)

    @property
    def net_financial_impact(self) -> float:
        return sum(change.total for change in self.nfi.values())

    @cached_property
    def components(self) -> dict[str, float]:
        return {
            label: sum(getattr(change, name) for change in self.nfi.values())
            for name, (label, _) in results.COMPONENTS.items()
        }

    @cached_property
    def by_base(self) -> tuple[model.BaseYear, ...]:
        """Each base's years, or nothing if there is no time left to work them out."""
        with suppress(OutOfTime):
            return bases_of(self.current, self.clock.tick_or_stop)
        return ()

    @cached_property
    def optimal_rosters(self) -> dict[str, int]:
        """The steady-state roster of each craft that there is time for."""
        agency, tick = self.current.agency, self.clock.tick_or_stop
        rosters, last_year = {}, [agency.years - 1]
        with suppress(OutOfTime):
            for craft in agency.crafts:
                (rosters[craft.name],) = cheapest_rosters(
                    conditions(agency, craft), DayStore(), last_year, tick
                )
        return rosters

    @property
    def skipped(self) -> list[str]:
        """The results that there was no time for."""
        without = [name for name in self.current.crafts if name not in self.optimal_rosters]
        skipped = [f"the steady-state roster of {listed(without)}"] if without else []
        return skipped if self.by_base else ["the results by base", *skipped]

    @cached_property
    def open_work_by_base(self) -> list[dict[str, Any]]:
        """In an average year, most first. Beyond those that a chart can show, the rest are put together."""
        totals: dict[str, Any] = {}
        for row in self.by_base:
            parts = np.array([row.blank, row.must_fill])
            yearly = row.open_work / self.current.agency.years * parts / (parts.sum() or 1)
            totals[row.base] = totals.get(row.base, 0) + yearly
        ranked = sorted(totals.items(), key=lambda pair: -pair[1].sum())
        if len(ranked) > _BASES_CHARTED:
            rest = ranked[_BASES_CHARTED - 1 :]
            ranked[_BASES_CHARTED - 1 :] = [(f"{len(rest)} others", sum(own for _, own in rest))]
        return [{"base": base, "blanked": float(own[0]), "must_fill": float(own[1])} for base, own in ranked]

    @property
    def is_proven(self) -> bool:
        """Whether the plan was optimized, and no other can be worth mentioning."""
        return self.gap is not None and self.gap <= _PROVEN

    def reservations(self) -> list[str]:
        """What must be said wherever the plan's worth is."""
        said = [caution.headline for caution in self.cautions]
        if self.gap and self.gap > _PROVEN:
            most = money(self.gap, self.currency)
            said.append(f"The optimizer ran out of time: another plan may cost up to {most} less.")
        elif self.gap is not None and self.change_from_planned.total_cost >= 0.5:
            said.append(self._why_the_best_costs_more())
        if self.later_gap > _PROVEN:
            most = money(self.later_gap, self.currency)
            said.append(f"Time ran out on later classes, so the comparison may be out by {most}.")
        return said

    def _why_the_best_costs_more(self) -> str:
        agency = self.current.agency
        if broken := breaches(self.planned):
            return f"The planned classes cost less, but with them {broken[0]}."
        if any(any(class_rule_breaches(agency, craft, {})) for craft in agency.crafts):
            return "The planned classes cost less, but they break the class rules."
        if model.present_value(self.current, self.planned) < 0:
            return "It is the best plan because its costs come later than its gains."
        if agency.later_classes == "optimized":
            return "It repays that after the forecast ends."
        return "It is the best plan only for the crafts that were optimized."


def summed_line(forecast: model.Forecast, line: str, craft: str | None = None) -> Any:
    """One monthly line of a forecast, for one craft or added up over all."""
    return np.sum(
        [getattr(lines, line) for name, lines in forecast.crafts.items() if craft in (None, name)], axis=0
    )
