"""The window on a workbook that is open, under real clicks. LibreOffice stands in for Excel."""

import re
import shutil

import pytest

from tests.support import run
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.rightsizing import inputs, results


def test_it_finds_the_open_workbook_runs_there_and_notices_it_close(
    start_window, office, trains_file, tmp_path
):
    path = shutil.copy(trains_file, tmp_path / "Open plan.xlsx")
    saved, twin = path.read_bytes(), office.open(path)
    try:
        (pipe,) = re.findall(r"name=(\w+)", " ".join(office.process.args))
        user = start_window(None, pipe)
        if user.name != path.name:  # another test's workbook is open too
            user.choose(path)
        assert user.where.startswith("Open in Excel")

        user.click("Assess Risk")
        user.wait_for(lambda: user.status == "Trying outlooks…")
        user.click_on(user.view.cancel)
        assert user.finish().startswith("Cancelled")
        assert twin[RUN_LOG] == []

        twin.type_in(inputs.CRAFTS, 2000, row=1, column="lost_revenue")
        expected = run("optimize", crafts__train__lost_revenue=2000)
        assert user.run("Run Optimizer").startswith(expected.summary)
        assert twin[results.TOTAL_COST] == pytest.approx(expected.cells[results.TOTAL_COST], abs=0.01)
        assert "Save it there" in user.report

        twin.type_in(inputs.WAGES, "a lot", row=1, column="weekly_student_pay")
        (place,) = re.findall(r"Wages![A-Z]+\d+", user.run("Recalculate"))
        user.follow(place)
        assert (twin.active_sheet, twin.document.CurrentSelection.String) == ("Wages", "a lot")
    finally:
        twin.close()
    user.wait_for(lambda: user.where.startswith("Not open in Excel"))
    assert path.read_bytes() == saved
