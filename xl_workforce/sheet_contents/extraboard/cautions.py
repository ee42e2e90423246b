"""What a reader must know before relying on an extraboard plan."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import compress

from xl_workforce.models.absence import AbsenceFit, example_history
from xl_workforce.sheet_contents.extraboard import inputs
from xl_workforce.sheet_contents.history.inputs import OVERTIME_METHOD, TIME_OF_DAY
from xl_workforce.sheet_contents.history.mapping import to_whole_history
from xl_workforce.sheet_contents.phrases import listed
from xl_workforce.workbook_io.reading import Inputs

STALE_FOR_A_DAY, STALE_FOR_A_RATING = 28, 112
"""Days from the history's end. A rating's picks are made months ahead."""


def for_headline(given: Inputs, fits: Sequence[AbsenceFit]) -> str:
    """What the plan leaves out or stands on weakly, in sentences that each have a space before them."""
    left_out = {
        "the board's own absence": [given[inputs.BOARD_ABSENCE] is None] * len(fits),
        "absence known in advance": [fit.known is None for fit in fits],
        "open work other than absence": [fit.past.other_open_hours is None for fit in fits],
    }
    missing = [what + _where(fits, flags) for what, flags in left_out.items() if any(flags)]
    text = ""
    if missing:
        *others, last = missing
        text = f" It does not allow for {', '.join(others)}{' or ' if others else ''}{last}."
    if any(flags := [fit.overtime is None for fit in fits]):
        text += f" It counts on no overtime{_where(fits, flags)}."
    if any(flags := [fit.is_short for fit in fits]):
        text += f" The history is under eight weeks long{_where(fits, flags)}, so this is rough."
    return text


def _where(fits: Sequence[AbsenceFit], flags: Sequence[bool]) -> str:
    """Names the garages flagged, unless that is all of them."""
    return "" if all(flags) else f" at {listed(fit.garage for fit in compress(fits, flags))}"


def made_up_profile(given: Inputs, fit: AbsenceFit) -> Iterator[str]:
    """Warn if the example's typed profile was left in place under a garage's own daily totals."""
    is_used = (fit.profile and fit.profile.typed) or (fit.overtime and fit.overtime.method == "typed")
    history, example = to_whole_history(given), example_history()
    has_own_days = history.days[0].date != example.days[0].date
    if is_used and has_own_days and history.time_of_day == example.time_of_day:
        yield (
            f"{TIME_OF_DAY.label}, on History, is still the example's, which is made up. The plan takes from "
            "it when absence falls, or how many will work overtime. Type your own, or add hourly detail."
        )


def stale_history(fit: AbsenceFit, date: datetime.date, most_days: int) -> str:
    """A warning if `date` is before the history or over `most_days` after it, or else nothing."""
    first, last = fit.past.dates[0], fit.past.dates[-1]
    if date < first:
        return f"The history starts on {first}, after {date}; check the date."
    if (date - last).days <= most_days:
        return ""
    return (
        f"The history is stale: it ends on {last}, {(date - last).days:,} days before {date}. "
        "Add the days since, as absence may have changed."
    )


def stale_headline(fit: AbsenceFit) -> str:
    return f" The history is stale, or the date is wrong: it ends on {fit.past.dates[-1]}."


def overtime_warnings(given: Inputs, fit: AbsenceFit) -> Iterator[str]:
    if given[OVERTIME_METHOD] == "empirical" and fit.overtime and fit.overtime.method == "empirical":
        yield (
            f"{OVERTIME_METHOD.label} is empirical, which counts on too little overtime and can double the "
            "lost service that is reported. Enter censored_poisson, on Absence Forecast."
        )
