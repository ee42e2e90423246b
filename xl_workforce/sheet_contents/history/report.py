"""A described history as cells."""

from xl_workforce.models.absence import Description, History, describe_history
from xl_workforce.sheet_contents.history import results
from xl_workforce.sheet_contents.history.inputs import SOURCE
from xl_workforce.sheet_contents.history.mapping import to_whole_history
from xl_workforce.sheet_contents.phrases import count
from xl_workforce.workbook_io.declarations import Cells
from xl_workforce.workbook_io.reading import Inputs


def totals(description: Description) -> Cells:
    """The values of the formulas that follow the history, for whichever action changes it."""
    return {result: getattr(description.overall, result.name) for result in results.TOTALS}


def history_totals(inputs: Inputs) -> Cells:
    """`totals`, for an action that only reads the history, since `--table` may have replaced it."""
    return totals(describe_history(History(to_whole_history(inputs).days)))


def of_garage(garage: str, text: str) -> str:
    """A finding or warning, headed by its garage if that has a name."""
    return f"{garage}: {text}" if garage else text


def source(text: str) -> Cells:
    """Where the history comes from, and the formulas that repeat it on other sheets."""
    return dict.fromkeys((SOURCE, *results.SOURCE_REPEATS), text)


def summary(description: Description) -> Cells:
    return {
        **totals(description),
        results.FINDING: finding(description),
        results.BY_WEEKDAY: [vars(row) | {"day": row.name} for row in description.by_weekday],
        results.BY_RATING: [vars(row) | {"rating": row.name or "Unnamed"} for row in description.by_rating],
        results.BY_GARAGE: [vars(row) | {"garage": row.name or "Unnamed"} for row in description.by_garage],
        results.BY_HOUR: list(map(vars, description.by_hour)),
    }


def finding(description: Description) -> str:
    overall = description.overall
    what = "Absence" if overall.known_hours is not None else "Unexpected absence"
    garages = len(description.by_garage)
    scope = f"at {count(garages, 'garage')}" if garages > 1 else f"over {count(overall.days, 'day')}"
    text = f"{what} took {overall.absence_rate:.1%} of scheduled hours {scope}"
    if overall.lost_rate is not None:
        text += f", and {overall.lost_rate:.1%} of service was lost"
    weekdays = [row for row in description.by_weekday if row.days]
    best, *_, worst = sorted(weekdays * 2, key=lambda row: row.absence_rate or 0)
    if f"{best.absence_rate:.1%}" == f"{worst.absence_rate:.1%}":
        return f"{text}."
    names = [f"{row.name}s" if row.name != "Holiday" else "holidays" for row in (worst, best)]
    return (
        f"{text}. Absence was highest on {names[0]} ({worst.absence_rate:.1%}) "
        f"and lowest on {names[1]} ({best.absence_rate:.1%})."
    )
