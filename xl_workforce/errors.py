"""The user's mistakes, gathered so that all of them are reported at once."""

from collections.abc import Iterable
from dataclasses import dataclass

__all__ = ["InputError", "OutOfTime", "Problem", "SolverError", "raise_if_any"]


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input. `text` says what was found, and what to enter.

    A model says which input it means by `name`, with `column` and `row` (from 0) or the row's `key` for a
    table, in the names that the workbook uses. Whoever read that input turns them into `place` and `label`.
    """

    text: str
    name: str = ""
    row: int | None = None
    column: str = ""
    place: str = ""  # Wages!D7, or trips.txt line 4
    label: str = ""  # Train guarantee pay
    key: str = ""

    def __str__(self) -> str:
        row = self.key if self.row is None else f"row {self.row + 1}"
        subject = self.label or " ".join(filter(None, (self.name, row, self.column)))
        where = ", ".join(filter(None, (self.place, subject)))
        return f"{where}: {self.text}" if where else self.text


class InputError(ValueError):
    """Input that cannot be used. `problems` holds everything found, not only the first."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(dict.fromkeys(problems))
        super().__init__("\n".join(map(str, self.problems)))


class SolverError(RuntimeError):
    """The solver failed on input that is sound."""


class OutOfTime(SolverError):
    """The solver reached its time limit before it had any answer."""


def raise_if_any(problems: Iterable[Problem]) -> None:
    """Raise one `InputError` with all of `problems`, if there are any."""
    if found := tuple(problems):
        raise InputError(found)
