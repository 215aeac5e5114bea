"""Work that cannot fit is refused before it is allocated."""

import tracemalloc
from weakref import WeakKeyDictionary, WeakSet

import pytest

from structcli import DeckError, memory
from structcli.solver import mechanisms
from tests.benchmarks import decks
from tests.benchmarks.models import frame
from tests.support import deck, errors, run, solve


def test_the_size_of_this_machine_is_found():
    assert 1e8 < memory.memory_size() < 1e15


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (frame(12, 14, 1), "factorising 14,196 unknowns"),
        (frame(14, 22, 1), "the stiffness of 14,190 elements"),
        (frame(4, 4, loads=decks.combinations(5000)), "holding the results of 5,003 cases"),
    ],
)
def test_a_model_too_large_for_the_machine_is_refused(monkeypatch, text, words):
    monkeypatch.setattr(memory, "memory_size", lambda: 1e6)
    (error,) = errors(text, DeckError)
    assert error.code == "limit" and words in error.message


def test_an_envelope_at_too_many_stations_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "memory_size", lambda: 1e6)
    result = run("envelope", "-", "--stations", 1000, stdin=frame(4, 4, 1))
    assert result.exit_code == 3 and "the envelope at 260,000 sections" in result.stderr


def test_the_refusal_comes_before_the_allocation(monkeypatch):
    monkeypatch.setattr(memory, "memory_size", lambda: 1e6)
    text = frame(8, 8, loads=decks.combinations(2000))
    tracemalloc.start()
    try:
        errors(text, DeckError)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # The end forces alone would be 1,800 members x 2,003 cases x 96 bytes.
    assert peak < 1800 * 2003 * 96 / 4


def test_what_fits_alone_is_refused_beside_what_is_already_held(monkeypatch):
    class Holder:
        pass

    monkeypatch.setattr(memory, "_HELD", WeakKeyDictionary())
    monkeypatch.setattr(memory, "memory_size", lambda: 1e9)
    holder = Holder()
    memory.hold_memory(holder, 6e8)
    with pytest.raises(DeckError, match=r"needs 0\.50 GB of memory besides the 0\.60 GB in use"):
        memory.require_memory(5e8, "factorising")
    del holder
    memory.require_memory(5e8, "factorising")


def test_a_factor_that_is_made_again_does_not_need_room_for_two(monkeypatch):
    factors, alive, make = WeakSet(), [], mechanisms.Cholesky

    def counted(*arguments):
        alive.append(len(factors))
        factors.add(factor := make(*arguments))
        return factor

    monkeypatch.setattr(mechanisms, "Cholesky", counted)
    # A short link on a long cantilever leaves a pivot so small that it is first taken for a mechanism.
    solve(deck("1 0 0 0; 2 10 0 0; 3 10.002 0 0", "1 1 2; 2 2 3", "1 FIXED", "JOINT LOAD\n3 FY -1", top="SET SHEAR"))
    assert len(alive) > 1 and not any(alive)
