"""Nested dissection of the joint graph by breadth-first level sets, or by planes where those are better.

All the pieces at one depth are cut together, so the cost is a few graph searches for each depth.
"""

import numpy as np
from scipy import sparse

from structcli.arrays import Bools, Floats, Ints, least_in_group, middle

# Pieces with no more unknowns than this are factorised as dense blocks.
LEAF = 144
# In a frame a plane of coordinates leaves worse pieces than a level set, so it must be clearly the cheaper cut.
_CLEARLY = 0.8


def dissect(rows: Ints, columns: Ints, weight: Ints, xyz: Floats | None = None) -> tuple[Ints, Ints]:
    """Group the nodes of a symmetric graph (`rows` ascending) into a tree of fronts.

    Returns each node's front and each front's parent (or -1). A front comes after all below it.
    """
    count = len(weight)
    if weight.sum() <= 2 * LEAF:
        return np.zeros(count, np.int64), np.array([-1])
    places = [] if xyz is None else [np.unique(along, return_inverse=True)[1] for along in xyz.T]
    heights = np.array(places, np.int64).reshape(-1, count).T
    front, above = np.full(count, -1), np.full(count, -1)
    parents: list[int] = []
    # A hub, such as the control joint of a rigid floor, would put the whole floor in one level.
    degree = np.bincount(rows, minlength=count)
    hubs = degree > max(30, 6 * middle(degree))
    if hubs.any():
        front[hubs], above[:] = 0, 0
        parents.append(-1)
    while (nodes := np.flatnonzero(front < 0)).size:
        kept = (front[rows] < 0) & (front[columns] < 0)
        rows, columns = rows[kept], columns[kept]
        local = np.cumsum(front < 0) - 1
        piece, placed, small = _cut(local[rows], local[columns], weight[nodes], heights[nodes])
        sizes = np.bincount(piece, weight[nodes]).astype(np.int64)
        parent = np.empty(len(sizes), np.int64)
        parent[piece] = above[nodes]
        label = _new_fronts(parent, sizes, small)
        front_parent = np.empty(label.max() + 1, np.int64)
        front_parent[label] = parent
        above[nodes] = len(parents) + label[piece]
        front[nodes[placed]] = above[nodes[placed]]
        parents.extend(front_parent.tolist())
    return _postordered(front, parents)


def _cut(rows: Ints, columns: Ints, weight: Ints, heights: Ints) -> tuple[Ints, Bools, Bools]:
    """Each node's connected piece, the nodes to take out now, and which pieces go whole."""
    from scipy.sparse import csgraph

    count = len(weight)
    starts = np.searchsorted(rows, np.arange(count + 1)).astype(np.int32)
    graph = sparse.csr_array((np.ones(len(rows)), columns.astype(np.int32), starts), shape=(count, count))
    piece = csgraph.connected_components(graph, connection="strong")[1].astype(np.int64)
    sizes = np.bincount(piece, weight)
    small = sizes <= LEAF
    if small.all():
        return piece, np.ones(count, bool), small
    degree = np.diff(starts)
    level = np.zeros(count, np.int64)
    for _ in range(3):
        # Start again from the far end, to find the longest way across.
        sources = least_in_group(piece, degree - level * (count + 1))
        level = csgraph.dijkstra(graph, indices=sources, min_only=True).astype(np.int64)
    cost, taken = _best_layer(rows, columns, weight, piece, level)
    for height in heights.T:
        # Between two slabs there are only columns and walls, which a level set never finds.
        other_cost, other = _best_layer(rows, columns, weight, piece, height)
        better = other_cost < _CLEARLY * cost
        cost, taken = np.where(better, other_cost, cost), np.where(better[piece], other, taken)
    return piece, (small | np.isinf(cost))[piece] | taken, small


def _best_layer(rows: Ints, columns: Ints, weight: Ints, piece: Ints, level: Ints) -> tuple[Floats, Bools]:
    """The cost of the best cut above one level of each piece, and the nodes that those cuts take out."""
    span = int(level.max()) + 1
    layers, layer = np.unique(piece * span + level, return_inverse=True)
    # Only nodes that reach above a level are needed to separate it.
    reach = layer.copy()
    np.maximum.at(reach, rows, layer[columns])
    owner, sizes, in_layer = layers // span, np.bincount(piece, weight), np.bincount(layer, weight)
    through = np.cumsum(in_layer) - (np.cumsum(sizes) - sizes)[owner]
    separator = np.cumsum(in_layer - np.bincount(reach, weight, len(layers)))
    halves = (through - separator) * (sizes[owner] - through)
    cost = np.where(halves > 0, separator / np.maximum(halves, 1), np.inf)
    best = least_in_group(owner, cost)
    return cost[best], (layer <= best[piece]) & (reach > best[piece])


def _new_fronts(parent: Ints, sizes: Ints, small: Bools) -> Ints:
    """A front for each piece. Small pieces under one parent share, as each front has a fixed cost."""
    order = np.lexsort((parent, ~small))
    before = np.cumsum(sizes[order]) - sizes[order]
    family_starts = (np.diff(parent[order], prepend=-2) != 0) | ~small[order]
    batch = (before + sizes[order] - 1 - np.maximum.accumulate(before * family_starts)) // LEAF
    label = np.empty(len(sizes), np.int64)
    label[order] = np.cumsum(family_starts | (np.diff(batch, prepend=-1) != 0)) - 1
    return label


def _postordered(front: Ints, parents: list[int]) -> tuple[Ints, Ints]:
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]
    for child, parent in enumerate(parents):
        children[parent].append(child)
    order, stack = [], children[-1]
    while stack:
        order.append(stack.pop())
        stack.extend(children[order[-1]])
    rank = np.full(len(parents) + 1, -1)
    rank[order[::-1]] = np.arange(len(parents))
    return rank[front], rank[np.array(parents)[order[::-1]]]
