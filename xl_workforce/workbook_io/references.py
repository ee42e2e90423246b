"""The addresses in a formula, and the formula with them moved."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TypeAlias

from xl_workforce.workbook_io.cells import address, column_letters

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_REMEMBERED = 10_000

_BRACKETS = r"\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*\])*\]"
_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_TEXT = r'"(?:[^"]|"")*"'
_PIECE = re.compile(
    rf"""{_TEXT}
    | (?<![\w.$]) (?P<prefix>(?P<sheet>'(?:[^']|'')+'|(?:\[[^\[\]]+\])?[\w.]+(?::[\w.]+)?)!)?
      (?P<cells>{_CELL}(?::{_CELL})?|\$?\d+:\$?\d+|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}) (?![\w.(\[!])
    | '(?:[^']|'')+' | {_BRACKETS}""",
    re.VERBOSE,
)
_END = re.compile(r"(\$?)([A-Z]*)(\$?)(\d*)")


@dataclass(frozen=True)
class Area:
    """Rows and columns of a sheet, counted from 0."""

    sheet: str
    rows: range
    columns: range

    @classmethod
    def of(cls, sheet: str, reference: str) -> "Area":
        """From `B2`, `$B$2:$C$9`, `2:9` or `B:C`."""
        return cls(sheet, *_rows_and_columns(reference))

    @classmethod
    def at(cls, sheet: str, top: int, left: int, height: int = 1, width: int = 1) -> "Area":
        return cls(sheet, range(top, top + height), range(left, left + width))

    @property
    def corner(self) -> tuple[int, int]:
        return self.rows.start, self.columns.start

    @property
    def reference(self) -> str:
        """`B2`, or `B2:C9`."""
        first, last = address(*self.corner), address(self.rows[-1], self.columns[-1])
        return first if first == last else f"{first}:{last}"

    @property
    def full_reference(self) -> str:
        """`'Key Inputs'!$B$2:$C$9`."""
        return quoted(self.sheet) + "!" + re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", self.reference)

    def holds(self, other: "Area") -> bool:
        return (
            self.sheet.casefold() == other.sheet.casefold()
            and self.rows.start <= other.rows.start <= other.rows.stop <= self.rows.stop
            and self.columns.start <= other.columns.start <= other.columns.stop <= self.columns.stop
        )

    def meets(self, other: "Area") -> bool:
        pairs = ((self.rows, other.rows), (self.columns, other.columns))
        overlap = all(max(a.start, b.start) < min(a.stop, b.stop) for a, b in pairs)
        return overlap and self.sheet.casefold() == other.sheet.casefold()

    def shifted(self, down: int = 0, right: int = 0) -> "Area":
        top, left = self.corner
        return Area.at(self.sheet, top + down, left + right, len(self.rows), len(self.columns))


Move: TypeAlias = Callable[[Area], Area]
"""Where a reference should point instead."""


@cache
def column_number(letters: str) -> int:
    """The number of a column's letters, with 0 for A."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - 64
    return number - 1


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def area_of(reference: str) -> Area | None:
    """The cells of a formula that is nothing but one reference, with its sheet."""
    found = _PIECE.fullmatch(reference.strip().removeprefix("="))
    return _area(found, "") if found and found["sheet"] else None


def references_in(formula: str, on_sheet: str) -> list[Area]:
    return [_area(found, on_sheet) for found in _PIECE.finditer(formula) if found["cells"]]


def move_references(formula: str, on_sheet: str, move: Move) -> str:
    """The formula with each reference moved.

    `on_sheet` is where the formula stands, and so where a reference that names no sheet points.
    """

    def moved(found: re.Match[str]) -> str:
        if not found["cells"]:
            return found[0]
        old = _area(found, on_sheet)
        new = move(old)
        if new == old:
            return found[0]
        prefix = (found["prefix"] or "") if new.sheet == old.sheet else quoted(new.sheet) + "!"
        ends = found["cells"].split(":")
        if len(ends) == 1 and len(new.rows) * len(new.columns) > 1:
            ends *= 2
        corners = (new.corner, (new.rows[-1], new.columns[-1]))
        return prefix + ":".join(_end_at(end, *corner) for end, corner in zip(ends, corners, strict=False))

    return _PIECE.sub(moved, formula) if _has_addresses(formula) else formula


def copy_formula(formula: str, down: int, right: int = 0) -> str:
    """The formula as copying its cell would leave it: references move, unless they have a `$`."""

    def copied_end(end: str) -> str:
        fixed_column, letters, fixed_row, digits = _END.findall(end)[0]
        if not letters:  # the `$` of a whole row comes first
            fixed_row = fixed_column
        row = int(digits or 1) - 1 + (0 if fixed_row or not digits else down)
        column = column_number(letters or "A") + (0 if fixed_column or not letters else right)
        return _end_at(end, row, column) if min(row, column) >= 0 else "#REF!"

    def copied(found: re.Match[str]) -> str:
        if not found["cells"]:
            return found[0]
        return (found["prefix"] or "") + ":".join(map(copied_end, found["cells"].split(":")))

    return _PIECE.sub(copied, formula)


def rows_inserted(sheet: str, before_row: int, count: int) -> Move:
    def move(area: Area) -> Area:
        if area.sheet.casefold() != sheet.casefold() or len(area.rows) == LAST_ROW:
            return area
        first, last = (row + count if row >= before_row else row for row in (area.rows[0], area.rows[-1]))
        return replace(area, rows=range(first, min(last + 1, LAST_ROW)))

    return move


def rename(formula: str, old: str, new: str) -> str:
    """The formula with a table or a defined name renamed."""
    piece = rf"{_TEXT}|'(?:[^']|'')+'|{_BRACKETS}|(?<![\w.])({re.escape(old)})(?![\w.(!])"
    return re.sub(piece, lambda found: new if found[1] else found[0], formula, flags=re.IGNORECASE)


def rename_columns(formula: str, table: str, names: Mapping[str, str]) -> str:
    """The formula with a table's columns renamed, from the keys of `names` to its values."""
    escaped = {f"[{escape_header(old)}]".casefold(): f"[{escape_header(new)}]" for old, new in names.items()}

    def renamed(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        return re.sub(r"\[(?:[^\[\]']|'.)*\]", lambda c: escaped.get(c[0].casefold(), c[0]), found[0])

    return re.sub(
        rf"{_TEXT}|(?<![\w.])({re.escape(table)}){_BRACKETS}", renamed, formula, flags=re.IGNORECASE
    )


def escape_header(header: str) -> str:
    """A column's header as it is written between a table's brackets."""
    return re.sub(r"(['#\[\]])", r"'\1", header)


@lru_cache(maxsize=_REMEMBERED)
def _rows_and_columns(reference: str) -> tuple[range, range]:
    ends = [_END.findall(end)[0] for end in reference.split(":")]
    rows = [int(end[3]) - 1 for end in ends if end[3]] or [0, LAST_ROW - 1]
    columns = [column_number(end[1]) for end in ends if end[1]] or [0, LAST_COLUMN - 1]
    return range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1)


@lru_cache(maxsize=_REMEMBERED)
def _has_addresses(formula: str) -> bool:
    """Whether a formula has any address. Most of ours name only tables and columns."""
    return any(found["cells"] for found in _PIECE.finditer(formula))


def _area(found: re.Match[str], on_sheet: str) -> Area:
    sheet = found["sheet"] or on_sheet
    return Area.of(sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet, found["cells"])


def _end_at(end: str, row: int, column: int) -> str:
    """One end of a reference at another cell, in the same form."""
    fixed_column, letters, fixed_row, digits = _END.findall(end)[0]
    return f"{fixed_column}{column_letters(column) if letters else ''}{fixed_row}{row + 1 if digits else ''}"
