"""Table 1 of Zhu (1993): a depot of the Bangkok Mass Transit Authority in January 1991.

The trip frequencies are made up, around the paper's example of ten buses for 5:00 from an hour away.
"""

from xl_workforce.models.crew_size.depot import Frequency, Service
from xl_workforce.models.crew_size.inputs import Route, Rules

__all__ = ["ROUTES", "RULES", "SERVICE"]

ROUTES = (
    Route("4", 70, 0, 63, 0, 0.0819),
    Route("47", 35, 0, 31, 0, 0.1254, given_crew=62),
    Route("72", 40, 0, 34, 0, 0.1045),
    Route("89", 27, 0, 24, 0, 0.0809),
    Route("22(S)", 30, 0, 25, 0, 0.0947),
    Route("102", 20, 0, 17, 0, 0.0779),
    Route("205", 50, 0, 44, 0, 0.0908),
)

RULES = Rules()

_TRIPS_AN_HOUR = (10, 14, 16, 14, 10, 8, 8, 8, 10, 10, 14, 18, 18, 14, 10, 6, 4)

SERVICE = Service(
    frequencies=tuple(Frequency(60 * hour, trips, trips, 60) for hour, trips in enumerate(_TRIPS_AN_HOUR, 5)),
    depot_minutes_1=15,
    depot_minutes_2=60,
    second_shift_start=13 * 60,
    overtime_drivers=13,
)
