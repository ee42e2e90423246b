"""The window with no Excel, under real clicks."""

import shutil
import sys
from unittest import mock

import pytest

from tests.support import ROOT, run
from xl_workforce.actions import catalog
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.rightsizing import inputs, results
from xl_workforce.workbook_io.book import cell_of
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.grids import conform, to_grid
from xl_workforce.workbook_io.reading import Inputs

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="clicks with xdotool")


@pytest.fixture(scope="module")
def shared(start_window):
    return start_window()


@pytest.fixture
def book(trains_file, tmp_path):
    return shutil.copy(trains_file, tmp_path / "Plan d'été.xlsx")


@pytest.fixture
def user(shared, book):
    shared.choose(book)
    return shared


def picking(path, dialog="askopenfilename"):
    return mock.patch(f"tkinter.filedialog.{dialog}", return_value=str(path))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_action_has_a_button_and_the_window_fits_a_small_laptop(shared, example_file, tmp_path):
    user = shared
    user.choose(shutil.copy(example_file, tmp_path / "Plan d'été.xlsx"))
    labels = {action.label for action in catalog().values()}
    extras = {"New Workbook", "Blank Workbook", "Doctor", "Engine Only", "Train Only"}
    assert set(user.view.buttons) == labels - {"Add Sheets"} | extras
    root = user.window.root
    assert root.title() == "xl-workforce: Plan d'été.xlsx"
    assert root.winfo_width() <= 1024
    assert root.winfo_height() <= 700


def test_run_optimizer_changes_the_file_keeps_a_backup_and_offers_to_open_it(user, book):
    before, worker, expected = book.read_bytes(), user.window.connection.worker_id, run("optimize")
    assert user.where.startswith("Not open in Excel")
    assert user.run("Run Optimizer").startswith(expected.summary)
    saved = cell_of(FileBook(book, blueprint()), results.TOTAL_COST)
    assert saved == pytest.approx(expected.cells[results.TOTAL_COST], abs=0.01)
    (backup,) = set(book.parent.iterdir()) - {book}
    assert backup.read_bytes() == before
    assert backup.name in user.report

    user.click_on(user.offers[f"Open {book.name}"])
    user.finish()
    assert user.file_opened() == str(book)

    user.run("Export NFI CSV")
    assert list(user.offers) == [f"Open {book.stem} NFI.csv"]
    assert user.window.connection.worker_id == worker


def test_craft_buttons_follow_the_file_and_each_problem_leads_to_its_cell(user, book):
    edited = FileBook(book, blueprint())
    crafts = Inputs(edited, [inputs.CRAFTS]).verify()[inputs.CRAFTS]
    edited.write([(inputs.CRAFTS, to_grid(inputs.CRAFTS, [crafts[0], crafts[1] | {"craft": "Conductor"}]))])
    book.write_bytes(edited.to_bytes())
    user.wait_for(lambda: "Conductor Only" in user.view.buttons)
    assert "Train Only" not in user.view.buttons

    before = contents(book.parent)
    report = user.run("Conductor Only")
    assert report.startswith("Stopped by")
    assert contents(book.parent) == before
    place = report.splitlines()[1].partition(",")[0]
    user.follow(place)
    assert user.file_opened() == str(book)
    assert (user.status, user.report) == (f"Opening {book.name}. Go to {place}.", report)


def test_cancel_stops_a_run_that_reports_progress_and_the_worker_stays_warm(user, book):
    before, worker = contents(book.parent), user.window.connection.worker_id
    with mock.patch.object(user.view, "show_step", wraps=user.view.show_step) as shown:
        user.click("Assess Risk")
        user.wait_for(lambda: user.status == "Trying outlooks…")
    assert shown.call_args.args[0].done >= 0.25
    assert user.view.buttons["Run Optimizer"].instate(["disabled"])
    user.click_on(user.view.cancel)
    assert user.finish() == "Cancelled. Nothing was changed."
    assert (contents(book.parent), user.window.connection.worker_id) == (before, worker)


def test_a_solver_that_never_reports_is_cancelled_too_and_a_crash_is_survived(user, book):
    before = contents(book.parent)
    user.click("Compare Scenarios")
    user.wait_for(lambda: user.status == "Solving…")
    user.click_on(user.view.cancel)
    assert user.finish() == "Cancelled. Nothing was changed."
    assert "stopped without warning" in user.run("Run Sensitivity")
    assert contents(book.parent) == before


def test_an_import_asks_for_its_file_every_time(user, book, tmp_path):
    (tmp_path / "notes.csv").write_text("Dear diary\n")
    with picking(""):
        user.click("Import Retirements")
    assert user.window.job is None
    with picking(tmp_path / "notes.csv"):
        assert "notes.csv" in user.run("Import Retirements")
    assert user.report.startswith("Stopped by")
    right = ROOT / "templates/retirements.csv"
    with picking(right):
        assert f"Saved {book.name}" in user.run("Import Retirements")
    (table,) = catalog()["import-retirements"].json_items
    rows = conform(table, FileBook(book, blueprint()).read(table)).rows
    assert len(rows) == len(right.read_text().splitlines()) - 1


def test_a_new_workbook_for_buses_becomes_the_one_in_hand_and_has_its_own_buttons(user, tmp_path):
    user.click("Blank Workbook")
    assert list(user.offers) == ["Train crews", "Bus operators", "Both"]
    with picking(tmp_path / "Ours.xlsx", "asksaveasfilename"):
        user.click_on(user.offers["Bus operators"])
    assert user.finish().endswith("Ours.xlsx")
    user.wait_for(lambda: user.where.startswith("Not open in Excel"))
    assert (user.name, list(user.offers)) == ("Ours.xlsx", ["Open Ours.xlsx"])
    assert not {"Run Optimizer", "Train Only"} & set(user.view.buttons)
    assert user.view.buttons["Plan Extraboard"]["style"] == "Main.TButton"


def test_a_file_that_is_locked_gone_or_no_workbook_gets_its_own_advice(user, book, tmp_path):
    lock = book.with_name(f"~${book.name}")
    lock.touch()
    assert user.run("Recalculate").endswith(f"delete the hidden file {lock}")
    book.unlink()
    assert "cannot be found" in user.run("Recalculate")
    user.wait_for(lambda: "cannot be found" in user.where)
    user.choose(shutil.copy(ROOT / "LICENSE", tmp_path / "licence.xlsx"))
    assert "workbook" in user.where
    assert not user.where.startswith("Not open")


def test_doctor_gives_its_report_to_copy(user):
    assert "Report for IT" in user.run("Doctor")
    user.click_on(user.offers["Copy the Report"])
    assert user.window.root.clipboard_get() in user.report
