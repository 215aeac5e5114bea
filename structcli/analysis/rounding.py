"""How large the values of a case are, and so which of them are only rounding."""

import numpy as np

from structcli.analysis.results import Results
from structcli.arrays import Floats, Ints, chunks

# As a share of the forces in a case.
NOISE = 1e-11


def force_noise(results: Results, cases: Ints | slice) -> Floats:
    """(case, 6): forces and moments up to this are rounding."""
    return np.outer(NOISE * results.force_scale[cases], np.repeat([1.0, results.job.structure.size], 3))


def clear_rounding(results: Results, largest: Floats, end_forces: bool) -> None:
    """Make a zero exactly zero, so that reports do not differ in their noise. `largest` is of the displacements."""
    structure = results.job.structure
    lever = np.repeat([1.0, structure.size], 3)
    forces = force_noise(results, slice(None))
    movements = 0.01 * NOISE * (largest * lever).max(axis=1, keepdims=True) / lever
    for values in (results.reactions, results.applied, results.resisted, *[results.end_forces] * end_forces):
        _zero_below(values, forces)
    _zero_below(results.displacements, movements)


def largest_force(values: Floats, size: float) -> Floats:
    """The largest of each row's forces, and of its moments over `size`."""
    largest = largest_by_direction(values)
    return np.asarray(np.maximum(largest[:, :3], largest[:, 3:] / size).max(axis=1))


def largest_by_direction(values: Floats) -> Floats:
    """(row, 6) magnitudes. numpy reduces runs of six slowly, so long rows are first folded into longer runs."""
    flat, run = values.reshape(len(values), values[:1].size), 6 * 64
    whole = flat.shape[1] // run * run
    if whole:
        folded = flat[:, :whole].reshape(len(flat), -1, run)
        flat = np.hstack([folded.max(axis=1), folded.min(axis=1), flat[:, whole:]])
    return np.asarray(np.abs(flat).reshape(len(flat), flat.shape[1] // 6, 6).max(axis=1, initial=0.0))


def _zero_below(values: Floats, noise: Floats) -> None:
    """For (case, …, 6k) values and (case, 6) noise."""
    rows, most = values.reshape(len(values), values[:1].size), noise.max(initial=0.0)
    # Either the values of a case or the cases of a value lie together.
    by_case, flat = rows.flags.c_contiguous, rows.ravel("K")
    for part in chunks(len(flat), 50_000):
        some = flat[part]
        # Most values are plainly large or already zero. A negative zero has a bit set.
        suspect = np.flatnonzero((np.abs(some) <= most) & (some.view(np.int64) != 0))
        case, column = np.unravel_index(suspect + part.start, rows.shape, "C" if by_case else "F")
        some[suspect[np.abs(some[suspect]) <= noise[case, column % 6]]] = 0.0
