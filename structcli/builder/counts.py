"""The limits that a deck shows itself to pass, before any of its statements is obeyed."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from structcli import limits
from structcli.builder.casebook import require_few_loads
from structcli.deck.number_lines import OTHER
from structcli.deck.records import live_lines
from structcli.deck.rows import numbers_by_line
from structcli.deck.source import Source
from structcli.deck.statement import Statement
from structcli.diagnostics import Log

_ANALYSES = ("perform_", "pdelta")
_DYNAMIC = ("spectrum", "time_load", "ground_motion")
# The commands with which one analysis is given another structure than the last.
_ALTERING = {
    *("inactive", "supports", "spring_one_way", "member_one_way", "member_truss", "member_release", "member_offset"),
    *("member_property", "member_cracked", "element_property", "constants"),
}
# A chain of fewer is built, and so refused, soon enough.
_MANY_REPEATS = 5_000
# A line that opens a case, unless it goes on from the one above; and the last line that counts.
_CASE = re.compile(r"\n(?<![-,]\n) *LOAD? +(?:COM[A-Z]* +(?:[A-Z]+ +)?)?[0-9]+(?![^\s;])")
_FINISH = re.compile(r"[\n;][\s,]*FIN")


def count_cases(source: Source) -> None:
    """Parsing too many cases would take seconds, so those that are plain to see are counted first."""
    if source.rows.count(OTHER) <= limits.CASES:
        return
    live = dict(live_lines(source.lines, Log(), enumerate(source.lines, 1)))
    text = _FINISH.split("\n".join(["", *live.values()]).upper(), maxsplit=1)[0]
    if over := next(islice(_CASE.finditer(text), limits.CASES, None), None):
        line = list(live)[text.count("\n", 0, over.start())]
        limits.within(limits.CASES + 1, limits.CASES, "number of load cases", line)


def check_counts(statements: Sequence[Statement]) -> None:
    uses = Counter(statement.name for statement in statements)

    def count(starts: tuple[str, ...]) -> int:
        return sum(times for name, times in uses.items() if name.startswith(starts))

    for starts, limit, what in (
        (_ANALYSES, limits.ANALYSES, "number of analysis commands"),
        (("print_", "steel_take_off", "member_take_off"), limits.PRINTS, "number of PRINT commands"),
    ):
        if count(starts) > limit:
            over = [statement for statement in statements if statement.name.startswith(starts)][limit]
            limits.within(count(starts), limit, what, over.line)
    if count(_ANALYSES) > limits.STRUCTURES:
        _count_structures(statements)
    # After IGNORE LIST a record may load nothing, and the loads of a dynamic case are only its masses.
    if uses["repeat_load_rows"] > _MANY_REPEATS and not count(("ignore_list", *_DYNAMIC)):
        _count_repeated(statements)


def _count_repeated(statements: Sequence[Statement]) -> None:
    """A record that starts with a joint or member is at least one load, and REPEAT LOAD copies it."""
    loads, case, total = Counter[float](), None, 0
    for statement in statements:
        if statement.name in ("load_case", "reference_case"):
            case = statement if statement.name == "load_case" else None
        elif case and statement.header.name in ("joint_load", "member_load", "repeat_load"):
            if statement.given:
                added = sum([loads[number] for number, _ in numbers_by_line(statement.given)[::2]])
                require_few_loads(total + added, case.line)
            else:
                added = statement.words[0].isdigit()
            loads[float(case.words[1])] += added
            total += added


def _count_structures(statements: Sequence[Statement]) -> None:
    """Analyses whose structures are altered in different words are taken to have different structures."""
    seen, altering = set(), []
    for statement in statements:
        if statement.header.name in _ALTERING:
            altering.append(statement.text.upper())
        elif statement.name.startswith(_ANALYSES) and altering:
            seen.add(tuple(altering))
            altering = []
            limits.within(len(seen), limits.STRUCTURES, "number of different structures analysed", statement.line)
