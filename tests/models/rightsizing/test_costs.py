from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.models.rightsizing.cases import WAGES, agency, craft, random_agency
from xl_workforce.errors import InputError
from xl_workforce.models import rightsizing as model


def lines_of(train, added=None, **changes):
    return model.forecast(agency(train, **changes), {"Train": added or {}}).crafts["Train"]


def test_every_cost_line_by_hand():
    # 75 assignments and 64 at work: 4 on overtime and 7 blanked, for 20 days. Two students.
    lines = lines_of(craft(), {date(2030, 1, 1): 2})
    expected = {
        "yard_pay": 4 * 5 * 1900,
        "capital_pay": 4 * 10 * 2400,
        "operating_overtime_pay": 20 * 4 * (60 * 500 + 5 * 450) / 75,
        "capital_overtime_pay": 20 * 4 * 10 * 600 / 75,
        "guarantee_pay": 0,
        "student_pay": 4 * 2 * 1000,
        "all_other_pay": 4 * (102 - 2 - 5 - 10) * 2000,
        "total_operating_pay": 760_400,
        "total_capital_pay": 102_400,
        "fixed_fringe": 4 * 102 * 300,
        "variable_fringe": 0.25 * 862_800,
        "lost_revenue": 20 * 7 * 1500,
        "total_cost": 862_800 + 210_000 + 122_400 + 215_700,
    }
    assert {name: getattr(lines, name)[0] for name in expected} == pytest.approx(expected)


def test_people_on_guarantee_leave_all_other_pay():
    lines = lines_of(craft(demand=model.Demand(crew_book=60)))
    assert (lines.guarantee_pay[0], lines.all_other_pay[0]) == pytest.approx((4 * 4 * 1500, 4 * 96 * 2000))


def test_must_fill_work_has_its_own_price():
    lines = lines_of(craft(demand=model.Demand(crew_book=75, blankable=5), must_fill_cost=9000))
    assert (lines.blank_cost[0], lines.must_fill_cost[0]) == pytest.approx((20 * 5 * 1500, 20 * 2 * 9000))


def test_wage_growth_raises_pay_and_not_lost_revenue():
    lines = lines_of(craft(wages=replace(WAGES, wage_growth=0.1, other_yearly_pay=48_000)), years=2)
    assert lines.all_other_pay[[0, 12]] == pytest.approx([684_000, 752_400])
    assert lines.lost_revenue[12] == pytest.approx(lines.lost_revenue[0])


def test_the_roster_follows_attrition_and_graduations():
    supply = model.Supply(
        starting_roster=100,
        rest_day_share=0.2,
        attrition=(
            model.Attrition(year=2030, retirements=8, other=4),
            model.Attrition(year=2030, retirements=5, month=4),
        ),
        planned_classes={date(2029, 11, 1): 10, date(2030, 2, 1): 6},
    )
    rules = model.ClassRules(training_months=3, graduation_rate=0.5)
    lines = lines_of(craft(supply=supply, class_rules=rules), {date(2030, 2, 1): -2})
    assert lines.students[:6].tolist() == [10, 4, 4, 4, 0, 0]
    assert lines.qualified[:6] == pytest.approx([99.5, 103.5, 102.5, 96.5, 97.5, 96.5])


def test_a_fiscal_year_is_named_for_its_end_and_keeps_the_calendars_seasons():
    seasons = tuple(model.Season(capital=month / 10) for month in range(1, 13))
    supply = model.Supply(
        starting_roster=100, rest_day_share=0.2, attrition=(model.Attrition(year=2031, other=3, month=1),)
    )
    july = agency(
        craft(demand=model.Demand(crew_book=50, capital=10, seasons=seasons), supply=supply),
        start_month=date(2030, 7, 1),
    )
    result = model.forecast(july)
    assert list(model.cost_breakdown(result)) == [("Train", 2031)]
    assert result.crafts["Train"].capital[[0, 6]] == pytest.approx([7, 1])
    assert result.crafts["Train"].qualified[[5, 6]] == pytest.approx([100, 97])


def test_a_service_change_lasts_from_its_month():
    change = model.ServiceChange(month=date(2030, 3, 1), crew_book=4, yard=-1)
    lines = lines_of(craft(demand=model.Demand(crew_book=60, yard=5, service_changes=(change,))))
    assert lines.demand[[1, 2, 11]] == pytest.approx([65, 68, 68])


def test_the_example_is_near_the_papers_2013():
    result = model.forecast(model.metro_north())
    costs = model.cost_breakdown(result)
    assert costs["Train", 2013].total == pytest.approx(44_993_000, rel=0.02)
    assert costs["Engine", 2013].total == pytest.approx(21_004_000, rel=0.02)
    figure_3 = {
        "roster": 283, "students": 14, "rest_days": 49, "planned_absence": 29, "unplanned_absence": 20,
        "crew_book": 140, "yard": 10, "capital": 27, "blank": 0.9, "overtime": 5.2, "guarantee": 1.1,
    }  # fmt: skip
    averages = {name: getattr(result.crafts["Train"], name)[12:24].mean() for name in figure_3}
    assert averages == pytest.approx(figure_3, abs=1.1)
    assert result.warnings == ()


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(0, 10**6), st.integers(0, 9))
def test_nfi_components_add_up_to_the_change_in_cost(first, second, students):
    baseline = model.forecast(random_agency(first))
    current = model.forecast(random_agency(second), {"Train": {date(2030, 5, 1): students}})
    nfi = model.net_financial_impact(current, baseline)
    change = (
        (current.crafts["Train"].total_cost - baseline.crafts["Train"].total_cost).reshape(2, 12).sum(axis=1)
    )
    assert [part.total for part in nfi.values()] == pytest.approx(change, abs=1e-4)


def test_a_craft_that_only_one_side_has_counts_whole():
    one, two = (model.forecast(agency(*crafts)) for crafts in ([craft()], [craft(), craft(name="Bus")]))
    assert model.net_financial_impact(one, two)["Bus", 2030].total == pytest.approx(-one.total_cost)
    assert model.net_financial_impact(one, two)["Train", 2030] == model.Breakdown()


def test_a_typed_plan_that_breaks_the_rules_is_costed_with_warnings():
    added = {date(2030, 1, 1): 20, date(2030, 2, 1): 3, date(2030, 3, 1): 3}
    warnings = " ".join(model.forecast(agency(craft()), {"Train": added}).warnings)
    for words in (
        "has 20 students, outside the 1 to 14",
        "Feb 2030 starts in a month",
        "makes 3 classes at once",
    ):
        assert words in warnings


def test_inputs_that_would_inflate_a_saving_get_a_warning():
    new_agency = agency(craft(demand=model.Demand(crew_book=75)))
    warnings = " ".join(model.forecast(new_agency, {"Train": {date(2030, 1, 1): 5}}).warnings)
    assert "its lost revenue is not used: all open work costs the must-fill 7,500" in warnings
    assert "measured against hiring nobody" in warnings


def test_the_api_reports_every_problem_at_once():
    bad = craft(
        overtime_availability=3.8, lost_revenue=float("nan"), demand=model.Demand(crew_book=5, blankable=6)
    )
    with pytest.raises(InputError) as error:
        model.forecast(
            agency(bad, calling_order={"All": ("Nowhere",)}), {"Train": {date(2030, 1, 1): -1}, "Bus": {}}
        )
    for words in (
        "overtime_availability: found 3.8; enter a share from 0 to 1",
        "lost_revenue: found no number",
        "blankable",
        "Nowhere",
        "cut of 1",
        "Bus",
    ):
        assert words in str(error.value)
