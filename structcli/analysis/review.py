"""Checks finished results: do they balance, and are they believable?"""

from dataclasses import replace

import numpy as np

from structcli.analysis.results import Results
from structcli.analysis.rounding import largest_by_direction, largest_force
from structcli.arrays import Floats
from structcli.diagnostics import Log, named, unsolvable
from structcli.loading.resultants import about_origin
from structcli.units import LENGTH

# Shares of the forces in a case: what is in doubt, and what is plainly wrong.
_DOUBTFUL, _WRONG = 1e-6, 1e-3


def check_statics(results: Results, log: Log) -> None:
    """Total the reactions of the solved cases, and hold them against the loads."""
    job, structure = results.job, results.job.structure
    results.resisted += about_origin(structure.joints.xyz[job.supported], results.reactions).sum(axis=1)
    reach = max(structure.size, float(np.abs(structure.joints.xyz).max()))
    scale = np.maximum(results.force_scale, largest_force(np.abs(results.reactions).sum(axis=1), reach))
    static = np.array([case.kind in ("primary", "generated") for case in job.cases], bool)
    gap = largest_force(results.applied + results.resisted + second_order(results), reach) * static
    results.closes = gap <= _DOUBTFUL * scale
    if not results.closes.all():
        cases, worst = job.numbers[~results.closes], (gap / np.maximum(scale, 1e-300)).max()
        message = f"loads and reactions do not balance in {named('case', cases)}, by {worst:.0e} of their size"
        hint = "look for members far stiffer or shorter than their neighbours"
        if structure.members.offsets[..., ~structure.directions[:3]].any():
            hint = f"a MEMBER OFFSET leaves the plane of this {structure.kind} model: remove it, or use STAAD SPACE"
        if not worst < _WRONG:
            raise unsolvable("statics", message, None, hint)
        log.warning("statics", message, None, hint)


def second_order(results: Results) -> Floats:
    """As `displaced_moments`, without importing the nonlinear code for a plain frame."""
    if not results.extras.items:
        return np.zeros_like(results.applied)
    from structcli.analysis.nonlinear.findings import displaced_moments

    return displaced_moments(results)


def check_movements(results: Results, largest: Floats, log: Log) -> None:
    """`largest` is that of each case's displacements, by direction."""
    job, structure = results.job, results.job.structure
    if not np.isfinite(largest).all():
        raise unsolvable("ill-conditioned", "the displacements are too large to compute")
    moved = _small_by_theory(results) if results.extras.items else results.displacements
    largest = largest if moved is results.displacements else largest_by_direction(moved)
    for columns, limit in ((slice(0, 3), structure.size / 10), (slice(3, 6), 0.5)):
        if (large := largest[:, columns].max(axis=1) > limit).any():
            case = int(largest[:, columns].max(axis=1).argmax())
            joint = np.abs(moved[case, :, columns]).max(axis=1).argmax()
            value = largest[case, columns].max()
            moves = f"turns {value:.3g} rad" if columns.start else f"moves {job.units.show(value, LENGTH)}"
            large[case] = False
            message = (
                f"joint {structure.joints.ids[joint]} {moves} in case {job.numbers[case]}; "
                "small-deflection theory does not hold"
            ) + (f" there, or in {named('case', job.numbers[large], 4)}" if large.any() else "")
            log.warning("large-displacement", message, None, "check the units of E, sections and loads")
            return


def _small_by_theory(results: Results) -> Floats:
    """The displacements, but for those of joints that a cable analysis holds on cables alone."""
    from structcli.analysis.nonlinear.findings import Hanging

    hanging, structure = results.extras.get(Hanging), results.job.structure
    if hanging is None:
        return results.displacements
    moved = results.displacements.copy()
    for case, (cables, _) in hanging.cases.items():
        active = structure.members.active.copy()
        active[cables] = False
        linked = replace(structure, members=replace(structure.members, active=active)).links()
        moved[case, np.setdiff1d(np.arange(len(structure.joints)), linked)] = 0.0
    return moved
