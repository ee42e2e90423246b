"""Everyone in these files is made up."""

import math
import random
from datetime import date, timedelta
from pathlib import Path

import pytest
import xlsxwriter

from tests.support import example_with, run
from xl_workforce.errors import InputError
from xl_workforce.sheet_contents.rightsizing import inputs
from xl_workforce.sheet_contents.yearly_update import sources
from xl_workforce.sheet_contents.yearly_update.sources import SOURCES
from xl_workforce.workbook_io.grids import to_grid
from xl_workforce.workbook_io.reading import Inputs

STAFF = """\
Name,Employee ID,Title,Work Location,Start Date,Separation Date,Birth Date,Regular Pay,Overtime Pay
Ann Abbot,7001,Conductor,North,03/15/1995,,04/20/1960,"$104,000.00","$9,000.00"
Bob Brook,7002,CONDUCTOR,North,06/01/2020,,11/23/1964,"$78,000.00","$3,000.00"
Cat Crane,7003,Assistant Conductor,South,07/01/2025,,02/17/1990,"$30,000.00",
Dan Drake,7004,Conductor,South,01/10/2000,06/30/2024,05/19/1958,$0.00,$0.00
Eve Ellis,7005,Conductor,South,02/01/2022,01/01/2024,08/18/1985,$0.00,$0.00
Fay Field,7006,Locomotive Engineer,North,09/14/2010,,12/21/65,"$130,000.00","$20,000.00"
Gil Grant,7007,Clerk,North,10/14/2015,,01/22/1970,"$52,000.00",$0.00
"""


def read(book, item):
    return Inputs(book, [item]).verify()[item]


def of_craft(book, table, craft="Train"):
    return [row for row in read(book, table) if row["craft"] == craft]


@pytest.fixture
def book():
    emptied = {source.table: [] for source in SOURCES.values()} | {
        inputs.BASE_SHARES: [],
        inputs.ATTRITION: [],
    }
    return example_with(emptied | {inputs.START_MONTH: date(2026, 1, 1)})


@pytest.fixture
def load(book, tmp_path):
    def load(kind, text, **settings):
        (tmp_path / "file.csv").write_text(text, encoding="utf-8")
        return run(f"import-{kind}", book, file=str(tmp_path / "file.csv"), **settings)

    return load


def test_a_staff_list_worked_by_hand(book, load):
    outcome = load("staff", STAFF)
    assert "has five people (Train 3, " in outcome.summary and "at work on 2025-12-31" in outcome.summary
    assert "at 62 with 10 years of service" in outcome.summary
    years = {
        r["year"]: (r["headcount"], r["hires"], r["leavers"]) for r in of_craft(book, sources.STAFF_SUMMARY)
    }
    assert [years[y] for y in (1995, 1999, 2022, 2024, 2025)] == [
        (1, 1, 0),
        (1, 0, 0),
        (4, 1, 0),
        (2, 0, 2),
        (3, 1, 0),
    ]
    # Ann has been eligible since 2022. Bob is 62 in 2026, but has ten years only in 2030.
    assert {r["year"]: r["people"] for r in of_craft(book, sources.RETIREMENTS) if r["people"]} == {
        2024: 1,
        2030: 1,
    }

    run("update-inputs", book)
    assert of_craft(book, inputs.ROSTERS)[0]["starting_roster"] == 3
    assert {r["base"]: r["roster"] for r in of_craft(book, inputs.BASE_SHARES)} == {
        "North": 0.66667,
        "South": 0.33333,
    }
    (wages,) = of_craft(book, inputs.WAGES)  # Cat has not had a whole year
    assert (wages["weekly_crew_book_pay"], wages["daily_crew_book_overtime_pay"]) == (1750, 1.5 * 1750 / 5)
    # In 2024 and 2025, Train worked 2 + 2 + ½ + ½ years, and only Eve left before she could retire.
    assert {row["other"] for row in of_craft(book, inputs.ATTRITION)} == {round(3 * 1 / 5, 1)}


def test_a_job_title_is_placed_once_and_needs_no_second_import(book, load):
    assert "which craft each is: Locomotive Engineer and Clerk." in " ".join(load("staff", STAFF).warnings)
    assert '"Locomotive Engineer"' in " ".join(run("update-inputs", book).warnings)
    said = {"Locomotive Engineer": "engine", "Clerk": "leave out"}
    codes = [row | {"means": said.get(row["code"], row["means"])} for row in read(book, sources.JOB_TITLES)]
    book.write([(sources.JOB_TITLES, to_grid(sources.JOB_TITLES, codes))])
    assert "left out" not in " ".join(run("update-inputs", book).warnings)
    assert of_craft(book, inputs.ROSTERS, "Engine")[0]["starting_roster"] == 1
    assert of_craft(book, inputs.ATTRITION, "Engine")[1]["retirements"] == 0.5  # born in 1965, not 2065
    assert "as Your codes say of their job titles: file.csv line 8." in " ".join(
        load("staff", STAFF).warnings
    )
    assert {row["craft"] for row in read(book, sources.STAFF)} == {"Engine", "Train"}


def test_nothing_that_names_a_person_is_stored_or_said(book, load):
    outcome = load("staff", STAFF + "Total for Ann Abbot,,,,,,,1,1\n")
    with pytest.raises(InputError, match="line 2, Birth Date: found no date") as raised:
        load("staff", STAFF.replace("04/20/1960", "04/31/1960").replace("09/14/2010", "Fay Field"))
    changed = [book.read(item).rows for item in outcome.cells]
    everything = repr([changed, outcome.summary, outcome.warnings, str(raised.value)])
    assert not [secret for secret in ("Abbot", "Field", "7001", "1960", "1964") if secret in everything]


def test_rows_that_cannot_be_counted_are_named(book, load):
    text = """\
Employee ID,Job Title,Hire Date,Termination Date,Status
1,Conductor,2001-05-01,9999-12-31,Active
1,Conductor,2001-05-01,NULL,Active
2,Conductor,,,Active
3,,2003-01-01,,Active
4,Conductor,2020-01-01,2015-01-01,Active
5,Conductor,2020-01-01,,Terminated
6,Conductor,2025-06-01 00:00:00,,On leave
"""
    warnings = " ".join(load("staff", text).warnings)
    assert of_craft(book, sources.STAFF)[0]["people"] == 2
    assert all(f"file.csv line {line}." in warnings for line in range(2, 8) if line != 3)
    assert "no leavers, so it gives no attrition" in warnings and "no birth dates" in warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title,Hire date\nConductor,03/04/2019\n", "could be day/month or month/day"),
        (
            "Title,Hire date\nConductor,13/04/2019\nConductor,04/13/2019\nConductor,03/04/2019\n",
            "could be day",
        ),
        ("Title,Joined on\nConductor,2019-03-04\n", 'no column headed "Hire date"'),
        ("Hire date,Regular pay\n2019-03-04,5\n", "no column headed Craft or Job title"),
        ("Title,Hire date,Regular pay\nConductor,2019-03-04,lots\n", "line 2, Regular pay: found no number"),
        ("Title,Hire date\n", "found nobody"),
    ],
)
def test_a_staff_list_that_cannot_be_used_says_why(load, text, message):
    with pytest.raises(InputError, match=message):
        load("staff", text)


def test_without_birth_dates_the_expected_retirements_are_taken_off_the_leavers(book, load):
    book.write(
        [(inputs.ATTRITION, to_grid(inputs.ATTRITION, [{"craft": "Train", "year": 2026, "retirements": 1}]))]
    )
    stayers = "Conductor,2000-01-01,\n" * 20
    load("staff", "Title,Hire date,Separation date\n" + stayers + "Conductor,2000-01-01,2025-01-01\n" * 3)
    run("update-inputs", book)
    assert [row["other"] for row in of_craft(book, inputs.ATTRITION)][:2] == [2, 3]


@pytest.mark.parametrize("first_month", [1, 7])
def test_a_large_list_in_a_workbook_agrees_with_counting_person_by_person(book, tmp_path, first_month):
    draw, people, eve = random.Random(first_month), [], date(2026, first_month, 1) - timedelta(1)
    for _ in range(600):
        hired = eve - timedelta(draw.randrange(12_000))
        left = hired + timedelta(draw.randrange(1, 12_000))
        people.append(
            (
                "Conductor",
                hired,
                left if left <= eve else None,
                hired - timedelta(draw.randrange(7000, 18_000)),
            )
        )
    with xlsxwriter.Workbook(tmp_path / "hr.xlsx", {"default_date_format": "d mmm yy"}) as file:
        sheet = file.add_worksheet()
        for number, row in enumerate([("Position", "Date of Hire", "Date Left", "DOB"), *people]):
            sheet.write_row(number, 0, row)
    defaults = {inputs.START_MONTH: eve + timedelta(1), **dict.fromkeys(sources.RETIREMENT_RATES, 1)}
    book.write([(item, to_grid(item, value)) for item, value in defaults.items()])
    run("import-staff", book, file=str(tmp_path / "hr.xlsx"), retirement_age=55, retirement_service=0)

    def year(day):
        return day.year + (1 < first_month <= day.month)

    for row in read(book, sources.STAFF_SUMMARY):
        hires = sum(year(hired) == row["year"] for _, hired, _, _ in people)
        staying = sum(
            year(hired) <= row["year"] < (year(left) if left else 9999) for _, hired, left, _ in people
        )
        assert (row["hires"], row["headcount"]) == (hires, staying)
    eligible = [max(year(hired), year(born) + 55) for _, hired, left, born in people if not left]
    listed = {row["year"]: row["people"] for row in read(book, sources.RETIREMENTS)}
    assert [listed.get(y, 0) for y in range(2027, 2035)] == [eligible.count(y) for y in range(2027, 2035)]
    since = eve - timedelta(1826)
    spans = [
        (max(since, hired, born + timedelta(55 * 365.25)), left or eve, left)
        for _, hired, left, born in people
    ]
    years = sum(max((end - start).days, 0) for start, end, _ in spans) / 365.25
    retired = sum(bool(left) and start < end for start, end, left in spans)
    assert read(book, sources.LATER_RETIREMENT) == pytest.approx(1 - math.exp(-retired / years), abs=0.006)


def rates_from(book, load, text):
    warnings = " ".join(load("payroll", text).warnings)
    run("update-inputs", book)
    (wages,) = of_craft(book, inputs.WAGES)
    return wages, warnings


def test_a_payroll_with_a_column_for_each_kind_of_pay(book, load):
    text = """\
Name,Title,Fiscal Year,Hourly Rate,Regular Pay,Overtime Pay,Retro Pay,Health,Total Earnings
Ann Abbot,Conductor,2025,45,91000,9000,500,10400,100500
Bob Brook,Conductor,2025,35,65000,3000,,10400,68000
Cat Crane,Assistant Conductor,2025,30,19500,,,2600,19500
Ann Abbot,Conductor,2024,44,89000,9000,,10000,98000
Grand Total,,,,264500,21000,500,33400,286000
"""
    wages, warnings = rates_from(book, load, text)
    # Ann and Bob average 78,000 for a whole year, so Cat counts as a quarter.
    assert wages["weekly_crew_book_pay"] == 78_000 / 52
    assert wages["daily_crew_book_overtime_pay"] == pytest.approx(1.5 * 78_000 / 260, abs=0.1)
    assert (wages["other_yearly_pay"], wages["weekly_fixed_fringe"]) == (500, 23_400 / 2.25 / 52)
    for said in (
        "one person's year of 260 days",
        "1.5 regular days",
        "before 2025: file.csv line 5",
        "Total Earnings",
    ):
        assert said in warnings
    assert "Abbot" not in repr(read(book, sources.PAYROLL))


@pytest.mark.parametrize(
    ("text", "weekly", "overtime"),
    [
        (
            "Title,Regular Hours,Regular Gross Paid,OT Hours,Total OT Paid\nConductor,1000,40000,80,5000\n",
            1600,
            500,
        ),
        ("Craft,Employees,Regular pay,Overtime pay\nTrain,100,7800000,900000\n", 1500, 450),
        (
            "Craft,Kind,Hours,Amount\nTrain,Crew book,1000,40000\nTrain,Crew book overtime,80,5000\n",
            1600,
            500,
        ),
        ("Emp ID,Title,Regular,Overtime\n" + "1,Conductor,3000,90\n2,Conductor,4000,0\n" * 26, 1750, 525),
        ("Craft;Regular pay;Overtime pay\nTrain;78.000,00 €;9.000 €\n", 1500, 450),
        ("Craft,Pay code,Days paid,Amount\nTrain,REG,,78000\nTrain,OT,,9000\n", 1500, 450),
    ],
)
def test_days_paid_come_from_the_best_that_the_payroll_has(book, load, text, weekly, overtime):
    wages, _ = rates_from(book, load, text)
    assert (wages["weekly_crew_book_pay"], wages["daily_crew_book_overtime_pay"]) == pytest.approx(
        (weekly, overtime), abs=0.5
    )


def test_a_payroll_that_lists_employees_is_stored_only_as_totals(book, load):
    lines = "7001,Train,Crew book,250,90000\n7002,Train,Crew book,260,80000\n7003,Train,Crew book,100,30000\n"
    load("payroll", "Employee ID,Craft,Kind,Days paid,Amount\n" + lines)
    assert [(row["days"], row["amount"]) for row in read(book, sources.PAYROLL)] == [(610, 200_000)]


def test_days_with_no_amount_are_refused_and_pay_with_no_days_is_named(load):
    first = "Employee ID,Craft,Kind,Days paid,Amount\n7001,Train,Crew book,250,90000\n"
    with pytest.raises(InputError, match="line 3, Amount: found no amount for the days"):
        load("payroll", first + "7002,Train,Crew book,260,n/a\n")
    outcome = load("payroll", first + "7002,Train,Crew book,,80000\n7002,Train,Fixed fringe,,9000\n")
    assert "Pay with no days is counted, and raises the rate: file.csv line 3." in outcome.warnings


def test_a_payroll_with_no_days_gives_rates_on_a_stated_assumption(book, load):
    text = (Path(__file__).parents[1] / "imports" / "files" / "payroll-no-days.csv").read_text()
    wages, warnings = rates_from(book, load, text)
    assert wages["weekly_crew_book_pay"] == round(64_900 / 52, 2)
    assert "no days paid, so each row is taken as one person's year" in warnings


def test_totals_with_no_days_are_spread_over_the_roster_or_refused_once(book, load):
    roster = of_craft(book, inputs.ROSTERS)[0]["starting_roster"]
    wages, warnings = rates_from(book, load, f"Craft,Regular pay\nTrain,{roster * 78_000}\n")
    assert (wages["weekly_crew_book_pay"], "starting roster" in warnings) == (1500, True)
    with pytest.raises(InputError, match="add a column headed Days paid") as raised:
        load("payroll", "Craft,Regular pay\n" + "Train,2900\n" * 40)
    assert len(raised.value.problems) == 1


def test_days_that_update_inputs_would_miss_are_refused_at_import_once(load):
    with pytest.raises(InputError, match="1,309 more rows have the same fault") as raised:
        load("payroll", "Craft,Kind,Days paid,Amount\nTrain,Yard,5,900\n" + "Train,Crew book,,60000\n" * 1310)
    assert len(raised.value.problems) == 1


def test_a_pattern_places_many_job_titles_and_an_exact_title_comes_first(book, load):
    said = {"*engineer*": "Engine", "*": "Leave out", "*conductor": "Train", "Conductor": "Train"}
    codes = [{"code": code, "means": craft} for code, craft in said.items()]
    book.write([(sources.JOB_TITLES, to_grid(sources.JOB_TITLES, codes))])
    assert "has three people (Train 2 and Engine 1)" in load("staff", STAFF).summary


def test_a_title_or_header_in_full_width_letters_is_the_same_one(load):
    staff = "Ｔｉｔｌｅ,Hire date\nTrain,2010-01-01\nＴｒａｉｎ,2010-02-01\nEngine,2010-03-01\n"
    assert "has three people (Train 2 and Engine 1)" in load("staff", staff).summary
    assert "(Guard 2)" in load("staff", "Title,Hire date\nGuard,2010-01-01\nＧｕａｒｄ,2010-02-01\n").summary


def test_a_list_of_one_craft_leaves_the_others_or_says_that_it_replaced_them(book, load):
    load("staff", "Title,Hire date\nEngineer,2025-01-01\n")
    assert "One row of other crafts stayed" in load("staff", "Title,Hire date\nTrain,2025-01-01\n").summary
    assert [row["craft"] for row in read(book, sources.STAFF_SUMMARY)] == ["Engine", "Train"]
    assert "Engine and Train were replaced" in load("staff", "Title,Hire date\nGuard,2025-01-01\n").summary
    assert [row["craft"] for row in read(book, sources.STAFF_SUMMARY)] == ["Guard"]


@pytest.mark.parametrize(("last_pay", "added"), [("100.25", 100.25), ("", 0), ('"$1,000"', 1000)])
def test_a_long_file_adds_up_whatever_its_last_cell_holds(book, load, last_pay, added):
    rows = f"{'Made Up ' * 12},Conductor,52000.5\n" * 10_000
    load("payroll", f"Name,Title,Regular Pay\n{rows}Last,Conductor,{last_pay}\n")
    assert [row["amount"] for row in of_craft(book, sources.PAYROLL)] == [520_005_000 + added]
    with pytest.raises(InputError, match="line 10002, Regular Pay: found no number"):
        load("payroll", f"Name,Title,Regular Pay\n{rows}Last,Conductor,inf\n")


@pytest.mark.parametrize(
    ("header", "row", "paid"),
    [
        ("Regular Pay,Regular Pay YTD,Overtime Pay,Overtime YTD", "2000,52000,10,260", 52_260),
        ("Base Pay,OT 1.5,OT 2.0,Total Overtime", "52000,100,50,150", 52_150),
        ("Salaries,Total Salary,Retirement,Health and Dental,Total Benefits", "52000,52000,10,20,30", 52_030),
        ("Base Salary,Regular Gross Paid,Total OT Paid,Total Other Pay", "55000,52000,100,3", 52_103),
        ("Regular,Gross,Federal Tax,Medical,ER Medical,Net Pay", "52000,52000,5000,900,7,46100", 52_007),
    ],
)
def test_no_pay_is_counted_twice_and_no_deduction_as_pay(book, load, header, row, paid):
    load("payroll", f"Title,{header}\n" + f"Conductor,{row}\n" * 2)
    assert sum(line["amount"] for line in of_craft(book, sources.PAYROLL)) == 2 * paid


def test_a_subtotal_with_no_name_is_not_a_person(book, load):
    text = "Name,Title,Regular Pay\nA,Conductor,50000\nB,Conductor,51000\n,Conductor,101000\n"
    warnings = load("payroll", text + "C,Engineer,60000\n,Engineer,60000\n").warnings
    assert "Left out as totals: file.csv line 4, 6." in warnings
    assert sum(line["amount"] for line in read(book, sources.PAYROLL)) == 161_000


def test_a_new_year_does_not_keep_the_old_years_count_of_staff(tmp_path):
    book = example_with({sources.STAFF: [{"craft": "Train", "people": 9}]})
    cells = run("new-year", book, new_book=str(tmp_path / "next.xlsx")).cells
    assert (cells[sources.STAFF], cells[sources.COUNTED_ON]) == ([], None)
