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
    # Between two slabs there are only columns and walls, which a level set never finds.
    costs, cuts = _best_layers(rows, columns, weight, piece, np.vstack([level, heights.T]))
    cost, taken = costs[0], cuts[0]
    for other_cost, other in zip(costs[1:], cuts[1:], strict=True):
        better = other_cost < _CLEARLY * cost
        cost, taken = np.where(better, other_cost, cost), np.where(better[piece], other, taken)
    return piece, (small | np.isinf(cost))[piece] | taken, small


def _best_layers(rows: Ints, columns: Ints, weight: Ints, piece: Ints, levels: Ints) -> tuple[Floats, Bools]:
    """For (way, node) levels: the cost of each piece's best cut above one level, and the nodes that it takes out.

    The ways are worked together, as if each had its own copy of the pieces.
    """
    ways, span = len(levels), int(levels.max()) + 1
    piece, weight = piece + np.arange(ways)[:, None] * (piece.max() + 1), np.tile(weight, ways)
    layers, layer = _ranked((piece * span + levels).ravel())
    # Only nodes that reach above a level are needed to separate it.
    reach = layer.reshape(ways, -1).copy()
    for way in reach:
        np.maximum.at(way, rows, way[columns])
    owner, sizes, in_layer = layers // span, np.bincount(piece.ravel(), weight), np.bincount(layer, weight)
    through = np.cumsum(in_layer) - (np.cumsum(sizes) - sizes)[owner]
    separator = np.cumsum(in_layer - np.bincount(reach.ravel(), weight, len(layers)))
    halves = (through - separator) * (sizes[owner] - through)
    cost = np.where(halves > 0, separator / np.maximum(halves, 1), np.inf)
    best = least_in_group(owner, cost)
    return cost[best].reshape(ways, -1), (layer.reshape(ways, -1) <= best[piece]) & (reach > best[piece])


def _ranked(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys, and which each is. If they are dense enough, that needs no sort."""
    if keys.max() > 8 * len(keys):
        return np.unique(keys, return_inverse=True)
    used = np.bincount(keys) > 0
    return used.nonzero()[0], (np.cumsum(used) - 1)[keys]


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
