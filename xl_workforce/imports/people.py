"""What a staff list and a payroll share: a row a person, with a job title and a base."""

import unicodedata

import numpy as np
import pandas as pd

from xl_workforce.imports.job_titles import LEAVE_OUT, JobTitles
from xl_workforce.imports.rows import Cells, Flags, Rows
from xl_workforce.imports.spreadsheets import as_text
from xl_workforce.workbook_io.declarations import Column
from xl_workforce.workbook_io.kinds import Text, Year
from xl_workforce.workbook_io.text_parsing import tidy

MOST_PEOPLE, MOST_BYTES = 250_000, 150_000_000
WEEKS_A_YEAR, HOURS_A_WEEK = 52, 40
_YEARLY_PAY_IN_DOLLARS = (8_000, 400_000)

TITLE = Column(
    "title",
    "Craft",
    Text("crafts[craft]"),
    default=None,
    aliases=(
        "Job title", "Title", "Title description", "Position title", "Job class title", "Job classification",
        "Classification", "Job class", "Position", "Job name", "Job", "Occupation", "Role", "Job code",
    ),
)  # fmt: skip
BASE = Column(
    "base",
    "Base",
    Text("crew_bases[base]"),
    default=None,
    aliases=(
        "Crew base", "Home base", "Depot", "Garage", "Work location", "Location", "Home terminal", "Terminal",
    ),
)  # fmt: skip
PERSON = Column(
    "person",
    "Employee ID",
    default=None,
    aliases=(
        "Employee number", "Employee no", "Emp ID", "Emp no", "Emplid", "Staff number", "Badge", "Person ID",
    ),
)  # fmt: skip
PAY_YEAR = Column(
    "pay_year", "Fiscal year", Year(), default=None, aliases=("Calendar year", "Payroll year", "Year")
)


def is_yearly_pay(dollars: float) -> bool:
    """Whether a typical row could be one person's year."""
    return bool(_YEARLY_PAY_IN_DOLLARS[0] <= dollars <= _YEARLY_PAY_IN_DOLLARS[1])


def labels(cells: Cells | None, count: int, titles: JobTitles | None = None) -> "pd.Categorical":
    """A column's names, spelled one way whatever their case or width. Known `titles` become their crafts."""
    if cells is None:
        return pd.Categorical.from_codes(np.zeros(count, dtype=np.int8), [""])
    names = [tidy(as_text(raw)) for raw in cells.distinct]
    if titles:
        names = [titles.craft_or_title(name) for name in names]
    keys = [unicodedata.normalize("NFKC", name).casefold() for name in names]
    first = dict(zip(reversed(keys), reversed(names), strict=True))
    codes, spellings = pd.factorize(np.array([first[key] for key in keys], dtype=object))
    return pd.Categorical.from_codes(codes[cells.codes], spellings)


def counted(rows: Rows, crafts: "pd.Categorical") -> tuple[Flags, list[str]]:
    """The rows that belong to a craft or to a title that is not yet placed, and notes on the others."""
    left_out, untitled = np.asarray(crafts == LEAVE_OUT), np.asarray(crafts == "")
    notes = []
    if untitled.all():
        untitled = ~untitled
    elif untitled.any():
        notes.append(f"Left out, with no job title: {rows.places(untitled)}.")
    if left_out.any():
        notes.append(f"Left out, as Your codes say of their job titles: {rows.places(left_out)}.")
    return ~left_out & ~untitled, notes


def earlier_years(rows: Rows, at: int | None) -> tuple[Flags, int]:
    """The rows that are not of the last year, and that year. Public payrolls list people again each year."""
    if at is None:
        return np.zeros(len(rows), dtype=bool), 0
    years = rows.columns[at].each(_year, int)
    return (years > 0) & (years < years.max()), int(years.max())


def _year(raw: object) -> int:
    digits = "".join(letter for letter in str(raw).removesuffix(".0") if letter.isdigit())
    return int(digits[:4]) if digits else 0
