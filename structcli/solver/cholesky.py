"""A multifrontal Cholesky factor, and solving with it."""

import numpy as np

from structcli.arrays import Floats, Ints, chunks
from structcli.memory import hold_memory, require_memory
from structcli.solver.assembly import Matrix
from structcli.solver.branches import share_out
from structcli.solver.fronts import factorise_fronts
from structcli.solver.plan import Plan
from structcli.solver.substitution import substitute
from structcli.solver.threads import cores_for

SOLVE_BLOCK = 100


class Cholesky:
    """L·Lᵀ of a symmetric matrix.

    An unknown whose pivot is not above its `floor` is *held*: it is left out, and solves as zero.
    So with floors of zero, the matrix is positive definite exactly when nothing is held.
    """

    def __init__(self, plan: Plan, matrix: Matrix, floor: Floats | None = None) -> None:
        self.plan = plan
        count = len(plan.order)
        require_memory(plan.bytes_needed, f"factorising {count:,} unknowns")
        floor = np.zeros(count) if floor is None else floor[plan.order]
        self._branches = share_out(plan.fronts, cores_for(count))
        self._panels, self._held = factorise_fronts(plan, self._branches, matrix, floor)
        hold_memory(self, 8 * plan.entries)

    @property
    def size(self) -> int:
        return len(self.plan.order)

    @property
    def held(self) -> Ints:
        return np.sort(self.plan.order[self._held])

    def solve(self, loads: Floats) -> Floats:
        """Solve for each column of (n, k) `loads`."""
        solution = np.empty(loads.shape)
        for part in chunks(loads.shape[1], SOLVE_BLOCK):
            x = np.ascontiguousarray(loads[self.plan.order, part], float)
            substitute(self.plan, self._panels, self._branches, self._held, x)
            solution[self.plan.order, part] = x
        return solution
