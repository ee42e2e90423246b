"""History, Import Work Records and Forecast Absence, through the workbook."""

import datetime
from functools import cache

import pytest

from tests.support import differences, example_with, miscalculated, only_in_ci, run
from xl_workforce.errors import InputError
from xl_workforce.excel.generate import save
from xl_workforce.models.absence import Day, History, example_history, fit_absence
from xl_workforce.models.absence.example import simulate_history
from xl_workforce.sheet_contents.absence import inputs as settings
from xl_workforce.sheet_contents.absence import results
from xl_workforce.sheet_contents.absence.pages import ABSENCE
from xl_workforce.sheet_contents.functions import ALL
from xl_workforce.sheet_contents.history import inputs
from xl_workforce.sheet_contents.history import results as measures
from xl_workforce.sheet_contents.history.mapping import from_history
from xl_workforce.sheet_contents.history.pages import HISTORY, SUMMARY
from xl_workforce.workbook_io.book import FORMAT_VERSION, Draft
from xl_workforce.workbook_io.parts import Part
from xl_workforce.workbook_io.reading import Inputs
from xl_workforce.workbook_io.saved.spreadsheet import Spreadsheet

HISTORY_SHEETS = ("History", "Daily History")
START = datetime.date(2024, 3, 4)


def write_work(path, days, first=0, lost_until="09:00"):
    """Each day has 16 hours worked, a whole run covered in advance, and a lost piece."""
    lines = ["date,start time,end time,run,scheduled operator,actual operator,scheduled status,actual status"]
    for index in range(first, first + days):
        date = START + datetime.timedelta(index)
        lines += [
            f"{date},06:00,14:00,R1,badge701,badge701,,",
            f"{date},12:00,20:00,R2,badge702,badge702,,",
            f"{date},06:00,14:00,R3,badge703,badge704,PERS,XB",
            f"{date},07:00,{lost_until},R4,badge705,,SICK,CANC",
        ]
    path.write_text("\n".join(lines))
    return path


def few_hours(cells):
    """The least hourly detail that the multivariate model takes: LibreOffice is slow on more."""
    return [row for row in cells[inputs.HOURLY_HISTORY] if row["hour"] in (7, 8, 9)][-3 * 28 :]


@cache
def example_forecast(**settings):
    """Tested on one week only, and with no hourly detail, neither of which moves the forecast."""
    book = example_with({inputs.HOURLY_HISTORY: []})
    return run("absence", book, test_days=7, **settings).cells[results.FORECAST]


def test_three_columns_of_daily_totals_give_a_forecast(cli, example_file, tmp_path):
    days = [(START + datetime.timedelta(n), day) for n, day in enumerate(example_history().days)]
    lines = [f"{date},{day.scheduled_hours},{day.unexpected_hours}" for date, day in days]
    (tmp_path / "days.csv").write_text("\n".join(["date,scheduled_hours,unexpected_hours", *lines]))
    report = cli("run", "absence", example_file, "--table", f"history={tmp_path / 'days.csv'}", "--json").json

    fit = fit_absence(
        History(tuple(Day(date, day.scheduled_hours, day.unexpected_hours) for date, day in days))
    )
    assert report["values"]["unexpected_log_likelihood"] == pytest.approx(fit.unexpected.log_likelihood)
    assert report["values"]["known_log_likelihood"] is None
    first = report["tables"]["absence_forecast"][0]
    assert (first["date"], first["day"], first["known_runs"]) == ("2024-06-24", "Monday", None)
    assert first["unexpected_low"] < first["unexpected_hours"] < first["unexpected_high"]
    assert {row["kind"] for row in report["tables"]["coefficients"]} == {"unexpected"}
    assert report["tables"]["profile"][0]["monday"] == pytest.approx(8 / 914)  # the typed profile's 04:00
    assert "left unused" in report["warnings"][0]


def test_settings_and_special_days_reach_the_forecast():
    usual, rows = example_forecast(), example_forecast(forecast_days=4, forecast_confidence="50%")
    assert [row["scheduled_hours"] for row in rows] == [617, 914, 914, 617]  # Christmas runs Sunday's service
    assert usual[1]["unexpected_low"] < rows[1]["unexpected_low"]
    trending = example_forecast(rating_end="2020-01-18")
    assert trending[-1]["unexpected_hours"] > 1.02 * usual[-1]["unexpected_hours"]
    every_rating_alike = example_forecast(follow_level="no")
    assert usual[1]["unexpected_hours"] > 1.2 * every_rating_alike[1]["unexpected_hours"]


def test_the_headline_quotes_the_forecasts_own_error_and_says_when_it_loses():
    falling = [Day(START + datetime.timedelta(n), 1000, round(166 - 0.85 * n)) for n in range(112)]
    book = Draft.of(from_history(History(tuple(falling))))
    following, level = run("absence", book), run("absence", book, follow_level="no")
    # Between the line carried on, and its last day.
    assert 166 - 0.85 * 125.5 < following.cells[results.UNEXPECTED_A_DAY] < 166 - 0.85 * 111
    # Four weeks' lag at 0.85 a day.
    assert following.cells[results.AVERAGE_ERROR] == pytest.approx(28 * 0.85, abs=0.1)
    assert following.cells[results.ERROR] < 10 and following.warnings == ()
    assert f"missed by {level.cells[results.ERROR]:.1f} hours a day, which is worse than" in level.summary
    assert "did worse than the last four weeks" in level.warnings[0]


def test_a_format_1_workbook_is_told_what_changed():
    book = example_with({FORMAT_VERSION: 1})
    assert "the base model gave 72 hours" in run("absence", book, test_days=7).warnings[-2]


def test_each_fault_is_reported_once_on_its_cell(cli, example_file, tmp_path):
    (tmp_path / "days.csv").write_text(
        "date,scheduled_hours,unexpected_hours\n2024-03-04,900,70\n2024-03-04,900,70\n2024-03-06,900,950\n"
    )
    printed = cli("run", "absence", example_file, "--table", f"history={tmp_path / 'days.csv'}", "--json")
    assert printed.status == 2
    assert printed.err.count("repeat") == 1
    assert "days.csv line 4, 2024-03-06 unexpected hours: found 950, more than the 900" in printed.err
    assert "too short: found 3 days" in printed.err


def test_a_history_with_no_absence_prints_zeros_not_nan(cli, example_file, tmp_path):
    lines = [f"{START + datetime.timedelta(n)},900,0" for n in range(60)]
    (tmp_path / "days.csv").write_text("\n".join(["date,scheduled_hours,unexpected_hours", *lines]))
    for action in ("history", "absence"):
        report = cli(
            "run", action, example_file, "--table", f"history={tmp_path / 'days.csv'}", "--json"
        ).json
    assert {row["unexpected_high"] for row in report["tables"]["absence_forecast"]} == {0}
    assert "no unexpected absence at all" in " ".join(report["warnings"])


def test_import_prints_totals_without_a_workbook(cli, tmp_path):
    report = cli("import", "work", write_work(tmp_path / "work.csv", 2), "--json").json
    assert (report["values"]["records"], report["values"]["lost_rate"]) == (8, pytest.approx(2 / 26))
    day = report["tables"]["history"][0]
    assert (day["date"], day["known_runs"], day["unexpected_hours"]) == ("2024-03-04", 1, 2)


def test_import_replaces_the_made_up_days_and_keeps_no_operator(cli, example_file, tmp_path):
    out = tmp_path / "out.xlsx"
    work = write_work(tmp_path / "work.csv", 14)
    assert (
        len(
            cli("import", "work", work, "--into", example_file, "--out", out, "--json").json["tables"][
                "history"
            ]
        )
        == 14
    )
    saved = Spreadsheet(out)
    text = " ".join(str(cell) for name in saved.sheet_names for cell in saved.cells(name).values())
    assert "badge" not in text
    assert "simulated from the models" not in text
    assert cli("run", "absence", out, "--json").json["values"]["unexpected_hours_a_day"] == pytest.approx(2)


def test_a_later_import_adds_to_the_history_and_keeps_what_was_typed(tmp_path):
    book = Draft()
    run("import-work", book, file=str(write_work(tmp_path / "first.csv", 3)))
    run("history", book, **{"history__2024-03-06__holiday": "yes", "history__2024-03-06__rating": "Spring"})
    later = str(write_work(tmp_path / "later.csv", 2, first=2, lost_until="08:00"))
    assert "Kept two other days" in run("import-work", book, file=later).summary
    read = Inputs(book, inputs.TABLES).verify()
    assert [(row["lost_hours"], row["holiday"], row["rating"]) for row in read[inputs.HISTORY]] == [
        (2, False, ""),
        (2, False, ""),
        (1, True, "Spring"),
        (1, False, ""),
    ]
    assert sum(row["lost_hours"] for row in read[inputs.HOURLY_HISTORY]) == 6
    assert len(run("import-work", book, file=later, keep_other_days="no").cells[inputs.HISTORY]) == 2


def test_a_code_missing_from_the_workbook_stops_the_import(tmp_path):
    book = example_with({inputs.STATUS_CODES: [{"code": "SICK", "meaning": "sick"}]})
    with pytest.raises(InputError, match=r'line 4, scheduled status: found the code "PERS"'):
        run("import-work", book, file=str(write_work(tmp_path / "work.csv", 1)))
    assert len(book.read(inputs.HISTORY).rows) == 112


def test_worksheet_functions_agree_with_the_sheet_and_name_their_faults():
    function = {function.name: function for function in ALL}
    days = example_history().days
    columns = [
        [getattr(day, name) for day in days] for name in ("date", "scheduled_hours", "unexpected_hours")
    ]
    holidays = [*(day.date for day in days if day.holiday), datetime.date(2019, 12, 25)]
    christmas = example_forecast()[3]
    for percentile, column in ((None, "unexpected_hours"), (0.95, "unexpected_high")):
        answer = function["WF_ABSENCE_FORECAST"]("2019-12-25", *columns, percentile, 617, None, holidays)
        assert answer == [[pytest.approx(christmas[column])]]
    assert function["WF_ABSENCE_RATE"](*columns) == [[pytest.approx(8584 / 94224)]]
    assert "absence, cell 1: found 9" in function["WF_ABSENCE_RATE"](["2024-01-01"], [5], [9])[0][0]
    assert "as many cells" in function["WF_FORECAST_ERROR"]([1, 2], [1])[0][0]
    assert "no hour lost service" in function["WF_OVERTIME_AVAILABLE"]([1, 2], [0, 0])[0][0]


def test_the_formulas_equal_the_models_measures_on_a_ragged_history(office, open_xml_errors, tmp_path):
    cells = dict(from_history(simulate_history(140, seed=3)))
    cells[inputs.HOURLY_HISTORY] = few_hours(cells)
    blanks = (
        "known_hours",
        "lost_hours",
        "cover_idle_hours",
        "cover_other_hours",
        "other_open_hours",
        "known_runs",
    )
    rows = cells[inputs.HISTORY] = [
        row | {name: None for step, name in enumerate(blanks, 2) if index % step == 0}
        for index, row in enumerate(cells[inputs.HISTORY])
    ]
    rows[5] |= dict.fromkeys(("scheduled_hours", "unexpected_hours", "known_hours"), 0)
    book = Draft.of(cells, Part.BUSES)
    run("history", book)
    run("absence", book, multivariate="yes", sweeps=100)
    path = save(book, tmp_path / "ragged.xlsx").path
    assert [
        cell for cell in miscalculated(office, path) if "History" in cell[0] or "Absence " in cell[0]
    ] == []
    assert open_xml_errors(path) == ""


@only_in_ci
def test_each_button_gives_what_the_headless_run_gives(open_twin, tmp_path):
    cells = dict(HISTORY.example())
    cells[inputs.HOURLY_HISTORY] = few_hours(cells)
    twin, headless = open_twin(Draft.of(cells, Part.BUSES)), Draft.of(cells)
    assert "does not add up" in twin.click("History", "Summarize History")[0]
    run("history", headless)
    twin.type_in(settings.MULTIVARIATE[0], "yes")
    twin.type_in(settings.MULTIVARIATE[1], 100)
    twin.click("Absence Forecast", "Forecast Absence")
    run("absence", headless, multivariate="yes", sweeps=100)
    assert differences(twin.book, headless, *HISTORY_SHEETS, "Absence Forecast") == []
    assert twin.status(ABSENCE).startswith("Up to date")

    twin.type_in(inputs.HISTORY, 127, row=0, column="unexpected_hours")
    assert twin[measures.KEY_RATES[1]] == pytest.approx((8584 + 100) / 94224)
    assert twin.status(ABSENCE).startswith("Out of date")
    twin.type_in(inputs.HISTORY, 27, row=0, column="unexpected_hours")

    work = str(write_work(tmp_path / "work.csv", 15))
    twin.type_in(inputs.WORK_FILE, work)
    (message,) = twin.click("History", "Import Work Records")
    assert "Read 60 records" in message
    run("import-work", headless, file=work)
    assert differences(twin.book, headless, "Daily History") == []
    imported, expected = (
        Inputs(book, [inputs.HOURLY_HISTORY])[inputs.HOURLY_HISTORY] for book in (twin.book, headless)
    )
    assert imported == expected
    assert twin[measures.BY_WEEKDAY][0]["lost_rate"] == pytest.approx(2 / 26)
    assert twin.status(SUMMARY).startswith("Up to date")
