from datetime import date

import pytest

from tests.deck.cases import small_book
from tests.support import differences, example_with, miscalculated, only_in_ci, run
from xl_workforce.errors import InputError
from xl_workforce.excel.generate import save
from xl_workforce.input_versions.scenarios.building import build, by_scenario
from xl_workforce.input_versions.scenarios.checks import SCENARIO_CHECKS
from xl_workforce.models import rightsizing as model
from xl_workforce.sheet_contents.rightsizing import inputs, results
from xl_workforce.sheet_contents.rightsizing.mapping import to_agency
from xl_workforce.sheet_contents.what_if import risk, scenarios, sensitivity
from xl_workforce.sheet_contents.what_if.changes import CHANGES
from xl_workforce.workbook_io.reading import Inputs

WHAT_IF = ("sensitivity", "scenarios", "risk")


def values(points, craft, variable):
    return [point["value"] for point in points if (point["craft"], point["variable"]) == (craft, variable)]


def test_sensitivity_reports_its_curves_by_their_public_names(cli, tmp_path):
    path = save(small_book(), tmp_path / "book.xlsx").path
    tables = cli("run", "sensitivity", path, "--json", "--set", "ranges.train.lost_revenue_from=900").json[
        "tables"
    ]
    points = tables["sensitivity"]
    assert set(points[0]) == {"craft", "variable", "value", "roster", "index", "is_today"}
    assert {p["variable"] for p in points} == {"lost_revenue", "capital_assignments", "overtime_availability"}
    # A craft's own row comes first, then the row for all crafts, then today's value.
    assert [values(points, "Train", "lost_revenue")[end] for end in (0, -1)] == [900, 3000]
    assert values(points, "Engine", "lost_revenue")[0] == 500
    assert values(points, "Train", "capital_assignments") == list(range(0, 21, 2))
    assert "unplanned_absence" in [row["input"] for row in tables["tornado"]]


@pytest.mark.parametrize(
    ("action", "setting", "message"),
    [
        ("sensitivity", {"ranges__train__lost_revenue_to": 400}, "more than the start of the range, 500"),
        ("sensitivity", {"ranges__bus__lost_revenue_to": 4000}, "enter a craft from Key Inputs"),
        ("sensitivity", {"chart_craft": "Bus"}, "enter Train or Engine"),
        ("sensitivity", {"swings__overtime_availability__down": "2"}, "for 2% type"),
        ("risk", {"outlooks__low__weight": 0.5}, "weights add up to 125.0%"),
        (
            "risk",
            {"outlook_retirements__dire__train__2030__retirements": 9},
            "enter an outlook: Low, Likely, High",
        ),
    ],
)
def test_a_bad_input_is_named(action, setting, message):
    with pytest.raises(InputError, match=message):
        run(action, small_book(), **setting)


@pytest.mark.parametrize("first", ["forecast", "optimize"])
def test_a_scenario_with_no_changes_has_an_nfi_of_exactly_0(first):
    rows = [
        {"scenario": "Nothing"},
        {"scenario": "Times 1", "input": "unplanned", "change": "multiply", "value": 1},
    ]
    book = small_book({CHANGES: rows})
    run(first, book)
    found = run("scenarios", book).cells[scenarios.NFI]
    assert len(found) == 4
    assert {row[name] for row in found for name in (*results.COMPONENTS, "total")} == {0}


def test_a_scenario_costs_what_typing_its_change_in_costs():
    change = {"scenario": "Dear", "input": "Lost revenue", "craft": "train", "value": 4000}
    plan = [{"craft": "Train", "month": date(2030, 4, 1), "students": 2}]

    def cost(action, **settings):
        return run(action, small_book({inputs.ADDED_CLASSES: plan}), **settings).cells[results.TOTAL_COST]

    book = small_book({CHANGES: [change], inputs.ADDED_CLASSES: plan})
    cells = run("scenarios", book).cells
    row = cells[scenarios.SUMMARY][1]
    for action, column in (("forecast", "nfi"), ("optimize", "reoptimized_nfi")):
        assert row[column] == pytest.approx(
            cost(action, crafts__train__lost_revenue=4000) - cost(action), abs=2
        )
    assert cells[scenarios.NFI][0]["blank"] == pytest.approx(row["nfi"])
    assert differences(book, small_book({inputs.ADDED_CLASSES: plan}), "Key Inputs") == []


def test_a_scenario_that_breaks_the_class_rules_is_named():
    change = {
        "scenario": "Rush",
        "input": "planned_classes.students",
        "rows": "Oct 2030 to Dec 2030",
        "value": 5,
    }
    early = change | {"rows": "Oct 2029 to Dec 2029"}
    longer = {"scenario": "Rush", "input": "Training length", "value": 12}
    with pytest.raises(InputError, match=r'in the scenario "Rush", .* classes that cannot be changed'):
        run("scenarios", small_book({CHANGES: [early, longer]}))


def test_the_shipped_scenarios_change_what_their_names_say():
    given = Inputs(example_with(), scenarios.SCENARIOS.inputs).verify(
        (*scenarios.SCENARIOS.checks, *SCENARIO_CHECKS)
    )
    base = to_agency(given).craft("Train")
    built = [build(given, *named) for named in by_scenario(given[CHANGES]).items()]
    assert [one.warnings for one in built] == [()] * 5
    sick, quiet, rested, wave, proof = (one.scenario.agency for one in built)
    assert sick.craft("Train").absence[0].unplanned > base.absence[0].unplanned
    planned = [[month.planned for month in train.absence] for train in (quiet.craft("Train"), base)]
    assert planned[0] != planned[1]
    assert sum(planned[0]) == pytest.approx(sum(planned[1]))
    assert rested.craft("Train").overtime_availability < base.overtime_availability
    now, before = ([row.retirements for row in t.supply.attrition] for t in (wave.craft("Train"), base))
    assert now.index(max(now)) < before.index(max(before))
    assert sum(now) > sum(before)
    assert proof.craft("Train").wages.other_yearly_pay > 0
    assert proof.craft("Train").demand.crew_book == base.demand.crew_book - base.demand.blankable
    assert not model.forecast(proof).crafts["Train"].blank.any()


@pytest.mark.parametrize("action", WHAT_IF)
def test_what_is_shipped_still_runs_in_other_years(action):
    book = small_book(names=["Train"], years=1, start=date(2030, 7, 1))
    assert "one year" in run(action, book).summary


def test_risk_assesses_the_plan_asked_for_and_can_make_its_own_todays():
    book = small_book()
    across, today = (run("risk", book, plan=plan).cells for plan in ("Best across outlooks", "Today's plan"))
    for cells, plan in ((across, "across"), (today, "today")):
        yearly = sum(row["expected"] for row in cells[risk.COST_RANGE])
        assert yearly == pytest.approx(cells[risk.EXPECTED[plan]])
    assert across[risk.EXPECTED["across"]] < across[risk.EXPECTED["today"]]

    run("risk-plan", book)
    assert not risk.RISK.is_current(book)
    after = run("risk", book).cells
    assert after[risk.EXPECTED["today"]] == across[risk.EXPECTED["across"]]


@only_in_ci
def test_each_button_gives_what_the_headless_run_gives(open_twin, office, tmp_path):
    flu = [{"scenario": "=Flu", "input": "unplanned", "rows": "Dec to Feb", "change": "add", "value": "2%"}]
    shown, headless = (small_book({CHANGES: flu}, names=["Train"]) for _ in range(2))
    twin = open_twin(shown)
    for sheet, label, action in (
        ("Risk", "Use Risk Plan", "risk-plan"),
        ("Sensitivity", "Run Sensitivity", "sensitivity"),
        ("Scenarios", "Compare Scenarios", "scenarios"),
        ("Risk", "Assess Risk", "risk"),
    ):
        assert twin.click(sheet, label) == []
        run(action, headless)
    assert differences(twin.book, headless, "Sensitivity", "Scenarios", "Risk") == []
    assert twin.status(sensitivity.SENSITIVITY).startswith("Up to date")
    assert miscalculated(office, save(headless, tmp_path / "solved.xlsx").path) == []

    for label, written in (("Export Deck", "*deck.pptx"), ("Export NFI CSV", "*NFI.csv")):
        (said,) = twin.click("NFI Detail", label)
        assert "Wrote" in str(said)
        assert "out of date" not in str(said)
        assert len(list(tmp_path.glob(written))) == 1
