"""Pressure on a floor → loads on the members round its panels."""

from functools import cached_property

import numpy as np

from structcli.arrays import Floats, Ints
from structcli.frozen import frozen
from structcli.loading.members import line_loads
from structcli.loading.network import STRAIGHT, TOUCH, Network, dot, plane_network, seen_along, unit
from structcli.loading.panels import Panels, find_panels
from structcli.loading.planes import separate_planes
from structcli.loading.tributary import Strips, one_way, short_way, two_way
from structcli.model.loads import JointLoads, Loads
from structcli.model.structure import Structure
from structcli.units import FOOT, POUND


@frozen
class Floor:
    """The panels of some members, seen along an axis. Each result is worked out once, for any number of cases."""

    structure: Structure
    member: Ints
    axis: int
    inclined: bool

    @cached_property
    def beams(self) -> Ints:
        """The members that lie in a plane of the floor."""
        run = np.diff(self.structure.joints.xyz[self.structure.members.joints[self.member]], axis=1)[:, 0]
        length, rise = np.linalg.norm(seen_along(run, self.axis), axis=1), np.abs(run[:, self.axis])
        lying = length > STRAIGHT * rise if self.inclined else rise <= STRAIGHT * length
        return np.asarray(self.member[lying & (length > 2 * TOUCH)])

    @cached_property
    def levels(self) -> Ints:
        """A label for each beam, shared by those within 10 mm of one height."""
        height = self.structure.joints.xyz[self.structure.members.joints[self.beams, 0], self.axis]
        heights, which = np.unique(height * (not self.inclined), return_inverse=True)
        return np.asarray(np.cumsum(np.diff(heights, prepend=heights[:1]) > 0.01)[which])

    @cached_property
    def outline(self) -> float:
        """The area that the members cover, panels or not."""
        points = self.structure.joints.xyz[self.structure.members.joints[self.member].ravel()]
        return outline_area(seen_along(points, self.axis))

    @cached_property
    def network(self) -> Network:
        members, beams = self.structure.members, self.beams
        return plane_network(self.structure.joints.xyz, members.joints[beams], beams, members.truss[beams], self.axis)

    @cached_property
    def panels(self) -> Panels:
        return find_panels(self.network, self.axis)

    @cached_property
    def sloping(self) -> Panels:
        """Ramps and roofs among the members, which a level load passes by: flat rings at less than 45°."""
        xyz, members = self.structure.joints.xyz, self.structure.members
        rise = np.abs(unit(np.diff(xyz[members.joints[self.member]], axis=1)[:, 0])[:, self.axis])
        gentle = self.member[(rise < np.sqrt(0.5)) & ~members.truss[self.member]]
        if self.inclined or len(self.beams) == len(self.member) or np.isin(gentle, self.beams).all():
            return self.panels.take(np.zeros(self.panels.count, bool))
        _, joint, nodes, edge = separate_planes(xyz, members.joints[gentle], self.axis)
        network = plane_network(xyz[joint], nodes, gentle[edge], np.zeros(len(edge), bool), self.axis)
        panels = find_panels(network, self.axis, holes=False)
        normal = np.abs(unit(panels.area_vector)[:, self.axis])
        return panels.take((normal > np.sqrt(0.5)) & (panels.number(~np.isin(panels.member, self.beams)) > 0))

    @cached_property
    def two_way(self) -> Strips:
        return two_way(self.panels)

    @cached_property
    def one_way(self) -> tuple[Strips, Panels]:
        """The strips, and the square panels, which have no short way to span."""
        square = short_way(self.panels)[1]
        oblong = self.panels.take(~square)
        return one_way(oblong, short_way(oblong)[0]), self.panels.take(square)

    def towards(self, direction: Floats) -> Strips:
        """One way, onto members that run in a direction."""
        return one_way(self.panels, unit(self.panels.axes @ direction)[:, ::-1] * [-1, 1])

    @cached_property
    def unframed(self) -> tuple[Ints, float]:
        """The beams that stand outside every panel, and the area that they add to their levels' outlines."""
        xyz, joints = self.structure.joints.xyz, self.structure.members.joints
        is_loose = np.zeros(len(joints), bool)
        is_loose[self.beams], is_loose[self.panels.member] = True, False
        if not is_loose.any():
            return self.beams[:0], 0.0
        order, points = np.argsort(self.levels, kind="stable"), seen_along(xyz, self.axis)
        levels = np.split(self.beams[order], np.flatnonzero(np.diff(self.levels[order])) + 1)
        found, area = [self.beams[:0]], 0.0
        for beams in (beams for beams in levels if is_loose[beams].any()):
            whole, framed = (outline_area(points[joints[some].ravel()]) for some in (beams, beams[~is_loose[beams]]))
            if whole - framed > STRAIGHT * whole:
                found.append(beams[is_loose[beams]])
                area += whole - framed
        return np.sort(np.concatenate(found)), area


def outline_area(points: Floats) -> float:
    """The area of the convex outline of points in a plane."""
    if len(points) < 3 or np.linalg.svd(points - points[0], compute_uv=False)[1] < TOUCH:
        return 0.0
    from scipy.spatial import ConvexHull

    return float(ConvexHull(points - points[0], qhull_options="QJ").volume)


def facing(structure: Structure, member: Ints) -> int:
    """The axis that a group of members faces: the vertical, unless they stand in one wall."""
    points = structure.joints.xyz[structure.members.joints[member].ravel()]
    if len(points) < 3:
        return structure.up
    sizes, directions = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[1:]
    normal = np.abs(directions[2])
    wall = sizes[2] < STRAIGHT * sizes[1] and normal[structure.up] < STRAIGHT
    return int(normal.round(6).argmax()) if wall else structure.up


def reduced(strips: Strips, pressure: float) -> Strips:
    """Live load reduction as STAAD takes it from IBC 2000: 0.08% for each ft² that a beam bears over 150, to 40%."""
    if abs(pressure) > 100 * POUND / FOOT**2:
        return strips
    borne = np.bincount(strips.member, strips.areas)[strips.member] / FOOT**2
    return strips._replace(area=strips.area * (1 - (0.0008 * (borne - 150)).clip(0, 0.4))[:, None])


def strip_loads(structure: Structure, strips: Strips, pressure: float, axis: int, line: int) -> Loads:
    """A pressure along a global axis. What falls on a member's rigid end offset goes straight to the joint."""
    members, (member, along, area) = structure.members, strips
    if not members.offsets[member].any():
        length = members.length[member, None]
        start, end = (along.clip(0, 1) * length).T
        return Loads((line_loads(members, member, axis, pressure * area / length, line, start, end),))
    joints = members.joints[member]
    run = np.diff(structure.joints.xyz[joints], axis=1)
    clear = dot(members.offsets[member], run) / dot(run, run) + [0.0, 1.0]
    # A member whose offsets turn it round, or right off its line, is loaded from end to end.
    clear[clear[:, 1] - clear[:, 0] < STRAIGHT] = 0.0, 1.0

    def between(low: Floats, high: Floats) -> tuple[Floats, Floats]:
        at = along.clip(low, high)
        return at, pressure * (area[:, :1] + (at - along[:, :1]) * np.diff(area) / np.diff(along))

    at, force = between(clear[:, :1], clear[:, 1:])
    scale = members.length[member, None] / np.diff(clear)
    start, end = ((at - clear[:, :1]) * scale).clip(0, members.length[member, None]).T
    spans = line_loads(members, member, axis, force / scale, line, start, end).take(end > start)
    direction, beyond, at_joints = np.eye(3)[axis], np.full((len(member), 1), np.inf), []
    for side, bounds in enumerate(((-beyond, clear[:, :1]), (clear[:, 1:], beyond))):
        at, force = between(*bounds)
        if (on_arm := np.diff(at)[:, 0] > 1e-12).any():
            total = np.diff(at) * force.mean(axis=1, keepdims=True)
            moment = np.diff(at) * dot(force @ [[2, 1], [1, 2]], at - side)[:, None] / 6
            values = np.hstack([total * direction, moment * np.cross(run[:, 0], direction)])
            at_joints.append(JointLoads.of(values, line, joint=joints[:, side]).take(on_arm))
    return Loads.gather([spans, *at_joints])
