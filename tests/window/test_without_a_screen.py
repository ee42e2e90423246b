"""What the window does that needs no screen."""

import gc
import io
import os
import pickle
import subprocess
import sys
import weakref
from pathlib import Path
from unittest import mock

import pytest

from tests.support import ROOT
from xl_workforce.window import jobs, locating, menu
from xl_workforce.window.messages import Ending, Look, RunAction, Where
from xl_workforce.window.worker import Worker
from xl_workforce.workbook_io.parts import Part


def test_without_tk_it_says_so(cli):
    with mock.patch.dict(sys.modules, tkinter=None):
        printed = cli("window")
    assert (printed.status, printed.err.startswith("The window needs Tk")) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_without_a_screen_it_says_so():
    pytest.importorskip("tkinter")
    # In a process of its own, since Tk remembers the screen of any window that another test has opened.
    environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    command = [sys.executable, "-m", "xl_workforce", "window"]
    ran = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=60)
    assert (ran.returncode, "no screen" in ran.stderr) == (2, True)


@pytest.mark.parametrize(
    ("part", "main", "tabs"),
    [
        (Part.TRAINS, "Run Optimizer", ["Train crews", "Data sources", "Imports", "Workbook"]),
        (Part.BUSES, "Plan Extraboard", ["Bus operators", "Data sources", "Imports", "Workbook"]),
    ],
)
def test_a_workbook_of_one_part_has_a_button_for_just_what_it_can_run(part, main, tabs):
    assert (menu.main_action(part).label, list(menu.tabs(part))) == (main, tabs)
    labels = [entry.label for entries in menu.tabs(part).values() for entry in entries]
    assert {"Add Sheets", "Upgrade", "Doctor"} <= set(labels)
    assert ("Export Deck" in labels, "Plan Tomorrow" in labels) == (part is Part.TRAINS, part is Part.BUSES)
    assert main not in labels


class Refused(Exception):
    hresult = -2147418111


def test_while_excel_does_not_answer_the_saved_file_is_not_run_in_its_place(trains_file, monkeypatch):
    monkeypatch.setattr("xl_workforce.excel.busy.PATIENCE_SECONDS", 0)
    monkeypatch.setattr(locating, "excel_can_be_asked", lambda: True)
    monkeypatch.setattr("xlwings.apps", mock.MagicMock(**{"__iter__.side_effect": Refused}))
    monkeypatch.setattr(jobs, "run_on_file", mock.Mock())
    assert jobs.do(Look(trains_file), print).where is Where.UNKNOWN
    report = jobs.do(RunAction("optimize", trains_file), print)
    assert (report.ending, report.problems[0].text.startswith("Excel is busy")) == (Ending.STOPPED, True)
    jobs.run_on_file.assert_not_called()


def test_an_open_workbook_is_the_chosen_one_only_if_it_is_the_same_file_or_is_online(tmp_path):
    here, there = (tmp_path / folder / "Plan.xlsx" for folder in ("here", "there"))
    for path in (here, there):
        path.parent.mkdir()
        path.touch()
    assert locating.find_among({there: "another"}, here) is None
    assert locating.find_among({there: "another", here: "it"}, here) == "it"
    assert locating.find_among({Path("PLAN.xlsx"): "online"}, here) == "online"
    assert locating.find_among({there: "it"}, Path("plan.xlsx")) == "it"


def test_between_jobs_the_worker_holds_nothing_of_excels(monkeypatch):
    class ComObject:
        def __init__(self):
            self.parent = self  # a cycle, as a traceback makes

    held = weakref.WeakSet()
    monkeypatch.setattr(jobs, "do", lambda job, progress: held.add(ComObject()) or len(held))
    monkeypatch.setattr("xl_workforce.runtime.cancelling.Cancellation.cancel", lambda *_: None)
    replies = io.BytesIO()
    try:
        Worker(io.BytesIO(pickle.dumps(Look(None))), replies).serve()
    finally:
        gc.unfreeze()
    assert (pickle.loads(replies.getvalue()), len(held)) == (1, 0)
