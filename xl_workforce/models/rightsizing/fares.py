"""The revenue lost on a blanked assignment, worked out as in §1.3."""

from collections.abc import Sequence
from dataclasses import dataclass

from xl_workforce.errors import InputError


@dataclass(frozen=True, kw_only=True)
class FareExposure:
    """A blankable assignment, and the fares that are lost without it.

    `fares_exposed` are the single and on-board fares on its trains in a day, and `crew` is how many people
    collect them. `chance_blanked` weights it among the others.
    """

    fares_exposed: float
    crew: float = 1.0
    chance_blanked: float = 1.0


def lost_revenue_from(assignments: Sequence[FareExposure]) -> float:
    """One collector's part of the fares, averaged over the assignments as often as each is blanked."""
    chances = sum(one.chance_blanked for one in assignments)
    if not chances > 0 or not all(
        min(a.fares_exposed, a.chance_blanked, a.crew - 1) >= 0 for a in assignments
    ):
        raise InputError("Give fares and chances of 0 or more, a crew of 1 or more, and one chance above 0.")
    return sum(one.chance_blanked * one.fares_exposed / one.crew for one in assignments) / chances
