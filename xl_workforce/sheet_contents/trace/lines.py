"""The lines of the Trace sheet. Each is a named cell, so that a formula reads as its help does."""

from xl_workforce.models.calendar_names import MONTH_NAMES
from xl_workforce.models.rightsizing.inputs import DAYS_A_WEEK
from xl_workforce.sheet_contents.rightsizing import inputs
from xl_workforce.sheet_contents.trace.lookups import (
    THE_CRAFT,
    cell,
    if_traced,
    months_from_start,
    of_calendar_month,
    of_craft,
    so_far,
    total,
)
from xl_workforce.workbook_io.declarations import Input, Result
from xl_workforce.workbook_io.kinds import Kind, Money, Month, Number, Rate, Text, Whole, Year

CRAFT = Input(
    "trace.craft", "Craft to trace", Text("crafts[craft]"), help="Blank for the first.", default=None
)
MONTH = Input(
    "trace.month", "Month to trace", Month(), help="Such as Jul 2013. Blank for the first.", default=None
)

_COUNT, _INDEX, _AMOUNT = Number(decimals=3), Number(decimals=4), Money(decimals=2)
_MONTH_NAMES = "".join(name[:3] for name in MONTH_NAMES)
# A format 1 forecast lacks this column and others that the trace needs, until it is run again.
_NOTHING_TO_TRACE = "COUNT(forecast[widespread])=0"
_CHOSEN_MONTH = 'IF(trace_month="",start_month,trace_month)'


def _line(name: str, label: str, kind: Kind, unit: str, help: str, formula: str) -> Result:
    return Result(f"trace.{name}", label, kind, unit, help, formula=if_traced(formula), default=None)


def _money(name: str, label: str, help: str, formula: str) -> Result:
    return _line(name, label, _AMOUNT, "$", help, formula)


_CALENDAR = (
    Result(
        "trace.craft_shown",
        "Craft",
        formula=f'IF({_NOTHING_TO_TRACE},"",TRIM(IF(trace_craft="",INDEX(crafts[craft],1),trace_craft)))',
        default=None,
    ),
    Result(
        "trace.month_shown",
        "Month",
        Month(),
        formula=f'IF({_NOTHING_TO_TRACE},"",IFERROR(EOMONTH({_CHOSEN_MONTH},-1)+1,""))',
        default=None,
    ),
    Result(
        "trace.row",
        "Row of Detailed Forecast",
        Whole(),
        help="Counted from under its header.",
        formula=f'IF(trace_month_shown="",0,SUMPRODUCT((forecast[craft]={THE_CRAFT})'
        "*(forecast[month]=trace_month_shown)*(ROW(forecast[month])-ROW(forecast[#month]))))",
        default=0,
    ),
    _line(
        "month_name",
        "Calendar month",
        Text(),
        "",
        "Picks the row of Pay weeks, Monthly pattern and Absence.",
        f'MID("{_MONTH_NAMES}",3*MONTH(trace_month_shown)-2,3)',
    ),
    _line(
        "months_gone",
        "Months since the first",
        Whole(),
        "",
        "The first month is on Key Inputs.",
        months_from_start("trace_month_shown"),
    ),
    _line("years_gone", "Whole years since the first", Whole(), "", "", "INT(trace_months_gone/12)"),
    _line(
        "year",
        "Year",
        Year(),
        "",
        "Named for the calendar year in which it ends.",
        "YEAR(EDATE(start_month,11))+trace_years_gone",
    ),
    _line(
        "weeks",
        "Pay weeks",
        Number(decimals=2),
        "",
        "From Wages.",
        cell(inputs.PAY_WEEKS, "weeks", of_calendar_month(inputs.PAY_WEEKS)),
    ),
    _line("days", "Working days", Number(decimals=2), "", "Five a week.", f"{DAYS_A_WEEK}*trace_weeks"),
)


def _of_classes(figure: str) -> str:
    return f"SUMPRODUCT((trace_classes[craft]={THE_CRAFT})*{figure})"


def _leavers(rows: str) -> str:
    return f"SUMPRODUCT({of_craft(inputs.ATTRITION)}*{rows}*(attrition[retirements]+attrition[other]))"


_EARLIER_YEARS = "(attrition[year]+0>=trace_year-trace_years_gone)*(attrition[year]+0<trace_year)"
_MONTHS_SO_FAR = f'MID(REPT("{_MONTH_NAMES}",2),3*MONTH(start_month)-2,3*MOD(trace_months_gone,12)+3)'
_SHARE_GONE = (
    '((attrition[month]="")*(MOD(trace_months_gone,12)+0.5)/12'
    f'+(attrition[month]<>"")*ISNUMBER(SEARCH(LEFT(TRIM(attrition[month]),3),{_MONTHS_SO_FAR})))'
)
_PEOPLE = (
    _line(
        "starting_roster",
        "Starting roster",
        _COUNT,
        "people",
        "From Key Inputs.",
        cell(inputs.ROSTERS, "starting_roster"),
    ),
    _line(
        "joined",
        "Graduates since",
        _COUNT,
        "people",
        "From the classes at the foot of this sheet.",
        _of_classes("trace_classes[joined]"),
    ),
    _line(
        "earlier_leavers",
        "Leavers in earlier years",
        _COUNT,
        "people",
        "Attrition, on Supply.",
        _leavers(_EARLIER_YEARS),
    ),
    _line(
        "leavers",
        "Leavers so far this year",
        _COUNT,
        "people",
        "To the middle of the month, or all at the start of the month that Supply gives.",
        _leavers(f"(attrition[year]+0=trace_year)*{_SHARE_GONE}"),
    ),
    _line(
        "qualified",
        "Qualified roster",
        _COUNT,
        "people",
        "Starting roster + graduates − leavers.",
        "MAX(trace_starting_roster+trace_joined-trace_earlier_leavers-trace_leavers,0)",
    ),
    _line(
        "students", "Students", _COUNT, "people", "From the classes.", _of_classes("trace_classes[students]")
    ),
    _line(
        "pay_forgone",
        "Below full pay",
        _COUNT,
        "people",
        "From the classes' pay steps: two graduates on 75% make a half.",
        _of_classes("trace_classes[graduates]*(1-trace_classes[pay_share])"),
    ),
    _line(
        "daily_roster",
        "Daily roster",
        _COUNT,
        "people",
        "Qualified roster, less the share on a rest day on Key Inputs.",
        f"trace_qualified*(1-{cell(inputs.ROSTERS, 'rest_day_share')})",
    ),
)


def _absent(kind: str) -> str:
    table = inputs.ABSENCE
    any_month = total(table, kind, f'{of_craft(table)}*(absence[month]="")')
    return (
        f"trace_daily_roster*{cell(table, kind, f'{of_craft(table)}*{of_calendar_month(table)}', any_month)}"
    )


def _work(name: str, kind: str, label: str) -> Result:
    changes, seasons = inputs.SERVICE_CHANGES, inputs.SEASONS
    added = total(changes, kind, f"{of_craft(changes)}*{so_far(changes)}")
    season = cell(seasons, kind, f"{of_craft(seasons)}*{of_calendar_month(seasons)}")
    help = "From Demand: (assignments + service plan changes so far) × monthly pattern."
    return _line(name, label, _COUNT, "a day", help, f"({cell(inputs.ASSIGNMENTS, kind)}+{added})*{season}")


_DAY = (
    *(
        _line(
            f"{kind}_absence",
            f"{kind.capitalize()} absence",
            _COUNT,
            "a day",
            "Daily roster × its rate on Absence.",
            _absent(kind),
        )
        for kind in ("planned", "unplanned")
    ),
    _work("crew_book", "crew_book", "Crew book"),
    _work("yard", "yard", "Yard"),
    _work("planned_capital", "capital", "Capital, as planned"),
    _line(
        "surplus",
        "Surplus or shortfall",
        _COUNT,
        "a day",
        "Daily roster − absence − work. The simulation varies this by day and base.",
        "trace_daily_roster-trace_planned_absence-trace_unplanned_absence-trace_crew_book-trace_yard"
        "-trace_planned_capital",
    ),
)

SIMULATED = {
    "capital": "Capital work",
    "overtime": "On overtime",
    "guarantee": "On guarantee",
    "blank": "Blanked",
    "widespread": "Of those, widespread",
    "must_fill": "Must-fill left open",
    "annulled": "Of those, annulled",
}
"""By their columns on Detailed Forecast."""
_SIMULATED = tuple(
    _line(
        name,
        f"{label} (simulated)",
        _INDEX,
        "a day",
        "A pasted value on Detailed Forecast: the average over the simulated days.",
        f"INDEX(forecast[{name}],trace_row)",
    )
    for name, label in SIMULATED.items()
)


def _wage(column: str) -> Result:
    """The line for one rate of pay.

    A blank yard or capital rate is the crew book's, which comes before it.
    """
    declared, crew_book = inputs.WAGES.column(column), column.replace("yard", "crew_book")
    formula = f"{cell(inputs.WAGES, column)}*trace_pay_index"
    if declared.default is None:
        rate = cell(inputs.WAGES, crew_book.replace("capital", "crew_book"))
        formula = f"{cell(inputs.WAGES, column, if_blank=rate)}*trace_pay_index"
    return _line(
        column, f"{declared.label} rate", _AMOUNT, declared.unit, "From Wages, × pay index.", formula
    )


WAGE_RATES = (
    *(f"weekly_{kind}_pay" for kind in ("crew_book", "yard", "capital", "guarantee", "student")),
    *(f"daily_{kind}_overtime_pay" for kind in ("crew_book", "yard", "capital")),
)
_RAISES = f"EXP(SUMPRODUCT({of_craft(inputs.RAISES)}*{so_far(inputs.RAISES)}*LN(1+raises[rise])))"
_CHANCES = (
    f'{of_craft(inputs.FARE_EXPOSURE)}*(fare_exposure[chance_blanked]+(fare_exposure[chance_blanked]=""))'
)
_FROM_FARES_EXPOSED = (
    f'IFERROR(SUMPRODUCT({_CHANCES}*fare_exposure[fares_exposed]/(fare_exposure[crew]+(fare_exposure[crew]="")))'
    f"/SUMPRODUCT({_CHANCES}),0)"
)
_RATES = (
    _line(
        "yearly_rise",
        "Yearly rise so far",
        _INDEX,
        "",
        "From Wages, compounded over the whole years.",
        f"(1+{cell(inputs.WAGES, 'wage_growth')})^trace_years_gone",
    ),
    _line(
        "pay_index",
        "Pay index",
        _INDEX,
        "",
        "Yearly rise so far × each dated raise so far.",
        f"trace_yearly_rise*{_RAISES}",
    ),
    *map(_wage, WAGE_RATES),
    _line(
        "fare_index",
        "Fare index",
        _INDEX,
        "",
        "Fare growth, compounded over the whole years.",
        "(1+fare_growth)^trace_years_gone",
    ),
    _line(
        "lost_revenue",
        "Lost revenue",
        _AMOUNT,
        "$ a blank",
        "From Key Inputs, or else from Fares exposed on Demand, × fare index.",
        f"{cell(inputs.CRAFTS, 'lost_revenue', if_blank=_FROM_FARES_EXPOSED)}*trace_fare_index",
    ),
    _line(
        "widespread_lost_revenue",
        "Loss when widespread",
        _AMOUNT,
        "$ a blank",
        "From Key Inputs, × fare index. Never below lost revenue.",
        f"MAX({cell(inputs.CRAFTS, 'widespread_lost_revenue')}*trace_fare_index,trace_lost_revenue)",
    ),
    _line(
        "must_fill_cost",
        "Must-fill cost",
        _AMOUNT,
        "$ an assignment",
        "From Key Inputs.",
        cell(inputs.CRAFTS, "must_fill_cost"),
    ),
    _line(
        "capital_delay_cost",
        "Delayed capital job",
        _AMOUNT,
        "$ an assignment",
        "From Key Inputs, or else the must-fill cost.",
        cell(inputs.CRAFTS, "capital_delay_cost", if_blank="trace_must_fill_cost"),
    ),
)

_PAY = "+".join(
    f"trace_{name}_pay"
    for name in (
        "all_other",
        "yard",
        "capital",
        "operating_overtime",
        "capital_overtime",
        "guarantee",
        "student",
    )
)
_SPENDING = (
    _line(
        "overtime_share",
        "Share of work on overtime",
        Rate(decimals=3),
        "",
        "On overtime ÷ (crew book + yard + capital work).",
        "IFERROR(trace_overtime/(trace_crew_book+trace_yard+trace_capital),0)",
    ),
    _line(
        "on_regular_pay",
        "On crew book pay",
        _COUNT,
        "people",
        "Qualified roster − yard − capital work − on guarantee − below full pay.",
        "MAX(trace_qualified-trace_yard-trace_capital-trace_guarantee,0)-trace_pay_forgone",
    ),
    _money(
        "all_other_pay",
        "Regular pay, but for the yard",
        "Weeks × people on crew book pay × its rate, + the month's part of Other pay. All other pay, on "
        "Detailed Forecast.",
        "trace_weeks*(trace_on_regular_pay*trace_weekly_crew_book_pay"
        f"+{cell(inputs.WAGES, 'other_yearly_pay')}*trace_pay_index/SUMPRODUCT(pay_weeks[weeks]+0))",
    ),
    *(
        _money(
            f"{kind}_pay",
            f"{kind.capitalize()} pay",
            f"Weeks × {people} × its rate.",
            f"trace_weeks*trace_{count}*trace_weekly_{kind}_pay",
        )
        for kind, count, people in (
            ("yard", "yard", "yard"),
            ("capital", "capital", "capital work"),
            ("guarantee", "guarantee", "on guarantee"),
            ("student", "students", "students"),
        )
    ),
    _money(
        "operating_overtime_pay",
        "Operating overtime",
        "Days × share on overtime × (crew book × its overtime rate + yard × its overtime rate).",
        "trace_days*trace_overtime_share*(trace_crew_book*trace_daily_crew_book_overtime_pay"
        "+trace_yard*trace_daily_yard_overtime_pay)",
    ),
    _money(
        "capital_overtime_pay",
        "Capital overtime",
        "Days × share on overtime × capital work × its overtime rate.",
        "trace_days*trace_overtime_share*trace_capital*trace_daily_capital_overtime_pay",
    ),
    _money("pay", "Pay", "The seven lines above.", _PAY),
    _money(
        "variable_fringe",
        "Variable fringe",
        "Pay × its rate on Wages.",
        f"trace_pay*{cell(inputs.WAGES, 'variable_fringe')}",
    ),
    _money(
        "fixed_fringe",
        "Fixed fringe",
        "Weeks × (qualified roster + students) × its rate on Wages × yearly rise so far.",
        f"trace_weeks*(trace_qualified+trace_students)*{cell(inputs.WAGES, 'weekly_fixed_fringe')}"
        "*trace_yearly_rise",
    ),
    _money(
        "class_cost",
        "Class cost",
        "From Supply, if a class starts in the month. Detailed Forecast counts it in Student pay.",
        f"{_of_classes('(trace_classes[month]=trace_month_shown)*(trace_classes[size]>0)')}"
        f"*{cell(inputs.CLASS_RULES, 'class_cost')}",
    ),
)
_TOTALS = (
    _money(
        "spending",
        "Spending",
        "Pay + fringe + class cost: money that leaves the agency.",
        "trace_pay+trace_variable_fringe+trace_fixed_fringe+trace_class_cost",
    ),
    _money(
        "lost_fares",
        "Lost fares",
        "Days × blanked × lost revenue, with widespread blanks at their own loss.",
        "trace_days*((trace_blank-trace_widespread)*trace_lost_revenue"
        "+trace_widespread*trace_widespread_lost_revenue)",
    ),
    _money(
        "penalties",
        "Penalties, not cash",
        "Days × (annulled × must-fill cost + other must-fill work left open × a delayed capital job).",
        "trace_days*(trace_annulled*trace_must_fill_cost"
        "+(trace_must_fill-trace_annulled)*trace_capital_delay_cost)",
    ),
    _money(
        "total_cost",
        "Total cost",
        "Spending + lost fares + penalties.",
        "trace_spending+trace_lost_fares+trace_penalties",
    ),
    _money(
        "present_cost",
        "Present value of total cost",
        "Discounted to the first month, at the discount rate.",
        "trace_total_cost/(1+discount_rate)^(trace_months_gone/12)",
    ),
)

SECTIONS = {
    "1. The month": _CALENDAR,
    "2. People": _PEOPLE,
    "3. An average day": _DAY,
    "4. Simulated: the only figures here that no formula can give": _SIMULATED,
    "5. Rates": _RATES,
    "6. Pay and fringe": _SPENDING,
    "7. Total cost": _TOTALS,
}
CHECK = (
    _line("traced", "Total cost, traced here", Money(), "for the month", "", "trace_total_cost"),
    _line(
        "forecast_cost",
        "On Detailed Forecast",
        Money(),
        "for the month",
        "",
        "INDEX(forecast[total_cost],trace_row)",
    ),
    _line(
        "difference", "Difference", _AMOUNT, "should be 0", "", "ROUND(trace_traced-trace_forecast_cost,2)"
    ),
)

AGREES = "The total traced from the inputs agrees with Detailed Forecast."
NOT_TRACED = "Run the forecast, and choose one of its crafts and months."
_DIFFERS = (
    "The total traced from the inputs DIFFERS from Detailed Forecast. Click Recalculate. If it still "
    "differs, look for an input that is typed as text."
)
FINDING = Result(
    "trace.check",
    "Check",
    formula=f'IF(trace_row=0,"{NOT_TRACED}",IF(IFERROR(ABS(trace_difference)<0.5,FALSE),"{AGREES}","{_DIFFERS}"))',
    default=NOT_TRACED,
)
