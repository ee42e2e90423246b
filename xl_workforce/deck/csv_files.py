"""The NFI and the budget as CSV. Neither has total rows, so that each can be summed."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import astuple

import numpy as np

from xl_workforce.deck.case import Case
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.inputs import Array
from xl_workforce.sheet_contents.accounts import ACCOUNT_LINES, account_of
from xl_workforce.sheet_contents.rightsizing.results import COMPONENTS
from xl_workforce.workbook_io.reading import Inputs


def nfi_csv(case: Case) -> bytes:
    """The paper's components, their total, and the same total as spending, lost fares and penalties."""
    rows = []
    for key, components in case.report.nfi.items():
        change = case.change_by_craft_and_year[key]
        amounts = (
            *astuple(components),
            components.total,
            change.spending,
            change.lost_fares,
            change.penalties,
        )
        rows.append([*key, *amounts])
    return _as_csv(
        ["craft", "year", *COMPONENTS, "total", "spending_change", "lost_fares_change", "penalty_change"],
        rows,
    )


def budget_csv(case: Case, account_codes: Inputs) -> bytes:
    """A row for each craft, year and line. Only lines of spending name a budget."""

    def yearly(forecast: model.Forecast, craft: str, line: str) -> Array:
        if craft not in forecast.crafts:
            return np.zeros(case.agency.years)
        return np.asarray(ACCOUNT_LINES[line][1](forecast.crafts[craft]).reshape(-1, 12).sum(axis=1))

    rows = []
    for craft, year in case.change_by_craft_and_year:
        for line, (budget, _) in ACCOUNT_LINES.items():
            amount, baseline = (
                round(float(yearly(side, craft, line)[case.agency.year_names.index(year)]), 2)
                for side in (case.report.current, case.report.before)
            )
            account = account_of(account_codes, craft, line)
            rows.append([craft, year, line, account, budget or "none", amount, baseline, amount - baseline])
    return _as_csv(["craft", "year", "line", "account", "budget", "amount", "baseline", "change"], rows)


def _as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """The rows as a CSV file's bytes. The byte-order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([header, *(map(_field, row) for row in rows)])
    return text.getvalue().encode("utf-8-sig")


def _field(value: object) -> str:
    if isinstance(value, float):
        return f"{value:z.2f}"
    # A spreadsheet would run a cell that starts as a formula does, quoted or not.
    return f"'{value}" if str(value).lstrip().startswith(("=", "+", "-", "@")) else str(value)
