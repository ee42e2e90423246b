"""Update Inputs: every craft's estimates, merged into the model inputs and set out for review."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from xl_workforce.errors import InputError, Problem, raise_if_any
from xl_workforce.imports.job_titles import LEAVE_OUT, JobTitles
from xl_workforce.models import yearly_update as model
from xl_workforce.models.rightsizing import Agency
from xl_workforce.models.yearly_update.outturn import actuals
from xl_workforce.sheet_contents import checklist
from xl_workforce.sheet_contents.phrases import count, listed, some
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.sheet_contents.yearly_update import last_year, review
from xl_workforce.sheet_contents.yearly_update.comparison import move_row, status
from xl_workforce.sheet_contents.yearly_update.mapping import job_titles, rows_with_no_craft, to_records
from xl_workforce.sheet_contents.yearly_update.proposals import UPDATED, last_taken, proposals, taken_rows
from xl_workforce.sheet_contents.yearly_update.sources import JOB_TITLES, SOURCES
from xl_workforce.workbook_io.declarations import Cells, InputTable
from xl_workforce.workbook_io.editing import Rows, find_row, rows_as_typed
from xl_workforce.workbook_io.merge import Move, Proposal, merge
from xl_workforce.workbook_io.reading import Inputs


@dataclass(frozen=True)
class Update:
    """One run of Update Inputs, before anything is written.

    `tables` are the model inputs as the update leaves them.
    """

    inputs: Inputs
    tables: Mapping[InputTable, Rows]
    taken: Mapping[str, float]
    moves: list[Move]
    warnings: list[str]

    @classmethod
    def of(cls, inputs: Inputs) -> "Update":
        tables = rows_as_typed(inputs.book, (*UPDATED, declared.CREW_BASES, review.LAST_YEAR))
        crafts = [row["craft"] for row in tables[declared.CRAFTS]]
        bases = {row["base"].casefold(): row["base"] for row in tables[declared.CREW_BASES]}
        titles = job_titles(inputs, crafts)
        start, warnings = inputs[declared.START_MONTH], list(_unknown_crafts(inputs, titles))
        year_before = [Agency(start_month=start, years=1, crafts=()).month(n) for n in range(-12, 0)]
        proposed: list[Proposal] = []
        raise_if_any(p for s in SOURCES.values() for p in rows_with_no_craft(s.table, crafts, inputs))
        for craft in crafts:
            records = to_records(inputs, craft, titles, bases)
            growth = (find_row(tables[declared.WAGES], craft=craft) or {}).get("wage_growth") or 0
            found = model.estimate_inputs(
                records,
                start,
                inputs[declared.YEARS],
                growth,
                _retirements(tables[declared.ATTRITION], craft),
            )
            warnings += [f"{craft}: {warning}" for warning in found.warnings]
            proposed += proposals({table: tables[table] for table in UPDATED}, craft, found.values, start)
            year = year_before[-1].year
            last_year.set_actuals(tables[review.LAST_YEAR], craft, year, actuals(records, year_before))
        if not proposed:
            text = f"there is nothing to go by for {listed(crafts)}; fill in or import one of these sheets."
            sheets = listed(dict.fromkeys(source.sheet for source in SOURCES.values()))
            raise InputError(Problem(" ".join([text, *warnings]), place=sheets))

        taken = last_taken(inputs.book)
        moves = merge(
            {table: tables[table] for table in UPDATED},
            proposed,
            taken,
            keep=inputs[review.OVERRIDES] == "keep",
        )
        used = dict.fromkeys(p.key["base"] for p in proposed if p.table is declared.BASE_SHARES)
        if new := [base for base in used if not find_row(tables[declared.CREW_BASES], base=base)]:
            tables[declared.CREW_BASES] += [{"base": base, "calling_order": None} for base in new]
            if len(tables[declared.CREW_BASES]) > 1:
                warnings.append(f"New on Crew Bases, and with no calling order yet: {listed(new)}.")
        return cls(inputs, tables, taken, moves, warnings)

    @property
    def counts(self) -> Counter[str]:
        return Counter(status(move, self.inputs[review.LARGE_MOVE]) for move in self.moves)

    @property
    def changed(self) -> int:
        return sum(self.counts[status] for status in (review.LARGE, review.CHANGED, review.NEW))

    def shown(self, *, preview: bool) -> Cells:
        rows = [move_row(move, self.inputs[review.LARGE_MOVE], self.inputs.currency) for move in self.moves]
        rows.sort(key=lambda row: (review.STATUSES.index(row["status"]), -abs(row["move"] or 0)))
        return {
            review.FINDING: self._finding(preview),
            review.REVIEW: rows,
            review.CHANGED_COUNT: self.changed,
            review.LARGE_COUNT: self.counts[review.LARGE],
            review.KEPT_COUNT: self.counts[review.KEPT],
        }

    def written(self) -> Cells:
        """The cells to write: the inputs, what the data last gave each, and the steps that are now done."""
        used = {move.proposal.source for move in self.moves}
        marks = {
            step: checklist.DONE for name, step in checklist.SOURCES.items() if SOURCES[name].label in used
        }
        rosters = [move for move in self.moves if move.proposal.column.name == "starting_roster"]
        if len(rosters) == len(self.tables[declared.CRAFTS]):
            marks[checklist.ROSTER] = checklist.DONE
        if self.counts[review.LARGE]:
            marks[checklist.LARGE_MOVES] = checklist.TO_DO
        return {
            **{table: self.tables[table] for table in (*UPDATED, declared.CREW_BASES)},
            **last_year.cells(self.tables[review.LAST_YEAR]),
            **checklist.marked(self.inputs.book, marks),
            review.LAST_TAKEN: taken_rows(self.taken),
        }

    def _finding(self, preview: bool) -> str:
        given = count(len(self.moves), "input")
        changed = f"{self.changed:,}" if self.changed else "none"
        large, kept = self.counts[review.LARGE], self.counts[review.KEPT]
        text = f"The data gives {given}, and {'would change' if preview else 'changed'} {changed}"
        text += f", of which {large} by more than {self.inputs[review.LARGE_MOVE]:.0%}." if large else "."
        if kept:
            text += f" It {'would keep' if preview else 'kept'} {kept} that you typed over."
        return f"Preview only. {text}" if preview else text


def _retirements(attrition: Rows, craft: str) -> dict[int, float]:
    by_year: defaultdict[int, float] = defaultdict(float)
    for row in attrition:
        if row["craft"].casefold() == craft.casefold():
            by_year[row["year"]] += row["retirements"] or 0
    return by_year


def _unknown_crafts(inputs: Inputs, titles: JobTitles) -> Iterator[str]:
    known = (*titles.crafts, LEAVE_OUT)
    for source in SOURCES.values():
        names = [row["craft"] for row in inputs[source.table] if row["craft"]]
        if unknown := Counter(name for name in names if titles.craft(name) not in known):
            quoted = some([f'"{name}"' for name in unknown])
            verb = "is" if len(unknown) == 1 else "are"
            yield (
                f"{source.label} has {count(unknown.total(), 'row')} for {quoted}, which {verb} left out. "
                f"Add a craft on Key Inputs, or give one under {JOB_TITLES.label}."
            )
