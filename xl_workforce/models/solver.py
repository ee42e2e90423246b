"""The one door to PuLP and HiGHS.

Keep to what PuLP 3 and 4 share: `problem.add_variable`, `problem += constraint, name`, `variable.value()`,
and the sums below. Their status codes differ, so the outcome is read from HiGHS itself.
PuLP 4 takes `a == b` between two variables as a test of identity: write `a - b == 0`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import highspy
import numpy as np
import pulp
from numpy.typing import ArrayLike, NDArray

from xl_workforce.errors import OutOfTime, SolverError

Program: TypeAlias = Any
Variable: TypeAlias = Any
Expression: TypeAlias = Any


@dataclass(frozen=True)
class ProgramResult:
    """`gap` is how far `objective` may lie above the true minimum, in the objective's own unit."""

    status: Literal["optimal", "out_of_time", "infeasible"]
    objective: float
    gap: float

    @property
    def feasible(self) -> bool:
        return self.status != "infeasible"


def new_program(name: str) -> Program:
    return pulp.LpProblem(name, pulp.LpMinimize)


def total(terms: Iterable[Expression]) -> Expression:
    return pulp.lpSum(terms)


def dot(coefficients: Iterable[float], variables: Iterable[Variable]) -> Expression:
    return pulp.lpSum(float(c) * variable for c, variable in zip(coefficients, variables, strict=True) if c)


def linear(terms: list[tuple[Variable, float]]) -> Expression:
    """A sum of distinct variables, built in one step where PuLP's operators would copy it for each term."""
    return getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)(terms)  # PuLP 4, or 3


def minimize(
    program: Program,
    objective: Expression,
    *,
    absolute_gap: float = 1e-6,
    time_limit: float = 60.0,
    **highs_options: bool | float | str,
) -> ProgramResult:
    """Solve to within `absolute_gap`, or return the best answer found in `time_limit` seconds."""
    program.setObjective(objective)
    program.solve(
        pulp.HiGHS(msg=False, gapRel=0.0, gapAbs=absolute_gap, timeLimit=time_limit, **highs_options)
    )
    highs = program.solverModel
    status, info, states = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    if status in (states.kInfeasible, states.kUnboundedOrInfeasible):
        return ProgramResult("infeasible", float("inf"), float("inf"))

    has_answer = info.primal_solution_status == highspy.kSolutionStatusFeasible
    if status == states.kTimeLimit and not has_answer:
        raise OutOfTime(f"The solver found no plan in {time_limit:g} seconds. Allow it more time.")
    if status not in (states.kOptimal, states.kTimeLimit):
        raise SolverError(f"The solver stopped without a plan: {highs.modelStatusToString(status)}.")

    # PuLP 3 keeps the objective's constant from HiGHS and PuLP 4 passes it on; the gap is free of it.
    if info.mip_node_count >= 0:
        gap = max(0.0, info.objective_function_value - info.mip_dual_bound)
    else:
        gap = 0.0 if status == states.kOptimal else float("inf")
    value = objective.constant + sum(c * variable.value() for variable, c in objective.items())
    return ProgramResult("optimal" if status == states.kOptimal else "out_of_time", float(value), gap)


@dataclass(frozen=True)
class MatrixSolution:
    """`values` is None if time ran out before any was found. No solution is below `bound`.

    `duals` are a linear program's, by row: what one more unit of the row's bound adds to the objective.
    """

    values: NDArray[np.float64] | None
    duals: NDArray[np.float64]
    bound: float
    finished: bool


@dataclass
class Matrix:
    """A program built from arrays, for those too large or too often solved to go through PuLP."""

    _columns: list[NDArray[np.float64]] = field(default_factory=list)
    _rows: list[NDArray[np.float64]] = field(default_factory=list)
    _entries: list[NDArray[np.float64]] = field(default_factory=list)

    def variables(self, costs: ArrayLike, most: ArrayLike = np.inf, whole: bool = False) -> NDArray[np.intp]:
        """One for each cost, from 0 to `most`. Returns their numbers."""
        return self._append(self._columns, costs, most, whole)

    def constraints(self, least: ArrayLike, most: ArrayLike) -> NDArray[np.intp]:
        return self._append(self._rows, least, most)

    def put(self, rows: ArrayLike, variables: ArrayLike, coefficients: ArrayLike) -> None:
        """The three broadcast together. A row may be given each variable only once."""
        self._entries.append(_stacked(rows, variables, coefficients))

    def minimize(
        self,
        time_limit: float,
        while_solving: Callable[[], None] | None = None,
        **options: bool | float | str,
    ) -> MatrixSolution | None:
        """None if there is no solution. An exception from `while_solving` stops it, and is raised."""
        costs, most, whole = np.hstack(self._columns)
        low, high = np.hstack(self._rows)
        entries = np.hstack(self._entries)
        entries = entries[:, entries[2] != 0]
        rows, columns, coefficients = entries[:, np.argsort(entries[1], kind="stable")]
        highs, stopped_by = highspy.Highs(), list[BaseException]()
        for name, value in {
            "output_flag": False,
            "time_limit": time_limit,
            "mip_rel_gap": 0.0,
            **options,
        }.items():
            highs.setOptionValue(name, value)
        starts = np.searchsorted(columns, np.arange(len(costs))).astype(np.int32)
        by_column, minimize, no_offset = 1, 1, 0.0
        highs.passModel(
            len(costs), len(low), len(rows), by_column, minimize, no_offset, costs, np.zeros(len(costs)),
            most, low, high, starts, rows.astype(np.int32), coefficients, whole.astype(np.int32),
        )  # fmt: skip

        def check_in(event: Any) -> None:
            try:
                if while_solving:
                    while_solving()
            except BaseException as error:  # it cannot pass through HiGHS
                stopped_by.append(error)
                event.interrupt()

        highs.cbMipInterrupt.subscribe(check_in)
        highs.run()
        if stopped_by:
            raise stopped_by[0]
        status, info, states = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
        if status in (states.kInfeasible, states.kUnboundedOrInfeasible):
            return None
        if status not in (states.kOptimal, states.kTimeLimit):
            raise SolverError(f"The solver stopped without a plan: {highs.modelStatusToString(status)}.")
        found, finished = highs.getSolution(), status == states.kOptimal
        has_answer = info.primal_solution_status == highspy.kSolutionStatusFeasible
        bound = info.mip_dual_bound if whole.any() else info.objective_function_value if finished else -np.inf
        values = np.array(found.col_value) if has_answer else None
        return MatrixSolution(values, np.array(found.row_dual), bound, finished)

    @staticmethod
    def _append(blocks: list[NDArray[np.float64]], *parts: ArrayLike) -> NDArray[np.intp]:
        first = sum(block.shape[1] for block in blocks)
        blocks.append(_stacked(*parts))
        return np.arange(first, first + blocks[-1].shape[1])


def _stacked(*parts: ArrayLike) -> NDArray[np.float64]:
    return np.array([part.ravel() for part in np.broadcast_arrays(*parts)], dtype=float)
