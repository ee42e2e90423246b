"""Rules that span cells. Each stands alone, so that one bad cell hides as few others as it can."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import partial
from itertools import pairwise

from xl_workforce.errors import Problem
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.checks import (
    absence_fault,
    adjustment_fault,
    service_change_faults,
    shares_fault,
)
from xl_workforce.models.rightsizing.inputs import LIMITED
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.sheet_contents.rightsizing.mapping import (
    base_names,
    bases_called,
    craft_names,
    period,
    rows_of,
    to_agency,
)
from xl_workforce.workbook_io.kinds import MonthOfYear
from xl_workforce.workbook_io.reading import Check, Inputs, Row, each_row

_HEADERS_BESIDE_CRAFTS = ("year", "total", "all crafts")


def crafts_left_out(inputs: Inputs) -> list[str]:
    """The crafts that have a row of wages, and so are no typing slip, but that Key Inputs does not list."""
    return [
        row["craft"] for row in inputs[declared.WAGES] if row["craft"].casefold() not in craft_names(inputs)
    ]


def _craft_is_complete(inputs: Inputs, row: Row) -> Iterator[Problem]:
    craft = row["craft"]
    if craft.casefold() in _HEADERS_BESIDE_CRAFTS:
        yield row.problem(
            "craft", f'found "{craft}", which heads another column of the results; choose another name.'
        )
    for table in declared.ONE_ROW_A_CRAFT:
        if not rows_of(inputs, table, craft):
            yield Problem(f"there is no row for {craft}; add one.", table.id)
    months = {found["month"] for found in rows_of(inputs, declared.ABSENCE, craft)}
    if None not in months and (missing := [MonthOfYear().show(n) for n in range(1, 13) if n not in months]):
        which = "" if not months else f" in {listed(missing)}"
        yield Problem(
            f"there is no row for {craft}{which}; add one, with the month blank for all months.",
            declared.ABSENCE.id,
        )


def craft_is_known(inputs: Inputs, row: Row) -> Iterator[Problem]:
    names = craft_names(inputs)
    if row["craft"].casefold() not in {*names, *map(str.casefold, crafts_left_out(inputs))}:
        yield row.problem(
            "craft", f'found "{row["craft"]}"; enter a craft from Key Inputs: {", ".join(names.values())}.'
        )


def _calling_order(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if set(row["base"]) & {",", ";"}:
        yield row.problem("base", f'found "{row["base"]}"; enter a name without a comma or a semicolon.')
    for name in bases_called(row):
        if name.casefold() == row["base"].casefold():
            yield row.problem("calling_order", f"found {name} itself; list only other bases.")
        yield from _unknown_base(inputs, row, "calling_order", name)


def _base_is_known(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if row["base"] is not None:
        yield from _unknown_base(inputs, row, "base", row["base"])


def _unknown_base(inputs: Inputs, row: Row, column: str, name: str) -> Iterator[Problem]:
    bases = base_names(inputs)
    if name.casefold() not in bases:
        close = [f" Did you mean {bases[near]}?" for near in get_close_matches(name.casefold(), bases, 1)]
        yield row.problem(column, f'found "{name}"; enter a base that Crew Bases lists.{"".join(close)}')


def _change_is_at_a_base_of_the_craft(inputs: Inputs, row: Row) -> Iterator[Problem]:
    is_listed = (row["base"] or "").casefold() in base_names(inputs)
    if is_listed and not rows_of(inputs, declared.BASE_SHARES, row["craft"]):
        yield row.problem(
            "base", f"{row['craft']} has no shares by base; add them on Crew Bases, or leave this blank."
        )


def _lost_revenue_is_given(inputs: Inputs, row: Row) -> Iterator[Problem]:
    craft = row["craft"]
    if row["lost_revenue"] is None and not rows_of(inputs, declared.FARE_EXPOSURE, craft):
        expected = declared.CRAFTS.column("lost_revenue").kind.expects()
        yield row.problem(
            "lost_revenue", f"found nothing; enter {expected}, or list Fares exposed on Demand."
        )


def _widespread_blanking(inputs: Inputs, row: Row) -> Iterator[Problem]:
    threshold, loss = row["widespread_from"], row["widespread_lost_revenue"]
    if threshold is None and loss is not None:
        yield row.problem(
            "widespread_from", "found nothing; enter the blanks a day from which the loss rises."
        )
    elif threshold is not None and loss is None:
        yield row.problem(
            "widespread_lost_revenue", "found nothing; enter the loss, or clear Widespread from."
        )
    elif loss is not None and loss < (row["lost_revenue"] or 0):
        text = f"found {loss:,.0f}; enter at least the usual lost revenue, {row['lost_revenue']:,.0f}."
        yield row.problem("widespread_lost_revenue", text)


def _chances_of_being_blanked(inputs: Inputs, craft: Row) -> Iterator[Problem]:
    rows = rows_of(inputs, declared.FARE_EXPOSURE, craft["craft"])
    chances = [row["chance_blanked"] for row in rows]
    if None in chances and set(chances) != {None}:
        text = "found nothing; enter a chance in every row of the craft, or in none."
        yield rows[chances.index(None)].problem("chance_blanked", text)
    elif set(chances) == {0}:
        yield rows[0].problem(
            "chance_blanked", "found 0 in every row; enter a chance above 0 in at least one."
        )


def _earliest_change_is_in_the_forecast(inputs: Inputs) -> Iterator[Problem]:
    month, last = inputs[declared.EARLIEST_CHANGE], period(inputs).months[-1]
    if month and month > last:
        text = (
            f"found {month:%b %Y}; enter a month up to the forecast's last, {last:%b %Y}, or leave it blank."
        )
        yield Problem(text, declared.EARLIEST_CHANGE.id)


def _shares_add_up(kind: str, inputs: Inputs, craft: Row) -> Iterator[Problem]:
    rows = rows_of(inputs, declared.BASE_SHARES, craft["craft"])
    total = sum(row[kind] for row in rows)
    work = (
        row
        for table in (declared.ASSIGNMENTS, declared.SERVICE_CHANGES)
        for row in rows_of(inputs, table, craft["craft"])
    )
    if (
        rows
        and (fault := shares_fault(total))
        and (total or kind == "roster" or any(row[kind] for row in work))
    ):
        label = f"{craft['craft']} {declared.BASE_SHARES.column(kind).label.lower()} shares"
        yield Problem(fault, declared.BASE_SHARES.id, rows[0].index, kind, label=label)


def _blankable_is_part_of_the_crew_book(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if row["blankable"] > row["crew_book"]:
        yield row.problem(
            "blankable",
            f"found {row['blankable']:g}; enter no more than the crew book's {row['crew_book']:g}.",
        )


def _changes_leave_some_work(inputs: Inputs) -> Iterator[Problem]:
    """No service change may drop more work than there is.

    It needs the whole craft, so it waits until nothing else is wrong.
    """
    for craft in () if inputs.problems else to_agency(inputs).crafts:
        rows = rows_of(inputs, declared.SERVICE_CHANGES, craft.name)
        yield from (
            rows[position].problem(kind, text) for position, kind, text in service_change_faults(craft)
        )


def _class_sizes(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if row["smallest_class"] > row["largest_class"]:
        yield row.problem(
            "smallest_class",
            f"found {row['smallest_class']}; enter no more than the largest class, {row['largest_class']}.",
        )


def _absence_within_100_percent(inputs: Inputs, row: Row) -> Iterator[Problem]:
    absence = model.Absence(
        planned=row["planned"], unplanned=row["unplanned"], unplanned_spread=row["unplanned_spread"]
    )
    if fault := absence_fault(absence):
        yield row.problem("unplanned", fault)


def _adjustment_is_possible(inputs: Inputs, row: Row) -> Iterator[Problem]:
    months = period(inputs).months
    planned = sum(
        planned["students"]
        for planned in rows_of(inputs, declared.PLANNED_CLASSES, row["craft"])
        if planned["month"] == row["month"]
    )
    if fault := adjustment_fault(row["month"], row["students"], planned, months[0], months[-1]):
        yield row.problem("students" if row["month"] in months else "month", fault)


def _limit_makes_sense(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if row["craft"] is not None:
        yield from craft_is_known(inputs, row)
    years = period(inputs).year_names
    if row["year"] not in (None, *years):
        text = f"found {row['year']}; enter a year from {years[0]} to {years[-1]}, or leave it blank."
        yield row.problem("year", text)
    if all(row[f"most_{measure}"] is None for measure in LIMITED):
        yield row.problem("most_spending", "the row has no limit; enter one, or delete the row.")


def _raise_is_not_past(inputs: Inputs, row: Row) -> Iterator[Problem]:
    if row["month"] < (first := inputs[declared.START_MONTH]):
        yield row.problem(
            "month",
            f"found {row['month']:%b %Y}, before the forecast starts in {first:%b %Y}; count this raise in "
            "Pay and fringe, and delete the row.",
        )


def _pay_steps_rise_from_month_0(inputs: Inputs, craft: Row) -> Iterator[Problem]:
    rows = sorted(
        rows_of(inputs, declared.PAY_STEPS, craft["craft"]), key=lambda row: row["months_qualified"]
    )
    if rows and (first := rows[0]["months_qualified"]):
        text = f"the first step is from {first} months; add one from 0, for those who have just qualified."
        yield rows[0].problem("months_qualified", text)
    for earlier, later in pairwise(rows):
        if later["share"] < earlier["share"]:
            text = f"found {later['share']:.0%}; enter at least the step before, {earlier['share']:.0%}."
            yield later.problem("share", text)


CHECKS: tuple[Check, ...] = (
    each_row(declared.CRAFTS, _craft_is_complete),
    *(each_row(table, craft_is_known) for table in declared.BY_CRAFT),
    each_row(declared.CREW_BASES, _calling_order),
    each_row(declared.BASE_SHARES, _base_is_known),
    each_row(declared.SERVICE_CHANGES, _base_is_known),
    each_row(declared.SERVICE_CHANGES, _change_is_at_a_base_of_the_craft),
    *(
        each_row(declared.CRAFTS, partial(_shares_add_up, kind))
        for kind in ("roster", "crew_book", "yard", "capital")
    ),
    each_row(declared.ASSIGNMENTS, _blankable_is_part_of_the_crew_book),
    each_row(declared.CLASS_RULES, _class_sizes),
    each_row(declared.ABSENCE, _absence_within_100_percent),
    each_row(declared.ADDED_CLASSES, _adjustment_is_possible),
    each_row(declared.CRAFTS, _lost_revenue_is_given),
    each_row(declared.CRAFTS, _widespread_blanking),
    each_row(declared.CRAFTS, _chances_of_being_blanked),
    each_row(declared.LIMITS, _limit_makes_sense),
    each_row(declared.RAISES, _raise_is_not_past),
    each_row(declared.CRAFTS, _pay_steps_rise_from_month_0),
    _earliest_change_is_in_the_forecast,
    _changes_leave_some_work,
)
