"""Settings for a process that is ours alone. A program that imports structcli keeps its own."""

import atexit
import ctypes
import gc
import os
import sys
from contextlib import suppress

from structcli.cli.deferring import Deferring

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENAS = -1, -3, -8  # of glibc's mallopt


def tune_process() -> None:
    # Imports and decks make many objects and few cycles, and the last search for them, at exit, frees nothing of use.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    sys.meta_path.insert(0, Deferring)
    # numpy and SciPy each bring an OpenBLAS, whose idle threads would spin for 2^28 ticks and take the other's core.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    if sys.platform == "linux":
        # glibc would hand each freed array back to the system, and pay a page fault for every 4 kB of the next.
        with suppress(AttributeError, OSError):
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_MMAP_THRESHOLD, 32 << 20)
            mallopt(_TRIM_THRESHOLD, 256 << 20)
            # With one heap, what any thread frees serves the others.
            mallopt(_ARENAS, 1)
