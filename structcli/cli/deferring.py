"""Puts off the modules that SciPy imports and a plain frame does not use. They are a third of the start-up."""

from collections.abc import Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import LazyLoader
from types import ModuleType
from typing import Any

_NUMPY_PARTS = ("f2py", "testing", "ma", "ctypeslib", "char", "strings", "core", "rec")
# Run when something in them is first asked for.
_UNTIL_USED = {"pydoc", *(f"numpy.{part}" for part in _NUMPY_PARTS)}
# Run when the one function that their package takes from them is first called. This one needs all of scipy.linalg.
_UNTIL_CALLED = {"scipy.sparse.csgraph._laplacian": "laplacian"}


class Deferring:
    """An entry for `sys.meta_path`. A module that a later SciPy renames is simply imported as usual."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _UNTIL_USED or name in _UNTIL_CALLED else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = LazyLoader(spec.loader) if name in _UNTIL_USED else _UntilCalled(name, spec.loader.path)
        return spec


class _UntilCalled(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        @cache
        def contents() -> dict[str, Any]:
            del vars(module)["__getattr__"]
            SourceFileLoader.exec_module(self, module)
            return vars(module)

        def attribute(name: str) -> Any:
            # The import system asks every module for names such as `__path__`.
            if name.startswith("__") or name not in contents():
                raise AttributeError(name)
            return contents()[name]

        function = _UNTIL_CALLED[module.__name__]
        vars(module).update({"__getattr__": attribute, function: lambda *a, **named: attribute(function)(*a, **named)})
