"""What a deck may show: only results that are up to date with the workbook's inputs."""

import math
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Any

from xl_workforce.deck.sample_data import Sample
from xl_workforce.errors import InputError, Problem
from xl_workforce.input_versions import corrections, stored_baseline
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.planner import PROVEN
from xl_workforce.sheet_contents.budget import by_year
from xl_workforce.sheet_contents.phrases import count
from xl_workforce.sheet_contents.rightsizing import baseline, results
from xl_workforce.sheet_contents.rightsizing.pages import MAIN_CALCULATION, RIGHTSIZING
from xl_workforce.sheet_contents.rightsizing.report import Report
from xl_workforce.workbook_io.book import Source, cell_of
from xl_workforce.workbook_io.declarations import Item
from xl_workforce.workbook_io.reading import Inputs


@dataclass(frozen=True)
class Case:
    """The last run's report, worked out again from the workbook's inputs and checked against its results."""

    book: Source
    report: Report
    corrected: tuple[str, ...] = ()
    """Why the report differs from the workbook, where an earlier release computed its results."""

    @classmethod
    def of(cls, book: Source) -> "Case":
        inputs = Inputs(book, RIGHTSIZING.inputs).verify(RIGHTSIZING.checks)
        if not RIGHTSIZING.is_current(book):
            raise _refusal(RIGHTSIZING.status(book))
        kept = Inputs(book, (baseline.STORED, results.OPTIMALITY_GAP, results.COSTED_PLANS)).verify()
        against = stored_baseline.load(inputs, kept[baseline.STORED])
        report = Report.as_costed(inputs, against, kept[results.OPTIMALITY_GAP], kept[results.COSTED_PLANS])
        # The deck is drawn from a fresh forecast, so it must be the one that the workbook shows.
        if _is_shown(book, report):
            return cls(book, report)
        if corrected := list(corrections.of_the_forecast(book)):
            # The old release's proof was of its own figures.
            return cls(book, replace(report, gap=None), tuple(corrected))
        raise _refusal(
            "The cost or the net financial impact here is not what the inputs give: a result was typed "
            f"over, or came from another release. Click {RIGHTSIZING.button}."
        )

    @property
    def warnings(self) -> list[str]:
        if not self.corrected:
            return []
        return [
            *self.corrected,
            "This file has the corrected figures, so it differs from the workbook's own results. Click Run "
            "Optimizer, and export again.",
        ]

    def read(self, item: Item) -> Any:
        """An input or a result, as the workbook has it."""
        return Inputs(self.book, [item]).verify()[item]

    @property
    def agency(self) -> model.Agency:
        return self.report.current.agency

    @property
    def currency(self) -> str:
        return self.report.currency

    @property
    def period(self) -> str:
        """The forecast's length in words: `six years`."""
        return count(self.agency.years, "year")

    @property
    def baseline(self) -> str:
        """What the NFI is measured against, as said in a sentence."""
        set_at = self.report.baseline_set_at
        return f"the baseline of {set_at}" if set_at else "the planned classes alone"

    @property
    def subject(self) -> str:
        """What brings the NFI about. Against a baseline, any input may be the cause, and not the plan."""
        return "the forecast" if self.report.baseline_set_at else "the plan"

    @property
    def changes(self) -> list[dict[str, str]]:
        """The inputs that have changed since the baseline, if one is set."""
        return self.report.changes if self.report.baseline_set_at else []

    @property
    def adjustments(self) -> list[int]:
        """The change in students of each class that the plan changes."""
        return [size for classes in self.report.added_classes.values() for size in classes.values()]

    @property
    def is_proven_best(self) -> bool:
        return self.report.gap is not None and self.report.gap <= PROVEN

    @cached_property
    def has_changes(self) -> bool:
        """Whether any amount differs from the baseline's. If none does, slides show costs and not changes."""
        return any(abs(amount) >= 0.5 for change in self.report.nfi.values() for amount in astuple(change))

    @cached_property
    def cautions(self) -> list[str]:
        """The cautions of the workbook's own headline, and Quick Start's while Home still credits it."""
        first_estimate = "This is a first estimate, which rests on Quick Start's assumptions."
        is_quick = self.sample.data_source.startswith("Quick Start")
        return [*self.report.reservations(), *([first_estimate] if is_quick else [])]

    @cached_property
    def limit_costs(self) -> dict[model.Limit, float | None]:
        """Each limit, with its cost where the last run was the optimizer's and had time to find it."""
        limits = self.agency.limits
        costs = [row["cost"] for row in self.read(results.LIMIT_COSTS)] if limits else []
        return dict(zip(limits, costs if len(costs) == len(limits) else [None] * len(limits), strict=True))

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.book, self.agency)

    @cached_property
    def cost_by_year(self) -> dict[int, model.BudgetYear]:
        return by_year(model.budget(self.report.current))

    @cached_property
    def change_by_craft_and_year(self) -> dict[tuple[str, int], model.BudgetYear]:
        return model.budget_change(self.report.current, self.report.before)

    @cached_property
    def change_by_year(self) -> dict[int, model.BudgetYear]:
        return by_year(self.change_by_craft_and_year)

    @property
    def nfi_by_craft(self) -> dict[str, dict[int, model.Breakdown]]:
        crafts: dict[str, dict[int, model.Breakdown]] = {}
        for (craft, year), change in self.report.nfi.items():
            crafts.setdefault(craft, {})[year] = change
        return crafts


def _is_shown(book: Source, report: Report) -> bool:
    figures = {
        results.NET_FINANCIAL_IMPACT: report.net_financial_impact,
        results.TOTAL_COST: report.current.total_cost,
    }
    return all(
        math.isclose(shown, figure, abs_tol=1)
        for result, figure in figures.items()
        if isinstance(shown := cell_of(book, result), int | float)
    )


def _refusal(reason: str) -> InputError:
    text = f"{reason} Then export again. From a terminal, `xl-workforce run` writes a copy to export."
    return InputError(Problem(text, place=MAIN_CALCULATION.name))
