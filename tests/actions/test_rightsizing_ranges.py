"""A figure that a rightsizing cell accepts is one that the model accepts."""

from dataclasses import fields

import pytest

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.checks import bounds_of
from xl_workforce.sheet_contents.rightsizing import inputs
from xl_workforce.workbook_io.kinds import Number

CELLS = {
    model.Agency: (
        inputs.YEARS,
        inputs.SEED,
        inputs.SIMULATED_DAYS,
        inputs.FARE_GROWTH,
        inputs.DISCOUNT_RATE,
    ),
    model.Craft: inputs.CRAFTS.columns,
    model.Supply: inputs.ROSTERS.columns,
    model.ClassRules: inputs.CLASS_RULES.columns,
    model.Attrition: inputs.ATTRITION.columns,
    model.Absence: inputs.ABSENCE.columns,
    model.Demand: inputs.ASSIGNMENTS.columns,
    model.Season: inputs.SEASONS.columns,
    model.ServiceChange: inputs.SERVICE_CHANGES.columns,
    model.BaseShare: inputs.BASE_SHARES.columns,
    model.Wages: inputs.WAGES.columns,
    model.Raise: inputs.RAISES.columns,
    model.PayStep: inputs.PAY_STEPS.columns,
}


@pytest.mark.parametrize("record", CELLS, ids=lambda record: record.__name__)
def test_both_ends_of_each_cells_range_are_within_the_models(record):
    numeric = [cell for cell in CELLS[record] if isinstance(cell.kind, Number)]
    assert numeric and {cell.name for cell in numeric} <= {field.name for field in fields(record)}
    for cell in numeric:
        kind = cell.kind
        least = -1e15 if kind.minimum is None else kind.minimum + (1e-9 if kind.above else 0)
        most = 1e15 if kind.maximum is None else kind.maximum
        assert all(map(bounds_of(record, cell.name).allow, (least, most))), cell.name
