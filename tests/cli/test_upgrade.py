import shutil
import zipfile

import openpyxl

from tests.support import differences, run
from xl_workforce.excel.generate import save
from xl_workforce.sheet_contents import blueprint, example_book
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.rightsizing.baseline import STORED
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.workbook_io.book import FORMAT_VERSION, Draft
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs

TRAINS_SHEETS = blueprint().only(Part.TRAINS).sheets


def test_an_xlsx_becomes_an_xlsm_with_every_input_result_baseline_and_run(cli, tmp_path):
    book = example_book(Part.TRAINS)
    run("baseline", book)
    run("nfi", book, crafts__train__lost_revenue=900)
    old, new = save(book, tmp_path / "plan.xlsx").path, tmp_path / "plan.xlsm"
    before = old.read_bytes()
    assert cli("upgrade", old, "--out", new).status == 0
    assert old.read_bytes() == before
    assert "xl/vbaProject.bin" in zipfile.ZipFile(new).namelist()
    upgraded = FileBook(new, blueprint())
    shown = {sheet.name for sheet in TRAINS_SHEETS} - {"Checks"}
    assert differences(upgraded, FileBook(old, blueprint()), *shown) == []
    assert upgraded.read(STORED).rows == FileBook(old, blueprint()).read(STORED).rows
    assert RIGHTSIZING.is_current(upgraded)
    log = Inputs(upgraded, [RUN_LOG]).verify()[RUN_LOG]
    assert [row["action"] for row in log] == ["Upgrade", "NFI Detail", "Set NFI Baseline"]


def test_in_place_it_keeps_a_backup_and_restores_a_deleted_sheet_beside_the_users_own(cli, tmp_path):
    path = save(Draft(part=Part.TRAINS), tmp_path / "plan.xlsx").path
    edited = openpyxl.load_workbook(path)
    del edited["Wages"]
    edited.create_sheet("My budget")["A1"] = "ours"
    edited.save(path)
    before = path.read_bytes()
    said = " ".join(cli("upgrade", path).out.split())
    assert (tmp_path / "plan backup 1.xlsx").read_bytes() == before
    assert "Added the sheet Wages" in said
    assert "had been deleted, and are back without your figures: Pay and fringe" in said
    upgraded = openpyxl.load_workbook(path)
    assert upgraded["My budget"]["A1"].value == "ours"
    assert upgraded.sheetnames[:-1] == [*(sheet.name for sheet in TRAINS_SHEETS), "Stamps"]


def test_a_newer_format_is_refused_and_left_as_it_is(cli, tmp_path):
    path = save(Draft(part=Part.BUSES), tmp_path / "plan.xlsx").path
    edited = openpyxl.load_workbook(path)
    ((sheet, cell),) = edited.defined_names[FORMAT_VERSION.id].destinations
    edited[sheet][cell] = 99
    edited.save(path)
    printed = cli("upgrade", path)
    assert (printed.status, "saved by a newer xl-workforce" in printed.err) == (2, True)
    assert list(tmp_path.iterdir()) == [path]


def test_start_new_year_names_the_workbook_for_its_year_and_never_replaces_one(cli, trains_file, tmp_path):
    path = shutil.copy(trains_file, tmp_path / "Plan 2012.xlsx")
    (tmp_path / "Plan 2013.xlsx").write_text("a month's work")
    printed = cli("run", "new-year", path)
    assert (printed.status, "Plan 2013.xlsx exists already" in printed.err) == (2, True)
    assert (tmp_path / "Plan 2013.xlsx").read_text() == "a month's work"
