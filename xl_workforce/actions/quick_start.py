"""Quick Start: fill in the input sheets from nine figures, optimize, and say what to refine."""

from collections.abc import Iterator, Sequence
from functools import partial

from xl_workforce.actions import rightsizing
from xl_workforce.actions.action import Action, Outcome, Run
from xl_workforce.actions.runner import perform
from xl_workforce.input_versions import stored_baseline
from xl_workforce.models.progress import portion
from xl_workforce.sheet_contents.housekeeping import DATA_SOURCE
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.sheet_contents.quick_start import inputs as form
from xl_workforce.sheet_contents.quick_start import report as wording
from xl_workforce.sheet_contents.quick_start import results
from xl_workforce.sheet_contents.quick_start.assumptions import Assumption, assumptions
from xl_workforce.sheet_contents.quick_start.filling import InputSheets
from xl_workforce.sheet_contents.quick_start.pages import FIRST_PLAN, QUICK_START
from xl_workforce.sheet_contents.quick_start.refining import Stake, most_at_stake
from xl_workforce.sheet_contents.quick_start.sketch import Sketch
from xl_workforce.sheet_contents.rightsizing import baseline, inputs
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.rightsizing.report import Report
from xl_workforce.sheet_contents.rightsizing.results import COSTED_PLANS, FINDING, OPTIMALITY_GAP
from xl_workforce.workbook_io.book import Draft, Source, cell_of
from xl_workforce.workbook_io.declarations import CURRENCY, Cells
from xl_workforce.workbook_io.editing import with_cells
from xl_workforce.workbook_io.parts import Part, how_to_add
from xl_workforce.workbook_io.reading import Inputs

_OPTIMIZE = next(action for action in rightsizing.ACTIONS if action.name == "optimize")
_OUT_OF_TIME = "The optimizer ran out of time"


def quick_start(run: Run) -> Outcome:
    """Fill in the input sheets from the form, optimize, and list what was assumed.

    A workbook for buses has no input sheets to fill, so its plan is made on blank ones in memory.
    """
    given, has_sheets = run.inputs, Part.TRAINS in run.book.part
    sheets = InputSheets.cleared_for_craft(
        run.book if has_sheets else Draft.of({CURRENCY: given.currency}), given
    )
    years = Inputs(sheets.book, [inputs.YEARS]).verify()[inputs.YEARS]
    sketch = Sketch.of(given, sheets.start_month(given, run.now.date()), years)
    filling = sheets.filled_with(sketch)
    optimized = perform(
        _OPTIMIZE,
        with_cells(sheets.book, filling),
        settings=[(inputs.CRAFT_TO_OPTIMIZE.name, None)],
        progress=portion(run.progress, 0, 2),
        write=False,
    )
    cells = {**filling, **optimized.cells}
    filled = Inputs(with_cells(sheets.book, cells), (*RIGHTSIZING.inputs, baseline.STORED))
    against = stored_baseline.load(filled, filled[baseline.STORED])
    report = Report.as_costed(filled, against, cells[OPTIMALITY_GAP], cells[COSTED_PLANS])

    stakes = most_at_stake(sketch, given, portion(run.progress, 1, 2))
    assumed = list(assumptions(sketch, given, filled))

    finding = wording.finding(sketch, report, given[form.PLANNED_STUDENTS] is not None)
    if any(warning.startswith(_OUT_OF_TIME) for warning in optimized.warnings):
        finding += f" {_OUT_OF_TIME}, so the comparison is rough: see Checks."
    next_step = _next_step(stakes, has_sheets)
    cells |= {
        results.FINDING: finding,
        results.NEXT_STEP: next_step,
        results.CLASSES: wording.class_rows(sketch, report),
    }
    if not (sheets.kept or against.set_at):
        cells[FINDING] = finding
    if has_sheets and cell_of(sheets.book, DATA_SOURCE) is None:
        cells[DATA_SOURCE] = (
            f"Quick Start, {run.now:%Y-%m-%d}: a few figures, and rules of thumb for the rest."
        )
    retold = set() if sheets.kept else {str(one) for one in report.cautions if one.is_about_must_fill}
    return Outcome(
        cells,
        f"{finding} {next_step}",
        [*_warnings(run, sheets, sketch, against), *(w for w in optimized.warnings if w not in retold)],
        once_written=partial(_linked_tables, sketch.craft, stakes, assumed),
    )


def _linked_tables(craft: str, stakes: Sequence[Stake], assumed: Sequence[Assumption], book: Source) -> Cells:
    return {
        results.WORTH_REFINING: [
            {"input": stake.figure.label, "at_stake": stake.amount, "doubt": stake.in_words}
            | stake.figure.cell.link(book, craft)
            for stake in stakes
        ],
        results.ASSUMPTIONS: [
            {"input": one.label, "value": one.value, "reason": one.reason} | one.cell.link(book, craft)
            for one in assumed
        ],
    }


def _next_step(stakes: Sequence[Stake], has_sheets: bool) -> str:
    refine = f"Refine these first: {listed(stake.figure.label.lower() for stake in stakes)}."
    if has_sheets:
        return (
            f"{refine} Change them on the input sheets, and click Run Optimizer: Main Calculation has the "
            "current plan. For another craft, type its figures over these, and click Quick Start again. "
            "For the same craft, that would write over what you have refined."
        )
    return (
        f"{refine} For every assumption as a cell, a budget and a deck, {how_to_add(Part.TRAINS)}, and then "
        "Quick Start again. Those sheets serve any craft."
    )


def _warnings(run: Run, sheets: InputSheets, sketch: Sketch, against: baseline.Baseline) -> Iterator[str]:
    if sheets.removed:
        yield f"{listed(sheets.removed)} made way for {sketch.craft}, and left the input sheets."
    if run.inputs[form.START_MONTH] is None and sketch.period.index(run.now.date()) > 0:
        yield (
            f"The plan starts in {sketch.period.start_month:%b %Y}, as Key Inputs has it, which is past. "
            "Your figures are taken as those of that month."
        )
    if against.set_at:
        yield (
            f"The net financial impact is against the baseline of {against.set_at}, so it includes what "
            "Quick Start has changed. To leave that out, click Clear Baseline."
        )


ACTIONS = (
    Action(
        "quick-start",
        "Quick Start",
        "Make a first hiring plan for one craft from nine figures, and fill in the input sheets.",
        quick_start,
        QUICK_START,
        calculation=FIRST_PLAN,
        refreshes=RIGHTSIZING,
        checks=(form.all_nine_are_given, form.leavers_are_of_the_roster),
        json_items=(*_OPTIMIZE.json_items, results.CLASSES, results.WORTH_REFINING, results.ASSUMPTIONS),
        terminal_tables=(results.CLASSES,),
    ),
)
