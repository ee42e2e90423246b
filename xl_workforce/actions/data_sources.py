"""The imports that fill the data sources: crew book, daily records, payroll, retirements and staff list."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.errors import InputError, Problem, raise_if_any
from xl_workforce.imports.job_titles import LEAVE_OUT, JobTitles
from xl_workforce.imports.layout import Layout
from xl_workforce.sheet_contents.phrases import count, listed, some
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.sheet_contents.yearly_update import sources
from xl_workforce.sheet_contents.yearly_update.mapping import (
    ROW_CHECKS,
    job_titles,
    meanings,
    rows_with_no_craft,
)
from xl_workforce.sheet_contents.yearly_update.pages import PAGES
from xl_workforce.sheet_contents.yearly_update.sources import SOURCES, DataSource
from xl_workforce.workbook_io.declarations import Item
from xl_workforce.workbook_io.editing import readable_rows, rows_as_typed
from xl_workforce.workbook_io.overrides import override
from xl_workforce.workbook_io.reading import Inputs
from xl_workforce.workbook_io.usual import is_near_the_dollar

if TYPE_CHECKING:  # the readers load pandas, so each import loads its own when it runs
    from xl_workforce.imports import rows as file_rows
    from xl_workforce.imports.staff import StaffList


def import_table(source: DataSource, run: Run) -> Outcome:
    from xl_workforce.imports.files import read_rows

    file, _ = read_rows(run.path(source.file), Layout.of(source.table), run.inputs[source.tab])
    return _import_as_laid_out(source, run, file)


def import_payroll(run: Run) -> Outcome:
    from xl_workforce.imports import payroll

    source, titles = SOURCES["payroll"], _titles(run)
    rosters = {
        titles.craft_or_title(r["craft"]): r.get("starting_roster", 0)
        for r in readable_rows(run.book, declared.ROSTERS)
    }
    known = payroll.Known(
        titles, meanings(run.inputs, source), rosters, is_near_the_dollar(run.inputs.currency)
    )
    read = payroll.read_payroll(run.path(source.file), source.table, known, run.inputs[source.tab])
    if not isinstance(read, payroll.AddedUp):
        return _import_as_laid_out(source, run, read)
    opening = f"Added up {read.source} into {count(len(read.lines), 'row')} of {source.label}."
    return _joined(
        Outcome({}, opening, read.warnings),
        _replace_rows(source, run, read.lines, read.source),
        _add_codes(source, run, read.codes),
    )


def import_staff(run: Run) -> Outcome:
    from xl_workforce.imports.staff import read_staff
    from xl_workforce.imports.staff_totals import RetirementRule

    source, dated = SOURCES["staff"], Inputs(run.book, [declared.START_MONTH])
    rule = RetirementRule(*(run.inputs[cell] for cell in sources.RETIREMENT_RULE))
    staff = read_staff(
        run.path(source.file),
        _titles(run),
        rule,
        today=run.now.date(),
        first_month=None if dated.problems else dated[declared.START_MONTH],
        counted_on=run.inputs[sources.COUNTED_ON],
        in_dollars=is_near_the_dollar(run.inputs.currency),
        sheet=run.inputs[source.tab],
    )
    loaded = _replace_rows(source, run, staff.by_base, staff.source, f", as of {staff.counted_on}")
    stayed = {row["craft"] for row in loaded.cells[sources.STAFF][: -len(staff.by_base)]}
    by_year = [row for row in run.read(sources.STAFF_SUMMARY) if row["craft"] in stayed] + staff.by_year
    opening = f"{staff.source} has {_people_by_craft(staff.by_base)} at work on {staff.counted_on}."
    parts = [Outcome({sources.STAFF_SUMMARY: by_year}, opening + _attrition(staff), staff.warnings), loaded]
    if staff.eligible:
        eligible = _replace_rows(SOURCES["retirements"], run, staff.eligible, staff.source, f", {rule}")
        parts += [Outcome(eligible.cells, f"People can retire {rule}."), _retirement_rates(run, staff)]
    return _joined(*parts)


def _joined(*parts: Outcome) -> Outcome:
    return Outcome(
        {item: value for part in parts for item, value in part.cells.items()},
        " ".join([*(part.summary for part in parts if part.summary), "Next, click Update Inputs."]),
        [warning for part in parts for warning in part.warnings],
    )


def _import_as_laid_out(source: DataSource, run: Run, file: "file_rows.Rows") -> Outcome:
    """Import a file that has the same columns as the source's table."""
    table = source.table
    draft, problems = override(run.book, [table], tables={table: file.grid()})
    raise_if_any(problems)
    read = Inputs(draft, filter(None, (table, source.codes)))
    read.verify(
        [*filter(None, [ROW_CHECKS.get(table)]), partial(rows_with_no_craft, table, _titles(run).crafts)]
    )
    if not (rows := read[table]):
        raise InputError(Problem("found headers, but no rows under them.", place=file.name))
    return _joined(
        Outcome({}, f"Read {count(len(rows), 'row')} from {file.name} into {source.label}.", read.notes),
        _replace_rows(source, run, rows, file.name, by_title=False),
        _add_codes(source, run, dict.fromkeys(row["kind"] for row in rows if source.codes)),
    )


def _replace_rows(
    source: DataSource,
    run: Run,
    rows: Sequence[Mapping[str, Any]],
    file: str,
    detail: str = "",
    *,
    by_title: bool = True,
) -> Outcome:
    """Put `rows` in place of their crafts' old ones, and list the job titles that have no craft yet."""
    table, titles = source.table, _titles(run)
    names = list({row["craft"].casefold(): row["craft"] for row in rows if row["craft"]}.values())
    if not names and len(titles.crafts) > 1:
        text = f"found no column headed Craft or Job title; add one, to tell {listed(titles.crafts)} apart."
        raise InputError(Problem(text, place=file))
    unplaced = [name for name in names if titles.craft(name) is None]
    # Rows with no craft are those of an agency that has only one, so they replace, or are replaced.
    replaced = {titles.craft_or_title(name).casefold() for name in (*names, LEAVE_OUT, "")}
    before = rows_as_typed(run.book, [table])[table] if names else []
    others = [row for row in before if titles.craft_or_title(row["craft"] or "").casefold() not in replaced]
    summary = f"{count(len(others), 'row').capitalize()} of other crafts stayed." if others else ""
    if by_title and unplaced and others:
        gone = some(list(dict.fromkeys(row["craft"] for row in others)))
        summary = f"The old rows of {gone} were replaced too, as job titles with no craft may be theirs."
        others = []
    if (total := len(others) + len(rows)) > table.max_rows:
        text = f"it would make {total:,} rows of {source.label}; the limit is {table.max_rows:,}."
        raise InputError(Problem(text, place=file))
    origin = f"{some(names) or 'All'} from {file}{detail}, imported on {run.now:%Y-%m-%d}."
    if others:
        origin += f" Before that: {run.read(source.origin) or 'typed in.'}"[:400]
    cells: dict[Item, Any] = {table: [*others, *rows], source.origin: origin}
    if not unplaced:
        return Outcome(cells, summary)
    codes = run.inputs[sources.JOB_TITLES]
    listed_already = {row["code"].casefold() for row in codes}
    new = [{"code": name} for name in unplaced if name.casefold() not in listed_already]
    cells[sources.JOB_TITLES] = [*codes, *new][: sources.JOB_TITLES.max_rows]
    warning = (
        f"These are not crafts on Key Inputs, and are left out until you say under "
        f'"{sources.JOB_TITLES.label}" which craft each is: {some(unplaced)}.'
    )
    return Outcome(cells, summary, [warning])


def _add_codes(source: DataSource, run: Run, codes: Mapping[str, str | None]) -> Outcome:
    """Add a row to Your codes for each new code. `codes` has a meaning for those that are usual."""
    if source.codes is None:
        return Outcome({}, "")
    known = meanings(run.inputs, source)
    unsaid = {code.casefold(): code for code in codes if not known.get(code.casefold())}
    rows = {row["code"].casefold(): dict(row) for row in run.inputs[source.codes]}
    rows |= {word: {"code": code, "means": codes[code]} for word, code in unsaid.items()}
    warnings = []
    if taken := [f"{code} as {codes[code]}" for code in unsaid.values() if codes[code]]:
        warnings.append(f"Counted {some(taken, 20)}. Change any under Your codes, and import again.")
    if unknown := [code for code in unsaid.values() if not codes[code]]:
        warnings.append(f"Under Your codes, say what these mean: {some(unknown)}.")
    return Outcome({source.codes: list(rows.values())}, "", warnings)


def _retirement_rates(run: Run, staff: "StaffList") -> Outcome:
    """Take the rates of retirement from a staff list, unless the user has set them."""
    if any(run.read(rate) != rate.default for rate in sources.RETIREMENT_RATES):
        return Outcome({}, "")
    where, rate = f'"{sources.RETIREMENT_RATES_TITLE}"', staff.retirement_rate
    if rate is None:
        return Outcome(
            {}, "", [f"Everyone is taken to retire as soon as they can. If fewer do, set {where}."]
        )
    warning = f"Of those who could retire, {rate:.0%} have left in a year, so that is now set under {where}."
    return Outcome(dict.fromkeys(sources.RETIREMENT_RATES, rate), "", [warning])


def _people_by_craft(rows: Iterable[Mapping[str, Any]]) -> str:
    people: Counter[str] = Counter()
    for row in rows:
        people[row["craft"]] += row["people"]
    parts = [f"{craft} {number:,}" for craft, number in people.most_common() if craft]
    return count(people.total(), "person", "people") + (f" ({some(parts)})" if parts else "")


def _attrition(staff: "StaffList") -> str:
    leavers, people = (
        sum(row.get(name) or 0 for row in staff.by_base) for name in ("leavers", "average_people")
    )
    return f" {leavers / people:.1%} leave in a year." if people else ""


def _titles(run: Run) -> JobTitles:
    return job_titles(run.inputs, [row["craft"] for row in readable_rows(run.book, declared.CRAFTS)])


def _action(name: str, work: Callable[[Run], Outcome] | None = None) -> Action:
    source = SOURCES[name]
    return Action(
        f"import-{name.replace('_', '-')}",
        f"Import {source.label}",
        f"Read a CSV file or a workbook into {source.label}.",
        work or partial(import_table, source),
        PAGES[name],
        options=(source.file, source.tab, *filter(None, [source.codes]), sources.JOB_TITLES),
        json_items=(source.table,),
        imports=name.replace("_", "-"),
        show_message=True,
    )


ACTIONS = (
    _action("crew_book"),
    _action("daily_records"),
    Action(
        "import-staff",
        "Import Staff List",
        "Add up a staff list, a row a person. No name, number or date of a person is kept.",
        import_staff,
        PAGES["staff"],
        options=(
            SOURCES["staff"].file,
            SOURCES["staff"].tab,
            sources.COUNTED_ON,
            *sources.RETIREMENT_RULE,
            sources.JOB_TITLES,
        ),
        json_items=(sources.STAFF_SUMMARY, sources.STAFF, sources.RETIREMENTS),
        terminal_tables=(sources.STAFF,),
        imports="staff",
        show_message=True,
    ),
    _action("payroll", import_payroll),
    _action("retirements"),
)
