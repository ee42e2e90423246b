"""Where names point in an open workbook, and what the cells there hold, in as few calls as can be.

One call finds a dozen names on a sheet, since Excel takes a list of them for one range, and one more reads
them all. Where Excel will not, as in some languages, each is asked for alone.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from xl_workforce.workbook_io.cells import Raw
from xl_workforce.workbook_io.live_cells import values_of
from xl_workforce.workbook_io.references import Area

ROWS_BENEATH = 30
"""Read along with a table, to look for stray rows and for room to grow."""
_LONGEST_TEXT = 255  # of a list of names, and of the list of addresses that comes back
_NAMES_AT_ONCE = 12
_MOST_CELLS_AT_ONCE = 20_000
_OUT_OF_ORDER = ("$C$3", "$A$1")  # at the head of each list, to show that Excel answers in the order asked


class SheetReader:
    """Finds and reads the cells of one open sheet.

    `sheet` is xlwings', and `names` are those of our cells and tables that should be on it.
    """

    def __init__(self, name: str, sheet: Callable[[], Any], names: Sequence[str]) -> None:
        self._name, self._sheet, self._names = name, sheet, names
        self._places: dict[str, Area] | None = None
        self._blocks: dict[Area, list[list[Raw]]] = {}
        self._written: list[Area] = []

    def place(self, name: str) -> Area:
        """Where a named cell or a table's rows are. Excel raises its own error if not on this sheet."""
        if self._places is None:
            self._places = {}
            for names in _in_lists(self._names):
                self._places |= self._find_together(names)
        if name not in self._places:
            self._places[name] = Area.of(self._name, self._sheet().range(name).address)
        return self._places[name]

    def values(self, area: Area, along_with: Area | None = None) -> list[list[Raw]]:
        """The cells of an area. `along_with` is a larger one, which is worth reading in the same call."""
        is_fresh = not any(written.meets(area) for written in self._written)
        block = next((block for block in self._blocks if is_fresh and block.holds(area)), None)
        if block is None:
            if self._written:
                self._blocks, self._written = {}, []
            everything = self._everything()
            block = everything if everything and everything.holds(area) else along_with or area
            self._blocks[block] = values_of(self._sheet().range(block.reference))
        (top, left), rows = block.corner, self._blocks[block]
        return [rows[row - top][area.columns.start - left : area.columns.stop - left] for row in area.rows]

    def wrote(self, area: Area) -> None:
        self._written.append(area)

    def resized(self, table: str, body: Area) -> None:
        if self._places is not None:
            self._places[table] = body

    def _find_together(self, names: Sequence[str]) -> dict[str, Area]:
        with suppress(Exception):
            address = self._sheet().range(",".join((*_OUT_OF_ORDER, *names))).address
            first, second, *areas = re.split("[,;]", address)
            if (first, second) == _OUT_OF_ORDER and len(address) < _LONGEST_TEXT:
                return {name: Area.of(self._name, area) for name, area in zip(names, areas, strict=True)}
        return {}

    def _everything(self) -> Area | None:
        """The cells from A1 to beyond every name that was looked up, unless they are too many to read."""
        if not (self._names and self._places):
            return None
        height = max(area.rows.stop for area in self._places.values()) + ROWS_BENEATH
        width = max(area.columns.stop for area in self._places.values())
        return Area.at(self._name, 0, 0, height, width) if height * width <= _MOST_CELLS_AT_ONCE else None


def _in_lists(names: Sequence[str]) -> list[list[str]]:
    lists: list[list[str]] = [[]]
    for name in names:
        if (
            len(lists[-1]) == _NAMES_AT_ONCE
            or len(",".join((*_OUT_OF_ORDER, *lists[-1], name))) > _LONGEST_TEXT
        ):
            lists.append([])
        lists[-1].append(name)
    return lists if names else []
