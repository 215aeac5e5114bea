"""Settings for a process that is ours alone. A program that imports structcli keeps its own."""

import atexit
import gc
import os
import sys

from structcli.cli.deferring import Deferring
from structcli.cli.heap import tune_heap


def tune_process() -> None:
    # Imports and decks make many objects and few cycles, and the last search for them, at exit, frees nothing of use.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    sys.meta_path.insert(0, Deferring)
    # numpy and SciPy each bring an OpenBLAS, whose idle threads would spin for 2^28 ticks and take the other's core.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    tune_heap()
