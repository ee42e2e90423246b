from datetime import date

import pytest

from tests.support import differences, example_with, only_in_ci, run
from xl_workforce.errors import InputError
from xl_workforce.sheet_contents import example_book
from xl_workforce.sheet_contents.functions.report_times import FUNCTIONS
from xl_workforce.sheet_contents.report_times import inputs, results
from xl_workforce.sheet_contents.report_times.pages import CALCULATION, REPORT_TIMES
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.editing import with_cells
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs

RUN_EVENTS = """service_id,run_id,event_type,start_time,end_time
daily,1,Operator,06:00:00,15:00:00
daily,2,Operator,07:00:00,09:00:00
"""
# Every run is open. One operator for an hour should take Monday's 08:00, which counts twice.
TWO_DAYS = {
    inputs.SCHEDULED_RUNS: [
        {"day": day, "time": time, "runs": runs, "open_rate": 1}
        for day, time, runs in [("Mon", 480, 1), ("Mon", 540, 2), ("Tue", 480, 0), ("Tue", 540, 3)]
    ],
    inputs.CURRENT_REPORT_TIMES: [{"time": 540, "full_time": 1}],
    inputs.OPERATORS_BY_DAY: [{"day": "Tue", "full_time": 2}],
}
ONE_OPERATOR = {"full_time_operators": 1, "part_time_operators": 0, "full_time_hours": 1}


@pytest.fixture
def run_cut(tmp_path):
    (tmp_path / "run_events.txt").write_text(RUN_EVENTS)
    return tmp_path / "run_events.txt"


def scheduled(book):
    rows = Inputs(book, [inputs.SCHEDULED_RUNS]).verify()[inputs.SCHEDULED_RUNS]
    return {(row["day"], row["time"] / 60): (row["runs"], row["open_rate"]) for row in rows}


def test_a_table_of_three_columns_gives_the_public_json(cli, example_file, tmp_path):
    (tmp_path / "runs.csv").write_text(
        "time,runs,open_rate\n10:00,1,50%\n14:00,2,0.5\n18:00,2,0.5\n22:00,1,0.5\n"
    )
    settings = ("--set", "full_time_operators=2", "--set", "part_time_operators=0")
    table = ("--table", f"scheduled_runs={tmp_path / 'runs.csv'}")
    report = cli("run", "report-times", example_file, *table, *settings, "--json").json
    # Of 12 open hours, two shifts end to end save 10. Greedy takes the middle first, and saves 9.
    assert report["values"]["weighted_uncovered_hours"] == pytest.approx(2)
    assert report["values"]["greedy_weighted_uncovered_hours"] == pytest.approx(3)
    assert report["tables"]["report_times"] == [
        {"day": None, "time": time, "full_time": 1, "part_time": 0} for time in ("10:00", "18:00")
    ]


def test_the_made_up_times_are_compared_for_as_long_as_the_runs_are_the_examples():
    outcome = run("report-times", morning_weight=1)
    assert outcome.cells[results.HOURS_SAVED] > 0
    assert not outcome.warnings


def test_a_week_adds_up_its_days_and_charts_the_one_chosen():
    outcome = run("report-times", example_with(TWO_DAYS), day_shown="tue", **ONE_OPERATOR)
    cells = outcome.cells
    assert [tuple(row.values()) for row in cells[results.REPORT_TIMES]] == [
        ("Mon", 480, 1, 0),
        ("Tue", 540, 2, 0),
    ]
    assert [row["hours_saved"] for row in cells[results.DAYS]] == pytest.approx([1, 0])
    assert [row["cover"] for row in cells[results.COVER]] == [0, 2]
    week = {
        row["method"]: row["objective_hours"] for row in cells[results.COMPARISON] if row["day"] == "All days"
    }
    assert (week["Straight shifts, optimum"], week["Today's times"]) == pytest.approx((2 + 1, 3 + 2))
    assert outcome.summary == (
        "Over two days, these report times leave 3.0 of 6.0 open hours uncovered. "
        "With today's operators, better times would save 1.0 weighted hours."
    )


def test_the_list_gives_both_reports_of_a_split_shift():
    rows = [{"time": 360 + 60 * k, "runs": runs, "open_rate": 0.5} for k, runs in enumerate([1, 0, 0, 0, 1])]
    rules = ONE_OPERATOR | {"full_time_hours": 2, "decision_point_hours": 1, "split_shifts": "yes"}
    book = example_with({inputs.SCHEDULED_RUNS: rows})
    (duty,) = run("report-times", book, objective="missed_service", **rules).cells[results.DUTIES]
    names = ("report", "finish", "released", "second_report", "second_finish")
    assert [duty[name] / 60 for name in names] == [6, 8, 7, 10, 11]


def test_the_headline_says_when_no_dispersion_is_entered_and_the_history_gives_one():
    book = example_with({**TWO_DAYS, inputs.DISPERSION: None})
    assert run("report-times", book, **ONE_OPERATOR).summary.endswith("no dispersion is entered.")
    assert run("absence-to-report-times", book).cells[inputs.DISPERSION] > 0
    assert "dispersion" not in run("report-times", book).summary


def test_comparisons_that_time_left_out_are_blank_and_not_zero():
    outcome = run("report-times", time_limit=1e-6)
    assert outcome.cells[results.UNCOVERED_HOURS] <= outcome.cells[results.GREEDY_HOURS]
    assert outcome.cells[results.SPLIT_HOURS_SAVED] is None
    assert "Split shifts" not in [row["method"] for row in outcome.cells[results.COMPARISON]]
    assert "these comparisons were skipped" in outcome.warnings[0]


def test_counts_of_absence_fill_in_the_rates():
    book = example_with(
        {
            inputs.SCHEDULED_RUNS: [{"time": 600, "runs": 10}, {"time": 660, "runs": 30}],
            inputs.ABSENCE_COUNTS: [{"time": 600, "absences": 20, "days_counted": 20}],
        }
    )
    assert run("report-times", book).cells[results.OPEN_HOURS] == pytest.approx(0.1 * 40)


def test_the_models_problems_land_on_their_cells(cli, example_file, tmp_path):
    (tmp_path / "runs.csv").write_text("time,runs\n6:00,1\n6:15,1\n6:30,1\n7:30,1\n")
    table = ("--table", f"scheduled_runs={tmp_path / 'runs.csv'}")
    printed = cli(
        "run", "report-times", example_file, *table, "--set", "split_shifts=yes", "--set", "spread_hours=2"
    )
    assert printed.status == 2
    assert "runs.csv line 5, Scheduled runs, time: found 07:30 after 06:30" in printed.err
    assert "--set spread_hours, Longest spread: found 2" in printed.err


def test_an_import_replaces_the_runs_and_keeps_the_rates_of_their_times(run_cut):
    typed = [{"day": "Monday", "time": time, "runs": 9, "open_rate": time / 6000} for time in (360, 480)]
    book = example_with({inputs.SCHEDULED_RUNS: typed})
    outcome = run("import-schedule", book, file=str(run_cut), date="2026-09-16", period_minutes=60)
    assert list(scheduled(book).values())[:5] == [(1, 0.06), (2, 0.06), (2, 0.08), (1, 0.08), (1, None)]
    assert outcome.summary == (
        "Imported 9 periods for Wednesday 2026-09-16 from run_events.txt (TODS). Runs peak at 2 at 07:00."
    )
    assert "The runs for Monday were replaced." in outcome.warnings

    run("import-schedule", book, file=str(run_cut), date="2026-09-19", days=2, keep_other_days="yes")
    assert list(dict.fromkeys(day for day, _ in scheduled(book))) == ["Wednesday", "Saturday", "Sunday"]


def test_a_day_that_is_new_to_a_table_of_several_is_said_to_have_no_rates(run_cut):
    days = ("Monday", "Tuesday")
    typed = [{"day": day, "time": time, "runs": 9, "open_rate": 0.1} for day in days for time in (360, 480)]
    book = example_with({inputs.SCHEDULED_RUNS: typed})
    outcome = run("import-schedule", book, file=str(run_cut), date="2026-09-15", days=2)
    assert "had no open rates for Wednesday. Enter them" in " ".join(outcome.warnings)


def test_an_import_replaces_the_examples_source_note_and_no_other(run_cut):
    def note_after_import(book):
        run("import-schedule", book, file=str(run_cut))
        return Inputs(book, [inputs.SOURCE]).verify()[inputs.SOURCE]

    assert note_after_import(example_book()).startswith("Imported runs.")
    assert note_after_import(example_with({inputs.SOURCE: "Our fall pick."})) == "Our fall pick."


def test_a_failed_import_names_its_cell_and_changes_nothing(run_cut):
    book = example_book()
    with pytest.raises(InputError, match=r'--set services, Services: found "sunday"'):
        run("import-schedule", book, file=str(run_cut), services="sunday")
    assert differences(book, example_book(), "Report Times") == []


def test_metro_north_goes_from_zip_to_report_times_in_two_commands(cli, example_file, shared_data, tmp_path):
    feed, book = shared_data / "gtfs" / "metro_north_2026.zip", tmp_path / "metro north.xlsx"
    imported = cli(
        "import", "schedule", feed, "--date", "2026-09-16", "--into", example_file, "--out", book, "--json"
    )
    periods = imported.json["tables"]["scheduled_runs"]
    peak = max(periods, key=lambda row: row["runs"])
    assert (len(periods), periods[0]["time"], peak["time"], peak["runs"]) == (104, "00:00", "07:45", 77)
    found = cli("run", "report-times", book, "--json").json
    assert found["values"]["hours_saved"] is None
    assert "they are still the example's" in found["warnings"][0]
    times = found["tables"]["report_times"]
    assert [sum(row[kind] for row in times) for kind in ("full_time", "part_time")] == [6, 4]


def test_the_functions_take_ranges_and_answer_mistakes_in_words():
    uncovered_runs, report_times, uncovered_hours = FUNCTIONS
    assert uncovered_runs(2, 0.5, [0, 1, 2, 9]) == [[pytest.approx(runs)] for runs in (1, 0.25, 0, 0)]
    day = [10 / 24, 11 / 24, 12 / 24], [1, 1, 1], [0.1, 0.2, 0.4]
    assert report_times([*day[0], 13 / 24], [1, 0, 1, 1], 0.5, 1, 1, 2, 1) == [[12 / 24], [10 / 24]]
    assert uncovered_hours(*day, None, "12:00", 2, 0.5) == [[pytest.approx(0.5)]]
    assert uncovered_hours(*day) == [[pytest.approx(0.7)]]
    assert report_times(day[0], [1, 1], 0.1, 1)[0][0].startswith("Error: runs: found 2 cells")
    assert report_times([0.5, 0.5], [1, 1], 0.1, 1)[0][0].startswith("Error: times: found 12:00 twice")


@only_in_ci
def test_both_buttons_give_what_the_headless_runs_give(open_twin, run_cut):
    headless = Draft.of(REPORT_TIMES.example(), Part.BUSES)
    run("report-times", headless)
    twin = open_twin(headless)
    assert twin.status(CALCULATION).startswith("Up to date")

    twin.type_in(inputs.FILE, run_cut.name)
    twin[inputs.DATE] = date(2026, 9, 16)
    twin.type_in(inputs.DAYS, 3)
    (message,) = twin.click("Report Times", "Import Schedule")
    assert "Imported 108 periods for Wednesday 2026-09-16 to Friday 2026-09-18" in message
    assert twin.status(CALCULATION).startswith("Out of date")
    headless = with_cells(
        headless, {inputs.FILE: run_cut.name, inputs.DATE: date(2026, 9, 16), inputs.DAYS: 3}
    )
    run("import-schedule", headless, file=str(run_cut))
    assert scheduled(twin.book) == scheduled(headless)

    twin.click("Report Times", "Set Report Times")
    run("report-times", headless)
    assert differences(twin.book, headless, "Report Times", "Report List") == []
    assert twin.status(CALCULATION).startswith("Up to date")
