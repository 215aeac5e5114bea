import dataclasses
import pickle

import pytest

from structcli.frozen import frozen


@frozen
class Span:
    length: float
    loads: list = dataclasses.field(default_factory=list)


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
