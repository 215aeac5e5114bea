"""Immutable dataclasses that are quick to define."""

import dataclasses
from typing import TYPE_CHECKING, Any, TypeVar

T = TypeVar("T")

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform
else:

    def dataclass_transform(**_):
        return lambda decorator: decorator


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(dataclasses.field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, eq=False)`, but it compiles one method for each class, not four, at every start."""
    # Without a docstring, dataclass would work one out.
    cls.__doc__ = cls.__doc__ or cls.__name__
    for name, method in (("__setattr__", _set_once), ("__delattr__", _refuse), ("__repr__", _described)):
        setattr(cls, name, method)
    return dataclasses.dataclass(cls, eq=False, repr=False)


def _set_once(self: Any, name: str, value: object) -> None:
    if name in self.__dict__ or name not in self.__dataclass_fields__:
        _refuse(self, name)
    self.__dict__[name] = value


def _refuse(self: object, name: str) -> None:
    raise dataclasses.FrozenInstanceError(f"cannot change {name!r}")


def _described(self: Any) -> str:
    values = (f"{field.name}={getattr(self, field.name)!r}" for field in dataclasses.fields(self))
    return f"{type(self).__name__}({', '.join(values)})"
