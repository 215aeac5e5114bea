"""Spares the process page faults, where its heap is glibc's. Fresh memory costs more than most passes over it."""

import ctypes
import os
import sys
import threading
from contextlib import suppress

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENAS = -1, -3, -8  # of glibc's mallopt
_HUGE_PAGES = 14  # of Linux's madvise
_BLOCK, _BLOCKS = 31 << 20, 7
# About what solving a frame takes, and the blocks that can be touched before the solver wants them.
_FREEDOM_BYTES, _WARM_BLOCKS = 7_000, 3
# The C library, once it holds blocks that stay with the process when they are freed.
_reserve: ctypes.CDLL | None = None


def tune_heap() -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            _tune(ctypes.CDLL(None))


def warm_heap(freedoms: int) -> None:
    """Have a spare core touch the memory that a structure will need, while this one imports the solver."""
    count = min(freedoms * _FREEDOM_BYTES // _BLOCK, _WARM_BLOCKS)
    if count and _reserve and _has_spare_core():
        # A container may allow no more threads.
        with suppress(RuntimeError):
            threading.Thread(target=_touch, args=(_reserve, count), daemon=True).start()


def _tune(libc: ctypes.CDLL) -> None:
    global _reserve
    # glibc would hand each freed array back to the system, and pay a page fault for every 4 kB of the next.
    libc.mallopt(_MMAP_THRESHOLD, _BLOCK + (1 << 20))
    kept = libc.mallopt(_TRIM_THRESHOLD, (_BLOCKS + 1) * _BLOCK)
    # With one heap, what any thread frees serves the others.
    libc.mallopt(_ARENAS, 1)
    if not kept or os.environ.get("NUMPY_MADVISE_HUGEPAGE") == "0" or _address_space_is_limited():
        return
    # numpy asks for huge pages only under its large arrays. This heap has them too, and costs nothing until it is used.
    page = os.sysconf("SC_PAGE_SIZE")
    for block in _allocate(libc, _BLOCKS):
        libc.madvise(ctypes.c_void_p(block // page * page), ctypes.c_size_t(_BLOCK), _HUGE_PAGES)
        libc.free(ctypes.c_void_p(block))
    _reserve = libc


def _touch(libc: ctypes.CDLL, count: int) -> None:
    # Asking the kernel to fill the pages would lock the address space, which every import needs.
    for block in _allocate(libc, count):
        ctypes.memset(block, 0, _BLOCK)
        libc.free(ctypes.c_void_p(block))


def _allocate(libc: ctypes.CDLL, count: int) -> list[int]:
    libc.malloc.restype = ctypes.c_void_p
    return [block for _ in range(count) if (block := libc.malloc(_BLOCK))]


def _has_spare_core() -> bool:
    """OpenBLAS rules all our threads, but the one that SciPy brings is not loaded yet."""
    asked = os.environ.get("OPENBLAS_NUM_THREADS") or os.environ.get("OMP_NUM_THREADS")
    return sys.platform == "linux" and asked != "1" and len(os.sched_getaffinity(0)) > 1


def _address_space_is_limited() -> bool:
    import resource

    kinds = resource.RLIMIT_AS, resource.RLIMIT_DATA
    return any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in kinds)
