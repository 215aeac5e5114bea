"""Immutable dataclasses that share their methods. `dataclass` would compile up to six for each, at every start."""

import dataclasses
from collections.abc import Callable
from functools import cache
from itertools import repeat
from typing import TYPE_CHECKING, Any, TypeVar

T = TypeVar("T")

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform
else:

    def dataclass_transform(**_):
        return lambda decorator: decorator


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(dataclasses.field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, eq=False)`. An object is equal only to itself, which suits one that holds arrays."""
    assert not {"__init__", "__post_init__", "__repr__"} & vars(cls).keys(), "that needs a true dataclass"
    # Without a docstring, dataclass would work one out.
    _give(cls, __doc__=cls.__doc__ or cls.__name__, __init__=_fill, __repr__=_described)
    _give(cls, __setattr__=_refuse, __delattr__=_refuse)
    return dataclasses.dataclass(cls, init=False, eq=False, repr=False)


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def frozen_value(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True)`. Objects of one class are equal if their fields are."""
    _give(cls, __eq__=_equal, __hash__=lambda self: hash(_compared(self)))
    return frozen(cls)


def _give(cls: type, **attributes: object) -> None:
    for name, attribute in attributes.items():
        setattr(cls, name, attribute)


@cache
def _fields(cls: Any) -> tuple[list[str], dict[str, Callable[[], object]], list[str]]:
    """Their names; what gives each default; and the names of those that are compared."""
    fields, defaults = dataclasses.fields(cls), dict[str, Callable[[], object]]()
    for field in fields:
        if field.default_factory is not dataclasses.MISSING:
            defaults[field.name] = field.default_factory
        elif field.default is not dataclasses.MISSING:
            defaults[field.name] = repeat(field.default).__next__
    return [field.name for field in fields], defaults, [field.name for field in fields if field.compare]


def _fill(self: Any, /, *values: object, **named: object) -> None:
    names, defaults, _ = _fields(self.__class__)
    own = self.__dict__
    own.update(zip(names, values, strict=False))
    for name in names[len(values) :]:
        if name in named:
            own[name] = named.pop(name)
        elif name in defaults:
            own[name] = defaults[name]()
    if named or len(own) < len(names) or len(values) > len(names):
        raise TypeError(f"{type(self).__name__} takes each of these once: {', '.join(names)}")


def _refuse(self: object, name: str, value: object = None) -> None:
    raise dataclasses.FrozenInstanceError(f"cannot change {name!r}")


def _compared(self: Any) -> tuple[object, ...]:
    return tuple(map(self.__dict__.get, _fields(self.__class__)[2]))


def _equal(self: object, other: object) -> bool:
    return type(self) is type(other) and _compared(self) == _compared(other)


def _described(self: Any) -> str:
    values = (f"{name}={getattr(self, name)!r}" for name in _fields(self.__class__)[0])
    return f"{type(self).__name__}({', '.join(values)})"
