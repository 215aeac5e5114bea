"""The XRANGE, YRANGE and ZRANGE of a floor or wind load, which together make a box, and the members that it takes."""

from collections.abc import Hashable
from dataclasses import field

import numpy as np

from structcli import limits
from structcli.arrays import Bools, Floats, Ints
from structcli.builder.draft import Draft, Part
from structcli.builder.survey import Box, survey
from structcli.deck.statement import Phrase
from structcli.frozen import frozen
from structcli.model.structure import Structure
from structcli.units import LENGTH

# In metres: a range is often typed with fewer figures than the coordinates.
_SLACK = 1e-4


def ranges(draft: Draft, phrase: Phrase) -> Box:
    """In the order given."""
    given = {word: values for word, values in phrase.settings().items() if word.endswith("RANGE")}
    return {"XYZ".index(word[0]): sorted(draft.si(v, LENGTH) for v in values) for word, values in given.items()}


def points_in(xyz: Floats, box: Box) -> Bools:
    inside = np.ones(len(xyz), bool)
    for axis, (low, high) in _widened(box).items():
        inside &= (xyz[:, axis] >= low) & (xyz[:, axis] <= high)
    return inside


def clipped(xyz: Floats, box: Box) -> Floats:
    """The points, each moved to the nearest place in the box."""
    low, high = np.array([box.get(axis, [-np.inf, np.inf]) for axis in range(3)]).T
    return np.asarray(xyz.clip(low, high))


def _widened(box: Box) -> Box:
    return {axis: [low - _SLACK, high + _SLACK] for axis, (low, high) in box.items()}


@frozen
class Region:
    """The members in a box; of a list, if there is one."""

    box: Box
    ids: Ints | None
    count: int  # at most, when the load was read
    _found: dict[Structure, Ints] = field(default_factory=dict)

    def members(self, structure: Structure) -> Ints:
        """The positions of those that are active."""
        if structure not in self._found:
            members = structure.members
            member = np.arange(len(members)) if self.ids is None else np.unique(members.index(self.ids))
            inside = points_in(structure.joints.xyz, self.box)
            start, end = members.joints[member].T
            self._found[structure] = member[inside[start] & inside[end] & members.active[member]]
        return self._found[structure]


class Regions(Part):
    """Loads that choose their members in the same way share one region."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Region] = {}
        self._panelled: set[Hashable] = set()
        self._members = 0

    def of(self, draft: Draft, phrase: Phrase, box: Box, ids: Ints | None) -> Region:
        key = (*((axis, *bounds) for axis, bounds in box.items()), None if ids is None else ids.tobytes())
        if key not in self._known:
            count = len(survey(draft, phrase).inside(draft.members, _widened(box), phrase))
            self._known[key] = Region(box, ids, count if ids is None else min(count, len(ids)))
        return self._known[key]

    def count_panelled(self, region: Region, way: Hashable, phrase: Phrase) -> None:
        """Finding panels is slow work, done once for each region and each way of looking at it."""
        if (region, way) not in self._panelled:
            self._panelled.add((region, way))
            self._members += region.count
            limits.within(self._members, limits.PANELLED, "members in all floor and wind ranges", phrase.line)
