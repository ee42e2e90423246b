"""A workbook of format 1 with a user's own work in it, through every route."""

import shutil
import zipfile

import pytest
from pyopenvba import ExcelFile, VBAModuleKind

from tests.support import miscalculated_in
from tests.twin.office import stand_ins
from tests.workbook_io.own_work import KEPT, OWN_WORK, TRAINS_OPTIMUM, own_work
from xl_workforce.actions import catalog
from xl_workforce.excel.live import run_live
from xl_workforce.excel.on_file import run_on_file
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.rightsizing.inputs import YEARS
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.sheet_contents.rightsizing.results import TOTAL_COST
from xl_workforce.workbook_io.book import FORMAT, FORMAT_VERSION, cell_of
from xl_workforce.workbook_io.file_book import FileBook

OWN_MACRO = 'Public Sub PrintBudget()\r\n    MsgBox "For the board"\r\nEnd Sub\r\n'


def run(action, path, out=None, **settings):
    return run_on_file(catalog()[action], path, out=out, settings=settings.items())


@pytest.fixture(scope="module")
def grown(tmp_path_factory):
    """With nine years for six, tables grow, and what is beneath them moves down.

    Our macros are stand-ins, so that LibreOffice can run them.
    """
    with stand_ins():
        return run("baseline", OWN_WORK, tmp_path_factory.mktemp("grown") / "plan.xlsm", years=9).path


@pytest.fixture(scope="module")
def upgraded(grown, tmp_path_factory):
    """With a macro of the user's too."""
    path = shutil.copy(grown, tmp_path_factory.mktemp("upgraded") / "plan.xlsm")
    with ExcelFile(path) as book:
        book.vba_project().add_module("Budget", OWN_MACRO, kind=VBAModuleKind.standard)
        book.save()
    with stand_ins():
        return run("upgrade", path).path


def test_a_run_on_the_file_keeps_it_all_and_can_be_run_again(grown, tmp_path, open_xml_errors):
    assert own_work(grown) == KEPT
    assert open_xml_errors(grown) == ""
    assert b'fullCalcOnLoad="1"' in zipfile.ZipFile(grown).read("xl/workbook.xml")
    shrunk = run("baseline", grown, tmp_path / "shrunk.xlsx", years=4).path
    assert own_work(shrunk) == KEPT
    assert cell_of(FileBook(shrunk, blueprint()), FORMAT_VERSION) == 1


def test_an_import_changes_no_part_of_the_file_that_it_has_no_need_to(tmp_path):
    (tmp_path / "leavers.csv").write_text("Craft,Eligibility year,People\nTrain,2013,12\n")
    out = run("import-retirements", OWN_WORK, tmp_path / "plan.xlsx", file=str(tmp_path / "leavers.csv")).path
    before, after = zipfile.ZipFile(OWN_WORK), zipfile.ZipFile(out)
    own_sheets = [FileBook(out, blueprint()).file.sheet_parts[name] for name in ("Budget office", "Wages")]
    theirs = [
        n for n in before.namelist() if any(w in n for w in ("media", "pivot", "comments", "chartsheet"))
    ]
    assert len(theirs) >= 6
    assert [name for name in (*own_sheets, *theirs) if before.read(name) != after.read(name)] == []


def test_start_new_year_keeps_it_all_and_lists_what_belonged_to_the_year_that_has_gone(tmp_path):
    outcome = run("new-year", OWN_WORK, tmp_path / "2013.xlsx").outcome
    found, warnings = own_work(tmp_path / "2013.xlsx"), " ".join(outcome.warnings)
    of_2012 = {"formulas", "first month of the reference", "chart", "own columns", "input formulas"}
    assert {name for name in KEPT if found[name] != KEPT[name]} == of_2012
    assert found["input formulas"] == {"='Budget office'!B9": "Lost revenue of Train"}
    assert found["formulas"][4] == [TRAINS_OPTIMUM]
    for listed in ("Key Inputs!I14 (=100+13)", "Budget office!B3 (Train", "Budget office!B4 (2012"):
        assert listed in warnings
    forecast = FileBook(tmp_path / "2013.xlsx", blueprint()).file.cells("Detailed Forecast")
    assert any(str(cell).startswith("Remark: Checked against payroll") for cell in forecast.values())


def test_upgrade_keeps_it_all_with_the_users_macro_and_an_xlsx_names_the_macro_that_it_lacks(
    upgraded, tmp_path, open_xml_errors
):
    assert own_work(upgraded) == KEPT
    assert open_xml_errors(upgraded) == ""
    assert cell_of(FileBook(upgraded, blueprint()), FORMAT_VERSION) == FORMAT
    # The Open XML SDK does not look at where a sheet lists its controls, and Excel does.
    file = FileBook(upgraded, blueprint()).file
    main = file.package.read(file.sheet_parts["Main Calculation"])
    assert main.index(b"<legacyDrawing") < main.index(b"<controls") < main.index(b"<tableParts")
    with ExcelFile(upgraded) as saved:
        modules = saved.vba_modules()
    assert OWN_MACRO in modules["Budget"]
    assert "WorkforceUpgrade" in modules["Workforce"]
    warnings = run("check", upgraded, tmp_path / "plain.xlsx").outcome.warnings
    assert (
        "An .xlsx cannot hold macros, so plain.xlsx lacks yours in Budget. plan.xlsm still has them."
        in warnings
    )


def test_after_upgrade_our_saved_values_are_what_libreoffice_calculates_and_a_click_works(office, upgraded):
    twin = office.open(upgraded)
    try:
        assert [place for place, *_ in miscalculated_in(twin, upgraded) if "Budget office" not in place] == []
        twin[YEARS] = 7
        (message,) = twin.click("Main Calculation", "Run Optimizer")
        assert f"The inputs as they were are in {upgraded.parent / 'plan backup'}" in message
        assert twin.status(RIGHTSIZING).startswith("Up to date")
        assert twin.xlwings_book.sheets["Budget office"].range("B2").value == twin[TOTAL_COST]
    finally:
        twin.close()


def test_open_in_libreoffice_it_runs_as_it_is_and_the_users_formulas_follow(office, tmp_path):
    twin = office.open(shutil.copy(OWN_WORK, tmp_path / "plan.xlsx"))
    try:
        twin.document.Sheets.getByName("Budget office").unprotect("")
        outcome = run_live(catalog()["baseline"], twin.xlwings_book, [("years", "9")])
        own, sheets = twin.xlwings_book.sheets["Budget office"], twin.xlwings_book.sheets
        forecast = {
            (row[0], str(row[2])[:7]): row for row in sheets["Detailed Forecast"].range("tbl_forecast").value
        }
        *_, total_cost, remark = forecast["Train", "2012-01"]
        optimal = dict(row[:2] for row in sheets["Main Calculation"].range("tbl_optimal_roster").value)
        assert (own.range("B3").value, remark) == (total_cost, "Checked against payroll")
        assert own.range("B6").value == optimal["Train"]
        assert sheets["Key Inputs"].range("I14").formula == "=100+13"
    finally:
        twin.close()
    assert outcome.backup.parent == tmp_path
    assert cell_of(FileBook(outcome.backup, blueprint()), YEARS) == 6
