import dataclasses
import pickle

import pytest

from structcli.frozen import frozen, frozen_value


@frozen
class Span:
    length: float
    loads: list = dataclasses.field(default_factory=list)


@frozen_value
class Pin:
    joint: int
    free: str = "MZ"
    line: int = dataclasses.field(default=0, compare=False)


@pytest.mark.parametrize(
    ("values", "named"), [((), {}), ((1, "MY", 2, 3), {}), ((1,), {"joint": 1}), ((1,), {"fixed": "MY"})]
)
def test_a_missing_extra_or_repeated_field_is_refused(values, named):
    with pytest.raises(TypeError, match="joint, free, line"):
        Pin(*values, **named)


def test_values_are_equal_by_class_and_compared_fields():
    class Other(Pin):
        pass

    assert len({Pin(1), Pin(1, "MZ", 7), Pin(free="MZ", joint=1)}) == 1
    assert len({Pin(1), Pin(2), Pin(1, "MY"), Other(1)}) == 4
    assert Span(1.0).loads is not Span(1.0).loads


def test_no_field_can_be_changed_added_or_removed():
    span = Span(4.0)
    for change in (lambda: setattr(span, "length", 5), lambda: setattr(span, "x", 5), lambda: delattr(span, "length")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            change()
    assert vars(span) == {"length": 4.0, "loads": []}


def test_it_is_copied_as_any_dataclass_and_is_equal_only_to_itself():
    span = Span(4.0, [1])
    copies = dataclasses.replace(span), pickle.loads(pickle.dumps(span))
    assert [repr(copy) for copy in copies] == ["Span(length=4.0, loads=[1])"] * 2
    assert len({span, *copies}) == 3
