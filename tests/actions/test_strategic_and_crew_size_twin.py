"""The Strategic, Crew Size and Depot Releases buttons in LibreOffice. A twin is slow, so they share one."""

import pytest

from tests.support import differences, only_in_ci, run
from xl_workforce.sheet_contents import crew_size, strategic
from xl_workforce.sheet_contents.crew_size import pages as crew_pages
from xl_workforce.sheet_contents.crew_size import releases
from xl_workforce.sheet_contents.crew_size.inputs import ROUTES
from xl_workforce.sheet_contents.crew_size.results import TOTALS
from xl_workforce.sheet_contents.housekeeping import PROBLEMS
from xl_workforce.sheet_contents.strategic.inputs import PERIODS, POLICY, TIMETABLES
from xl_workforce.sheet_contents.strategic.pages import CALCULATION
from xl_workforce.sheet_contents.strategic.results import TOTAL_COST
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.parts import Part

SHEETS = (*strategic.SHEETS, *crew_size.SHEETS)
ROUTE_47 = {"route": "47", "weekday_first_shift": 35, "weekend_first_shift": 24, "weekend_second_shift": 5}


def example():
    """These sheets' examples alone, with two depots. With no timetables, some policies have no plan."""
    cells = {item: value for sheet in SHEETS if sheet.example for item, value in sheet.example().items()}
    routes = [ROUTE_47, ROUTE_47 | {"route": "48", "depot": "North"}]
    return cells | {ROUTES: [route | {"absence_rate": 0.1254} for route in routes], TIMETABLES: []}


@only_in_ci
def test_the_buttons_give_what_the_headless_runs_give_and_a_clash_changes_nothing(open_twin):
    two_years = [row | {"period": n} for n, row in enumerate(example()[PERIODS] * 2, 1)]
    headless = Draft.of(example() | {PERIODS: two_years})
    for action in ("strategic", "crew-size", "depot-releases"):
        run(action, headless)

    twin = open_twin(Draft.of(example(), Part.BUSES))
    twin[PERIODS] = two_years
    twin.click("Strategic", "Plan Workforce")
    assert twin.click("Crew Size", "Size Crews") == []
    assert twin.click("Depot Releases", "Plan Releases") == []
    assert differences(twin.book, headless, *(sheet.name for sheet in SHEETS)) == []
    assert twin[TOTALS["hired"]] == 2 * 58
    assert twin.status(crew_pages.CALCULATION).startswith("Up to date")

    twin.type_in(ROUTES, 71, column="weekday_first_shift")
    assert twin.status(crew_pages.CALCULATION).startswith("Out of date")
    assert twin.status(releases.CALCULATION).startswith("Up to date")
    assert twin.status(CALCULATION).startswith("Up to date")

    twin.type_in(next(cell for cell in POLICY if cell.name == "most_hires"), 5)
    (message,) = twin.click("Strategic", "Plan Workforce")
    assert "raise the most hires a period to 10.62" in message
    assert twin[PROBLEMS][0]["place"].startswith("Strategic!")
    assert twin[TOTAL_COST] == pytest.approx(2 * 66.4e6, abs=0.4e6)
    assert twin.status(CALCULATION).startswith("Out of date")
