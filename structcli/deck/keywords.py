"""Which keywords a word can stand for."""

import string
from functools import cache, lru_cache

from structcli.deck.parse_table import parse_table


@cache
def spellings() -> dict[str, str]:
    return parse_table().spellings


@cache
def numeric_keywords() -> frozenset[str]:
    return frozenset(spelling for spelling in spellings().values() if spelling.isdigit())


@lru_cache(maxsize=4096)
def keywords_for(word: str) -> tuple[str, ...]:
    """The terminals that an upper-case word matches, the closest first."""
    found = []
    for terminal, spelling in spellings().items():
        if spelling[0] != word[0]:
            continue
        shortest, full = spelling.rstrip(string.ascii_lowercase), spelling.upper()
        # As in STAAD, four letters settle a word, so plurals and misspelt endings pass.
        abbreviates = shortest != full and word.isalpha() and word.startswith(shortest)
        if word == full or (abbreviates and word[: min(4, len(full))] == full[: min(4, len(word))]):
            shared = sum(word.startswith(full[:size]) for size in range(1, len(full) + 1))
            found.append((word != full, -shared, len(full), terminal))
    return tuple(terminal for *_, terminal in sorted(found))
