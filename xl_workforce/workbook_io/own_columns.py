"""What the user has put in columns of their own, in a table whose rows a run is about to change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xl_workforce.workbook_io.cells import is_blank
from xl_workforce.workbook_io.formulas import Entry
from xl_workforce.workbook_io.references import copy_formula
from xl_workforce.workbook_io.row_moves import RowMoves, as_text


@dataclass(frozen=True)
class Carried:
    """The user's columns after a run.

    `columns` are the new cells, by place in the table. `orphans` tell of those whose rows have gone.
    """

    columns: dict[int, list[Entry]]
    orphans: list[str]


def carry(own: Mapping[int, Sequence[Entry]], header: Sequence[str], moves: RowMoves) -> Carried:
    """Move each cell with its row. A column that is all formulas is filled down into new rows."""
    columns, left_behind = {}, dict[int, list[str]]()
    for at, cells in own.items():
        is_calculated = all(cell.formula for cell in cells)
        placed = {to: cells[row] for row, to in moves.destinations.items()}
        columns[at] = [placed.get(row, Entry(None)) for row in range(moves.rows_after)]
        if is_calculated:
            pattern_row, pattern = min(placed.items()) if placed else (0, cells[0])
            for row in range(moves.rows_after):
                if row in placed:
                    pattern_row, pattern = row, placed[row]
                else:
                    columns[at][row] = Entry(None, copy_formula(pattern.formula, row - pattern_row))
            continue
        for row, cell in enumerate(cells):
            if row not in moves.destinations and (cell.formula or not is_blank(cell.value)):
                left_behind.setdefault(row, []).append(f"{header[at]}: {cell.formula or as_text(cell.value)}")
    orphans = [
        f"{'; '.join(said)} (was beside {moves.gone.get(row, f'row {row + 1}')})"
        for row, said in sorted(left_behind.items())
    ]
    return Carried(columns, orphans)
