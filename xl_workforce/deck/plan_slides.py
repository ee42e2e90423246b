"""The plan's classes, the roster that they give, and the work that stays open."""

from dataclasses import replace
from datetime import date

from xl_workforce.deck import charts, paint
from xl_workforce.deck.case import Case
from xl_workforce.deck.charts import Series
from xl_workforce.deck.page import Deck
from xl_workforce.deck.tables import Table, draw_table, table_pages
from xl_workforce.deck.wording import adds_and_cuts, month, signed, students
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.budgets import summed
from xl_workforce.models.rightsizing.optimizer import provisional_classes
from xl_workforce.sheet_contents.budget import by_year
from xl_workforce.sheet_contents.rightsizing.cautions import assignments

_CLASSES_ON_A_SLIDE, _WIDEST_COLUMN = 16, 170
_DAILY = {"overtime": "On overtime", "blank": "Blanked", "guarantee": "On guarantee"}
_OPEN_WORK = {"blanked": "Blanked", "capital_delayed": "Capital delayed", "annulled": "Annulled"}


def class_plan(deck: Deck, case: Case) -> None:
    """Every class of the planning period, or each craft's totals if they are too many for one slide."""
    table = _class_table(case)
    if not table.rows:
        return
    note = "Students in the classes of the planning period. Changed classes are shaded."
    if len(table.rows) > _CLASSES_ON_A_SLIDE:
        note = "Students in the classes of the planning period. The appendix lists each class."
        table = _totals_by_craft(case)
    if case.agency.later_classes == "optimized":
        note += " Later classes are provisional, and are not to be approved now."
    table_pages(deck, _class_title(case), note, table)


def every_class(deck: Deck, case: Case) -> None:
    """List every class in the appendix, if `class_plan` had no room for them."""
    if len((table := _class_table(case)).rows) > _CLASSES_ON_A_SLIDE:
        table_pages(deck, _class_title(case), "Changed classes are shaded.", table)


def later_classes(deck: Deck, case: Case) -> None:
    """A slide of the provisional classes, by craft and year."""
    agency, classes = case.agency, provisional_classes(case.report.current)
    starts = {start for own in classes.values() for start in own}
    if not starts:
        return
    rows = [
        [str(agency.year_names[year])]
        + [
            str(sum(size for start, size in own.items() if agency.index(start) // 12 == year) or "–")
            for own in classes.values()
        ]
        for year in range(agency.index(min(starts)) // 12, agency.years)
    ]
    total = sum(size for own in classes.values() for size in own.values())
    page = deck.page(
        f"The figures count on {total:,} more {students(total)} in later classes, which are provisional",
        "Students who start after the planning period. Each year’s planning sizes these classes again.",
    )
    box = replace(page.area, width=min(page.area.width, _WIDEST_COLUMN * (1 + len(classes))))
    draw_table(page, box, Table("Provisional classes", ["Year", *classes], rows))


def open_work(deck: Deck, case: Case) -> None:
    """A slide of work left open in whole years, since a daily average would round annulled trains away."""
    sides = {"": case.cost_by_year}
    if case.has_changes:
        before, now = (
            (", baseline", ", now") if case.report.baseline_set_at else (", as planned", ", this plan")
        )
        sides = {before: by_year(model.budget(case.report.before)), now: case.cost_by_year}
    totals = [summed(years.values()) for years in sides.values()]
    periods = {str(year): [years[year] for years in sides.values()] for year in case.cost_by_year}
    rows = [
        [name, *(assignments(getattr(side, figure)) for figure in _OPEN_WORK for side in own)]
        for name, own in (periods | {"Total": totals}).items()
    ]
    header = ["Year", *(label + suffix for label in _OPEN_WORK.values() for suffix in sides)]

    def trend(figure: str, subject: str, if_none: str) -> str:
        before, now = (getattr(side, figure) for side in (totals[0], totals[-1]))
        if assignments(before) == assignments(now):
            return if_none if assignments(now) == "0" else f"{subject} come to {assignments(now)}"
        verb = "rise" if now > before else "fall"
        return f"{subject} {verb} from {assignments(before)} to {assignments(now)}"

    blanked = trend("blanked", "blanked assignments", "nothing is blanked")
    annulled = trend("annulled", "annulled assignments", "no service is annulled")
    table_pages(
        deck,
        f"Over {case.period}, {blanked}, and {annulled}",
        "Expected assignments left open, in all crafts. A blanked train runs with fewer collectors. "
        "Capital work "
        "is delayed next, and last of all service is annulled.",
        Table("Open work", header, rows, strong=frozenset({len(periods)})),
    )


def rosters(deck: Deck, case: Case) -> None:
    """A slide for each craft: its qualified people against need."""
    report = case.report
    for craft, lines in report.current.crafts.items():
        planned, adjusted = report.planned.crafts[craft], bool(report.added_classes.get(craft))
        title = f"{craft}: the roster averages {_against_need(lines)}"
        if adjusted and _against_need(planned) != _against_need(lines):
            title += (
                f"; without the plan, {_against_need(planned).removesuffix(' need').removesuffix(' with')}"
            )
        page = deck.page(
            title,
            "Need is the qualified roster that would cover an average day with no overtime. A smaller roster "
            "can cost less, since overtime covers part of the gap.",
        )
        left, right = page.area.columns(3, 2)
        series = [Series("Need", lines.need.tolist(), paint.COST)]
        if adjusted:
            series.append(Series("Planned alone", planned.qualified.tolist(), paint.GREY, dashed=True))
        series.append(Series("With the plan" if adjusted else "Roster", lines.qualified.tolist(), paint.MAIN))
        charts.lines(
            page, page.heading(left, "Qualified people"), f"{craft} roster", case.agency.months, series
        )

        sides = {"Planned alone": planned, "With the plan": lines} if adjusted else {"Forecast": lines}
        rows = [
            [label, *(f"{getattr(side, line).mean():,.1f}" for side in sides.values())]
            for line, label in {"need": "Need", "qualified": "Qualified roster", **_DAILY}.items()
        ]
        for line, label in (("capital_delayed", "Capital delayed, a year"), ("annulled", "Annulled, a year")):
            yearly = (side.days @ getattr(side, line) / case.agency.years for side in sides.values())
            rows.append([label, *map(assignments, yearly)])
        draw_table(
            page, page.heading(right, "An average day"), Table(f"{craft} average day", ["", *sides], rows), 14
        )


def _class_title(case: Case) -> str:
    if not case.adjustments:
        return "Every class stays as planned"
    return f"The plan {adds_and_cuts(case.adjustments, 'adds', 'cuts')}"


def _classes(case: Case, craft: model.Craft) -> dict[date, tuple[int, int]]:
    """The planned size and its change, for each class that is changed or is in the planning period."""
    agency, planned = case.agency, craft.supply.planned_classes
    added = case.report.added_classes.get(craft.name, {})
    months = min(craft.class_rules.planning_months, len(agency.months))
    starts = sorted({*added, *(start for start in planned if 0 <= agency.index(start) < months)})
    return {start: (planned.get(start, 0), added.get(start, 0)) for start in starts}


def _class_table(case: Case) -> Table:
    agency, rows, changed = case.agency, list[list[str]](), set[int]()
    for craft in agency.crafts:
        for start, (planned, change) in _classes(case, craft).items():
            qualifies = month(agency.month(agency.index(start) + craft.training_months(start)))
            if change:
                changed.add(len(rows))
            size = planned + change
            when = [month(start), qualifies if size else "Not held"]
            rows.append([craft.name, *when, str(planned or "–"), signed(change), str(size)])
    header = ["Craft", "Starts", "Qualifies", "Planned", "Change", "Class size"]
    return Table("Class plan", header, rows, labels=3, shaded=frozenset(changed))


def _totals_by_craft(case: Case) -> Table:
    rows = []
    for craft in case.agency.crafts:
        classes = _classes(case, craft).values()
        planned = sum(size for size, _ in classes)
        added, cut = (sum(pick(change, 0) for _, change in classes) for pick in (max, min))
        rows.append([craft.name, f"{planned:,}", signed(added), signed(cut), f"{planned + added + cut:,}"])
    return Table("Students by craft", ["Craft", "Planned", "Added", "Cut", "Students"], rows)


def _against_need(lines: model.CraftForecast) -> str:
    gap = round(float((lines.qualified - lines.need).mean()))
    return f"{abs(gap):,} {'above' if gap > 0 else 'below'} need" if gap else "level with need"
