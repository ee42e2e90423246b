"""How many drivers each route and depot must hire. After Zhu (1993); see docs/methods/crew-size.md."""

from xl_workforce.models.crew_size import example
from xl_workforce.models.crew_size.depot import Dispatch, Frequency, Movement, Service, dispatch
from xl_workforce.models.crew_size.extraboard import extraboard_size
from xl_workforce.models.crew_size.formulas import DailyCrews
from xl_workforce.models.crew_size.inputs import Route, Rules
from xl_workforce.models.crew_size.open_shifts import SpareCover
from xl_workforce.models.crew_size.roster import Roster
from xl_workforce.models.crew_size.sizing import (
    Coverage,
    CrewPlan,
    DepotCrew,
    RouteCrew,
    coverage,
    hired_crew,
    size_crews,
)

__all__ = [
    "Coverage",
    "CrewPlan",
    "DailyCrews",
    "DepotCrew",
    "Dispatch",
    "Frequency",
    "Movement",
    "Roster",
    "Route",
    "RouteCrew",
    "Rules",
    "Service",
    "SpareCover",
    "coverage",
    "dispatch",
    "example",
    "extraboard_size",
    "hired_crew",
    "size_crews",
]
