"""What Quick Start assumed, in words, each with the cell that changes it."""

from collections.abc import Iterator
from dataclasses import dataclass

from xl_workforce.sheet_contents.quick_start import inputs as form
from xl_workforce.sheet_contents.quick_start.sketch import (
    OVERTIME_PREMIUM,
    STUDENT_PAY,
    UNPLANNED_SHARE,
    Sketch,
)
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.workbook_io.book import Source
from xl_workforce.workbook_io.declarations import Input, InputTable
from xl_workforce.workbook_io.grids import conform
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs


@dataclass(frozen=True)
class Cell:
    """A cell of the input sheets, in the craft's first row of `item`, and the form's cell that sets it."""

    item: Input | InputTable
    column: str = ""
    on_form: Input | None = None

    def link(self, book: Source, craft: str) -> dict[str, str]:
        """The last two columns of a row that points to this cell. A workbook for buses has only the form."""
        if Part.TRAINS not in book.part:
            place = book.read(self.on_form).place(0, 0) if self.on_form else ""
        elif isinstance(self.item, Input):
            place = book.read(self.item).place(0, 0)
        else:
            grid = conform(self.item, book.read(self.item))
            rows = (n for n, row in enumerate(grid.rows) if str(row[0]).casefold() == craft.casefold())
            place = grid.place(next(rows, -1), self.item.columns.index(self.item.column(self.column)))
        return {"place": place, "link": "Go to cell" if "!" in place else ""}


@dataclass(frozen=True)
class Assumption:
    """`label` names a figure that the form did not give, and `value` is how it was taken, as shown."""

    label: str
    value: str
    reason: str
    cell: Cell


REST_DAYS = Cell(declared.ROSTERS, "rest_day_share", form.WEEKEND_SERVICE)
OVERTIME = Cell(declared.CRAFTS, "overtime_availability", form.OVERTIME)
GRADUATION = Cell(declared.CLASS_RULES, "graduation_rate")
LEAVERS = Cell(declared.ATTRITION, "other", form.LEAVERS)
OPEN_COST = Cell(declared.CRAFTS, "must_fill_cost", form.OPEN_COST)

_IF_NO_ROWS = (
    ("Service changes", "Today's work goes on.", Cell(declared.SERVICE_CHANGES, "crew_book")),
    ("Busy and quiet months", "Every month has the same work.", Cell(declared.SEASONS, "crew_book")),
    ("Other bases", "Any spare person can fill any assignment.", Cell(declared.BASE_SHARES, "roster")),
)


def assumptions(sketch: Sketch, given: Inputs, filled: Inputs) -> Iterator[Assumption]:
    """Each figure that Quick Start assumed.

    `given` is the form, and `filled` has the input sheets as Quick Start leaves them.
    """

    def written(label: str, cell: Cell, reason: str) -> Assumption:
        assert isinstance(cell.item, InputTable)
        value = sketch.rows[cell.item][0][cell.column]
        return Assumption(label, cell.item.column(cell.column).kind.show(value), reason, cell)

    def wage(label: str, column: str, reason: str) -> Assumption:
        return written(label, Cell(declared.WAGES, column), reason)

    def rule(label: str, column: str, reason: str) -> Assumption:
        return written(label, Cell(declared.CLASS_RULES, column), reason)

    yield written(
        "Off on a weekday",
        REST_DAYS,
        f"Everyone works five days, and a weekend day has {sketch.weekend_service:.0%} of a weekday's work. "
        "Overtime and open work are costed on weekdays only.",
    )
    if given[form.OVERTIME] is None:
        yield written("Overtime to be had", OVERTIME, "At most this share come in on a day off.")
    if given[form.PLANNED_STUDENTS] is None:
        yield Assumption(
            "Today's hiring plan",
            f"{sketch.planned_students:,.0f} students a year",
            "Just enough to replace the leavers. Every saving and cost is measured against it.",
            Cell(declared.PLANNED_CLASSES, "students", form.PLANNED_STUDENTS),
        )
    yield Assumption(
        "In training now",
        f"{sketch.in_training:,}, half-way through" if sketch.in_training else "nobody",
        "A class that has begun is a planned class that starts before the first month.",
        Cell(declared.PLANNED_CLASSES, "month", form.IN_TRAINING),
    )
    yield written("Students who qualify", GRADUATION, "The others are paid to the end of their training.")
    yield rule("Classes may start in", "start_months", "From the first month on, at even steps.")
    yield rule(
        "Smallest class", "smallest_class", "A third of the usual class. Holding one costs only its pay."
    )
    yield rule("Largest class", "largest_class", "Room to replace the leavers, and to grow.")
    yield rule("Classes at once", "classes_at_once", "There are rooms and instructors for every class.")
    yield written("Leavers in later years", LEAVERS, "The same every year, and evenly through it.")
    yield written(
        "Unplanned absence",
        Cell(declared.ABSENCE, "unplanned"),
        f"{UNPLANNED_SHARE:.0%} of all absence. The rest is known ahead, and the same every day.",
    )
    yield written(
        "Its swing from day to day",
        Cell(declared.ABSENCE, "unplanned_spread"),
        "Either way: about as much as chance gives among this many people.",
    )
    yield written(
        "Assignments that can be dropped",
        Cell(declared.ASSIGNMENTS, "blankable"),
        "Each open one cancels service, and its cost counts as a penalty, not as cash. If trains can run "
        "without some, losing only fares, enter how many, and Lost revenue on Key Inputs.",
    )
    yield wage("Overtime pay a day", "daily_crew_book_overtime_pay", f"{OVERTIME_PREMIUM} times a day's pay.")
    yield wage("A spare's pay a week", "weekly_guarantee_pay", "Full pay, even with no work to fill.")
    yield wage("A student's pay a week", "weekly_student_pay", f"{STUDENT_PAY:.0%} of full pay.")
    yield wage(
        "Fixed fringe a week",
        "weekly_fixed_fringe",
        "All fringe rises with pay, overtime too. If health cover is a sum a person, move it here.",
    )
    yield wage("Yearly pay rise", "wage_growth", "Every amount is at today's prices.")
    for label, reason, cell in _IF_NO_ROWS:
        assert isinstance(cell.item, InputTable)
        if all(row["craft"].casefold() != sketch.craft.casefold() for row in filled[cell.item]):
            yield Assumption(label, "none", reason, cell)
    if filled[declared.LATER_CLASSES] == "optimized":
        reason = "You will plan again, so they are sized too, and shown as provisional."
        yield Assumption("Classes after two years", "optimized", reason, Cell(declared.LATER_CLASSES))
