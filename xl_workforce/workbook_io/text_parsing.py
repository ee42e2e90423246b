"""Numbers, dates and times as people type them.

Each function raises ValueError for text it cannot read, and `Ambiguous` where it would have to guess.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from xl_workforce.models.calendar_names import DAY_NAMES, MONTH_NAMES

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as East Asian keyboards type A to z
_CURRENCY_CODE = re.compile(
    r"(?<![^\W\d])(USD|CAD|AUD|NZD|[Ee]uros?|EUR|GBP|CHF|SEK|NOK|DKK|PLN|CZK|JPY|kr\.?|Fr\.|zł|Kč|Ft\b|lei\b)"
    r"|\b(US|CA|C|A|NZ|R)(?=\$)"
)
_THREE_DIGITS_AFTER_MARK = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"-?(?:[0-9]+|[0-9]*\.(?:[0-9]{1,2}|[0-9]{4,}))")  # one reading in any convention
_DAY_MONTH_YEAR = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})")
_TIME_AFTER_DATE = re.compile(r"[ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm]|Z|[+-]\d\d:?\d\d)?$")
_CLOCK = re.compile(r"(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:([ap])\.? ?(?:m\.?)?)?")


class Ambiguous(ValueError):
    """Text with two readings. The message says how to settle it."""


@dataclass(frozen=True)
class Convention:
    """How one table writes its numbers and dates. None where nothing in it settles the question."""

    decimal_mark: str | None = "."
    day_first: bool | None = None
    ambiguous_number: str = ""
    """A number that the table's decimal commas make a thousand times smaller or larger than it looks."""


def detect_convention(
    numbers: Iterable[object],
    dates: Iterable[object],
    usual: str | None,
    months: Iterable[object] = (),
    amounts: Iterable[object] = (),
) -> Convention:
    """Let the cells that have one reading settle those that have two, or else the `usual` decimal mark.

    `amounts` are those of the `numbers` that are money, where `2.240` is too odd to take on trust.
    """
    texts = {tidy(cell) for cell in set(numbers) if isinstance(cell, str)}
    marks = {_fixed_mark(text) or _evident_mark(_digits(text)) or _mark_of_an_amount(text) for text in texts}
    marks.discard(None)
    in_doubt = sorted(
        text
        for text in texts
        if _THREE_DIGITS_AFTER_MARK.fullmatch(_digits(text)) and not _mark_of_an_amount(text)
    )
    if marks:
        mark = marks.pop() if len(marks) == 1 else None
    else:
        amounts_in_doubt = {tidy(cell) for cell in set(amounts) if isinstance(cell, str)}.intersection(
            in_doubt
        )
        mark = None if usual == "." and any("." in text for text in amounts_in_doubt) else usual
    ambiguous_number = in_doubt[0] if in_doubt and (usual, mark) == (".", ",") else ""

    month_texts = {tidy(cell) for cell in set(months) if isinstance(cell, str)}
    date_texts = {tidy(cell) for cell in set(dates) if isinstance(cell, str)} | month_texts
    orders = {_evident_day_first(text) for text in date_texts} - {None}
    if not orders:
        # Excel saves a month as its first day, so of 7/1/2012 and 10/1/2012 it is the 1 that is the day.
        parts = [found.group(1, 3) for text in month_texts if (found := _DAY_MONTH_YEAR.fullmatch(text))]
        firsts, seconds = ({int(pair[side]) for pair in parts} for side in (0, 1))
        orders = {firsts == {1}} if {1} in (firsts, seconds) and len(firsts) + len(seconds) > 2 else set()
    return Convention(mark, orders.pop() if len(orders) == 1 else None, ambiguous_number)


def tidy(text: str) -> str:
    """The text without invisible characters, and with each run of white space as one space."""
    plain = text if text.isascii() else unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return " ".join(plain.split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """What is left of a header or a name once case, width, spacing and punctuation are ignored."""
    plain = tidy(text).translate(_FULL_WIDTH).casefold()
    return "".join(letter for letter in plain if letter.isalnum())


def number(text: str, convention: Convention) -> float:
    """Reads `1977`, `$1,977`, `(2)`, `2-`, `1 977,50` and `1e3`."""
    if _PLAIN.fullmatch(text):
        return float(text)
    bare = _without_currency(text).replace("−", "-").replace("–", "-")
    if bare == "-":  # the accounting format's zero
        return 0.0
    signed = re.fullmatch(r"\(([^-+].*)\)|-([^-+].*)|([^-+].*)-|\+?([^-+].*)", bare)
    if not signed:
        raise ValueError(text)
    digits = next(filter(None, signed.groups()))
    mark = _fixed_mark(text) or _evident_mark(digits)
    if mark is None and convention.decimal_mark is not None:
        mark = _mark_of_an_amount(text) or convention.decimal_mark
    if mark is None and _THREE_DIGITS_AFTER_MARK.fullmatch(digits):
        raise Ambiguous("its mark could be a decimal or a thousands mark; leave thousands marks out")
    point, group = (",", r"[.'’ ]") if mark == "," else (r"\.", r"[,'’ ]")
    whole = rf"\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    parts = re.fullmatch(rf"({whole})(?:{point}(\d*))?([eE][-+]?\d{{1,3}})?", digits)
    if not parts or not (parts[1] or parts[2]):
        raise ValueError(text)
    value = float(re.sub(r"\D", "", parts[1]) + "." + (parts[2] or "0") + (parts[3] or ""))
    return value if signed[4] else -value


def month_number(text: str) -> int:
    """1 to 12, from `9`, `Sep`, `Sept.` or `September`."""
    if text.isdecimal() and 1 <= int(text) <= 12:
        return int(text)
    return _position(text, MONTH_NAMES) + 1


def weekday_number(text: str) -> int:
    """0 for Monday, from `Mon`, `Tues` or `Wednesdays`."""
    return _position(re.sub(r"(?i)(?<=day)s$|(?<=^wed)s$", "", text), DAY_NAMES)


def day(text: str, convention: Convention) -> date:
    """Reads `2019-09-01`, `20190901`, `9/13/2019`, `13.09.19`, `1 Sep 2019` and `Sun, Sept 1st, 2019`."""
    text = _TIME_AFTER_DATE.sub("", text)
    if found := re.fullmatch(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})", text) or re.fullmatch(
        r"(\d{4})(\d\d)(\d\d)", text
    ):
        return date(*map(int, found.groups()))
    if found := _DAY_MONTH_YEAR.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), _year(found[4])
        day_first = _evident_day_first(text)
        if day_first is None:
            day_first = convention.day_first
        if day_first is None and first != second:
            raise Ambiguous("it could be day/month or month/day; write it as year-month-day")
        return date(year, second, first) if day_first else date(year, first, second)
    if re.fullmatch(r"\d{1,2}[-/.]\d{1,2}\.?", text):
        raise Ambiguous("it has no year, and could be day/month or month/day; write it as year-month-day")
    words = re.findall(r"[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    numbers = re.findall(r"\d+", text)
    if len(words) == 2:
        weekday_number(words.pop(0))
    if len(words) != 1 or len(numbers) != 2:
        raise ValueError(text)
    year_text, day_text = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return date(_year(year_text), month_number(words[0]), int(day_text[:3]))


def month(text: str, convention: Convention) -> date:
    """The month's first day, from `2012-07`, `7/2012`, `Sept 2012`, `Jul-12` or any date in it."""
    if found := re.fullmatch(r"(\d{4})[-/. ](\d{1,2}|[^\W\d]+)", text):
        return date(int(found[1]), month_number(found[2]), 1)
    if found := re.fullmatch(r"(\d{1,2})[-/. ](\d{4})", text) or re.fullmatch(
        r"([^\W\d]+)[-/., ']*(\d{4}|\d\d)", text
    ):
        return date(_year(found[2]), month_number(found[1]), 1)
    return day(text, convention).replace(day=1)


def minutes(text: str) -> float:
    """Minutes from the service day's midnight, from `7:45`, `25:10:00`, `7:45 PM` or `7pm`."""
    found = _CLOCK.fullmatch(text.casefold())
    if not found or not (found[2] or found[4]):
        raise ValueError(text)
    hour, minute, second = int(found[1]), int(found[2] or 0), float(found[3] or 0)
    if minute > 59 or second >= 60 or (found[4] and not 1 <= hour <= 12):
        raise ValueError(text)
    if found[4]:
        hour = hour % 12 + (12 if found[4] == "p" else 0)
    return hour * 60 + minute + second / 60


def _without_currency(text: str) -> str:
    bare = "".join(c for c in _CURRENCY_CODE.sub("", text) if unicodedata.category(c) != "Sc")
    bare = re.sub(r"(?<=\d[.,])[-–]{1,2}\s*$", "00", bare)  # 2.240,- has no cents
    return re.sub(r"(?<!\d) | (?!\d)", "", bare)


def _digits(text: str) -> str:
    return _without_currency(text.removesuffix("%")).strip("()+-−– ")


def _fixed_mark(text: str) -> str | None:
    """Where the dollar or pound sign comes first, the decimal mark is a point."""
    return "." if re.match(r"[-(]?[$£]", text) else None


def _mark_of_an_amount(text: str) -> str | None:
    """An amount with a currency is not written to three decimals, so `2.240 €` has a thousands mark."""
    digits = _digits(text)
    if not _THREE_DIGITS_AFTER_MARK.fullmatch(digits):
        return None
    if not _CURRENCY_CODE.search(text) and not any(unicodedata.category(c) == "Sc" for c in text):
        return None
    return "," if "." in digits else "."


def _evident_mark(digits: str) -> str | None:
    marks = re.findall(r"[.,]", digits)
    if not marks or not re.fullmatch(r"[\d.,'’ ]+([eE][-+]?\d+)?", digits):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return None if _THREE_DIGITS_AFTER_MARK.fullmatch(digits) else str(marks[-1])


def _evident_day_first(text: str) -> bool | None:
    found = _DAY_MONTH_YEAR.fullmatch(_TIME_AFTER_DATE.sub("", text))
    if not found:
        return None
    if int(found[3]) > 12:
        return False
    # No country writes month.day.year with dots.
    return True if int(found[1]) > 12 or found[2] == "." else None


def _year(text: str) -> int:
    if len(text) not in (2, 4):
        raise ValueError(text)
    return int(text) if len(text) == 4 else int(text) + (2000 if int(text) < 70 else 1900)


def _position(text: str, names: tuple[str, ...]) -> int:
    start = text.casefold().removesuffix(".")
    for position, name in enumerate(names):
        if len(start) >= 3 and name.casefold().startswith(start):
            return position
    raise ValueError(text)
