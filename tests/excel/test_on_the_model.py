"""Every action through the live route, on pyOpenVBA's model of Excel, against the same on a saved file."""

from dataclasses import replace

from tests.excel import model_engine
from tests.support import ROOT, differences, example_with, only_in_ci, same_cell
from xl_workforce.actions import catalog
from xl_workforce.actions.runner import perform
from xl_workforce.excel.generate import save
from xl_workforce.excel.live import run_live
from xl_workforce.sheet_contents import blueprint, example_book
from xl_workforce.sheet_contents.crew_size.inputs import ROUTES
from xl_workforce.sheet_contents.rightsizing.inputs import YEARS
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.layout import Group
from xl_workforce.workbook_io.live_book import LiveBook
from xl_workforce.workbook_io.parts import Part

QUICK_START = {
    "quick_craft": "Conductor",
    "quick_roster": 120,
    "quick_assignments": 70,
    "quick_absence": "15%",
    "quick_leavers": 8,
    "quick_weekly_pay": 1600,
    "quick_fringe": "50%",
    "quick_training_months": 6,
    "quick_open_cost": 900,
}
SETTINGS = {
    "absence-to-rightsizing": {"craft": "Train"},
    "adopt-plan": {"plan": 2},
    "quick-start": QUICK_START,
}
RUN_JUST_BEFORE = {"adopt-plan": "trade-off"}
MADE_UP_FILES = {
    "schedule": "service_id,run_id,event_type,start_time,end_time\ndaily,1,Operator,06:00:00,15:00:00\n",
    "staff": "Title,Hire date,Separation date\n" + "Train,2000-01-01,\nEngine,2001-01-01,\n" * 20,
    "work": "date,start time,end time,run,scheduled operator,actual operator,scheduled status,actual status\n"
    "2024-03-04,06:00,14:00,R1,701,701,,\n2024-03-04,07:00,09:00,R2,702,,SICK,CANC\n",
}


def settings_for(action, folder):
    if not action.imports:
        return SETTINGS.get(action.name, {}).items()
    file = ROOT / f"templates/{action.imports}.csv"
    if action.imports in MADE_UP_FILES:
        file = folder / f"{action.imports}.csv"
        file.write_text(MADE_UP_FILES[action.imports])
    return [("file", str(file))]


def in_a_workable_order():
    """Later actions need the results of earlier ones. Those that replace inputs wholesale go last."""

    def turn(action):
        if action.name in ("new-year", "quick-start"):
            return 4 + (action.name == "quick-start")
        return (
            3
            if action.result_sheet.group is Group.DATA
            else 2
            if action.makes_file
            else int(not action.in_demo)
        )

    for action in sorted(catalog().values(), key=turn):
        if action.name in RUN_JUST_BEFORE:
            yield catalog()[RUN_JUST_BEFORE[action.name]]
        if action.name not in RUN_JUST_BEFORE.values():
            yield action


def unlike_constants(live, saved, items):
    """Cells that hold no formula and differ. Each item must also stand in the same place in both."""
    for item in items:
        ours, theirs = live.find(item), saved.find(item)
        assert ours.area == theirs.area, item.id
        for row in zip(ours.rows, theirs.rows, theirs.formulas, strict=True):
            for *cells, formula in zip(*row, strict=True):
                if not formula and not same_cell(*cells):
                    yield item.id, *cells


def run_on_both(action, book, saved, settings=()):
    """The model is solved once, which is enough to give the file the same things to write."""
    outcome = run_live(action, book, settings)
    perform(replace(action, work=lambda _: outcome), saved, settings=settings)
    assert list(unlike_constants(LiveBook(book, blueprint()), saved, outcome.cells)) == [], action.name
    return outcome


@only_in_ci
def test_every_action_leaves_the_same_cells_as_on_a_file(tmp_path):
    path = save(example_with({YEARS: 3}), tmp_path / "Plan.xlsx").path
    saved = FileBook(path, blueprint(), path.read_bytes())
    with model_engine.open_book(path) as book:
        for action in in_a_workable_order():
            if not action.makes_file:
                run_on_both(action, book, saved, settings_for(action, tmp_path))
                continue
            with model_engine.calculating(book):
                outcome = run_live(action, book)
            assert (outcome.made or outcome.exported).stat().st_size, action.name

        # The model's own results for our formulas, against the values that the file keeps with them.
        finished = FileBook(path, blueprint(), saved.to_bytes())
        sheets = [sheet.name for sheet in blueprint().sheets if sheet.group is not Group.HOUSEKEEPING]
        with model_engine.calculating(book):
            assert differences(LiveBook(book, blueprint()), finished, *sheets) == []


def test_excel_takes_in_a_row_typed_under_a_table_and_a_run_warns_of_one_further_down(tmp_path):
    path = save(example_book(Part.BUSES), tmp_path / "Plan.xlsx").path
    action, saved = catalog()["crew-size"], FileBook(path, blueprint())
    routes = saved.find(ROUTES)
    with model_engine.open_book(path) as book:
        assert run_on_both(action, book, saved).warnings == ()

        def type_route(name, rows_down):
            place = routes.place(len(routes.rows) - 1 + rows_down, 0)
            book.sheets[routes.sheet].range(place.partition("!")[2]).value = [name, *routes.rows[1][1:]]
            return place

        type_route("Taken in", 0)
        outside = type_route("Left out", 2)
        outcome = run_live(action, book)
    assert f"The row at {outside} is outside the table Routes" in " ".join(outcome.warnings)
    assert ("Taken in" in str(outcome.cells), "Left out" in str(outcome.cells)) == (True, False)
