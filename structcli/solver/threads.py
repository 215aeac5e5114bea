"""Uses the cores that BLAS is allowed: for its own threads on a large block, or for ours on many small ones."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import takewhile
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")
_WORTH_THREADS = 2e7  # multiplications in one step
_WORTH_ASKING = 600  # unknowns
_WORTH_SHARING = 1e6  # values in a pass over an array
_MOST_SHARES = 4  # of such a pass, which soon waits for memory
_THREAD_BYTES = 44 << 20  # for a thread's BLAS buffer and its stack


@cache
def _libraries() -> list[Any]:
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


def cores_for(unknowns: int) -> int:
    return min((library.num_threads for library in _libraries()), default=1) if unknowns > _WORTH_ASKING else 1


@contextmanager
def threads_by_work(unknowns: int) -> Iterator[Callable[[float], None]]:
    """Yields a function to call with the size of the next step. BLAS threads would slow a small one down.

    Give it 0 before `side_by_side`, so that BLAS leaves the cores to our own threads.
    """
    libraries = _libraries() if unknowns > _WORTH_ASKING else []
    allowed = [library.num_threads for library in libraries]
    threaded = True

    def expect(work: float) -> None:
        nonlocal threaded
        if threaded != (work > _WORTH_THREADS):
            threaded = not threaded
            for library, count in zip(libraries, allowed, strict=True):
                library.set_num_threads(count if threaded else 1)

    try:
        yield expect
    finally:
        expect(float("inf"))


@cache
def require_room_for_blas(threads: int) -> None:
    """OpenBLAS takes a buffer for each thread that first calls it, and under `ulimit -v` would try for ever."""
    np.empty(threads * _THREAD_BYTES, np.uint8)


def share_steps(step: Callable[[T], object], items: Sequence[T], values: int) -> None:
    """Take independent steps, each a long call into numpy, that pass over so many values in all."""
    cores = min(cores_for(values), len(items), _MOST_SHARES) if values > _WORTH_SHARING else 1
    try:
        # See `require_room_for_blas`.
        np.empty((cores > 1) * cores * _THREAD_BYTES, np.uint8)
    except MemoryError:
        cores = 1
    side_by_side(step, [items[first::cores] for first in range(cores)])


def side_by_side(step: Callable[[T], object], shares: Sequence[Iterable[T]]) -> None:
    """Take each share's steps in order, the first share in this thread. An error or Ctrl-C stops them all."""
    errors: list[BaseException] = []

    def work(share: Iterable[T]) -> None:
        try:
            for item in takewhile(lambda _: not errors, share):
                step(item)
        except BaseException as error:
            errors.append(error)

    own, others = list(shares[:1]), []
    try:
        for share in shares[1:]:
            try:
                (thread := threading.Thread(target=work, args=(share,))).start()
                others.append(thread)
            except RuntimeError:
                # A container may allow no more threads.
                own.append(share)
        for share in own:
            work(share)
        for thread in others:
            thread.join()
    except BaseException as error:
        errors.append(error)
    if errors:
        raise errors[0]
