"""Random lines that the grammar accepts, so that a new rule is fuzzed as soon as it is written."""

import string
from collections import defaultdict
from functools import cache

from structcli.deck.grammar import compiled, start_rules
from structcli.deck.keywords import spellings

WILD_NUMBERS = """0 -0 -1 0.0 1e-29 -1e-29 1e-12 1e-6 1e6 -1e6 1e12 1e29 -1e29 1E999 1e-999 0.5 -0.5 0.999999 1.000001
    90 180 360 9999 9999999 999999999 99999999999999999999 2.5 1893""".split()  # noqa: SIM905
WILD_WORDS = [
    *("NAN", "INF", "1,5", "1_0", "0x10", "1e", "--1", "٣", "²", "''", "' '", "'", "_", "-", "*", ";", "3*", "99*1"),
    *("[bold]x[/]", "[/x]", "\x1b[2J", "\x9b1m", "\x00", "%s", "{0}", "</script>", "=1+1", "ß", "../x", "x" * 300),
]
NAMES = ["STEEL", "CONCRETE", "W12X26", "C10X20", "L40404", "IPE300", "ISMB300", "PIPE", "TUBE", "R1", "HS20", "ZONE"]


@cache
def _expansions():
    """By rule, then by the statement that it makes: one with many optional words must not crowd out the rest."""
    found = defaultdict(lambda: defaultdict(list))
    for rule in compiled().rules:
        found[str(rule.origin.name)][str(rule.alias or "")].append(rule.expansion)
    return found


def statement_names():
    return sorted(_expansions()["command"])


def number(rng, wild):
    if rng.random() < wild:
        return rng.choice(WILD_NUMBERS)
    return rng.choice(["1", "1", "2", "3", "0", "0.25", "0.5", "1.5", "-1", "-2.5", "4", "10"])


def line(rng, rule="command", name=None, wild=0.1):
    return " ".join(_words(rng, rule, name, wild, 0))


def block(rng, name, wild=0.1):
    """A command, with records under it if it takes any."""
    lines, rule = [line(rng, "command", name, wild)], f"{name}_record"
    for _ in range(rng.randint(1, 2) if rule in start_rules() else 0):
        lines += records(rng, rule, wild)
    return lines


def records(rng, rule, wild=0.1):
    name = rng.choice(sorted(_expansions()[rule]))
    inner = f"{name}_record"
    return [line(rng, rule, name, wild), *(records(rng, inner, wild) if inner in start_rules() else [])]


def _words(rng, rule, name, wild, depth):
    if rule == "list" and rng.random() < 0.7:
        return [rng.choice(["1", "1", "2", "1 2", "1 TO 3", "ALL"])]
    choices = _expansions()[rule]
    options = choices[name if name is not None else rng.choice(sorted(choices))]
    if depth > 5:
        options = [option for option in options if rule not in (symbol.name for symbol in option)]
    words = []
    for symbol in rng.choice(options):
        kind = str(symbol.name)
        words += [_word(rng, kind, wild)] if symbol.is_term else _words(rng, kind, None, wild, depth + 1)
    return words


def _word(rng, kind, wild):
    if spelling := spellings().get(kind):
        shortest = len(spelling.rstrip(string.ascii_lowercase))
        return spelling.upper()[: rng.randint(shortest, len(spelling)) if rng.random() < 0.2 else None]
    if kind == "INT":
        return rng.choice(["0", "9999", "9999999", "999999999"] if rng.random() < wild else "1112234")
    if kind == "NUMBER":
        return number(rng, wild)
    if kind == "ROWS":
        return " ".join([rng.choice("12349"), *(number(rng, wild) for _ in range(rng.choice([1, 2, 3, 3, 4, 5, 7])))])
    if kind == "GROUP":
        return "_G"
    return rng.choice(WILD_WORDS if rng.random() < wild else NAMES)
