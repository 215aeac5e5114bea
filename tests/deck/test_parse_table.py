"""The cached table reads a line as Lark itself does."""

import random

import pytest
from lark import Token, Tree

from structcli.deck import grammar
from structcli.deck.keywords import spellings
from structcli.deck.parse_table import parse_table
from structcli.deck.parser import Mismatch, parse, pattern_of
from tests.fuzzing import sentences


def leaves(form):
    return sorted(
        [*form.leaves, *(leaf for part in form.branches for leaf in leaves(part))], key=lambda it: it.position
    )


def outline(node):
    if isinstance(node, Tree):
        words = [child.start_pos for child in node.children if isinstance(child, Token)]
        return node.data, words, [outline(child) for child in node.children if isinstance(child, Tree)]
    return node.name, [leaf.position for leaf in node.leaves], [outline(part) for part in node.branches]


def lark_after(start, words):
    terminals = {spelling.upper(): name for name, spelling in spellings().items()}
    reading = grammar.compiled().parse_interactive(start=start)
    for leaf in words:
        same = [name for name in reading.choices() if spellings().get(name, "?").upper() == leaf.keyword]
        reading.feed_token(Token(same[0] if same else terminals.get(leaf.keyword, leaf.kind), "", leaf.position))
    return reading


@pytest.mark.parametrize("start", sorted(grammar.start_rules()))
def test_lark_builds_the_same_tree_and_expects_the_same_words(start):
    rng = random.Random(0)
    for _ in range(300 if start == "command" else 10):
        pattern = tuple(map(pattern_of, sentences.line(rng, start, wild=0).split()))
        form = parse(start, pattern)
        if isinstance(form, Mismatch):
            # Rows of numbers reach the parser as one word.
            form = parse(start, pattern := ("rows",))
        assert outline(form) == outline(lark_after(start, leaves(form)).feed_eof())
        longer = parse(start, (*pattern, "1,5"))
        if isinstance(longer, Mismatch):
            assert longer.position == len(pattern)
            assert longer.expected >= lark_after(start, leaves(form)).accepts()


@pytest.mark.parametrize("damage", [None, b"{", b'1\n{"data": 1}', b"\xff"])
def test_the_table_survives_its_cache(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    parse_table.__wrapped__()
    (cached,) = (tmp_path / "structcli").iterdir()
    whole = cached.read_bytes()
    if damage:
        cached.write_bytes(damage)
    else:
        monkeypatch.setattr(grammar, "compiled", None)
    table = parse_table.__wrapped__()
    assert "FINISH" in {table.spellings.get(name, "").upper() for name in table.actions(table.starts["command"])}
    assert cached.read_bytes() == whole
