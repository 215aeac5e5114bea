"""The floors of a building, which a deck does not name."""

import numpy as np

from structcli.arrays import Floats, Ints
from structcli.frozen import frozen
from structcli.model.graph import connected_parts
from structcli.model.plates import Plates
from structcli.model.structure import Structure
from structcli.model.ties import Ties

# In metres: joints closer in height than this are at one level.
SAME_LEVEL = 1e-3
_LOWEST_STOREY = 0.15  # as a share of the tallest


def levels_of(heights: Floats) -> tuple[Floats, Ints]:
    """The distinct heights, ascending, and which of them each one is."""
    ascending = np.sort(heights)
    levels = ascending[np.diff(ascending, prepend=-np.inf) > SAME_LEVEL]
    return levels, levels.searchsorted(heights, "right") - 1


def base_level(structure: Structure) -> float:
    """The BASE of the diaphragms, or else the lowest support."""
    ties, heights = structure.extras.get(Ties), structure.joints.xyz[:, structure.up]
    if ties and ties.base is not None:
        return ties.base
    return float((heights[structure.supports.joints] if len(structure.supports) else heights).min())


@frozen
class JointWeights:
    """In `Job.extras`, if a report needs centres of mass."""

    values: Floats


@frozen
class Storeys:
    """Floor 0 is the base, and storey i lies between floors i and i + 1."""

    levels: Floats
    floor: Ints  # of each joint, or -1
    axes: tuple[int, int]  # the two horizontal ones

    @property
    def heights(self) -> Floats:
        return np.diff(self.levels)

    @classmethod
    def of(cls, structure: Structure) -> "Storeys":
        """The floors are the diaphragms; or else the levels where a column meets a beam or slab, if there are any."""
        heights, base = structure.joints.xyz[:, structure.up], base_level(structure)
        levels, level = levels_of(np.append(heights, base))
        bottom, level = level[-1], level[:-1]
        used = np.isin(np.arange(len(heights)), structure.links())
        ties = structure.extras.get(Ties)
        if ties and ties.diaphragms:
            used &= level == bottom
            for diaphragm in ties.diaphragms:
                level[diaphragm.joints] = np.bincount(level[diaphragm.joints]).argmax()
                used[diaphragm.joints] = True
            floors = np.union1d(level[used & (level > bottom)], [bottom])
        else:
            floors = _framed_levels(structure, level)
            floors = _apart(levels, np.union1d(floors[floors > bottom], [bottom]))
        floor = np.where(used & np.isin(level, floors), floors.searchsorted(level), -1)
        return cls(levels[floors], floor, (0, 3 - structure.up))


def _framed_levels(structure: Structure, level: Ints) -> Ints:
    """Where a beam or slab meets a column or wall that stands on a support, unlike the uprights of a truss."""
    members, plates, count = structure.members, structure.extras.get(Plates), len(level)
    steep = np.abs(members.axes[:, 0, structure.up]) > 0.9
    columns, beams = members.joints[members.active & steep], members.joints[members.active & ~steep]
    floors = beams.ravel()
    if plates:
        flat = np.ptp(level[plates.joints], axis=1) == 0
        edges = np.stack([plates.joints[~flat], np.roll(plates.joints[~flat], 1, axis=1)], axis=2).reshape(-1, 2)
        columns, floors = np.vstack([columns, edges]), np.append(floors, plates.joints[flat])
    if not len(floors):
        return np.asarray(level[columns.ravel()])
    stack = connected_parts(columns, count)
    standing = columns[np.isin(stack[columns[:, 0]], stack[structure.supports.joints])]
    return np.asarray(level[np.intersect1d(standing, floors)])


def _apart(levels: Floats, floors: Ints) -> Ints:
    """Without those just above another, such as a step in a floor or the top chord of a roof truss."""
    least, kept = _LOWEST_STOREY * np.diff(levels[floors]).max(initial=0.0), floors[:1].tolist()
    for floor in floors[1:].tolist():
        if levels[floor] - levels[kept[-1]] >= least:
            kept.append(floor)
    return np.array(kept)
