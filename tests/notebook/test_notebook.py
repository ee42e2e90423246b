from datetime import date

import numpy as np
import pandas as pd
import pytest

from xl_workforce import notebook
from xl_workforce.actions import catalog
from xl_workforce.errors import InputError
from xl_workforce.models import rightsizing
from xl_workforce.notebook.frames import to_frame
from xl_workforce.workbook_io import kinds
from xl_workforce.workbook_io.declarations import Table
from xl_workforce.workbook_io.grids import to_json

# For each kind of column, a value as an action gives it, and as a DataFrame should hold it.
SAMPLES = {
    kinds.Date: (date(2026, 7, 1), pd.Timestamp("2026-07-01")),
    kinds.Time: (1510, pd.Timedelta(hours=25, minutes=10)),
    kinds.Whole: (np.int64(2026), 2026),
    kinds.Number: (np.float64(0.25), 0.25),
    kinds.Switch: (True, True),
    kinds.MonthOfYear: (7, "Jul"),
    kinds.MonthsOfYear: ((1, 7), "Jan, Jul"),
    kinds.Weekday: (0, "Monday"),
    kinds.Kind: ("North", "North"),
}
REPORTED = {
    f"{action.name} {item.name}": item
    for action in catalog().values()
    for item in action.json_items
    if isinstance(item, Table)
}


def sample(column):
    return next(pair for kind, pair in SAMPLES.items() if isinstance(column.kind, kind))


@pytest.mark.parametrize("table", REPORTED.values(), ids=REPORTED)
def test_every_table_of_every_action_becomes_a_frame_with_the_jsons_names(table):
    row = {c.name: {"A": sample(c)[0]} if c.spread else sample(c)[0] for c in table.columns}
    (record,) = to_json(table, [row])
    columns = map(table.column, record)
    expected = [(f"{c.name}.A" if c.spread else c.name, sample(c)[1]) for c in columns]
    frame, empty = to_frame(table, [row, {}]), to_frame(table, [])
    assert list(frame.iloc[0].items()) == expected
    assert frame.iloc[1].isna().all()
    assert dict(empty.dtypes) == {name: dtype for name, dtype in frame.dtypes.items() if "." not in name}


def test_a_run_gives_what_the_command_prints(cli, trains_file):
    printed = cli("run", "forecast", trains_file, "--set", "years=3", "--json").json
    results = notebook.run("forecast", trains_file, settings={"years": np.int64(3)})
    assert (results.action, results.values) == (printed["action"], printed["values"])
    assert list(results.warnings) == printed["warnings"]
    assert list(results.tables) == list(printed["tables"])
    for name, rows in printed["tables"].items():
        numbers = results.tables[name].select_dtypes("number").astype(float)
        assert np.array_equal(
            numbers, pd.DataFrame(rows, columns=numbers.columns).astype(float), equal_nan=True
        )
    assert results.summary in repr(results)


def test_an_agency_of_the_models_api_gives_the_models_forecast():
    agency = rightsizing.metro_north()
    by_craft = notebook.run("forecast", agency).tables["forecast"].groupby("craft")["total_cost"].sum()
    expected = {name: lines.total_cost.sum() for name, lines in rightsizing.forecast(agency).crafts.items()}
    assert dict(by_craft) == pytest.approx(expected)


def test_an_input_table_goes_out_and_comes_back_changed():
    classes = notebook.input_table("planned_classes")
    classes.loc[0, "students"] += 1
    results = notebook.run("forecast", tables={"planned_classes": classes.set_index(["craft", "month"])})
    pd.testing.assert_frame_equal(notebook.input_table("planned_classes", results), classes)


def test_an_import_feeds_the_next_action_and_leaves_its_own_results_as_they_were(tmp_path):
    (tmp_path / "staff.csv").write_text("Title,Start Date\n" + "Conductor,2011-03-01\n" * 250)
    imported = notebook.import_file("staff", tmp_path / "staff.csv", notebook.run("preview-update"))
    assert imported.tables["staff_summary"].to_dict("records") == [
        {"craft": "Train", "year": 2011, "headcount": 250, "hires": 250, "leavers": 0}
    ]
    rosters = notebook.run("update-inputs", imported).tables["rosters"].set_index("craft")
    assert rosters.loc["Train", "starting_roster"] == 250
    assert 250 not in list(notebook.input_table("rosters", imported)["starting_roster"])


def test_a_new_year_stays_in_memory(trains_file):
    started = notebook.run("new-year", trains_file)
    assert started.values["start_month"] == "2013-01" and "in no file" in started.summary
    assert notebook.run("forecast", started).tables["forecast"]["year"].min() == 2013
    assert list(trains_file.parent.glob("*2013*")) == []


def test_every_problem_is_raised_at_once_and_names_its_row():
    classes = pd.DataFrame({"craft": "Train", "month": pd.Period("2012-07"), "students": ["many"]}, index=[7])
    with pytest.raises(InputError, match="planned_classes row 7") as raised:
        notebook.run("forecast", settings={"yeers": 3}, tables={"planned_classes": classes, "wage": classes})
    assert "did you mean years" in str(raised.value) and "did you mean wages" in str(raised.value)
