import pytest

from xl_workforce.actions import catalog
from xl_workforce.excel.generate import buttons_by_sheet


@pytest.mark.parametrize(
    ("sheet", "label"),
    [("Home", "Run Optimizer"), ("Main Calculation", "Run Optimizer"), ("NFI Detail", "NFI Detail")],
)
def test_a_sheets_first_button_is_the_one_that_runs_it(sheet, label):
    """It is also the one that a workbook with no macros tells its user to click."""
    assert buttons_by_sheet()[sheet][0].label == label


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ("baseline", "clear-baseline"),
        ("trade-off", "adopt-plan"),
        ("risk", "risk-plan"),
        ("optimize", "deck"),
    ],
)
def test_an_action_is_listed_before_one_that_needs_it_to_have_run(first, then):
    names = list(catalog())
    assert names.index(first) < names.index(then)
