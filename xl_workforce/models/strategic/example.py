"""The case study of Hickman, Koutsopoulos and Wilson (1988), loosely based on the MBTA's buses.

Today's headcount, today's plan and the daily records are made up: the paper gives none.
"""

import random

from xl_workforce.models.strategic.inputs import Agency, Decision, Period, Policy, Timetable
from xl_workforce.models.strategic.slop import Day

__all__ = ["AGENCY", "POLICY", "TODAYS_PLAN"]

AGENCY = Agency(
    periods=(
        Period(263_480, 1487, 3, 3, "Winter"),
        Period(263_480, 1484, 1, 3, "Winter"),
        Period(270_870, 1566, 5, 3, "Winter"),
        Period(265_248, 1531, 8, 5, "Spring"),
        Period(262_553, 1527, 8, 3, "Spring"),
        Period(269_916, 1596, 9, 3, "Spring"),
        Period(251_663, 1485, 9, 4, "Summer"),
        Period(244_760, 1391, 7, 4, "Summer"),
        Period(253_914, 1478, 10, 5, "Summer"),
        Period(258_276, 1445, 10, 5, "Fall"),
        Period(258_276, 1446, 5, 4, "Fall"),
        Period(258_276, 1442, 6, 5, "Fall"),
        Period(267_936, 1565, 8, 2, "Fall"),
    ),
    full_time_cost=3160,
    part_time_cost=1695,
    overtime_cost=23.04,
    full_time_vacation_weeks=3,
    part_time_vacation_weeks=1,
    slop_slope=0.4,
    slop_width=296,
    timetables=(
        Timetable("Winter", 0.197, 0.039),
        Timetable("Spring", 0.168, 0.278),
        Timetable("Summer", 0.360, 0.475),
        Timetable("Fall", 0.275, 0.208),
    ),
    full_time_today=1325,
    part_time_today=528,
)

POLICY = Policy(part_time_ratio=0.4)

# Even hiring and the fixed vacation shares, much like the paper's sixth scenario.
TODAYS_PLAN = (
    Decision(7, 4, 66, 2),
    Decision(7, 3, 66, 2),
    Decision(7, 4, 65, 1),
    Decision(7, 4, 56, 12),
    Decision(7, 4, 56, 12),
    Decision(7, 3, 56, 13),
    Decision(7, 4, 120, 21),
    Decision(7, 4, 120, 21),
    Decision(7, 4, 119, 21),
    Decision(7, 4, 69, 7),
    Decision(7, 4, 69, 7),
    Decision(6, 4, 68, 7),
    Decision(6, 3, 68, 7),
)


def _made_up_days(count: int = 28) -> tuple[Day, ...]:
    """Days scattered around the paper's triangle. `random()` alone keeps them the same in every Python."""
    draw = random.Random(1988).random
    days = []
    for _ in range(count):
        cover, open_work = 1400 + 8 * round(20 * draw()), round(1000 + 500 * (draw() + draw()))
        slop = AGENCY.slop_slope * max(0, AGENCY.slop_width - abs(open_work - cover)) * (0.8 + 0.4 * draw())
        days.append(Day(cover, open_work, max(0, open_work - cover) + round(slop)))
    return tuple(days)


DAYS = _made_up_days()
