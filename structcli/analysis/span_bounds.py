"""Cheap bounds on the forces between the ends of loaded spans, so that an envelope need search few of them."""

from collections.abc import Iterator

import numpy as np

from structcli.analysis.diagrams import Diagrams
from structcli.analysis.extremes import SIGNS
from structcli.arrays import Bools, Floats, Ints, join, sum_rows
from structcli.model.loads import MemberLoadTable, PointLoads, SpanLoads


def span_weights(diagrams: Diagrams, rows: Ints, members: Ints) -> tuple[Ints, Ints, Floats, Bools]:
    """For each loaded span: its place in `rows` and in `members`, and a bound on the sizes of its six loads.

    Last comes whether those are all uniform from end to end.
    """
    job, count = diagrams.results.job, len(diagrams.members)
    used = np.zeros(len(job.cases), bool)
    used[diagrams.combiner.ingredients(rows)[1]] = True
    keys, weights = [np.zeros(0, np.int64)], [np.zeros((0, 7))]
    for stage in job.stages:
        points, spans = stage.loads[PointLoads], stage.loads[SpanLoads]
        points, spans = points.take(used[stage.cases[points.case]]), spans.take(used[stage.cases[spans.case]])
        keys += [stage.cases[table.case] * count + table.member for table in (points, spans)]
        covered = spans.end - spans.start
        uneven = (covered != diagrams.members.length[spans.member]) | (spans.values[:, 0] != spans.values[:, 1]).any(1)
        # A seventh column counts the loads that are not uniform.
        weights.append(np.column_stack([np.abs(points.values), np.ones(len(points))]))
        weights.append(np.column_stack([np.abs(spans.values).sum(axis=1) * covered[:, None] / 2, uneven]))
    key, inverse = np.unique(np.concatenate(keys), return_inverse=True)
    total = sum_rows(inverse, np.concatenate(weights), len(key))
    item = np.full(count, -1)
    item[members] = np.arange(len(members))
    key, total = key[item[key % count] >= 0], total[item[key % count] >= 0]
    case, solved, factor = diagrams.combiner.factors(rows)
    term, span = join(solved, key // count)
    key, inverse = np.unique(case[term] * count + key[span] % count, return_inverse=True)
    total = sum_rows(inverse, np.abs(factor[term, None]) * total[span], len(key))
    return key // count, item[key % count], total[:, :6], total[:, 6] == 0


def turning_moments(ends: Floats, length: Floats) -> Iterator[tuple[int, Ints, Floats]]:
    """For MY and for MZ: the uniformly loaded spans in which it turns, and its value there.

    In such a span each is a parabola that the end forces define, and the other four are straight lines.
    """
    for moment, shear, sign in ((4, 2, 1), (5, 1, -1)):
        start, rise = ends[:, 0, moment], -ends[:, 1, moment] - ends[:, 0, moment]
        curve = sign * (ends[:, 0, shear] + ends[:, 1, shear]) * length / 2
        span = np.flatnonzero(np.abs(rise) < np.abs(curve))
        yield moment, span, start[span] + (rise[span] + curve[span]) ** 2 / (4 * curve[span])


def force_bounds(ends: Floats, weight: Floats, length: Floats) -> list[Floats]:
    """(n, 6) values that no section of a loaded span can be above, and below. Most spans then need no search."""
    start, end, found = ends[:, 0], -ends[:, 1], []
    for sign in SIGNS:
        # A force can only gain the loads that have its sign, which are half of (all loads + their sum).
        gain = ((weight + sign * (end - start)) / 2).clip(0)
        bound = sign * start + gain
        # A moment departs from the chord by no more than in a simple span with those loads at its middle.
        bulge = np.column_stack([weight[:, 2] - gain[:, 2], gain[:, 1]]) * length[:, None] / 4
        bound[:, 4:] = np.maximum(sign * start, sign * end)[:, 4:] + bulge + weight[:, 4:]
        found.append(sign * bound)
    return found


def spans_alike(diagrams: Diagrams, row: Ints, member: Ints) -> tuple[Ints, Ints, Ints]:
    """The spans that have shared loads alone; the first of each set of them; and which set each is in."""
    job, count = diagrams.results.job, len(diagrams.members)
    family, own = np.full(len(job.cases), -1), [np.zeros(0, np.int64)]
    for stage in (stage for stage in job.stages if stage.loads.shared):
        for cases, _ in stage.loads.shared:
            family[stage.cases[cases]] = stage.cases[cases[0]]
        own += [stage.cases[t.case] * count + t.member for t in stage.loads.own if isinstance(t, MemberLoadTable)]
    alike = np.flatnonzero((family[row] >= 0) & ~np.isin(row * count + member, np.concatenate(own)))
    _, first, slot = np.unique(family[row[alike]] * count + member[alike], return_index=True, return_inverse=True)
    return alike, alike[first], slot
