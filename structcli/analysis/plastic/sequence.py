"""The order in which hinges form, from one event to the next."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from structcli.analysis.plastic.frame import PlasticFrame, Sections
from structcli.arrays import Bools, Floats
from structcli.diagnostics import unsolvable

_YIELDED = 1 - 1e-7
# A trace of hardening shares a kink between hinges that could each take it.
_HARDENING = 1e-12


class Step(NamedTuple):
    factor: float
    moments: Floats  # at each section
    yielded: Bools
    kinks: Floats  # at each member end, as `PlasticFrame` counts them


def steps(frame: PlasticFrame, sections: Sections, limit: float) -> list[Step]:
    """The state each time that a section yields, up to the collapse load. Hinges may close again, or move along."""
    elastic, root = frame.elastic(sections), frame.between_ends(sections, frame.root)
    share = sections.x / frame.members.length[sections.member]
    factor, moments, turned = 0.0, np.zeros(len(elastic)), np.zeros(len(elastic))
    found: list[Step] = []
    for _ in range(10 * len(elastic)):
        hinges = np.flatnonzero(np.abs(moments) >= _YIELDED)
        sense = np.sign(moments[hinges])
        rates = sense * _turning_rates(root[hinges] * sense[:, None], elastic[hinges] * sense, frame.kink_scale)
        change = elastic - root @ (root[hinges].T @ rates)
        rising = np.abs(change) > 1e-9 * np.abs(elastic).max()
        rising[hinges] &= change[hinges] * sense < 0
        step = min(((np.sign(change) - moments)[rising] / change[rising]).min(initial=np.inf), limit - factor)
        factor, moments = factor + step, moments + step * change
        turned[hinges] += step * rates
        kinks = np.zeros((len(frame.members), 2))
        np.add.at(kinks, sections.member, turned[:, None] * np.column_stack([1 - share, share]))
        found.append(Step(factor, moments, np.abs(moments) >= _YIELDED, kinks.ravel()))
        if factor >= limit * _YIELDED:
            return found
    raise unsolvable("collapse-unsettled", "the sequence of hinges did not reach the collapse load")


def _turning_rates(root: Floats, push: Floats, scale: float) -> Floats:
    """Rates, none negative, at which each hinge either holds its moment, or stays still and unloads."""
    if not len(push):
        return push
    hardening = scale * np.sqrt(_HARDENING)
    matrix = np.vstack([root.T, hardening * np.eye(len(push))])
    target = np.concatenate([np.zeros(root.shape[1]), push / hardening])
    # The nearest target that the matrix can reach has the same minimum, and keeps the arithmetic in range.
    q, r = np.linalg.qr(matrix)
    # An older SciPy's tolerances are absolute, so both sides are given a size of 1.
    size, stiffness = float(np.abs(near := q.T @ target).max()) or 1.0, np.abs(r).max()
    return np.asarray(nnls(r / stiffness, near / size, maxiter=50 * len(push))[0] * size / stiffness)
