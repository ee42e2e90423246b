"""The absence forecast's results."""

from xl_workforce.models.absence.history import LAST_HOUR
from xl_workforce.models.calendar_names import DAY_NAMES
from xl_workforce.workbook_io.declarations import Column, Result, ResultTable
from xl_workforce.workbook_io.kinds import Date, Number, Rate, Switch, Weekday, Whole

FINDING = Result("absence.finding", "Finding", default="Click Forecast Absence to see the days ahead.")
MODELS_FINDING = Result(
    "absence.models_finding", "Finding", default="Click Forecast Absence to fit and test the models."
)
NO_CORRELATION = "To see how the hours of a day move together, enter yes below and click Forecast Absence."
CORRELATION_FINDING = Result("absence.correlation_finding", "Finding", default=NO_CORRELATION)


class DayAndMonth(Date):
    """A date shown without its year, which is short enough to stand under a chart."""

    @property
    def number_format(self) -> str:
        return "d mmm"


FORECAST = ResultTable(
    "absence_forecast",
    "Forecast",
    (
        Column("date", "Date", DayAndMonth()),
        Column("day", "Day", Weekday(), width=90),
        Column("scheduled_hours", "Scheduled", Number(0, decimals=0), "hours"),
        Column("unexpected_hours", "Unexpected absence", Number(0), "hours"),
        Column("unexpected_low", "Unexpected low", Whole(0), "hours"),
        Column("unexpected_high", "Unexpected high", Whole(0), "hours"),
        Column("known_runs", "Known absence", Number(0), "runs"),
        Column("known_low", "Known low", Whole(0), "runs", width=76),
        Column("known_high", "Known high", Whole(0), "runs", width=80),
        Column("other_open_hours", "Other open work", Number(0), "hours", width=86),
    ),
    "The average to expect on each day, and the interval around it.",
)


def _daily_average(name: str, label: str, unit: str, column: str) -> Result:
    formula = f'IFERROR(AVERAGE(absence_forecast[{column}]),"")'
    return Result(f"absence.{name}", label, Number(), unit, default=None, formula=formula)


UNEXPECTED_A_DAY = _daily_average(
    "unexpected_hours_a_day", "Unexpected absence", "hours a day", "unexpected_hours"
)
KNOWN_A_DAY = _daily_average("known_runs_a_day", "Known in advance", "runs a day", "known_runs")
ERROR = Result(
    "absence.unexpected_mae", "Error on unseen days", Number(), "unexpected hours a day", default=None
)
AVERAGE_ERROR = Result(
    "absence.weekday_average_mae", "A four-week average's error", Number(), "on the same days", default=None
)
LOG_LIKELIHOODS = {
    kind: Result(f"absence.{kind}_log_likelihood", label, Number(decimals=2), "base model", default=None)
    for kind, label in (("unexpected", "Log-likelihood, unexpected"), ("known", "Log-likelihood, known"))
}

_HOUR = Column("hour", "Hour", Whole())
PROFILE = ResultTable(
    "absence.profile",
    "Time-of-day profile",
    (_HOUR, *(Column(name.lower(), name, Rate()) for name in DAY_NAMES)),
    "Each hour's share of the day's unexpected absence. Hour 25 is 01:00 the next morning.",
)
OVERTIME = ResultTable(
    "absence.overtime_available",
    "Overtime available",
    (
        _HOUR,
        *(Column(name.lower(), name, Number(0)) for name in ("Weekday", "Saturday", "Sunday")),
        Column("empirical", "Empirical", Number(0)),
        Column("censored_poisson", "Censored Poisson", Number(0)),
        Column("binomial", "Binomial", Number(0)),
    ),
    "Operators willing, by the chosen model; then a weekday by each model.",
)

_KIND, _MODEL = Column("kind", "Absence"), Column("model", "Model", width=116)
_TERM, _P_VALUE = Column("term", "Term", width=170), Column("p_value", "p", Number(decimals=3))
_WORDS = Column("words", "In words", width=250)
TESTS = ResultTable(
    "absence.forecast_tests",
    "This forecast, made on earlier days",
    (
        Column("kind", "Open work"),
        Column("mae", "Its error", Number(decimals=2), "a day"),
        Column("four_week_mae", "Four-week average", Number(decimals=2), "a day"),
        Column("bias", "Too high by", Number(decimals=2, signed=True), "a day"),
        Column("coverage", "Inside interval", Rate(decimals=0)),
        Column("origins", "Forecasts made", Whole()),
        Column("first_day", "From", Date()),
        Column("last_day", "To", Date()),
    ),
    "Each was made from the history up to then. Known absence is in runs, and the others are in hours.",
)
_SCORE = (
    _KIND,
    _MODEL,
    Column("fitted_on", "Fitted on"),
    Column("tried_on", "Tried on"),
    Column("days", "Days", Whole()),
    Column("mae", "MAE", Number(decimals=2)),
    Column("mape", "MAPE", Rate(maximum=None)),
    Column("theil", "Theil", Number(decimals=3)),
    Column("coverage", "Inside interval", Rate(decimals=0)),
)
ACCURACY = ResultTable(
    "absence.accuracy",
    "The thesis' models on days that they have not seen",
    _SCORE,
    "MAE is the average miss, in hours for unexpected absence and in runs for known. MAPE is MAE over the "
    "average day. Theil's coefficient runs from 0, a perfect forecast, to 1.",
)
TRANSFER = ResultTable(
    "absence.transfer",
    "One rating's model on another",
    _SCORE,
    "Each is tried on the latest rating, with no trend carried over. A history of one rating is cut in half.",
)
FITS = ResultTable(
    "absence.fits",
    "Fit to the whole history",
    (
        _KIND,
        _MODEL,
        Column("distribution", "Distribution"),
        Column("added_terms", "Terms added"),
        Column("days", "Days", Whole()),
        Column("log_likelihood", "Log-likelihood", Number(decimals=2)),
        Column("dispersion", "Dispersion", Number(decimals=3)),
        Column("pearson_scale", "Pearson scale", Number(decimals=2)),
    ),
    "Variance is mean + dispersion × mean². The Pearson scale is near 1 where days vary as the model says.",
)
COEFFICIENTS = ResultTable(
    "absence.coefficients",
    "Coefficients",
    (
        _WORDS,
        _KIND,
        _TERM,
        _MODEL,
        Column("estimate", "Estimate", Number(decimals=4)),
        Column("standard_error", "Standard error", Number(decimals=4)),
        _P_VALUE,
    ),
    "Weekdays are compared with the constant's day. An effect with p above 0.05 may be chance.",
)
SELECTION = ResultTable(
    "absence.selection",
    "Terms tried for the full models",
    (
        _WORDS,
        _KIND,
        _TERM,
        Column("kept", "Kept", Switch()),
        Column("statistic", "Likelihood ratio", Number(decimals=2)),
        _P_VALUE,
    ),
    "A point is 1% of scheduled service. At 5%, one useless term in twenty passes by chance.",
)

R_HAT = Result("absence.r_hat", "Worst R-hat", Number(decimals=2), "1.10 or less is sound", default=None)
EFFECTIVE_DRAWS = Result(
    "absence.effective_draws", "Effective draws", Whole(), "50 or more is sound", default=None
)
HOURLY_ERROR = Result(
    "absence.multivariate_mae",
    "Hourly error",
    Number(decimals=2),
    "operators, on the days fitted",
    default=None,
)
PROFILE_ERROR = Result(
    "absence.profile_mae",
    "The profile's error",
    Number(decimals=2),
    "operators, on the days fitted",
    default=None,
)
CORRELATION = ResultTable(
    "absence.correlation",
    "Correlation",
    (
        Column("hour", "Hour", Whole(), width=64),
        Column("with_hour", "With hour", Number(decimals=2), heat=True, spread=LAST_HOUR + 1, width=58),
    ),
)
_EFFECTS = {
    **{name.lower(): name[:3] for name in DAY_NAMES[1:]},
    "holiday": "Holiday",
    "holiday_extension": "Beside holiday",
    "week": "Week",
}
HOURLY_EFFECTS = ResultTable(
    "absence.hourly_effects",
    "Effects by hour",
    (
        Column("hour", "Hour", Whole(), width=48),
        *(
            Column(name, label, Number(decimals=2), heat=True, width=44 if len(label) < 5 else 60)
            for name, label in _EFFECTS.items()
        ),
    ),
)
