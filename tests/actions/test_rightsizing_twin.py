"""The buttons, in LibreOffice, against the same runs made headless."""

import os
import subprocess
from contextlib import suppress
from datetime import date

import pytest

from tests.support import differences, example_with, run
from tests.twin.office import Office, wait_for
from xl_workforce.actions import catalog
from xl_workforce.excel.live import run_live
from xl_workforce.sheet_contents import example_book
from xl_workforce.sheet_contents.housekeeping import PROBLEMS, RUN_LOG
from xl_workforce.sheet_contents.rightsizing import inputs, results
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs

MAIN = "Main Calculation"
RESULT_SHEETS = (MAIN, "Classes and Roster", "Detailed Forecast", "NFI Detail")


def quick_example(cells=()):
    """The train crews' sheets, with few simulated days. Buttons do the same with any number."""
    return example_with({inputs.SIMULATED_DAYS: 34, **dict(cells)}, Part.TRAINS)


def live(twin, action):
    return run_live(catalog()[action], twin.xlwings_book)


def test_each_button_gives_what_the_headless_run_gives(open_twin):
    twin, headless = open_twin(quick_example()), quick_example()
    clicks = [
        ("Recalculate", "forecast", {}, MAIN),
        ("One Craft Only", "optimize", {"craft": "Engine"}, MAIN),
        ("Run Optimizer", "optimize", {}, MAIN),
        ("NFI Detail", "nfi", {}, "NFI Detail"),
        ("Detailed Forecast", "detailed-forecast", {}, "Detailed Forecast"),
    ]
    for step, (label, action, settings, ends_on) in enumerate(clicks):
        lost_revenue = 1300 + 100 * step
        twin.type_in(inputs.CRAFTS, lost_revenue, row=1, column="lost_revenue")
        assert twin.status(RIGHTSIZING).startswith("Out of date" if step else "Not run yet")
        assert len(twin.click(MAIN, label)) == len(settings)  # it asks which craft
        run(action, headless, crafts__train__lost_revenue=lost_revenue, **settings)
        assert differences(twin.book, headless, *RESULT_SHEETS) == []
        assert twin.status(RIGHTSIZING).startswith("Up to date")
        assert twin.active_sheet == ends_on
    assert [entry["action"] for entry in twin[RUN_LOG]][::-1] == [
        catalog()[click[1]].label for click in clicks
    ]


def test_the_baseline_stays_in_the_workbook_until_it_is_cleared(open_twin):
    twin, headless = open_twin(quick_example()), quick_example()
    assert twin.click(MAIN, "Set NFI Baseline") == []
    assert twin[results.NET_FINANCIAL_IMPACT] == 0
    run("baseline", headless)

    twin.type_in(inputs.WAGES, 1000, row=1, column="weekly_student_pay")
    live(twin, "nfi")
    expected = run("nfi", headless, wages__train__weekly_student_pay=1000).cells[results.NET_FINANCIAL_IMPACT]
    assert expected > 0
    assert twin[results.NET_FINANCIAL_IMPACT] == pytest.approx(expected, abs=0.01)
    assert twin[results.CHANGES] == [
        {"input": "Pay and fringe: Train student pay", "baseline": "959", "now": "1,000"}
    ]

    assert twin.click("NFI Detail", "Clear Baseline") == []
    assert (twin[results.NET_FINANCIAL_IMPACT], twin[results.CHANGES]) == (0, [])


def test_bad_input_is_listed_on_checks_and_changes_no_result(open_twin):
    book = quick_example()
    run("optimize", book)
    twin = open_twin(book)
    twin.type_in(inputs.WAGES, "n/a", row=1, column="weekly_guarantee_pay")
    twin.type_in(inputs.YEARS, "=1/0")
    for label in ("Check Inputs", "Run Optimizer"):
        (message,) = twin.click(MAIN, label)
        assert 'Train guarantee pay: found "n/a"; enter dollars a week' in message
        assert [(row["place"].split("!")[0], row["link"]) for row in twin[PROBLEMS]] == [
            ("Key Inputs", "Go to cell"),
            ("Wages", "Go to cell"),
        ]
        assert twin.active_sheet == "Checks"
    assert differences(twin.book, book, *RESULT_SHEETS) == []
    assert twin.status(RIGHTSIZING).startswith("Out of date")

    twin.type_in(inputs.WAGES, 1458, row=1, column="weekly_guarantee_pay")
    twin.type_in(inputs.YEARS, 6)
    assert twin.status(RIGHTSIZING).startswith("Up to date")
    assert twin.click(MAIN, "Check Inputs") == []
    assert twin[PROBLEMS] == []


def with_copies_of_train(*names):
    """The example's by-craft tables, with Train's rows under each of `names`."""
    tables = (inputs.CRAFTS, *inputs.BY_CRAFT)
    example = Inputs(example_book(), tables)
    return {
        table: [row | {"craft": name} for name in names for row in example[table] if row["craft"] == "Train"]
        for table in tables
    }


def test_result_tables_grow_and_shrink_with_years_and_crafts(open_twin):
    twin = open_twin(quick_example())
    main = twin.document.Sheets.getByName(MAIN)
    for years, crafts in [(8, ("=1+1", "A*", "Ab", "007")), (3, ("Ab",)), (4, ("007", "Ab"))]:
        cells = with_copies_of_train(*crafts) | {inputs.YEARS: years}
        twin.update(cells)
        live(twin, "optimize")
        headless = quick_example(cells)
        run("optimize", headless)
        assert differences(twin.book, headless, "Key Inputs", "Supply", *RESULT_SHEETS) == []
        assert twin.status(RIGHTSIZING).startswith("Up to date")

        for table, rows in [(results.COST_BY_YEAR, years + 1), (results.FORECAST, 13 * years * len(crafts))]:
            cells = twin.document.DatabaseRanges.getByName(table.excel_name).ReferredCells
            area = cells.RangeAddress
            assert area.EndRow - area.StartRow == rows
            beneath = cells.Spreadsheet.getCellRangeByPosition(
                area.StartColumn, area.EndRow + 1, area.EndColumn, area.EndRow + 1
            )
            assert set(beneath.DataArray[0]) == {""}
        area = twin.document.DatabaseRanges.getByName(results.COST_BY_YEAR.excel_name).DataArea
        shown = [
            main.getCellByPosition(column, area.StartRow).String
            for column in range(area.StartColumn, area.EndColumn + 1)
            if main.Columns.getByIndex(column).IsVisible
        ]
        assert shown == ["Year", *crafts, "All crafts"]


def test_the_users_own_rows_columns_notes_and_formulas_survive_a_run(open_twin):
    book = quick_example()
    run("forecast", book)
    twin = open_twin(book)
    key_inputs, detail = (twin.document.Sheets.getByName(name) for name in ("Key Inputs", "NFI Detail"))
    key_inputs.Rows.insertByIndex(3, 2)
    key_inputs.Columns.insertByIndex(2, 1)
    crafts = twin.document.DatabaseRanges.getByName(inputs.CRAFTS.excel_name).ReferredCells
    crafts.getCellByPosition(1, 0).String = "Owner"
    crafts.getCellByPosition(1, 1).String = "Finance"
    twin.type_in(inputs.YEARS, "=4+4")
    area = twin.document.DatabaseRanges.getByName(results.NFI_DETAIL.excel_name).DataArea
    detail.getCellByPosition(area.StartColumn, area.EndRow + 2).String = "Ask Payroll"

    live(twin, "optimize")
    expected = run("optimize", quick_example(), years=8).cells[results.TOTAL_COST]
    assert twin[results.TOTAL_COST] == pytest.approx(expected, abs=0.01)
    assert crafts.getCellByPosition(1, 1).String == "Finance"
    assert (
        twin.document.NamedRanges.getByName("years").ReferredCells.getCellByPosition(0, 0).Formula == "=4+4"
    )
    assert detail.getCellByPosition(area.StartColumn, area.EndRow + 4 + 2).String == "Ask Payroll"


def test_typing_a_class_flags_the_results_and_the_chart_follows_its_craft(open_twin):
    book = quick_example()
    lines = run("forecast", book).cells[results.FORECAST]
    twin = open_twin(book)
    for craft, rows in [("Engine", lines[:1]), ("", [lines[0], lines[72]])]:
        twin.type_in(inputs.CRAFT_IN_CHART, craft)
        assert twin[results.ROSTER_BY_MONTH][0]["need"] == pytest.approx(sum(row["need"] for row in rows))
    assert twin.status(RIGHTSIZING).startswith("Up to date")
    twin[inputs.ADDED_CLASSES] = [{"craft": "Train", "month": date(2012, 7, 1), "students": 2}]
    assert twin.status(RIGHTSIZING).startswith("Out of date")


def test_a_real_mouse_click_runs_the_optimizer(needs_libreoffice, display, tmp_path):
    office = Office(tmp_path, display)
    try:
        twin = office.open_twin(quick_example(), tmp_path / "twin.xlsm")
        controller = twin.document.CurrentController
        controller.setActiveSheet(twin.document.Sheets.getByName(MAIN))
        controller.Frame.ContainerWindow.setPosSize(0, 0, 1366, 768, 15)
        controller.Frame.ContainerWindow.setFocus()

        def mouse(*steps):
            subprocess.run(["xdotool", *map(str, steps)], env=os.environ | {"DISPLAY": display}, check=True)

        def press():
            form, index = twin.button(MAIN, "Run Optimizer")
            # A window that is still laying itself out ignores the mouse, so press until the macro starts.
            for _ in range(10):
                mouse("mousemove", 300, 150, "sleep", 0.5, "click", 1, "sleep", 0.5)
                corner = controller.getControl(form.getByIndex(index)).AccessibleContext.getLocationOnScreen()
                mouse("mousemove", corner.X + 40, corner.Y + 10, "sleep", 0.3, "mousemove_relative", 3, 3)
                mouse("sleep", 0.3, "mousedown", 1, "sleep", 0.2, "mouseup", 1)
                with suppress(AssertionError):
                    return wait_for((tmp_path / "command").exists, "the macro to start", seconds=1.5)
            pytest.fail("The button never started its macro.")

        assert twin.after(press) == []
        assert twin[inputs.ADDED_CLASSES] == run("optimize", quick_example()).cells[inputs.ADDED_CLASSES]
    finally:
        office.stop()
