"""The model's own figure for each formula on Trace. A saved file shows these until Excel recalculates it."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np

from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing import supply
from xl_workforce.models.rightsizing.conditions import conditions
from xl_workforce.sheet_contents.trace import lines
from xl_workforce.sheet_contents.trace.classes import CLASSES
from xl_workforce.workbook_io.book import Source, cell_of
from xl_workforce.workbook_io.cells import is_blank
from xl_workforce.workbook_io.declarations import Cells
from xl_workforce.workbook_io.kinds import CellError, MonthOfYear


def cells(costed: model.Forecast, book: Source) -> Cells:
    """The values for the craft and month that are chosen in `book`. A bad choice never stops a run."""
    agency = costed.agency
    name, month = (
        str(cell_of(book, lines.CRAFT) or agency.crafts[0].name).strip(),
        _chosen_month(agency, book),
    )
    craft = next((craft for craft in agency.crafts if craft.name.casefold() == name.casefold()), None)
    results = [*lines.CHECK, *(line for section in lines.SECTIONS.values() for line in section)]
    figures: dict[str, Any] = {result.name: result.default for result in results}
    index = agency.index(month) if craft and month in agency.months else None
    if craft and index is not None:
        figures = _people(costed, craft, index) | _money(costed, craft, index)
    figures |= {"craft_shown": name, "month_shown": month}
    return {
        **{result: figures[result.name] for result in results},
        lines.FINDING: lines.NOT_TRACED if index is None else lines.AGREES,
        CLASSES: [row for each in agency.crafts for row in _classes(costed, each, index)],
    }


def _chosen_month(agency: model.Agency, book: Source) -> Any:
    if is_blank(typed := cell_of(book, lines.MONTH)):
        return agency.start_month
    with suppress(CellError):
        return lines.MONTH.kind.parse(typed)
    return None


def _classes(costed: model.Forecast, craft: model.Craft, index: int | None) -> Iterator[dict[str, Any]]:
    agency, planned = costed.agency, craft.supply.planned_classes
    added: dict[date, int] = dict(costed.added_classes.get(craft.name, {}))
    for month in sorted(month for month in {*planned, *added} if month <= agency.months[-1]):
        size, length = planned.get(month, 0) + added.get(month, 0), craft.training_months(month)
        row: dict[str, Any] = {
            "craft": craft.name,
            "month": month,
            "planned": planned.get(month, 0),
            "size": size,
            "length": length,
            "graduates": size * craft.class_rules.graduation_rate,
            **dict.fromkeys(("months_qualified", "students", "joined", "pay_share")),
        }
        if index is not None:
            brings, since = supply.intake(agency, craft, {month: size}), index - agency.index(month) - length
            row |= {
                "months_qualified": since,
                "students": brings.students[index],
                "joined": brings.graduates[: index + 1].sum(),
                "pay_share": supply.pay_share(craft, np.array([since]))[0],
            }
        yield row


def _people(costed: model.Forecast, craft: model.Craft, index: int) -> dict[str, Any]:
    agency, own, years_gone = costed.agency, costed.crafts[craft.name], index // 12
    roster = supply.roster(agency, craft, costed.added_classes.get(craft.name, {}))
    joined, earlier = roster.graduates[: index + 1].sum(), roster.leavers[: 12 * years_gone].sum()
    month, daily_roster = agency.months[index].month, own.daily_roster[index]
    work, absence = conditions(agency, craft).work[:, index], craft.absence[month - 1]
    return {
        # Each year of Detailed Forecast ends in a row of totals.
        "row": 13 * agency.years * agency.crafts.index(craft) + index + years_gone + 1,
        "month_name": MonthOfYear().to_cell(month),
        "months_gone": index,
        "years_gone": years_gone,
        "year": agency.year_names[years_gone],
        "weeks": agency.pay_weeks[month - 1],
        "starting_roster": craft.supply.starting_roster,
        "joined": joined,
        "earlier_leavers": earlier,
        "leavers": craft.supply.starting_roster + joined - earlier - roster.balance[index],
        "pay_forgone": roster.pay_forgone[index],
        "planned_absence": daily_roster * absence.planned,
        "unplanned_absence": daily_roster * absence.unplanned,
        "planned_capital": work[2],
        "surplus": daily_roster * (1 - absence.planned - absence.unplanned) - work.sum(),
        "on_regular_pay": max((own.qualified - own.yard - own.capital - own.guarantee)[index], 0)
        - roster.pay_forgone[index],
        "overtime_share": own.overtime[index] / (own.demand[index] or 1),
        **{
            name: getattr(own, name)[index]
            for name in (
                "days",
                "qualified",
                "students",
                "daily_roster",
                "crew_book",
                "yard",
                *lines.SIMULATED,
            )
        },
    }


def _money(costed: model.Forecast, craft: model.Craft, index: int) -> dict[str, Any]:
    given, own = conditions(costed.agency, craft), costed.crafts[craft.name]
    pay_index, fare_index, total = given.wage_index[index], given.fare_index[index], own.total_cost[index]
    same_name = (
        *(f"{kind}_pay" for kind in ("all_other", "yard", "capital", "guarantee")),
        *("operating_overtime_pay", "capital_overtime_pay", "variable_fringe", "fixed_fringe"),
        *("class_cost", "spending", "total_cost"),
    )
    delay_cost = craft.must_fill_cost if craft.capital_delay_cost is None else craft.capital_delay_cost
    return {
        "yearly_rise": given.fringe_index[index],
        "pay_index": pay_index,
        **{name: getattr(craft.wages, name) * pay_index for name in lines.WAGE_RATES},
        "fare_index": fare_index,
        "lost_revenue": craft.lost_revenue * fare_index,
        "widespread_lost_revenue": max(craft.widespread_lost_revenue or 0, craft.lost_revenue) * fare_index,
        "must_fill_cost": craft.must_fill_cost,
        "capital_delay_cost": delay_cost,
        **{name: getattr(own, name)[index] for name in same_name},
        "student_pay": own.student_pay[index] - own.class_cost[index],
        "pay": own.total_pay[index] - own.class_cost[index],
        "lost_fares": own.blank_cost[index],
        "penalties": own.must_fill_cost[index],
        "present_cost": total * given.discount[index],
        "traced": total,
        "forecast_cost": total,
        "difference": 0,
    }
