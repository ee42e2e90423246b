"""From the input sheets to the model's `Agency`, and back."""

import re
from dataclasses import asdict
from typing import Any

from xl_workforce.errors import InputError, Problem
from xl_workforce.models import rightsizing as model
from xl_workforce.models.rightsizing.inputs import LIMITED
from xl_workforce.sheet_contents.rightsizing import inputs as declared
from xl_workforce.workbook_io.declarations import Cells, Input, InputTable, Item
from xl_workforce.workbook_io.reading import Inputs, Row
from xl_workforce.workbook_io.text_parsing import tidy


def to_agency(inputs: Inputs) -> model.Agency:
    bases = base_names(inputs)
    weeks = {row["month"]: row["weeks"] for row in inputs[declared.PAY_WEEKS]}
    return model.Agency(
        start_month=inputs[declared.START_MONTH],
        years=inputs[declared.YEARS],
        seed=inputs[declared.SEED],
        simulated_days=inputs[declared.SIMULATED_DAYS],
        later_classes=inputs[declared.LATER_CLASSES],
        earliest_change=inputs[declared.EARLIEST_CHANGE],
        absence_model=inputs[declared.ABSENCE_MODEL].replace(" ", "_"),
        fare_growth=inputs[declared.FARE_GROWTH],
        discount_rate=inputs[declared.DISCOUNT_RATE],
        limits=_limits(inputs),
        pay_weeks=tuple(weeks[month] for month in range(1, 13)),
        crafts=tuple(_craft(inputs, row, bases) for row in inputs[declared.CRAFTS]),
        calling_order={
            row["base"]: tuple(bases[name.casefold()] for name in bases_called(row))
            for row in inputs[declared.CREW_BASES]
        },
    )


def period(inputs: Inputs) -> model.Agency:
    """The forecast's months and years, which need no other input to be sound."""
    return model.Agency(start_month=inputs[declared.START_MONTH], years=inputs[declared.YEARS], crafts=())


def to_class_plan(inputs: Inputs) -> model.ClassPlan:
    return {
        craft: {
            row["month"]: row["students"]
            for row in rows_of(inputs, declared.ADDED_CLASSES, craft)
            if row["students"]
        }
        for craft in craft_names(inputs).values()
    }


def chosen_craft(inputs: Inputs, cell: Input) -> str | None:
    """The craft that a drop-down cell names, or None for all of them."""
    names, typed = craft_names(inputs), inputs[cell]
    if typed is None or typed.casefold() in {"all", "all crafts"} - set(names):
        return None
    if typed.casefold() not in names:
        raise InputError(
            Problem(f'found "{typed}"; enter {" or ".join(names.values())}, or leave it blank.', cell.id)
        )
    return names[typed.casefold()]


def craft_names(inputs: Inputs) -> dict[str, str]:
    """Each craft's name as Key Inputs spells it, by its name in lower case."""
    return {row["craft"].casefold(): row["craft"] for row in inputs[declared.CRAFTS]}


def base_names(inputs: Inputs) -> dict[str, str]:
    return {row["base"].casefold(): row["base"] for row in inputs[declared.CREW_BASES]}


def bases_called(row: Row) -> list[str]:
    """The bases in a row's calling order."""
    return [name for name in map(tidy, re.split("[,;]", row["calling_order"] or "")) if name]


def rows_of(inputs: Inputs, table: InputTable, craft: str) -> list[Row]:
    return [row for row in inputs[table] if row["craft"].casefold() == craft.casefold()]


def derived_lost_revenue(inputs: Inputs, craft: str) -> float | None:
    """What Fares exposed gives, if it has rows for the craft."""
    rows = rows_of(inputs, declared.FARE_EXPOSURE, craft)
    exposures = [
        model.FareExposure(
            fares_exposed=row["fares_exposed"],
            crew=row["crew"],
            chance_blanked=1.0 if row["chance_blanked"] is None else row["chance_blanked"],
        )
        for row in rows
    ]
    return model.lost_revenue_from(exposures) if rows else None


def class_plan_rows(plan: model.ClassPlan) -> list[dict[str, Any]]:
    return [
        {"craft": craft, "month": month, "students": students}
        for craft, classes in plan.items()
        for month, students in sorted(classes.items())
    ]


def from_agency(agency: model.Agency) -> Cells:
    """The inputs that give back `agency`."""
    tables: dict[Item, list[dict[str, Any]]] = {table: [] for table in (declared.CRAFTS, *declared.BY_CRAFT)}
    for craft in agency.crafts:
        supply, demand = craft.supply, craft.demand
        parts: dict[Item, list[dict[str, Any]]] = {
            declared.CRAFTS: [vars(craft)],
            declared.ROSTERS: [vars(supply)],
            declared.CLASS_RULES: [vars(craft.class_rules)],
            declared.ASSIGNMENTS: [vars(demand)],
            declared.WAGES: [vars(craft.wages)],
            declared.ATTRITION: list(map(asdict, supply.attrition)),
            declared.PLANNED_CLASSES: [
                {
                    "month": month,
                    "students": supply.planned_classes.get(month, 0),
                    "locked": month in supply.locked_classes or None,
                    "training_months": supply.class_lengths.get(month),
                }
                for month in sorted({*supply.planned_classes, *supply.locked_classes, *supply.class_lengths})
            ],
            declared.SEASONS: [{"month": n, **asdict(season)} for n, season in enumerate(demand.seasons, 1)],
            declared.SERVICE_CHANGES: list(map(asdict, demand.service_changes)),
            declared.ABSENCE: [{"month": n, **asdict(absence)} for n, absence in enumerate(craft.absence, 1)],
            declared.BASE_SHARES: list(map(asdict, craft.bases)),
            declared.RAISES: list(map(asdict, craft.raises)),
            declared.PAY_STEPS: list(map(asdict, craft.pay_steps)),
        }
        for table, rows in parts.items():
            tables[table] += [{"craft": craft.name, **row} for row in rows]
    bases = [*agency.calling_order, *(share.base for craft in agency.crafts for share in craft.bases)]
    return {
        **tables,
        declared.START_MONTH: agency.start_month,
        declared.YEARS: agency.years,
        declared.SEED: agency.seed,
        declared.SIMULATED_DAYS: agency.simulated_days,
        declared.LATER_CLASSES: agency.later_classes,
        declared.EARLIEST_CHANGE: agency.earliest_change,
        declared.ABSENCE_MODEL: agency.absence_model.replace("_", " "),
        declared.FARE_GROWTH: agency.fare_growth,
        declared.DISCOUNT_RATE: agency.discount_rate,
        declared.LIMITS: _limit_rows(agency),
        declared.PAY_WEEKS: [{"month": n, "weeks": weeks} for n, weeks in enumerate(agency.pay_weeks, 1)],
        declared.CREW_BASES: [
            {"base": base, "calling_order": ", ".join(agency.calling_order.get(base, ())) or None}
            for base in dict.fromkeys(bases)
        ],
    }


def _limits(inputs: Inputs) -> tuple[model.Limit, ...]:
    """A limit for each figure in Limits, but for those of a craft that is left out of the forecast."""
    names: dict[str, str | None] = {"": None, **craft_names(inputs)}
    return tuple(
        model.Limit(measure=measure, most=most, craft=names[craft], year=row["year"])
        for row in inputs[declared.LIMITS]
        if (craft := (row["craft"] or "").casefold()) in names
        for measure in LIMITED
        if (most := row[f"most_{measure}"]) is not None
    )


def _limit_rows(agency: model.Agency) -> list[dict[str, Any]]:
    rows: dict[tuple[str | None, int | None], dict[str, Any]] = {}
    for limit in agency.limits:
        row = rows.setdefault((limit.craft, limit.year), {"craft": limit.craft, "year": limit.year})
        column = f"most_{limit.measure}"
        row[column] = min(limit.most, row.get(column, limit.most))
    return list(rows.values())


def _craft(inputs: Inputs, row: Row, bases: dict[str, str]) -> model.Craft:
    def rows(table: InputTable) -> list[dict[str, Any]]:
        """The craft's rows, as the model's keyword arguments."""
        return [
            {
                name: bases[cell.casefold()] if name == "base" and cell else cell
                for name, cell in found.items()
                if name != "craft"
            }
            for found in rows_of(inputs, table, row["craft"])
        ]

    seasons = {season.pop("month"): model.Season(**season) for season in rows(declared.SEASONS)}
    absence = {rates.pop("month"): model.Absence(**rates) for rates in rows(declared.ABSENCE)}
    wages = rows(declared.WAGES)[0]
    for name in [name for name, pay in wages.items() if pay is None]:
        wages[name] = wages[re.sub("yard|capital", "crew_book", name)]
    prices = {name: cell for name, cell in row.items() if name != "craft"}
    if prices["lost_revenue"] is None:
        prices["lost_revenue"] = derived_lost_revenue(inputs, row["craft"]) or 0.0
    classes, shares = rows(declared.PLANNED_CLASSES), rows(declared.BASE_SHARES)
    has_shares = {None, *(share["base"] for share in shares)}
    for base in dict.fromkeys(change["base"] for change in rows(declared.SERVICE_CHANGES)):
        if shares and base not in has_shares:
            shares.append({"base": base, "roster": 0, "crew_book": 0, "yard": 0, "capital": 0})
    return model.Craft(
        name=row["craft"],
        **prices,
        supply=model.Supply(
            **rows(declared.ROSTERS)[0],
            attrition=tuple(model.Attrition(**leaving) for leaving in rows(declared.ATTRITION)),
            planned_classes={one["month"]: one["students"] for one in classes},
            locked_classes=frozenset(one["month"] for one in classes if one["locked"]),
            class_lengths={one["month"]: one["training_months"] for one in classes if one["training_months"]},
        ),
        class_rules=model.ClassRules(**rows(declared.CLASS_RULES)[0]),
        demand=model.Demand(
            **rows(declared.ASSIGNMENTS)[0],
            seasons=tuple(seasons.get(month, model.Season()) for month in range(1, 13)),
            service_changes=tuple(model.ServiceChange(**change) for change in rows(declared.SERVICE_CHANGES)),
        ),
        absence=tuple(absence.get(month) or absence[None] for month in range(1, 13)),
        wages=model.Wages(**wages),
        raises=tuple(model.Raise(**dated) for dated in rows(declared.RAISES)),
        pay_steps=tuple(model.PayStep(**step) for step in rows(declared.PAY_STEPS)),
        bases=tuple(model.BaseShare(**share) for share in shares) or model.Craft.bases,
    )
