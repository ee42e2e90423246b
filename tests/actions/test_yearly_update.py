import re
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support import ROOT, differences, example_with, miscalculated, only_in_ci, run
from xl_workforce.actions import catalog
from xl_workforce.actions.runner import perform
from xl_workforce.errors import InputError
from xl_workforce.excel.generate import save
from xl_workforce.models.yearly_update.records import OVERTIME_PAY, WEEKLY_PAY
from xl_workforce.sheet_contents import blueprint, checklist, example_book, links
from xl_workforce.sheet_contents.history.inputs import HOURLY_HISTORY
from xl_workforce.sheet_contents.housekeeping import RUN_LOG
from xl_workforce.sheet_contents.report_times.inputs import SCHEDULED_RUNS
from xl_workforce.sheet_contents.rightsizing import baseline, inputs, results
from xl_workforce.sheet_contents.strategic.inputs import SLOP
from xl_workforce.sheet_contents.yearly_update import review, sources
from xl_workforce.sheet_contents.yearly_update.example import csv_layouts
from xl_workforce.sheet_contents.yearly_update.pages import UPDATE
from xl_workforce.sheet_contents.yearly_update.sources import SOURCES
from xl_workforce.workbook_io.book import Draft
from xl_workforce.workbook_io.cells import Grid
from xl_workforce.workbook_io.declarations import InputTable
from xl_workforce.workbook_io.file_book import FileBook
from xl_workforce.workbook_io.grids import to_grid
from xl_workforce.workbook_io.overrides import override
from xl_workforce.workbook_io.reading import Inputs

MODEL_INPUTS = ("Key Inputs", "Supply", "Demand", "Wages", "Absence", "Crew Bases")
NO_DATA = {source.table: [] for source in SOURCES.values()}


def read(book, item):
    return Inputs(book, [item]).verify()[item]


def cell(book, table, column, **key):
    (row,) = (row for row in read(book, table) if key.items() <= row.items())
    return row[column]


def type_in(book, **cells):
    items = [item for item in blueprint().homes if isinstance(item, InputTable)]
    draft, problems = override(book, items, [(name.replace("__", "."), raw) for name, raw in cells.items()])
    assert problems == []
    book.write(list(draft.grids.items()))


def put(book, item, value):
    book.write([(item, to_grid(item, value))])


def statuses(outcome):
    return {row["input"]: row["status"] for row in outcome.cells[review.REVIEW] if row["status"] != "Same"}


def new_year(book, **settings):
    made = []

    def keep(new, path):
        made.append(new)
        return ()

    perform(
        catalog()["new-year"],
        book,
        settings=settings.items(),
        out=Path("next.xlsx"),
        copies=SimpleNamespace(save=keep),
    )
    return made[0]


def load(book, folder, name, text):
    (folder / f"{name}.csv").write_text(text)
    return run(f"import-{name}", book, file=str(folder / f"{name}.csv"))


def test_the_examples_data_sheets_give_back_its_inputs():
    book = example_book()
    assert statuses(run("update-inputs", book, overrides="replace")) == {}
    assert differences(book, example_book(), *MODEL_INPUTS) == []


def test_the_csv_layouts_rebuild_the_examples_forecast_from_empty_tables(tmp_path):
    emptied = (inputs.ROSTERS, inputs.ASSIGNMENTS, inputs.SEASONS, inputs.WAGES, inputs.ABSENCE)
    book = example_with(NO_DATA | {table: [] for table in (*emptied, inputs.BASE_SHARES, review.LAST_TAKEN)})
    put(book, inputs.ATTRITION, [row | {"retirements": None} for row in read(book, inputs.ATTRITION)])
    for name, text in csv_layouts().items():
        assert load(book, tmp_path, name.removesuffix(".csv"), text).warnings == ()
    assert run("update-inputs", book).warnings == ()
    ours, theirs = (run("forecast", side).cells[results.TOTAL_COST] for side in (book, example_book()))
    assert ours == pytest.approx(theirs, rel=1e-12)


def with_pay_raised(book, **rises):
    rows = read(book, sources.PAYROLL)
    put(book, sources.PAYROLL, [row | {"amount": row["amount"] * rises.get(row["kind"], 1)} for row in rows])
    return book


def test_a_preview_flags_large_moves_and_changes_no_input():
    book = with_pay_raised(example_book(), Student=1.2, Guarantee=1.05)
    outcome = run("preview-update", book)
    assert statuses(outcome)["Pay and fringe: Train guarantee pay"] == "Changed"
    (row,) = (row for row in outcome.cells[review.REVIEW][:2] if "Train" in row["input"])
    assert (row["old"], row["new"], row["status"]) == (959, 1150.8, "Large move")
    assert differences(book, example_book(), *MODEL_INPUTS) == []
    assert not UPDATE.has_run(book)


def test_an_input_typed_over_is_kept_until_it_is_cleared():
    book = with_pay_raised(example_book(), Student=1.2)
    type_in(book, wages__train__weekly_student_pay=1000)
    for _ in range(2):
        assert statuses(run("update-inputs", book))["Pay and fringe: Train student pay"] == "Yours kept"
        assert [row["weekly_student_pay"] for row in read(book, inputs.WAGES)] == [1296, 1000]
    assert "large moves" in read(book, checklist.STILL_TO_UPDATE)
    type_in(book, wages__train__weekly_student_pay=None)
    run("update-inputs", book)
    assert cell(book, inputs.WAGES, "weekly_student_pay", craft="Train") == 1150.8


def test_shares_still_add_up_when_a_base_is_new_and_some_were_typed_over():
    book = example_book()
    type_in(book, base_shares__train__danbury__crew_book=0.01, base_shares__train__wassaic__crew_book=0.04)
    typed = [row["crew_book"] for row in read(book, inputs.BASE_SHARES) if row["craft"] == "Train"]
    new = [
        {"craft": craft, "base": "Waterbury", "kind": "Road", "assignments": 9}
        for craft in ("Engine", "Train")
    ]
    put(book, sources.CREW_BOOK, [*read(book, sources.CREW_BOOK), *new])
    assert run("update-inputs", book).warnings == (
        "New on Crew Bases, and with no calling order yet: Waterbury.",
    )
    assert [row["crew_book"] for row in read(book, inputs.BASE_SHARES) if row["craft"] == "Train"] == [
        *typed,
        0,
    ]
    assert cell(book, inputs.BASE_SHARES, "crew_book", craft="Engine", base="Waterbury") == 9 / 75


def test_a_wave_of_retirements_counts_towards_its_year():
    book = example_book()
    year = cell(book, inputs.ATTRITION, "retirements", craft="Train", year=2013)
    type_in(book, attrition__train__2013__jun__retirements=7)
    run("update-inputs", book)
    assert cell(book, inputs.ATTRITION, "retirements", craft="Train", year=2013, month=None) == year - 7


def test_a_cell_that_cannot_be_read_stops_the_update_that_would_lose_it():
    book = example_book()
    type_in(book, wages__train__wage_growth="ask HR")
    with pytest.raises(InputError, match='Train yearly rise: found "ask HR"'):
        run("update-inputs", book)


def test_an_import_keeps_other_crafts_and_asks_once_for_each_new_code(tmp_path):
    book = example_book()
    text = "Earnings code;Craft;Days paid;Amount\nREG;train;500;200.000,00\nreg;train;500;220.000,00\n"
    assert "say what these mean: reg" in load(book, tmp_path, "payroll", text).warnings[0]
    with pytest.raises(InputError, match='found "REG"; say what it means') as raised:
        run("update-inputs", book)
    assert len(raised.value.problems) == 1
    type_in(book, payroll_codes__reg__means="Guarantee")
    run("update-inputs", book)
    assert [row["weekly_guarantee_pay"] for row in read(book, inputs.WAGES)] == [1640, 2100]


def test_a_bad_file_names_its_line_and_changes_nothing(tmp_path):
    book = example_book()
    with pytest.raises(InputError, match=r"retirements.csv line 3.*soon.*\n.*line 4.*found nothing"):
        load(book, tmp_path, "retirements", "Craft,Year\nTrain,2014\nTrain,soon\nTrain,\n")
    assert differences(book, example_book(), "Staff and Pay") == []


def test_rows_with_no_craft_are_refused_where_there_are_several(tmp_path):
    book = example_book()
    with pytest.raises(
        InputError, match=r"retirements.csv line 2.*found nothing in two rows; enter Engine or Train"
    ):
        load(book, tmp_path, "retirements", "Year\n2014\n2015\n")
    put(book, sources.RETIREMENTS, [{"year": 2014}, {"year": 2015}])
    with pytest.raises(InputError, match="found nothing in two rows; enter Engine or Train"):
        run("update-inputs", book)


def test_a_new_year_keeps_the_overlapping_forecast_and_the_old_workbook():
    book = example_book()
    type_in(book, wages__train__wage_growth=0.03, wages__train__weekly_yard_pay=None)
    type_in(book, **{"added_classes.train.2012-07.students": -2, "added_classes.engine.2013-10.students": 5})
    before = run("baseline", book).cells[results.FORECAST]
    untouched = dict(book.grids)
    new = new_year(book)
    assert book.grids == untouched
    after = {(row["craft"], row["month"]): row for row in run("forecast", new).cells[results.FORECAST]}
    overlap = [row for row in before if row["year"] > 2012]
    assert len(overlap) == 120
    for row in overlap:
        assert after[row["craft"], row["month"]]["total_cost"] == pytest.approx(row["total_cost"], rel=1e-9)
    assert (read(new, inputs.ADDED_CLASSES), read(new, baseline.STORED), read(new, sources.PAYROLL)) == (
        [],
        [],
        [],
    )
    assert cell(new, inputs.WAGES, "weekly_yard_pay", craft="Train") is None
    assert [row["action"] for row in read(new, RUN_LOG)][-2:] == ["Start New Year", "Set NFI Baseline"]


def test_what_the_new_year_moved_is_no_override_but_what_was_typed_still_is():
    book = example_book()
    type_in(book, wages__train__wage_growth=0.03, wages__train__weekly_student_pay=1000)
    new = new_year(book)
    assert read(new, checklist.STILL_TO_UPDATE).startswith(
        "See Yearly Update for: crew book, daily records, pay"
    )
    for table in (sources.CREW_BOOK, sources.PAYROLL):
        put(new, table, read(book, table))
    days = read(book, sources.DAILY_RECORDS)
    put(
        new,
        sources.DAILY_RECORDS,
        [row | {"date": date.fromordinal(row["date"].toordinal() + 364)} for row in days],
    )
    kept = [name for name, status in statuses(run("update-inputs", new)).items() if status == "Yours kept"]
    assert kept == ["Pay and fringe: Train student pay"]
    assert read(new, checklist.STILL_TO_UPDATE).startswith("See Yearly Update for: retirements, ")

    forecast = run("forecast", book).cells[results.FORECAST]
    expected = sum(row["total_pay"] for row in forecast if (row["craft"], row["year"]) == ("Engine", 2012))
    paid = sum(
        r["amount"]
        for r in read(book, sources.PAYROLL)
        if r["craft"] == "Engine" and "fringe" not in r["kind"]
    )
    key = {"craft": "Engine", "year": 2012, "measure": "Pay, in thousands"}
    sides = [cell(new, review.LAST_YEAR, side, **key) for side in ("forecast", "actual")]
    assert sides == [round(expected / 1000, 1), round(paid / 1000, 1)]
    # Loaded before the year was closed, the same records would have been carried.
    put(book, sources.DAILY_RECORDS, read(new, sources.DAILY_RECORDS))
    assert read(new_year(book), sources.PAYROLL) == read(book, sources.PAYROLL)


def test_a_new_crew_book_does_not_count_a_past_change_at_one_base_twice():
    change = {"craft": "Train", "month": date(2012, 6, 1), "base": "Danbury", "crew_book": 2}
    book = example_with({inputs.SERVICE_CHANGES: [change]})
    new = new_year(book)
    put(new, sources.CREW_BOOK, [*read(book, sources.CREW_BOOK), change | {"kind": "Road", "assignments": 2}])
    run("update-inputs", new)
    assert [row["crew_book"] for row in run("forecast", new).cells[results.FORECAST]][-1] == pytest.approx(
        141
    )


def test_the_links_fill_in_inputs_that_their_models_then_run_on():
    book = example_with(
        {inputs.ABSENCE: [{"craft": c, "planned": 0.1, "unplanned": 0.05} for c in ("Engine", "Train")]}
    )
    with pytest.raises(InputError, match="say whose history it is; enter Engine or Train"):
        run("absence-to-rightsizing", book)
    changes = run("absence-to-rightsizing", book, craft="train").cells[links.CHANGES]
    september = {
        name: cell(book, inputs.ABSENCE, name, month=9) for name in ("craft", "planned", "unplanned")
    }
    assert september == {
        "craft": "Train",
        "planned": 0.1,
        "unplanned": pytest.approx(changes[0]["new"] / 100),
    }
    assert changes[0]["old"] == 5 != changes[0]["new"]

    _dispersion, *changes = run("absence-to-report-times", book).cells[links.CHANGES]
    assert [100 * row["open_rate"] for row in read(book, SCHEDULED_RUNS)] == pytest.approx(
        [c["new"] for c in changes]
    )

    run("slop-to-strategic", book, garages=10)
    slope, ten = (read(book, item) for item in SLOP)
    run("slop-to-strategic", book)
    work, scheduled = 3_388_648 / 364, sum(row["runs"] for row in read(book, SCHEDULED_RUNS)) / 4
    assert [read(book, item) for item in SLOP] == [slope, pytest.approx(ten / 10 * work / scheduled, abs=1)]
    assert run("check", book).summary == "No problems found."


def tables_of(page):
    """Each Markdown table, as its header and rows."""
    for text in re.findall(r"(?:^\|.*\n)+", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.MULTILINE):
        header, _, *rows = (
            [part.strip() for part in line.strip("|").split("|")] for line in text.splitlines()
        )
        yield header, rows


def as_the_docs_say():
    """A blank workbook with what start-from-blank.md says to enter, found by the labels that it gives."""
    (_, cells), attrition, classes = tables_of("start-from-blank.md")
    labelled = {(sheet, item.label): item for item, sheet in blueprint().homes.items()}
    grids = {inputs.ATTRITION: Grid(*attrition), inputs.PLANNED_CLASSES: Grid(*classes)}
    for sheet, block, label, text in cells:
        item = labelled.get((sheet, block)) or labelled[sheet, label]
        assert not isinstance(item, InputTable) or label in item.headers
        grid = grids.get(item, Grid([], [[]]))
        grids[item] = Grid([*grid.header, label], [[*grid.rows[0], text]])
    return Draft(None, grids)


def test_an_agency_that_follows_the_docs_from_blank_gets_a_plan_and_a_new_year():
    book = as_the_docs_say()
    assert run("check", book).summary.startswith("No problems found.")
    outcome = run("optimize", book)
    assert re.match(r"Driver students: .* Over four years, .* a net gain of CHF [\d,]+\.", outcome.summary)
    assert outcome.warnings == ()
    new = new_year(book)
    assert read(new, inputs.START_MONTH) == date(2028, 7, 1)
    assert {row["year"] for row in read(new, review.LAST_YEAR)} == {2028}


def test_an_agency_with_one_craft_and_base_starts_from_its_files(tmp_path):
    typed = as_the_docs_say()
    book = Draft(None, {item: typed.read(item) for item in (inputs.START_MONTH, inputs.YEARS, inputs.CRAFTS)})
    load(book, tmp_path, "crew-book", "Run,Type,Weekly pay\n101,Road,1500\n102,Road,1700\n")
    load(book, tmp_path, "retirements", "Eligibility date\n2028-06-30\n2028-07-01\n2028-12-01\n")
    warnings = run("update-inputs", book).warnings
    assert cell(book, inputs.ASSIGNMENTS, "crew_book", craft="Driver") == 2
    assert [(row["year"], row["retirements"]) for row in read(book, inputs.ATTRITION)] == [
        (2028, 1),
        (2029, 2),
    ]
    assert read(book, inputs.BASE_SHARES) == []
    assert any("Still to fill in. Driver guarantee pay" in warning for warning in warnings)


@only_in_ci
def test_each_button_gives_what_the_headless_run_gives(open_twin, office, tmp_path):
    daily_totals_alone = example_with({HOURLY_HISTORY: []})
    headless = with_pay_raised(daily_totals_alone, **dict.fromkeys((*WEEKLY_PAY, *OVERTIME_PAY), 1.2))
    (tmp_path / "eligible.csv").write_text("Craft,Year,People\nTrain,2012,4\nTrain,2017,30\n")
    put(headless, SOURCES["retirements"].file, str(tmp_path / "eligible.csv"))
    put(headless, links.CRAFT, "Train")
    twin = open_twin(headless)
    twin.type_in(inputs.WAGES, "=900+100", row=1, column="weekly_student_pay")
    type_in(headless, wages__train__weekly_student_pay=1000)
    for sheet, name in [
        ("Staff and Pay", "import-retirements"),
        ("Yearly Update", "update-inputs"),
        ("Model Links", "absence-to-rightsizing"),
    ]:
        twin.click(sheet, catalog()[name].label)
        run(name, headless)
    assert (
        differences(twin.book, headless, *MODEL_INPUTS, "Staff and Pay", "Yearly Update", "Model Links") == []
    )
    wages = twin.book.read(inputs.WAGES)
    typed_at = wages.place(1, wages.header.index("Student pay")).partition("!")[2]
    assert twin.xlwings_book.sheets["Wages"].range(typed_at).formula == "=900+100"
    assert twin[checklist.STILL_TO_UPDATE] == "See Yearly Update for: large moves."
    assert twin.status(UPDATE).startswith("Up to date")
    twin.type_in(sources.DAILY_RECORDS, 12, row=300, column="unplanned")
    assert twin.status(UPDATE).startswith("Out of date")

    (message,) = twin.click("Home", "Start New Year")
    assert message.startswith("Next year's workbook is twin0 2013.xlsm.")
    new = Draft(FileBook(tmp_path / "twin0 2013.xlsm", blueprint()))
    assert differences(new, new_year(headless), *MODEL_INPUTS) == []
    put(new, sources.PAYROLL, read(headless, sources.PAYROLL))
    run("update-inputs", new)
    run("forecast", new)
    assert miscalculated(office, save(new, tmp_path / "updated.xlsx").path) == []
