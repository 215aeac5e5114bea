"""Values given to lists of elements, where a later one overrides an earlier."""

from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from structcli.arrays import Floats, Ints

T = TypeVar("T")


class Assignments(Generic[T]):
    def __init__(self) -> None:
        self.values: list[T] = []
        self._ids: list[Ints] = []

    def assign(self, ids: Ints, value: T) -> None:
        self._ids.append(ids)
        self.values.append(value)

    def latest(self, ids: Ints) -> Ints:
        """For each of the ascending `ids`, the position in `values` of the one in force, or -1."""
        chosen = np.full(len(ids), -1)
        if self._ids and len(ids):
            given = np.concatenate(self._ids)
            source = np.repeat(np.arange(len(self._ids)), [len(part) for part in self._ids])
            position = ids.searchsorted(given).clip(max=len(ids) - 1)
            exists = ids[position] == given
            np.maximum.at(chosen, position[exists], source[exists])
        return chosen

    def array(self, ids: Ints, default: ArrayLike) -> Floats:
        """The numeric values in force, with `default` where there is none."""
        table: list[Any] = [*self.values, default]
        return np.array(table, float).take(self.latest(ids), axis=0)
