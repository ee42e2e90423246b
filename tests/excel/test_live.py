"""Runs in an open workbook, and what can go wrong with them. LibreOffice stands in for Excel."""

import shutil
import sys
from types import SimpleNamespace
from unittest import mock

import pytest
import xlsxwriter

from benchmarks import excel_calls
from tests.support import differences, run
from xl_workforce.actions import catalog
from xl_workforce.errors import InputError
from xl_workforce.excel import busy, click, vba
from xl_workforce.excel.live import Interrupted, run_live
from xl_workforce.excel.machine import MAC
from xl_workforce.excel.setup import trial
from xl_workforce.sheet_contents import example_book, functions
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.rightsizing import inputs, results
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.workbook_io import chart_series, writer
from xl_workforce.workbook_io.parts import Part

MAIN = "Main Calculation"
AT_REST = {
    "status_bar": False,
    "calculation": "automatic",
    "screen_updating": True,
    "interactive": True,
    "display_alerts": True,
}


class Refused(Exception):
    hresult = -2147418111


@pytest.fixture(scope="module")
def opened(office, tmp_path_factory):
    """One workbook for all these tests, since opening it is slow. WF_BLANKS is right, and WF_OVERTIME not."""
    blanks = next(function for function in functions.ALL if function.name == "WF_BLANKS")
    right = blanks(*(argument.example for argument in blanks.arguments))[0][0]
    stand_ins = "\n".join(
        f"Function {name}(a, b, c, d, e, f, g)\n{name} = {answer}\nEnd Function"
        for name, answer in [("WF_BLANKS", right), ("WF_OVERTIME", 1)]
    )
    book = example_book()
    run("forecast", book)
    twin = office.open_twin(book, tmp_path_factory.mktemp("live") / "plan.xlsm", stand_ins)
    yield twin
    twin.close()


@pytest.fixture
def twin(opened):
    opened.attach()
    opened.alerts.clear()
    yield opened
    assert opened.xlwings_book.app.impl.state == AT_REST


@pytest.fixture
def engine(twin):
    from tests.twin import engine

    return engine


def recalculate(twin):
    return run_live(catalog()["forecast"], twin.xlwings_book)


def test_run_optimizer_makes_under_300_calls_however_many_rows_there_are(twin):
    first, again = excel_calls.count(twin, years=6)
    excel_calls.count(twin, years=5)  # these write a note on Checks about the year that went, and clear it
    shorter, _ = excel_calls.count(twin, years=5)
    assert again <= first < 300 - 6  # the status bar: set, four quarters, cleared
    assert shorter == again


def test_run_live_finds_the_workbook_by_name_or_says_why_not(twin, engine, cli, tmp_path, monkeypatch):
    printed = cli("run", "forecast", "PLAN.xlsm", "--live", "--json")
    assert printed.json["values"]["total_cost"] == pytest.approx(twin[results.TOTAL_COST], abs=0.01)
    assert "other.xlsm is not open in Excel" in cli("run", "forecast", "other.xlsm", "--live").err
    (tmp_path / "plan.xlsm").touch()
    assert "is another one" in cli("run", "forecast", tmp_path / "plan.xlsm", "--live").err
    monkeypatch.setattr(engine.App.engine, "apps", ())
    assert "Excel is not running" in cli("run", "forecast", "plan.xlsm", "--live").err
    engine.detach()
    assert "needs Excel" in cli("run", "forecast", "plan.xlsm", "--live").err


def test_a_second_click_is_told_to_wait_and_leaves_the_first_alone(twin):
    app, log = twin.xlwings_book.app, twin[RUN_LOG]
    with busy.one_run_at_a_time(app.pid), app.properties(status_bar="Run Optimizer…"):
        click.click("forecast")
        assert app.status_bar == "Run Optimizer…"
    assert twin.alerts[0].startswith("Another run is still going")
    assert twin[RUN_LOG] == log


@pytest.mark.parametrize("answered", [0, 1], ids=["from the start", "while the model runs"])
def test_a_cell_in_edit_mode_stops_a_run_before_it_writes(twin, engine, monkeypatch, answered):
    log, name = twin[RUN_LOG], mock.PropertyMock(side_effect=["plan.xlsm"] * answered + [Refused])
    monkeypatch.setattr(busy, "PATIENCE_SECONDS", 0)
    with (
        mock.patch.object(engine.Book, "name", name),
        pytest.raises(InputError, match="cell is being edited"),
    ):
        recalculate(twin)
    assert twin[RUN_LOG] == log


def test_a_call_is_repeated_until_the_user_has_finished_typing_but_another_error_is_not():
    assert busy.when_ready(mock.Mock(side_effect=[Refused, "answer"])) == "answer"
    with pytest.raises(KeyError):
        busy.when_ready(mock.Mock(side_effect=[KeyError, "answer"]))


def test_a_protected_sheet_is_named_before_anything_is_written(twin):
    sheet, before = twin.document.Sheets.getByName("NFI Detail"), twin[RIGHTSIZING.computed]
    sheet.protect("")
    try:
        click.click("forecast")
    finally:
        sheet.unprotect("")
    assert twin.alerts == [
        "NFI Detail: the sheet is protected; choose Review, Unprotect Sheet, and run again."
    ]
    assert twin[RIGHTSIZING.computed] == before


def test_a_failure_while_writing_leaves_results_marked_incomplete_and_inputs_as_they_were(twin):
    classes, write = twin[inputs.ADDED_CLASSES], writer.Writer._write_table

    def fail_at_the_forecast(book, table, *rest):
        if table is results.FORECAST:
            raise OSError("The RPC server is unavailable")
        write(book, table, *rest)

    with (
        mock.patch.object(writer.Writer, "_write_table", fail_at_the_forecast),
        pytest.raises(Interrupted, match=r"stopped while writing.*errors\.log"),
    ):
        run_live(catalog()["optimize"], twin.xlwings_book, [("crafts.train.lost_revenue", "3000")])
    assert twin.status(RIGHTSIZING).startswith("Incomplete")
    assert twin[inputs.ADDED_CLASSES] == classes
    assert twin[inputs.CRAFTS][1]["lost_revenue"] == 1500


@pytest.mark.parametrize(
    ("member", "value", "words"),
    [
        ("name", "Book1", "Book1 has never been saved"),
        ("api", SimpleNamespace(ReadOnly=True), "is read-only"),
    ],
)
def test_a_workbook_that_cannot_simply_be_saved_says_so_as_do_old_macros(twin, engine, member, value, words):
    with mock.patch.object(engine.Book, member, value):
        click.click("forecast", built_with="0.30.0")
    (message,) = twin.alerts
    assert f"{words}. Use Save As" in message
    assert "xlwings 0.30.0" in message
    assert f'xl-workforce upgrade "{twin.book.folder}' in message


def test_a_users_formula_survives_when_its_table_is_rewritten(twin):
    twin.type_in(inputs.ATTRITION, "=1+2", column="retirements")
    rows = twin[inputs.ATTRITION]
    twin[inputs.ATTRITION] = [*rows, rows[0] | {"year": 2030}]
    twin[inputs.ATTRITION] = rows
    sheet, _, cell = twin.book.read(inputs.ATTRITION).place(0, 2).partition("!")
    assert twin.xlwings_book.sheets[sheet].range(cell).formula == "=1+2"


def test_the_trial_agrees_with_a_right_function_and_reports_a_wrong_one(twin):
    try:
        found = {finding.subject: finding for finding in trial.try_functions(twin.xlwings_book)}
    finally:
        twin.type_in(functions.pages.LIVE, "no")
    assert not found["WF_BLANKS"].remedy
    assert "Excel gives 1.0, and" in found["WF_OVERTIME"].found
    assert "not available" in found["WF_GUARANTEE"].found


def test_the_trial_runs_a_real_macro_and_waits_for_its_python(open_twin):
    twin, found = open_twin(), []
    assert twin.after(lambda: found.append(trial.try_macro(twin.xlwings_book))) == []
    assert (found[0].subject, found[0].remedy) == ("Run Optimizer on a sheet", "")
    headless = example_book()
    run("optimize", headless)
    assert differences(twin.book, headless, MAIN) == []


def test_the_trial_sees_a_table_grow_and_notices_a_chart_that_stays_behind(office, trains_file, tmp_path):
    twin = office.open(shutil.copy(trains_file, tmp_path / "trial.xlsx"))
    try:
        with mock.patch("xl_workforce.workbook_io.table_writer.point_charts") as point_charts:
            cost, table, chart = trial.try_window(twin.xlwings_book)
        assert (cost.remedy, table.found) == ("", "Excel gives 72, as a run without Excel does.")
        assert chart.found == "Excel gives 1, and a run without Excel gives 72."
        for call in point_charts.call_args_list:
            chart_series.point_charts(*call.args)
        with mock.patch.object(trial, "run_live"):
            assert [finding.verdict for finding in trial.try_window(twin.xlwings_book)] == ["ok"] * 3
    finally:
        twin.close()


def test_on_another_workbook_the_ribbon_says_so_and_new_workbook_makes_one(office, engine, machine, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "Workforce plan 1.xlsx") as workbook:
        workbook.add_worksheet("Budget")
    twin, mac = office.open(tmp_path / "Workforce plan 1.xlsx"), machine(MAC)
    mac.documents.mkdir()
    (mac.documents / "Workforce plan 1.xlsm").write_text("the user's")
    try:
        engine.calls.clear()
        click.click("optimize")
        assert engine.calls.total() < 300
        assert not twin.document.isModified()
        with (
            mock.patch("xlwings.main.Books.open") as open_,
            mock.patch("xl_workforce.excel.questions.ask_for_part", lambda book: Part.BUSES),
            mock.patch.object(type(mac), "this", lambda: mac),
        ):
            click.new_workbook(blank=True)
    finally:
        twin.close()
    made = mac.documents / "Workforce plan 2.xlsm"
    assert "not an xl-workforce workbook. Make one with New Workbook" in twin.alerts[0]
    assert twin.alerts[1] == f"Your new workbook is saved as {made}"
    open_.assert_called_once_with(made)
    assert vba.built_with(made)


def test_with_no_workbook_to_speak_from_a_click_ends_on_a_plain_message(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["-c", "--wb=a=b.xlsm"])
    with pytest.raises(SystemExit, match="= in its name"):
        click.click("optimize")
    monkeypatch.setattr(sys, "argv", ["-c"])
    with (
        mock.patch("xlwings.Book.caller", side_effect=OSError),
        pytest.raises(SystemExit, match=r"errors\.log"),
    ):
        click.click("optimize")


def test_a_name_that_the_shell_has_changed_is_explained_and_other_excels_are_spared():
    engine = SimpleNamespace(Apps=SimpleNamespace(cleanup=mock.Mock()))
    kill = engine.Apps.cleanup
    with (
        mock.patch("xlwings._xlwindows", engine, create=True),
        mock.patch("xlwings.Book.caller", side_effect=FileNotFoundError("No such file: 'save m.xlsm'")),
        pytest.raises(SystemExit, match=r"has \$ or % in it"),
    ):
        click.click("optimize")
    engine.Apps.cleanup()
    kill.assert_not_called()


def test_the_message_about_a_cell_in_edit_mode_does_not_wait_for_that_cell():
    book, app = mock.Mock(), mock.Mock()
    type(book).app = mock.PropertyMock(side_effect=[app, Refused])
    with (
        mock.patch("xlwings.Book.caller", return_value=book),
        mock.patch.object(busy, "PATIENCE_SECONDS", 0),
    ):
        click.click("forecast")
    assert app.alert.call_args.args[0].startswith("Excel is busy")
