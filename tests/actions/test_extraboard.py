from datetime import date
from functools import cache

import pytest

from tests.support import differences, example_with, only_in_ci, run
from xl_workforce.errors import InputError
from xl_workforce.models.absence import example_history
from xl_workforce.sheet_contents import history
from xl_workforce.sheet_contents.extraboard import backtest, inputs, pages, results
from xl_workforce.sheet_contents.history.inputs import (
    HISTORY,
    HOURLY_HISTORY,
    OVERTIME_METHOD,
    SPECIAL_DAYS,
    TIME_OF_DAY,
)
from xl_workforce.workbook_io.book import FORMAT_VERSION, Draft
from xl_workforce.workbook_io.parts import Part

SHEETS = [sheet.name for sheet in pages.SHEETS]


def daily_totals(days=56):
    return [
        {"date": day.date, "scheduled_hours": day.scheduled_hours, "unexpected_hours": day.unexpected_hours}
        for day in example_history().days[:days]
    ]


@cache
def small_example():
    sheets = (*history.SHEETS, *pages.SHEETS)
    cells = {item: value for sheet in sheets if sheet.example for item, value in sheet.example().items()}
    return cells | {HOURLY_HISTORY: [], inputs.WEEKS: 2}


def small_book(cells=()):
    """These sheets' examples alone, with no hourly detail and a short rating, which is far quicker."""
    return Draft.of(small_example() | dict(cells), Part.BUSES)


def plan_alone(cells=(), **settings):
    """With no time for the comparisons."""
    return run("extraboard", small_book(cells), time_limit=1e-6, **settings)


def test_the_command_compares_every_method_and_gives_a_roster(cli, example_file):
    found = cli("run", "extraboard", example_file, "--json", "--set", "robust_alpha=0.35").json
    values, tables = found["values"], found["tables"]
    costs = {row["method"]: row["expected_cost"] for row in tables["comparison"]}
    robust = [f"robust {alpha}" for alpha in (0.7, 0.5, 0.35, 0.2)]
    assert list(costs) == ["expected", "nominal", *robust, "hindsight"]
    assert values["expected_cost"] == costs["expected"] == min(costs.values())
    assert {(row["case"], row["method"]) for row in tables["outcomes"]} == {
        (case, method) for case in ("realized", "average", "worst") for method in costs
    }
    assert "chosen_pay" not in tables["frontier"][0]
    for day in tables["operators_by_day"]:
        working = (line for line in tables["days_off"] if day["day"] not in line["days_off"])
        assert day["on_duty"] == sum(line["operators"] for line in working)
    # Sixteen weeks of five eight-hour days at $50, and overtime at $50.
    overtime = tables["comparison"][0]["overtime_hours"]
    assert values["expected_pay"] == pytest.approx(50 * (values["operators"] * 640 + overtime))
    replayed = {row["measure"]: row for row in tables["backtest"]}
    assert replayed["lost_hours"]["recorded"] == sum(day.lost_hours for day in example_history().days)
    assert replayed["overtime_hours"]["predicted"] == pytest.approx(
        replayed["overtime_hours"]["recorded"], rel=0.1
    )


def test_a_limit_is_kept_and_the_finding_says_what_it_costs():
    outcome = run(
        "extraboard", small_book({HISTORY: daily_totals()}), most_operators=12, planning_method="robust"
    )
    assert outcome.cells[results.OPERATORS] == 12 and "With no limit or target" in outcome.summary
    assert [row["operators"] for row in outcome.cells[results.FRONTIER] if row["chosen_pay"]] == [12]


def test_tomorrow_takes_its_operators_from_the_plan_with_its_target():
    settings = {"lost_service_target": "0.3%"}
    plan = plan_alone(**settings).cells
    assert plan[results.LOST_SHARE] <= 0.003
    friday = run(
        "tomorrow", small_book(), tomorrow_date="2019-12-27", tomorrow_known_runs=5, **settings
    ).cells
    assert len(friday[results.REPORT_TIMES]) == plan[results.BY_DAY][4]["on_duty"] - 5


def test_split_shifts_show_their_breaks_and_add_up_to_the_cover():
    cells = run(
        "tomorrow", small_book(), tomorrow_date="2019-12-23", tomorrow_on_duty=15, split_shifts="yes"
    ).cells
    shifts = cells[results.REPORT_TIMES]
    assert any(shift["break_start"] is not None for shift in shifts)
    for hour in cells[results.BY_HOUR]:
        at = hour["time"]
        assert hour["cover"] == sum(
            s["time"] <= at < s["end"] and not (s["break_start"] or 0) <= at < (s["break_end"] or 0)
            for s in shifts
        )


def test_no_split_shift_passes_the_longest_spread():
    def spreads(**settings):
        cells = run(
            "tomorrow",
            small_book(),
            tomorrow_date="2019-12-23",
            tomorrow_on_duty=15,
            split_shifts="yes",
            **settings,
        ).cells
        return [(shift["end"] - shift["time"]) / 60 for shift in cells[results.REPORT_TIMES]]

    assert max(spreads(longest_spread=10)) == 10 < max(spreads()) <= 13 < max(spreads(longest_spread=36))


def test_the_board_is_posted_by_name_with_its_rest():
    finished = {"Ann": None, "Bo": 25 * 60, "Cy": 22 * 60 + 10, "Di": 14 * 60, "Ed": 24 * 60}
    board = [
        {"name": name, "finished": time, "run": "R7" if name == "Di" else None}
        for name, time in finished.items()
    ]
    cells = run("tomorrow", small_book({inputs.BOARD: board}), tomorrow_known_runs=2, least_rest=10).cells
    times = {row["name"]: row["time"] for row in cells[results.REPORT_TIMES]}
    assert list(times) == ["Ann", "Cy", "Ed"]
    assert times["Ann"] == 4 * 60 and times["Cy"] >= 9 * 60 and times["Ed"] >= 10 * 60
    assert cells[results.ON_KNOWN_RUNS] == [
        {"name": "Bo", "work": "A known run", "not_before": 11 * 60},
        {"name": "Di", "work": "R7", "not_before": None},
    ]
    with pytest.raises(InputError, match="Operators on duty: found 4, but the board has 5 names"):
        run("tomorrow", small_book({inputs.BOARD: board}), tomorrow_on_duty=4)


def test_a_finish_that_may_be_a_nights_end_is_queried():
    board = [{"name": "Ann", "finished": 5 * 60}, {"name": "Bo", "finished": 29 * 60}]
    outcome = run("tomorrow", small_book({inputs.BOARD: board}), tomorrow_known_runs=0)
    assert "finished early on the day before: Ann. If they worked" in outcome.warnings[0]
    assert outcome.cells[results.REPORT_TIMES][1]["time"] >= 13 * 60


def test_a_stale_history_is_named_in_the_headline():
    outcome = run("tomorrow", small_book(), tomorrow_date="2026-12-22", tomorrow_on_duty=9)
    assert "stale" in outcome.summary and "ends on 2019-12-21, 2,558 days before" in outcome.warnings[0]
    assert run("tomorrow", small_book(), tomorrow_date="2019-12-30", tomorrow_on_duty=9).warnings == ()


def test_the_boards_own_absence_adds_operators_and_leaves_the_headline():
    without, allowed = (plan_alone(board_absence=rate) for rate in (None, "15%"))
    assert allowed.cells[results.OPERATORS] > without.cells[results.OPERATORS]
    assert "the board's own absence" in without.summary and "own absence" not in allowed.summary


def test_a_model_that_does_not_match_the_history_says_so_in_the_headline():
    days = [vars(day) | {"lost_hours": 3 * day.lost_hours} for day in example_history().days]
    outcome = run("extraboard", small_book({HISTORY: days}), rating_weeks=1, simulated_ratings=1)
    assert "does not match what was recorded" in outcome.summary
    assert "where 6,633 were recorded. So the plan's lost service may be too low" in outcome.warnings[0]


def test_out_of_time_the_plan_is_the_same_and_the_rest_is_named():
    whole, cut = (run("extraboard", small_book(), time_limit=limit) for limit in (600, 1e-6))
    assert (cut.summary, cut.cells[results.DAYS_OFF]) == (whole.summary, whole.cells[results.DAYS_OFF])
    assert [row["method"] for row in cut.cells[results.COMPARISON]] == ["expected"]
    assert cut.cells[results.OUTCOMES] == cut.cells[backtest.TOTALS] == []
    assert all(part in cut.warnings[-1] for part in ("the nominal method", "other costs", "the backtest"))


def test_a_format_1_workbook_is_told_what_it_used_to_give():
    outcome = run("extraboard", example_with({FORMAT_VERSION: 1, OVERTIME_METHOD: "empirical"}))
    assert "Enter censored_poisson" in outcome.warnings[-2]
    assert "would have employed 27 operators, and promised to lose 688 hours" in outcome.warnings[-1]


def test_more_known_absence_than_operators_leaves_runs_open():
    outcome = run("tomorrow", small_book(), tomorrow_on_duty=4, tomorrow_known_runs=6)
    assert (outcome.cells[results.REPORT_TIMES], outcome.cells[results.UNFILLED_RUNS]) == ([], 2)
    assert "no cover list and two runs open" in outcome.summary


def test_daily_totals_and_a_typed_profile_are_enough():
    outcome = plan_alone({HISTORY: daily_totals()})
    assert outcome.cells[results.OPERATORS] > 0
    assert outcome.summary.endswith("absence known in advance or open work other than absence.")
    assert any("unexpected absence only" in warning for warning in outcome.warnings)


def test_the_headline_says_that_a_history_is_short_but_eight_weeks_of_weekdays_are_not():
    assert "under eight weeks long, so this is rough" in plan_alone({HISTORY: daily_totals(55)}).summary
    weekdays = [day for day in daily_totals(56) if day["date"].weekday() < 5]
    assert "rough" not in plan_alone({HISTORY: weekdays}).summary


def test_the_examples_profile_under_another_history_is_named():
    outcome = plan_alone({HISTORY: daily_totals(63)[7:]})
    assert any("Typed profile, on History, is still the example's" in text for text in outcome.warnings)
    own = [{"hour": hour, "weekday": 1} for hour in range(5, 23)]
    outcome = plan_alone({HISTORY: daily_totals(63)[7:], TIME_OF_DAY: own})
    assert "example" not in " ".join(outcome.warnings) and "It counts on no overtime." in outcome.summary


@pytest.mark.parametrize(
    ("action", "cells", "label", "words"),
    [
        ("extraboard", {HOURLY_HISTORY: [], TIME_OF_DAY: []}, TIME_OF_DAY.label, "daily totals only"),
        ("extraboard", {HISTORY: daily_totals(5), HOURLY_HISTORY: []}, HISTORY.label, "at least"),
        ("extraboard", {inputs.FEWEST_OPERATORS: 9, inputs.MOST: 8}, "Most operators", "below the fewest"),
        (
            "tomorrow",
            {SPECIAL_DAYS: [{"date": date(2019, 12, 22), "scheduled_hours": 0}]},
            "Date",
            "no service",
        ),
    ],
)
def test_what_cannot_be_planned_names_its_input_and_writes_nothing(action, cells, label, words):
    book = small_book(cells)
    with pytest.raises(InputError, match=words) as error:
        run(action, book)
    assert error.value.problems[0].label == label
    assert differences(book, small_book(cells), *SHEETS) == []


@pytest.mark.parametrize(("lost_service_cost", "says_so"), [(250, False), (140, True)])
def test_costs_that_were_not_tried_are_owned_up_to(lost_service_cost, says_so):
    # Overtime costs 100, so at 140 doubling it would make it dearer than losing the service.
    cells = run("extraboard", small_book(), lost_service_cost=lost_service_cost).cells
    (finding,) = (text for text in cells.values() if isinstance(text, str) and "Halving" in text)
    assert finding.endswith("less than overtime were not tried.") == says_so


@only_in_ci
def test_both_buttons_give_what_the_headless_runs_give(open_twin):
    twin, headless = open_twin(small_book()), small_book()
    assert twin.click("Extraboard", "Plan Extraboard") == []
    run("extraboard", headless)
    assert twin.active_sheet == "Extraboard"

    twin.type_in(inputs.KNOWN_RUNS, 5)
    assert twin.click("Extraboard Tomorrow", "Plan Tomorrow") == []
    run("tomorrow", headless, tomorrow_known_runs=5)
    assert differences(twin.book, headless, *SHEETS) == []
    assert twin.status(pages.PLANNING).startswith("Up to date")

    twin.type_in(inputs.MOST, 20)
    assert twin.status(pages.PLANNING).startswith("Out of date")
    assert twin.status(pages.REPORTING).startswith("Out of date")
