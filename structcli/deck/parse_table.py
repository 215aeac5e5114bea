"""The LALR table that Lark makes of the grammar, kept in the user's cache as plain JSON."""

import hashlib
import json
import os
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from structcli.deck import grammar
from structcli.files import whole_file

_LAYOUT = "a checksum, a line for the rules, and a line for each state"


class Rule(NamedTuple):
    origin: str
    size: int  # the number of symbols that it joins
    name: str  # of the phrase that it makes; none if its words go to the rule above


class ParseTable:
    """Each state is decoded when it is first reached, as a deck reaches few of them."""

    def __init__(self, saved: str) -> None:
        checksum, text = saved.split("\n", 1)
        if int(checksum) != zlib.crc32(text.encode()):
            raise ValueError("the cache is damaged")
        head, *self._lines = text.split("\n")
        spellings, starts, ends, self._rules = json.loads(head)
        # Each keyword terminal as the grammar spells it: the capitals are its shortest form.
        self.spellings: dict[str, str] = spellings
        self.starts: dict[str, int] = starts
        self.ends: frozenset[int] = frozenset(ends)
        self._states: dict[int, dict[str, int]] = {}

    def actions(self, state: int) -> dict[str, int]:
        """For each symbol that may come next, the state to go to or, if it is negative, the `rule` to apply."""
        if state not in self._states:
            self._states[state] = json.loads(self._lines[state])
        return self._states[state]

    def rule(self, action: int) -> Rule:
        return Rule(*self._rules[~action])


@cache
def parse_table() -> ParseTable:
    path = _cache_path()
    # A cache that is missing or damaged in any way is rebuilt.
    with suppress(Exception):
        if path and (not hasattr(os, "getuid") or path.stat().st_uid == os.getuid()):
            return ParseTable(path.read_text("ascii"))
    saved = _saved()
    if path:
        with suppress(OSError):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with whole_file(path) as stream:
                stream.write(saved.encode())
    return ParseTable(saved)


def _cache_path() -> Path | None:
    try:
        root = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    except RuntimeError:
        return None
    digest = hashlib.sha256((_LAYOUT + grammar.grammar_text()).encode()).hexdigest()[:20]
    return Path(root) / "structcli" / f"grammar-{digest}.json"


def _saved() -> str:
    lark = grammar.compiled()
    number: dict[Rule, int] = {}
    actions = {}
    for rule in lark.rules:
        assert not rule.options.expand1, "write _rule, not ?rule"
        name = rule.alias or rule.options.template_source or rule.origin.name
        plain = Rule(rule.origin.name, len(rule.expansion), "" if rule.origin.name.startswith("_") else name)
        actions[rule] = number.setdefault(plain, ~len(number))
    starts = {name: lark.parse_interactive(start=name).parser_state.parse_conf for name in lark.options.start}
    states = starts["command"].states
    head = [
        {found.name: found.pattern.value for found in lark.terminals if found.pattern.type == "str"},
        {name: start.start_state for name, start in starts.items()},
        [start.end_state for start in starts.values()],
        list(number),
    ]
    rows = ({word: actions.get(to, to) for word, (_, to) in states[state].items()} for state in range(len(states)))
    text = "\n".join(json.dumps(row, separators=(",", ":")) for row in (head, *rows))
    return f"{zlib.crc32(text.encode())}\n{text}"
