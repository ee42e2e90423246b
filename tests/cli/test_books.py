import re
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from xl_workforce import __version__
from xl_workforce.cli import _books
from xl_workforce.runtime import log
from xl_workforce.sheet_contents import blueprint
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.rightsizing import inputs
from xl_workforce.sheet_contents.rightsizing.pages import RIGHTSIZING
from xl_workforce.workbook_io.book import FORMAT, FORMAT_VERSION
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.reading import Inputs
from xl_workforce.workbook_io.saved import package


class Edited:
    """The example, changed by a script, which saves formulas without their results."""

    def __init__(self, source, path):
        self.workbook, self.original, self.path = (
            openpyxl.load_workbook(source),
            FileBook(source, blueprint()),
            path,
        )

    def type_in(self, item, value, row=0, column=None):
        at = item.columns.index(item.column(column)) if column else 0
        place = self.original.read(item).place(row, at)
        sheet, cell = place.split("!")
        self.workbook[sheet][cell] = value
        return place

    def save(self):
        self.workbook.save(self.path)
        return self.path


@pytest.fixture
def edited(trains_file, tmp_path):
    return Edited(trains_file, tmp_path / "edited.xlsx")


def test_json_has_the_public_names_and_writes_no_file(cli, example_file):
    report = cli("run", "optimize", example_file, "--json").json
    values, tables = report["values"], report["tables"]
    assert (list(report), report["action"], report["warnings"]) == (
        ["action", "values", "tables", "warnings"],
        "optimize",
        [],
    )
    assert values["total_cost"] < values["planned_cost"]
    assert values["optimality_gap"] <= 100
    assert sum(row["total_cost"] for row in tables["forecast"]) == pytest.approx(values["total_cost"])
    assert sum(row["total"] for row in tables["nfi_detail"]) == pytest.approx(
        values["total_cost"] - values["planned_cost"]
    )
    assert (len(tables["forecast"]), tables["forecast"][0]["month"]) == (144, "2012-01")
    assert {
        "craft",
        "roster",
        "students",
        "blank",
        "overtime",
        "guarantee",
        "total_pay",
        "lost_revenue",
        "total_fringe",
    } < set(tables["forecast"][0])
    assert (
        " ".join(tables["nfi_detail"][0])
        == "craft year blank relief_day_overtime guarantee students capital fringe all_other total"
    )
    assert list(tables["added_classes"][0]) == ["craft", "month", "students"]
    assert [row["craft"] for row in tables["optimal_roster"]] == ["Engine", "Train"]
    assert list(example_file.parent.iterdir()) == [example_file]


def test_a_run_writes_a_copy_that_keeps_its_changes_its_baseline_and_its_log(cli, trains_file, tmp_path):
    book = shutil.copy(trains_file, tmp_path / "plan.xlsx")
    assert (
        cli(
            "run", "baseline", book, "--set", "Seed=7", "--set", "Crafts.TRAIN.Lost revenue=$1,234.567"
        ).status
        == 0
    )
    assert book.read_bytes() == trains_file.read_bytes()
    copy = tmp_path / "plan results.xlsx"
    assert (
        cli("run", "nfi", copy, "--json", "--out", tmp_path / "next.xlsm").json["values"][
            "net_financial_impact"
        ]
        == 0
    )
    saved = FileBook(tmp_path / "next.xlsm", blueprint())
    cells = Inputs(saved, [inputs.SEED, inputs.CRAFTS, RUN_LOG]).verify()
    assert (cells[inputs.SEED], cells[inputs.CRAFTS][1]["lost_revenue"]) == (7, 1234.567)
    assert [entry["action"] for entry in cells[RUN_LOG]] == ["NFI Detail", "Set NFI Baseline"]
    assert RIGHTSIZING.is_current(saved)


def test_a_table_from_a_file_equals_the_same_cells_set_one_by_one(cli, trains_file, tmp_path):
    (tmp_path / "crafts.csv").write_text(
        "craft,Lost revenue,overtime_availability,Must-fill cost\nEngine,0,8%,100000\ntrain,900,0.038,\n"
    )
    (tmp_path / "classes.csv").write_text("craft,month,students\nTrain,2012-07,-2\n")
    tables = [
        "--table",
        f"crafts={tmp_path / 'crafts.csv'}",
        "--table",
        f"Class adjustments={tmp_path / 'classes.csv'}",
    ]
    settings = ["--set", "crafts.train.lost_revenue=900", "--set", "added_classes.train.2012-07.students=-2"]
    costs = [
        cli("run", "forecast", trains_file, "--json", *changes).json["values"]
        for changes in (tables, settings, [])
    ]
    assert costs[0] == costs[1] != costs[2]


@pytest.mark.parametrize("command", [("check",), ("run", "optimize")])
def test_every_problem_is_listed_by_cell_and_nothing_is_written(cli, edited, command):
    expected = {
        edited.type_in(
            inputs.WAGES, "n/a", 1, "weekly_guarantee_pay"
        ): 'Train guarantee pay: found "n/a"; enter dollars a week, 0 or more.',
        edited.type_in(
            inputs.CRAFTS, 1.2, 0, "overtime_availability"
        ): "Engine overtime availability: found 1.2: that is 120%",
        edited.type_in(
            inputs.BASE_SHARES, 0.1, 0, "roster"
        ): "Engine roster shares: the shares add up to 91.0%",
        edited.type_in(
            inputs.CREW_BASES, "Stamfrod", 2, "calling_order"
        ): 'Poughkeepsie calls: found "Stamfrod"; enter a base that Crew Bases lists. Did you mean Stamford?',
        edited.type_in(
            inputs.ADDED_CLASSES, -15, 0, "students"
        ): "Train Jul 2012 students: found a cut of 15, but 14 are planned",
        edited.type_in(
            inputs.ROSTERS, "=100+13", 0, "starting_roster"
        ): "Engine starting roster: found the formula =100+13 with no saved result",
        edited.type_in(
            inputs.ATTRITION, "#REF!", 0, "other"
        ): "Engine 2012 other causes: found the error #REF!",
        "Key Inputs": "Random seed: the cell named seed is missing",
    }
    edited.type_in(inputs.ADDED_CLASSES, "Train", 0, "craft")
    edited.type_in(inputs.ADDED_CLASSES, "July 2012", 0, "month")
    del edited.workbook.defined_names["seed"]
    del edited.workbook["Absence"]
    printed = cli(*command, edited.save())
    assert (printed.status, printed.out) == (2, "")
    for place, words in expected.items():
        assert f"{place}, {words}" in printed.err
    assert "Absence: the sheet is missing" in printed.err
    assert len(printed.err.splitlines()) == len(expected) + 1
    assert list(edited.path.parent.iterdir()) == [edited.path]


def test_a_mistake_on_one_sheet_stops_no_other_solver_and_is_carried_as_it_is(cli, example_file, tmp_path):
    edited = Edited(example_file, tmp_path / "edited.xlsx")
    others = [
        item
        for calculation in blueprint().calculations
        for item in calculation.inputs
        if item not in RIGHTSIZING.inputs
    ]
    cell = next(item for item in others if not hasattr(item, "columns"))
    edited.type_in(cell, "1+1 oops")
    assert cli("run", "forecast", edited.save(), "--out", tmp_path / "out.xlsx").status == 0
    assert FileBook(tmp_path / "out.xlsx", blueprint()).read(cell).rows == [["1+1 oops"]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "sead=1"], 'there is no input named "sead"; did you mean seed?'),
        (["--set", "seed=x"], '--set seed, Random seed: found "x"'),
        (["--set", "seed"], "write a name, then =, then its value"),
        (["--set", "crafts=1"], "name one of its cells as crafts.CRAFT.COLUMN"),
        (["--set", "crafts.bus.lost_revenue=1"], 'crafts has no row whose craft is "bus"'),
        (["--set", "crafts.train.overtime_availability=8"], "for 8% type 8% or 0.08"),
        (["--table", "crafts=absent.csv"], "absent.csv: cannot be read"),
        (["--table", "nothing=a.csv"], 'there is no table named "nothing"'),
        (["--out", "out.pdf"], "end the name with .xlsm"),
    ],
)
def test_bad_options_get_a_message_and_status_2(cli, trains_file, arguments, message):
    printed = cli("run", "forecast", trains_file, "--json", *arguments)
    assert (printed.status, printed.out) == (2, "")
    assert message in printed.err


def test_a_run_never_rewrites_what_it_reads_and_new_never_overwrites_unasked(cli, trains_file):
    before = trains_file.read_bytes()
    assert "never rewrites" in cli("run", "forecast", trains_file, "--out", trains_file, "--overwrite").err
    assert "--overwrite" in cli("new", trains_file).err
    assert trains_file.read_bytes() == before


def test_files_that_are_not_our_workbooks_say_what_they_are(cli, tmp_path, edited):
    ole = b"\xd0\xcf\x11\xe0" + bytes(100)
    (tmp_path / "old.xls").write_bytes(ole)
    (tmp_path / "secret.xlsx").write_bytes(ole + "EncryptedPackage".encode("utf-16-le"))
    (tmp_path / "text.xlsx").write_text("craft,month")
    with zipfile.ZipFile(tmp_path / "binary.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    edited.type_in(FORMAT_VERSION, FORMAT + 1)
    edited.save()
    messages = {
        "old.xls": "Save As and choose .xlsx",
        "binary.xlsb": "Save As and choose .xlsx",
        "secret.xlsx": "it has a password",
        "text.xlsx": "not an Excel workbook",
        "other.xlsx": "not an xl-workforce workbook",
        "edited.xlsx": "saved by a newer xl-workforce",
        "absent.xlsx": "cannot be read",
    }
    for name, message in messages.items():
        printed = cli("check", tmp_path / name)
        assert (printed.status, name in printed.err, message in printed.err) == (2, True, True), printed.err


def test_workbooks_that_excel_saved_for_others_are_refused(cli, shared_data):
    for name in ("charts.xlsx", "comment_and_button.xlsx"):
        assert "not an xl-workforce workbook" in cli("run", "optimize", shared_data / "office" / name).err


def test_limits_are_refused_at_once_and_named(cli, trains_file, tmp_path, monkeypatch):
    (tmp_path / "bases.csv").write_text("base\n" + "\n".join(f"B{n}" for n in range(201)))
    err = cli(
        "run",
        "forecast",
        trains_file,
        "--set",
        "years=16",
        "--table",
        f"crew_bases={tmp_path / 'bases.csv'}",
    ).err
    assert "from 1 to 15" in err
    assert "found more than 200 rows, which is the limit" in err
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 2 * trains_file.stat().st_size)
    assert "unpacked, it is over the limit" in cli("check", trains_file).err


def test_a_blank_workbook_says_what_to_fill_in(cli, tmp_path):
    assert cli("new", tmp_path / "blank.xlsx", "--blank").status == 0
    printed = cli("check", tmp_path / "blank.xlsx")
    assert printed.status == 2
    assert re.sub(r"![A-Z]+\d+", "", printed.err).splitlines() == [
        "Key Inputs, First month: found nothing; enter a month and year, such as Jul 2012.",
        "Key Inputs, Crafts: found no rows; enter at least 1.",
    ]


def test_an_unexpected_error_goes_to_the_log_and_not_to_the_user(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(log, "log_file", lambda: tmp_path / "errors.log")
    monkeypatch.setitem(_books.HANDLERS, "check", lambda options: 1 / 0)
    printed = cli("check", "any.xlsx")
    assert (printed.status, "Traceback" in printed.err, str(tmp_path / "errors.log") in printed.err) == (
        1,
        False,
        True,
    )
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text()


def imported_by(*arguments):
    ended = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "xl_workforce", *map(str, arguments)],
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0
    return ended.stdout, {line.split("|")[-1].strip() for line in ended.stderr.splitlines()}


def test_commands_import_only_what_they_need(example_file):
    out, modules = imported_by("--version")
    assert (out, modules & {"numpy", "openpyxl"}) == (f"xl-workforce {__version__}\n", set())
    _, modules = imported_by("run", "optimize", example_file, "--json")
    assert "pulp" in modules
    assert not modules & {"pandas", "scipy", "statsmodels", "pptx", "xlwings", "xlsxwriter"}
