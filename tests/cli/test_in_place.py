"""`--in-place`, and the copies that let a mistake be taken back."""

import shutil
import stat

import pytest

from xl_workforce.runtime.files import DATED_BACKUPS_KEPT, write_whole
from xl_workforce.sheet_contents import blueprint
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.reading import Inputs


@pytest.fixture
def plan(trains_file, tmp_path):
    (tmp_path / "leavers.csv").write_text("Craft,Eligibility year,People\nTrain,2013,12\n")
    (tmp_path / "crews.csv").write_text("Craft,Base,Kind,Assignments\nTrain,Stamford,Yard,3\n")
    return shutil.copy(trains_file, tmp_path / "plan.xlsx")


def imported(path):
    """Train's people who may retire, and its yard assignments at Stamford."""
    tables = [blueprint().tables[name] for name in ("update_retirements", "update_crew_book")]
    inputs = Inputs(FileBook(path, blueprint()), tables).verify()
    retirements, crews = ([row for row in inputs[table] if row["craft"] == "Train"] for table in tables)
    return [row["people"] for row in retirements], [row["assignments"] for row in crews]


def test_imports_in_place_chain_and_each_keeps_a_backup_and_the_files_mode(cli, plan):
    plan.chmod(0o640)
    before = plan.read_bytes()
    for kind, file in (("retirements", "leavers.csv"), ("crew-book", "crews.csv")):
        printed = cli("import", kind, plan.with_name(file), "--into", plan, "--in-place")
        assert printed.status == 0, printed.err
    first, second = sorted(plan.parent.glob("plan backup *.xlsx"))
    assert second.name in " ".join(printed.out.split())
    assert (first.read_bytes(), imported(plan)) == (before, ([12], [3]))
    assert stat.S_IMODE(plan.stat().st_mode) == 0o640


def test_without_it_the_second_import_warns_that_it_replaces_the_first(cli, plan):
    assert (
        "has been replaced"
        not in cli("import", "retirements", plan.with_name("leavers.csv"), "--into", plan).out
    )
    said = " ".join(cli("import", "crew-book", plan.with_name("crews.csv"), "--into", plan).out.split())
    assert "plan results.xlsx held what Import Retirements had read" in said
    assert "add --in-place" in said


def test_a_read_only_file_is_refused_and_left_as_it_is(cli, plan):
    plan.chmod(0o444)
    before = plan.read_bytes()
    printed = cli("run", "forecast", plan, "--in-place")
    assert (printed.status, "it is read-only" in printed.err, plan.read_bytes()) == (2, True, before)
    assert not list(plan.parent.glob("*backup*"))


def test_only_the_last_few_dated_backups_stay_and_one_that_the_user_has_renamed(tmp_path):
    (tmp_path / "plan backup for the auditors.xlsx").write_text("theirs")
    for version in range(DATED_BACKUPS_KEPT + 3):
        write_whole(tmp_path / "plan.xlsx", str(version).encode(), dated=True)
    kept = [path.read_text() for path in sorted(tmp_path.glob("plan backup*"))]
    assert kept == ["2", "3", "4", "5", "6", "theirs"]
