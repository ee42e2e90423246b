"""How many operators to employ, when to hire them and when to give vacation.

After Hickman, Koutsopoulos and Wilson (1988); see docs/methods/strategic.md.
"""

from xl_workforce.models.strategic import example
from xl_workforce.models.strategic.comparison import Evaluation, Scenario, compare_policies, evaluate
from xl_workforce.models.strategic.curve import CurvePoint, cost_curve
from xl_workforce.models.strategic.inputs import Agency, Decision, Period, Policy, Timetable
from xl_workforce.models.strategic.optimizer import optimize, workforce_range
from xl_workforce.models.strategic.overtime import expected_overtime
from xl_workforce.models.strategic.plan import Plan, PlanPeriod
from xl_workforce.models.strategic.slop import Day, SlopFit, fit_slop

__all__ = [
    "Agency",
    "CurvePoint",
    "Day",
    "Decision",
    "Evaluation",
    "Period",
    "Plan",
    "PlanPeriod",
    "Policy",
    "Scenario",
    "SlopFit",
    "Timetable",
    "compare_policies",
    "cost_curve",
    "evaluate",
    "example",
    "expected_overtime",
    "fit_slop",
    "optimize",
    "workforce_range",
]
