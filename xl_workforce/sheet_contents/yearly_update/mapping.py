"""From the data source sheets to each craft's `Records`, with the rules that span their cells."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from xl_workforce.errors import Problem
from xl_workforce.imports.job_titles import LEAVE_OUT, JobTitles
from xl_workforce.models import yearly_update as model
from xl_workforce.models.yearly_update.records import day_fault, pay_fault
from xl_workforce.sheet_contents.phrases import count
from xl_workforce.sheet_contents.rightsizing.inputs import START_MONTH
from xl_workforce.sheet_contents.yearly_update import sources
from xl_workforce.sheet_contents.yearly_update.sources import SOURCES, DataSource
from xl_workforce.workbook_io.declarations import InputTable
from xl_workforce.workbook_io.reading import Check, Inputs, Row, each_row


def meanings(inputs: Inputs, source: DataSource) -> dict[str, str | None]:
    """What each word of the column `kind` counts as, by the word in lower case. None is not yet said."""
    own = {row["code"].casefold(): row["means"] for row in inputs[source.codes]} if source.codes else {}
    kinds = {kind.casefold(): kind for kind in source.kinds}
    return own | {word: own.get(word) or kind for word, kind in kinds.items()}


def job_titles(inputs: Inputs, crafts: Sequence[str]) -> JobTitles:
    return JobTitles(crafts, {row["code"]: row["means"] for row in inputs[sources.JOB_TITLES]})


def to_records(inputs: Inputs, craft: str, titles: JobTitles, bases: dict[str, str]) -> model.Records:
    """One craft's records.

    `bases` spells each base, by its name in lower case, and gains any that it lacks.
    """

    def rows(name: str) -> Iterator[dict[str, Any]]:
        kinds = meanings(inputs, SOURCES[name])
        for row in inputs[SOURCES[name].table]:
            cells = dict(row)
            if "kind" in cells:
                cells["kind"] = kinds[row["kind"].casefold()]
            if titles.craft(cells.pop("craft") or craft) == craft and cells.get("kind") != LEAVE_OUT:
                if base := cells.get("base"):
                    cells["base"] = bases.setdefault(base.casefold(), base)
                yield cells

    def year(row: dict[str, Any]) -> int:
        """The year in which a row's people become eligible, named for the calendar year in which it ends."""
        return int(row["year"] or row["date"].year + (1 < inputs[START_MONTH].month <= row["date"].month))

    return model.Records(
        crew_book=tuple(model.Assignment(**row) for row in rows("crew_book")),
        daily_records=tuple(model.Day(**row) for row in rows("daily_records")),
        payroll=tuple(model.Pay(**row) for row in rows("payroll")),
        retirements=tuple(
            model.Eligible(year=year(row), people=row["people"]) for row in rows("retirements")
        ),
        first_year_retirement=inputs[sources.FIRST_YEAR_RETIREMENT],
        later_retirement=inputs[sources.LATER_RETIREMENT],
        staff=tuple(model.Staff(**row) for row in rows("staff")),
    )


def rows_with_no_craft(table: InputTable, crafts: Sequence[str], inputs: Inputs) -> Iterator[Problem]:
    """A problem for rows that name no craft, unless there is only one craft."""
    if len(crafts) > 1 and (rows := [row for row in inputs[table] if row.get("craft", "") is None]):
        yield rows[0].problem(
            "craft", f"found nothing in {count(len(rows), 'row')}; enter {' or '.join(crafts)}."
        )


def _kinds_are_known(source: DataSource, inputs: Inputs) -> Iterator[Problem]:
    """A problem for each kind that has no meaning yet, however many rows use it."""
    kinds, reported = meanings(inputs, source), set()
    for row in inputs[source.table]:
        word = row.get("kind", "").casefold()
        if word and not kinds.get(word) and word not in reported:
            reported.add(word)
            text = f"say what it means under Your codes, or enter one of {', '.join(source.kinds)}."
            yield row.problem("kind", f'found "{row["kind"]}"; {text}')


def _people_add_up(inputs: Inputs, row: Row) -> Iterator[Problem]:
    counts = {name: row[name] for name in ("date", "roster", "rest_days", "planned", "unplanned")}
    if fault := day_fault(model.Day(**counts)):
        yield row.problem("roster", fault)


def _pay_has_its_days(inputs: Inputs) -> Iterator[Problem]:
    kinds = meanings(inputs, SOURCES["payroll"])
    for row in inputs[sources.PAYROLL]:
        kind = kinds.get(row.get("kind", "").casefold()) or ""
        if fault := pay_fault(model.Pay(kind=kind, amount=0, days=row.get("days", 0))):
            yield row.problem("days", fault)


def _eligibility_is_given(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if row["year"] is None and row["date"] is None:
        yield row.problem("year", "found nothing; enter the year, or the date beside it.")


ROW_CHECKS: dict[InputTable, Check] = {
    sources.PAYROLL: _pay_has_its_days,
    sources.DAILY_RECORDS: each_row(sources.DAILY_RECORDS, _people_add_up),
    sources.RETIREMENTS: each_row(sources.RETIREMENTS, _eligibility_is_given),
}
"""Those that an import can make, before the user has said what new codes mean."""
CHECKS: tuple[Check, ...] = (
    *(partial(_kinds_are_known, source) for source in SOURCES.values() if source.codes),
    *ROW_CHECKS.values(),
)
