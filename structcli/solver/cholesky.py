"""A multifrontal Cholesky factor, and solving with it."""

import numpy as np

from structcli.arrays import Floats, Ints, chunks
from structcli.memory import hold_memory, require_memory
from structcli.solver.assembly import Matrix
from structcli.solver.fronts import factorise_fronts
from structcli.solver.plan import Plan
from structcli.solver.threads import threads_by_work

SOLVE_BLOCK = 100
_READING = 40  # fetching the factor from memory takes as long as using it on this many columns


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
        self._panels, self._held = factorise_fronts(plan, matrix, floor)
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
            solution[self.plan.order, part] = self._substitute(loads[self.plan.order, part])
        return solution

    def _substitute(self, x: Floats) -> Floats:
        x = np.ascontiguousarray(x, float)
        steps = list(zip(self.plan.fronts, self._panels, strict=True))
        work = x.shape[1] + _READING
        with threads_by_work(len(x)) as expect:
            for front, panel in steps:
                rows = x[front.first : front.stop]
                # A few wheels, or a unit load, leave most branches with nothing to pass on.
                if rows.any():
                    expect(panel.side.size * work)
                    panel.forward(rows, border := x.take(front.border, axis=0))
                    x[front.border] = border
            x[self._held] = 0.0
            for front, panel in reversed(steps):
                expect(panel.side.size * work)
                panel.backward(x[front.first : front.stop], x.take(front.border, axis=0))
        return x
