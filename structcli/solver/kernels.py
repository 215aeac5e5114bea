"""The dense steps of factorising and substituting, in place, on SciPy's own BLAS and LAPACK.

SciPy's Python wrappers hold the interpreter's lock, so two threads could not use them at once.
The entry points that it publishes for Cython do not, and ctypes can call those.
"""

import ctypes
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from types import ModuleType

import numpy as np
import scipy

from structcli.arrays import Floats

# With the low bytes first, a long integer reads the same to a BLAS that expects a short one.
_Integer = ctypes.c_int64 if sys.byteorder == "little" else ctypes.c_int32
# Where a block is, and the step between its columns.
_Matrix = tuple[object, object]
_name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
_address_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def _entry_points(name: str) -> ModuleType:
    """A compiled module of scipy.linalg. The rest of that package would add a tenth to the start-up."""
    name = f"scipy.linalg.{name}"
    spec = None if name in sys.modules else PathFinder.find_spec(name, [f"{path}/linalg" for path in scipy.__path__])
    if spec and spec.loader:
        with suppress(ImportError):
            spec.loader.exec_module(module := module_from_spec(spec))
            # Cython enters it there, and its package would then not know it as an attribute.
            sys.modules.pop(name, None)
            return module
    return import_module(name)


def _routine(module: ModuleType, name: str, arguments: int) -> Callable[..., None]:
    capsule = module.__pyx_capi__[name]
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(_address_in(capsule, _name_of(capsule)))


_BLAS = _entry_points("cython_blas")
_dpotrf, _dsyrk = _routine(_entry_points("cython_lapack"), "dpotrf", 5), _routine(_BLAS, "dsyrk", 10)
_dtrsm, _dtrsv = _routine(_BLAS, "dtrsm", 11), _routine(_BLAS, "dtrsv", 8)
_dgemm, _dgemv = _routine(_BLAS, "dgemm", 13), _routine(_BLAS, "dgemv", 11)
_ONE, _MINUS_ONE = ctypes.byref(ctypes.c_double(1.0)), ctypes.byref(ctypes.c_double(-1.0))


class Panel:
    """One front's columns of L: the rows of its `own` unknowns, and in `side` those of its border."""

    def __init__(self, own: Floats, side: Floats) -> None:
        self.own, self.side = own, side
        size, edge = len(own), len(side)
        self._size, self._edge = _count(size), _count(edge)
        self._own_at, self._side_at = _matrix(own, size, size), _matrix(side, edge, size)

    def factor_square(self) -> bool:
        """Turn the lower triangle of `own` into its Cholesky factor. False if a pivot is not positive."""
        failed = _Integer(0)
        _dpotrf(b"L", self._size, *self._own_at, ctypes.byref(failed))
        return not failed.value

    def eliminate(self, update: Floats) -> None:
        """Turn `side` into side·own⁻ᵀ, and take its square from the lower triangle of `update`."""
        rest = _matrix(update, len(self.side), len(self.side))
        _dtrsm(b"R", b"L", b"T", b"N", self._edge, self._size, _ONE, *self._own_at, *self._side_at)
        _dsyrk(b"L", b"N", self._edge, self._size, _MINUS_ONE, *self._side_at, _ONE, *rest)

    def forward(self, rows: Floats, border: Floats) -> None:
        """Turn `rows` into own⁻¹·rows, and take side·rows from `border`."""
        columns, x, y = self._operands(rows, border)
        # The routines for many columns first copy the factor, which for one column is most of the time.
        if rows.shape[1] == 1:
            _dtrsv(b"L", b"N", b"N", self._size, *self._own_at, *x)
            _dgemv(b"N", self._edge, self._size, _MINUS_ONE, *self._side_at, *x, _ONE, *y)
        else:
            _dtrsm(b"R", b"L", b"T", b"N", columns, self._size, _ONE, *self._own_at, *x)
            _dgemm(b"N", b"T", columns, self._edge, self._size, _MINUS_ONE, *x, *self._side_at, _ONE, *y)

    def backward(self, rows: Floats, border: Floats) -> None:
        """Turn `rows` into own⁻ᵀ·(rows − sideᵀ·border)."""
        columns, x, y = self._operands(rows, border)
        if rows.shape[1] == 1:
            _dgemv(b"T", self._edge, self._size, _MINUS_ONE, *self._side_at, *y, _ONE, *x)
            _dtrsv(b"L", b"T", b"N", self._size, *self._own_at, *x)
        else:
            _dgemm(b"N", b"N", columns, self._size, self._edge, _MINUS_ONE, *y, *self._side_at, _ONE, *x)
            _dtrsm(b"R", b"L", b"N", b"N", columns, self._size, _ONE, *self._own_at, *x)

    def _operands(self, rows: Floats, border: Floats) -> tuple[object, _Matrix, _Matrix]:
        """BLAS sees consecutive rows as a transposed block. With one column its step is 1, as a vector needs."""
        columns = rows.shape[1]
        return _count(columns), _matrix(rows.T, columns, len(self.own)), _matrix(border.T, columns, len(self.side))


@lru_cache(maxsize=4096)
def _count(count: int) -> object:
    return ctypes.byref(_Integer(count))


def _matrix(block: Floats, rows: int, columns: int) -> _Matrix:
    """BLAS checks nothing, so a wrong block stops here."""
    if block.shape != (rows, columns) or block.dtype != np.float64 or not block.flags.f_contiguous:
        raise ValueError(f"expected {rows} by {columns} floats, column after column")
    return ctypes.byref(ctypes.c_double.from_buffer(block.T.data)) if block.size else None, _count(rows or 1)
