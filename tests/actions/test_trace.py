"""Trace's formulas, recalculated by LibreOffice and by pyOfficeEditor, which follows Excel more closely."""

from dataclasses import replace
from datetime import date, datetime

import pytest
from pyofficeeditor.excel import Workbook

from tests.deck.cases import FORMULA, small_agency
from tests.support import example_with, miscalculated_in, run, same_cell
from xl_workforce.models import rightsizing as model
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.rightsizing import inputs, results
from xl_workforce.sheet_contents.rightsizing.mapping import from_agency
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.trace import lines
from xl_workforce.sheet_contents.trace.classes import CLASSES
from xl_workforce.workbook_io.cells import serial
from xl_workforce.workbook_io.declarations import CURRENCY
from xl_workforce.workbook_io.grids import to_grid
from xl_workforce.workbook_io.layout import Blueprint, Form, Group, Sheet
from xl_workforce.workbook_io.render.workbook import render

START, WILD = date(2029, 7, 1), "T*"
LINES = [*lines.CHECK, *(line for section in lines.SECTIONS.values() for line in section), lines.FINDING]


def every_term():
    """Every term of the contract and every optional input, for crafts whose names would fool SUMIFS."""
    plain = small_agency(names=(FORMULA, WILD, "Train"), start=START)
    first, second, third = plain.crafts
    first = replace(
        first,
        supply=replace(
            first.supply,
            starting_roster=88,
            attrition=(
                *first.supply.attrition,
                model.Attrition(year=2029, other=50),
                model.Attrition(year=2030, other=3, month=1),
                model.Attrition(year=2031, retirements=2, month=9),
            ),
            planned_classes={
                date(2028, 1, 1): 5,
                date(2029, 4, 1): 3,
                date(2030, 1, 1): 2,
                date(2031, 3, 1): 6,
            },
            class_lengths={date(2029, 4, 1): 7, date(2030, 1, 1): 5},
        ),
        class_rules=replace(first.class_rules, class_cost=25_000, graduation_rate=0.85),
        demand=replace(
            first.demand,
            blankable=4,
            capital=3,
            seasons=tuple(
                model.Season(crew_book=1 + n / 100, yard=1 - n / 50, capital=1.2) for n in range(12)
            ),
            service_changes=(model.ServiceChange(month=date(2030, 6, 1), crew_book=3, yard=-1, capital=1),),
        ),
        absence=tuple(
            model.Absence(planned=0.08 + n / 200, unplanned=0.1, unplanned_spread=0.9) for n in range(12)
        ),
        wages=replace(first.wages, wage_growth=0.02, other_yearly_pay=80_000),
        widespread_from=1,
        widespread_lost_revenue=2500,
        capital_delay_cost=4000,
        timing_loss=0.5,
        raises=(
            model.Raise(month=date(2031, 3, 1), rise=0.025),
            model.Raise(month=date(2030, 1, 1), rise=0.04),
        ),
        pay_steps=tuple(
            model.PayStep(months_qualified=n, share=s) for n, s in ((12, 0.85), (0, 0.7), (24, 1))
        ),
    )
    cells = dict(
        from_agency(replace(plain, crafts=(first, second, third), fare_growth=0.03, discount_rate=0.05))
    )
    # The second craft leaves blank all that it may.
    for table in (inputs.CRAFTS, inputs.WAGES, inputs.CLASS_RULES):
        optional = {column.name: None for column in table.columns if not column.required}
        cells[table] = [row | optional if row["craft"] == WILD else row for row in cells[table]]
    for table in (inputs.SEASONS, inputs.ABSENCE):
        cells[table] = [row for row in cells[table] if row["craft"] != WILD]
    cells[inputs.ABSENCE] += [
        {"craft": "t*", "planned": 0.1, "unplanned": 0.09},
        {"craft": "t*", "month": 1, "planned": 0.2, "unplanned": 0.05},
    ]
    cells[inputs.FARE_EXPOSURE] = [
        {"craft": WILD, "assignment": "A", "fares_exposed": 4000, "crew": 2, "chance_blanked": 0.1},
        {"craft": WILD, "assignment": "B", "fares_exposed": 1200, "chance_blanked": 0.3},
    ]
    cells[inputs.ADDED_CLASSES] = [
        {"craft": FORMULA, "month": date(2030, 1, 1), "students": 2},
        {"craft": "Train", "month": date(2029, 10, 1), "students": 3},
    ]
    return cells


def saved(book):
    """Only the rightsizing sheets, which are quicker to draw and to read."""
    sheets = [s for s in blueprint().sheets if s.group is Group.INPUTS or s.calculation is RIGHTSIZING]
    sheets.append(Sheet("Home", Group.START, 1, "", (Form("Money", (CURRENCY,)),)))
    return render(Blueprint(sheets), book, {}, None, datetime(2030, 1, 1)).data


def solved(**settings):
    book = example_with({**every_term(), lines.CRAFT: FORMULA, lines.MONTH: date(2031, 3, 15)})
    return book, run("forecast", book, **settings).cells


@pytest.fixture(scope="module", params=["planned", "optimized"])
def opened(request, office, tmp_path_factory):
    """The results, the file, and a way to type into a named cell and read another in LibreOffice."""
    book, cells = solved(later_classes=request.param)
    path = tmp_path_factory.mktemp("trace") / "trace.xlsx"
    path.write_bytes(saved(book))
    twin = office.open(path)
    assert request.param == "planned" or miscalculated_in(twin, path) == []
    twin.document.calculateAll()
    yield cells, lambda item: twin.document.NamedRanges.getByName(item.id).ReferredCells
    twin.close()


def choose(cell, craft, month):
    cell(lines.CRAFT).setDataArray(((craft,),))
    cell(lines.MONTH).setDataArray(((serial(month),),))


def test_months_of_every_craft_are_detailed_forecasts_with_every_term_in_use(opened):
    cells, cell = opened
    by_name, every_row = {line.name: line for line in LINES}, cells[results.FORECAST]
    # Every fifth month, and those in which a class starts and a raise comes.
    forecast = [row for n, row in enumerate(every_row) if n % 5 == 0 or row["class_cost"]]
    for term in ("class_cost", "pay_step_saving", "widespread", "annulled", "students", "overtime"):
        assert any(row[term] for row in forecast if row["craft"] == FORMULA), term
    for row in forecast:
        choose(cell, row["craft"], row["month"])
        for name in ("total_cost", "all_other_pay", "fixed_fringe", "class_cost"):
            traced = cell(by_name[name]).DataArray[0][0]
            assert traced == pytest.approx(row[name], abs=0.005), (row["craft"], row["month"], name)
        assert cell(lines.FINDING).DataArray[0][0] == lines.AGREES


def test_the_check_fails_when_an_input_no_longer_gives_the_forecast(opened):
    _, cell = opened
    choose(cell, FORMULA, date(2032, 6, 1))
    cell(inputs.FARE_GROWTH).setDataArray(((0.04,),))
    check = cell(lines.FINDING).DataArray[0][0]
    cell(inputs.FARE_GROWTH).setDataArray(((0.03,),))
    assert "DIFFERS" in check
    for choice in (("Bus", START), ("Train", date(2040, 1, 1))):
        choose(cell, *choice)
        assert cell(lines.FINDING).DataArray[0][0] == lines.NOT_TRACED


def test_a_calculator_with_excels_rules_for_arrays_gives_every_line():
    book, cells = solved()
    sheet = Workbook.from_bytes(saved(book)).sheet("Trace")
    # In one formula, since each evaluation works everything out afresh.
    figures = sheet.evaluate('&"|"&'.join(line.id for line in LINES)).split("|")
    for line, figure in zip(LINES, figures, strict=True):
        expected = cells[line]
        assert same_cell(figure if isinstance(expected, str) else float(figure), expected), line.name


def test_a_month_that_is_no_date_does_not_stop_a_run():
    book = example_with(from_agency(small_agency(years=1)))
    book.write([(lines.MONTH, replace(to_grid(lines.MONTH, None), rows=[["soon"]]))])
    assert run("forecast", book).cells[lines.FINDING] == lines.NOT_TRACED


def test_only_the_simulated_lines_and_the_check_read_detailed_forecast():
    if_not_yet_run = 'IF(COUNT(forecast[widespread])=0,"",'
    reading = [line for line in LINES if "forecast[" in line.formula.removeprefix(if_not_yet_run)]
    others = {line.name for line in reading if not line.label.endswith("(simulated)")}
    assert others == {"row", "forecast_cost"}
    assert all(line.formula for line in LINES)
    assert [column.name for column in CLASSES.columns if not column.formula] == ["craft", "month"]
