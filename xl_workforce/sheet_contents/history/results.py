"""What the history shows. The measures are live formulas that follow the model's `describe_history`."""

from xl_workforce.models.absence.history import RUN_HOURS
from xl_workforce.models.calendar_names import DAY_NAMES
from xl_workforce.sheet_contents.history.inputs import SOURCE
from xl_workforce.workbook_io.declarations import Column, Result, ResultTable
from xl_workforce.workbook_io.kinds import Date, Number, Rate, Whole

_SERVED = "(history[scheduled_hours]>0)"
_COVER_LIST = ("cover_service_hours", "cover_other_hours", "cover_idle_hours")


def _has(column: str) -> str:
    if column == "known_hours":
        return "SIGN(ISNUMBER(history[known_hours])+ISNUMBER(history[known_runs]))"
    return f"ISNUMBER(history[{column}])"


def _sum(days: str, *columns: str) -> str:
    """A formula that sums `columns` over the days picked by an array of 1s and 0s.

    A day without known hours counts its known runs.
    """
    parts = [f"SUMPRODUCT(1*{days},history[{column}])" for column in columns]
    if "known_hours" in columns:
        parts.append(
            f"{RUN_HOURS:g}*SUMPRODUCT({days}*(1-ISNUMBER(history[known_hours])),history[known_runs])"
        )
    return "+".join(parts)


def _share(days: str, part: tuple[str, ...], whole: tuple[str, ...], *needs: str) -> str:
    days = "*".join((days, *map(_has, needs)))
    return f'IFERROR(({_sum(days, *part)})/({_sum(days, *whole)}),"")'


def _rate_formulas(days: str) -> dict[str, str]:
    absence, scheduled = ("unexpected_hours", "known_hours"), ("scheduled_hours",)
    recorded = ("cover_service_hours", "cover_idle_hours")
    names = ("unexpected", "known", "overtime", "advance_cover", "cover_service", "lost")
    return {
        **{f"{name}_rate": _share(days, (f"{name}_hours",), scheduled, f"{name}_hours") for name in names},
        "absence_rate": _share(days, absence, scheduled),
        "absence_share_of_open_work": _share(
            days, absence, (*absence, "other_open_hours"), "other_open_hours"
        ),
        "service_utilization": _share(days, _COVER_LIST[:1], _COVER_LIST, *recorded),
        "overall_utilization": _share(days, _COVER_LIST[:2], _COVER_LIST, *recorded),
    }


def _hours(name: str, label: str, help: str = "") -> Result:
    formula = f'IF(SUMPRODUCT({_SERVED}*{_has(name)})=0,"",{_sum(_SERVED, name)})'
    return Result(
        f"history.{name}", label, Number(0, decimals=0), "hours", help, default=None, formula=formula
    )


def _rate(name: str, label: str, unit: str = "of scheduled hours", help: str = "") -> Result:
    formula = _rate_formulas(_SERVED)[name]
    return Result(f"history.{name}", label, Rate(maximum=None), unit, help, default=None, formula=formula)


FINDING = Result("history.finding", "Finding", default="Click Summarize History to see when absence falls.")
SOURCE_ON_FORECAST, SOURCE_ON_DAYS, SOURCE_ON_HOURS = SOURCE_REPEATS = tuple(
    Result(f"history.source_on_{sheet}", SOURCE.label, formula=f'{SOURCE.id}&""', default=None)
    for sheet in ("forecast", "days", "hours")
)
RECORDS = Result("work.records", "Records read", Whole(), help="In the last import.", default=None)

KEY_RATES = (
    _rate("absence_rate", "Absence"),
    _rate("unexpected_rate", "Unexpected"),
    _rate("known_rate", "Known in advance"),
    _rate("overtime_rate", "Overtime"),
    _rate("lost_rate", "Lost service"),
)
MEASURES = (
    _hours("scheduled_hours", "Scheduled service"),
    _hours("known_hours", "Known-in-advance absence", "Whole runs, each given to one extraboard operator."),
    _hours("unexpected_hours", "Unexpected absence", "Left to the cover list or overtime, or lost."),
    _rate(
        "absence_share_of_open_work",
        "Absence in open work",
        "",
        "The rest is trippers, training and the like.",
    ),
    _hours("overtime_hours", "Service on overtime"),
    _hours("advance_cover_hours", "Service covered in advance"),
    _rate("advance_cover_rate", "Covered in advance"),
    _hours("cover_service_hours", "Service by the cover list"),
    _rate("cover_service_rate", "Covered by the cover list"),
    _hours("cover_other_hours", "Cover list's other duties"),
    _rate("service_utilization", "Cover list in service", "of its hours"),
    _rate("overall_utilization", "Cover list in use", "of its hours", "Service and other duties."),
    _hours("lost_hours", "Service lost"),
)
TOTALS = (*KEY_RATES, *MEASURES)


_RATE_LABELS = {
    "unexpected_rate": "Unexpected",
    "known_rate": "Known in advance",
    "overtime_rate": "Overtime",
    "lost_rate": "Lost service",
    "service_utilization": "Cover list in service",
}


def _rate_columns(days: str) -> tuple[Column, ...]:
    formulas = _rate_formulas(f"{_SERVED}*{days}")
    return (
        Column("days", "Days", Whole(), formula=f"SUMPRODUCT({_SERVED}*{days})"),
        *(
            Column(name, label, Rate(maximum=None), formula=formulas[name])
            for name, label in _RATE_LABELS.items()
        ),
    )


_HOLIDAY = 'ISNUMBER(MATCH(history[holiday]&"",{"yes","y","true","on","1"},0))'
_NAMES = ",".join(f'"{name}"' for name in (*DAY_NAMES, "Holiday"))
# A holiday is day 8.
_KIND_OF_DAY = f"({_HOLIDAY}*8+(1-{_HOLIDAY})*WEEKDAY(history[date],2)=MATCH([@day],{{{_NAMES}}},0))"

BY_WEEKDAY = ResultTable(
    "history.by_weekday",
    "By day of week",
    (
        Column("day", "Day"),
        *_rate_columns(_KIND_OF_DAY),
        Column("extraboard_operators", "Extraboard operators", Number()),
    ),
    "Shares of scheduled hours, on the days that record them. Holidays stand apart from their weekdays.",
)
BY_RATING = ResultTable(
    "history.by_rating",
    "By rating",
    (
        Column("rating", "Rating"),
        *_rate_columns("(INT(history[date])>=[@first_day])*(INT(history[date])<=[@last_day])"),
        Column("first_day", "First day", Date()),
        Column("last_day", "Last day", Date()),
    ),
)
BY_GARAGE = ResultTable(
    "history.by_garage",
    "By garage",
    (
        Column("garage", "Garage"),
        Column("days", "Days", Whole()),
        *(Column(name, label, Rate(maximum=None)) for name, label in _RATE_LABELS.items()),
        Column("first_day", "First day", Date()),
        Column("last_day", "Last day", Date()),
    ),
    "Everything else on this sheet takes all the garages together.",
)
BY_HOUR = ResultTable(
    "history.by_hour",
    "By time of day",
    (
        Column("hour", "Hour", Whole()),
        Column("weekday_unexpected", "Weekday absence", Number(0)),
        Column("saturday_unexpected", "Saturday absence", Number(0)),
        Column("sunday_unexpected", "Sunday absence", Number(0)),
        Column("weekday_cover", "Cover list", Number(0)),
        Column("weekday_overtime", "Overtime", Number(0)),
        Column("weekday_lost", "Lost service", Number(0)),
    ),
    "Operators in an average hour. Absence is unexpected; the last three columns are for weekdays.",
)
