"""Runs whole processes in turn, and takes their times and peak memory."""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

STRUCTCLI = [sys.executable, "-m", "structcli"]
# The first two would choose kernels for OpenBLAS. An installed package has its bytecode.
_UNSET = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "PYTHONDONTWRITEBYTECODE")
# A process inherits the peak memory of the one that starts it, so a small one does.
_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
child = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, 2, 1)])
_, status, used = os.wait4(child, 0)
print(time.perf_counter() - start, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)
sys.exit(os.waitstatus_to_exitcode(status) != int(sys.argv[1]))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def run(command):
    """The standard output of a command that must succeed."""
    environment = {name: value for name, value in os.environ.items() if name not in _UNSET}
    root = Path(__file__).parents[2]
    done = subprocess.run(list(map(str, command)), env=environment, cwd=root, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr[-2000:]}")
    return done.stdout


def cost(command, code):
    return Cost(*map(float, run([sys.executable, "-S", "-c", _STOPWATCH, code, *command]).split()))


def in_turn(commands, runs, code=0):
    """The median cost of each command, which must exit with `code`. They take turns, so a slow spell falls on all."""
    rounds = [[cost(command, code) for command in commands] for _ in range(runs)]
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]
