"""Steps a vehicle over a deck, and shares each wheel between girders by the lever rule."""

from typing import NamedTuple

import numpy as np

from structcli import limits
from structcli.arrays import Bools, Floats, Ints, least_in_group, spread
from structcli.frozen import frozen_value
from structcli.loading.members import unit_forces
from structcli.memory import require_memory
from structcli.model.loads import JointLoads, PointLoads
from structcli.model.structure import Structure
from structcli.model.vehicle import Vehicle
from structcli.units import FOOT, KIP

# Wheel loads in kips from the rear axle forwards, and the gaps between axles in feet.
_TRUCKS = {
    "H15": ((12, 3), (14,)),
    "H20": ((16, 4), (14,)),
    "HS15": ((12, 12, 3), (14, 14)),
    "HS20": ((16, 16, 4), (14, 14)),
}
TRUCK_NAMES = tuple(_TRUCKS)
# A member is a girder if, in plan, it runs within about 3° of the way the vehicle goes.
_PARALLEL = 0.05
_NEAR = 1e-3
_PAIR_BYTES = 100


def truck(name: str, factor: float = 1.0, rear_spacing: float | None = None) -> Vehicle:
    """An AASHTO H or HS truck."""
    loads, gaps = _TRUCKS[name]
    spacings = [gap * FOOT for gap in gaps]
    if rear_spacing and name.startswith("HS"):
        spacings[0] = rear_spacing
    return Vehicle(tuple(load * KIP * factor for load in loads), tuple(spacings), 6 * FOOT)


@frozen_value
class Run:
    """A vehicle whose reference wheel starts at `start` and moves by `step` from case to case."""

    vehicle: Vehicle
    start: tuple[float, ...]
    step: tuple[float, ...]
    reach: float  # how far above or below a wheel a member may be
    line: int


class Carried(NamedTuple):
    loads: PointLoads
    on_arms: JointLoads  # the wheels that are over the rigid arm of an offset
    lost: Floats  # by case: wheel load that was over the deck but found nothing to bear on


def drive(structure: Structure, run: Run, count: int) -> Carried:
    """The wheel loads of `count` positions."""
    axes = _travel_axes(structure, run)
    points, weights, case, track = _wheels(run, count, axes)
    wheel, member, fraction, aside, above = _girders_under(structure, axes, points, run.line)
    level = np.abs(above) <= max(run.reach, _NEAR)
    chosen, share = _lever_rule(wheel[level], aside[level], above[level], len(points))
    bearing, girder = wheel[level][chosen], member[level][chosen]
    members = structure.members
    loads = PointLoads.of(
        unit_forces(members, girder, structure.up) * -(weights[bearing] * share)[:, None],
        run.line,
        case[bearing],
        member=girder,
        at=fraction[level][chosen] * members.length[girder],
    )
    arm, joint, actions = _over_arms(structure, axes, girder, points[bearing, 0])
    on_arms = JointLoads.of(actions * (weights[bearing] * share)[arm, None], run.line, case[bearing][arm], joint=joint)
    borne = np.bincount(bearing, minlength=len(points)) > 0
    on_left, on_right = (np.bincount(wheel[side], minlength=len(points)) > 0 for side in (aside <= 0, aside >= 0))
    over_girders, beside_girders = on_left & on_right, on_left | on_right
    lost = ~borne & (over_girders | _misses_deck(points[:, 0], track, borne, beside_girders))
    return Carried(loads.take(~arm), on_arms, np.bincount(case, weights * lost, count).astype(float))


def _over_arms(structure: Structure, axes: Floats, girder: Ints, distance: Floats) -> tuple[Bools, Ints, Floats]:
    """Which wheels are beyond their girder's clear length, the joint that takes each, and a unit wheel's actions."""
    members = structure.members
    beyond = distance[:, None] - members.ends[girder] @ axes[0]
    arm = (beyond.prod(axis=1) > 0) & (np.abs(beyond).min(axis=1) > 1e-6 * structure.size)
    arm &= members.offsets[girder].any(axis=(1, 2))
    joint = members.joints[girder[arm], np.abs(beyond[arm]).argmin(axis=1)]
    lever = distance[arm] - structure.joints.xyz[joint] @ axes[0]
    return arm, joint, np.hstack([np.tile(-axes[2], (len(joint), 1)), np.outer(lever, axes[1])])


def _travel_axes(structure: Structure, run: Run) -> Floats:
    """Rows: along the axles, towards the second wheel track, and up."""
    up = np.eye(3)[structure.up]
    along = np.array(run.step) * (1 - up)
    along = along / np.linalg.norm(along) if along.any() else np.eye(3)[0]
    # The axles lie along the positive axis, whichever way the vehicle moves.
    along *= np.sign(along[np.abs(along).argmax()])
    return np.array([along, np.cross(up, along), up])


def _wheels(run: Run, count: int, axes: Floats) -> tuple[Floats, Floats, Ints, Ints]:
    """Every wheel in every case: its point on the travel axes, load, case and track."""
    vehicle, step = run.vehicle, axes @ run.step
    grid = np.meshgrid(range(count), range(len(vehicle.loads)), range(2 if vehicle.width else 1), indexing="ij")
    case, axle, track = (index.ravel() for index in grid)
    ahead = np.cumsum([0.0, *vehicle.spacings])[axle]
    gradient = step[2] / step[0] if step[0] else 0.0
    offsets = np.column_stack([ahead, track * vehicle.width, ahead * gradient])
    return axes @ run.start + case[:, None] * step + offsets, np.array(vehicle.loads)[axle], case, track


def _girders_under(
    structure: Structure, axes: Floats, points: Floats, line: int
) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Each pair of a wheel and a girder that is abreast of it, with how far along, aside and above."""
    members = structure.members
    # Joint to joint, so that an offset leaves no gap in the deck.
    ends = structure.joints.xyz[members.joints] @ axes.T
    run = ends[:, 1] - ends[:, 0]
    girders = np.flatnonzero((np.abs(run[:, 1]) < _PARALLEL * np.abs(run[:, 0])) & members.active)
    girders = girders[np.abs(run[girders, 0]) > _NEAR]
    order = np.argsort(points[:, 0], kind="stable")
    slack = 1e-6 * structure.size
    first = points[order, 0].searchsorted(ends[girders, :, 0].min(axis=1) - slack)
    stop = points[order, 0].searchsorted(ends[girders, :, 0].max(axis=1) + slack, "right")
    pairs = int((stop - first).sum())
    limits.within(pairs, limits.LOAD_ROWS, "number of pairs of a wheel and a girder abreast of it", line)
    require_memory(_PAIR_BYTES * pairs, "sharing the wheels among the girders", "generate fewer cases")
    row, step = spread(stop - first)
    wheel, member = order[first[row] + step], girders[row]
    fraction = ((points[wheel, 0] - ends[member, 0, 0]) / run[member, 0]).clip(0, 1)
    _, aside, above = (ends[member, 0] + run[member] * fraction[:, None] - points[wheel]).T
    if members.offsets.any():
        clear = members.ends[member] @ axes[0]
        extent = clear[:, 1] - clear[:, 0]
        fraction = np.divide(points[wheel, 0] - clear[:, 0], extent, out=fraction, where=extent != 0).clip(0, 1)
    return wheel, member, fraction, np.where(np.abs(aside) < 10 * slack, 0.0, aside), above


def _lever_rule(wheel: Ints, aside: Floats, above: Floats, count: int) -> tuple[Ints, Floats]:
    """The pairs that carry a wheel, and their shares: the nearest girder on each side."""
    away, nearest = np.abs(aside).round(6), np.full((2, count), -1)
    for side, candidates in enumerate((np.flatnonzero(aside <= 0), np.flatnonzero(aside >= 0))):
        least = np.full(count, np.inf)
        np.minimum.at(least, wheel[candidates], away[candidates])
        # Of girders that lie one above another, the nearest in level.
        tied = candidates[away[candidates] == least[wheel[candidates]]]
        best = tied[least_in_group(wheel[tied], np.abs(above[tied]))]
        nearest[side, wheel[best]] = best
    left, right = nearest[:, (nearest >= 0).all(axis=0)]
    gap = aside[right] - aside[left]
    on_left = np.divide(aside[right], gap, out=np.ones(len(gap)), where=gap > 0)
    chosen, share = np.concatenate([left, right]), np.concatenate([on_left, 1 - on_left])
    return chosen[share > 0], share[share > 0]


def _misses_deck(distance: Floats, track: Ints, borne: Bools, beside_girders: Bools) -> Bools:
    """Wheels that are neither entering nor leaving: their track has a gap, or is never on the deck."""
    missing = np.zeros(len(track), bool)
    for on_track in (track == 0, track == 1):
        reached = distance[on_track & borne]
        if reached.size:
            missing |= on_track & (distance > reached.min()) & (distance < reached.max())
        else:
            missing |= on_track & (beside_girders | ~borne.any())
    return missing
