"""LOAD, REPEAT LOAD, and the END that closes a case."""

import re
from typing import NamedTuple

from structcli.builder.casebook import Casebook, LoadSet, load_blocks, open_loads
from structcli.builder.draft import Draft, handles
from structcli.deck.rows import numbers_by_line
from structcli.deck.statement import Statement
from structcli.diagnostics import invalid
from structcli.model.job import Case

_HEADING = re.compile(
    r"(?:LOADT\w* (?P<type>ROOF LIVE|RAIN WATER/ICE|WIND ON ICE|CRANE HOOK|(?!TITLE\b)\S+) ?)?"
    r"(?P<reducible>REDUCIBLE\b ?)?(?:TITLE\b ?)?(?P<title>.*)",
    re.IGNORECASE,
)
_LOAD_IN_TITLE = re.compile(
    r"SELF\w* (?:WEIGHT )?[XYZ] [-+.0-9]+|(?:JOINT|MEMB\w*) LOADS? [0-9].* [FG][XYZ] .*", re.IGNORECASE
)
# What follows END in a release or an offset, and never in the end of a block.
_END_OF_MEMBER = re.compile(r"K?[FM][XYZ]|MP[XYZ]?|LOC\w*|[-+.0-9].*", re.IGNORECASE)


class Heading(NamedTuple):
    """What the words after a case number say."""

    load_type: str
    title: str
    reducible: bool

    @classmethod
    def of(cls, statement: Statement) -> "Heading":
        if not (title := statement.optional("title")):
            return cls("", "", False)
        match = _HEADING.match(title.text)
        assert match
        load_type = (match["type"] or "").upper()
        return cls(load_type, match["title"], load_type == "LIVE" and bool(match["reducible"]))


@handles("load_case")
def load_case(draft: Draft, statement: Statement) -> None:
    book, (load_type, title, reducible) = draft.part(Casebook), Heading.of(statement)
    book.open = LoadSet(draft.log, reducible)
    case = Case(statement.integers[0], title, "primary", statement.line, load_type)
    position = book.add(case, statement)
    book.sources[position], book.primary = book.open, (position, book.open)
    if _LOAD_IN_TITLE.fullmatch(title) and not load_type:
        message = f"'{title[:40]}' is only the title of this case, and applies no load"
        draft.log.warning("load-in-title", message, statement.place, "put the load on a line of its own")


load_blocks("joint_load", "member_load", "temperature_load", "support_displacement_load", "repeat_load")


@handles("end_block")
def end_block(draft: Draft, statement: Statement) -> None:
    if _END_OF_MEMBER.fullmatch(" ".join(statement.words[1:2])):
        raise statement.error("syntax", "this END has no list of members before it", "start the line with the list")
    draft.part(Casebook).open = None


@handles("repeat_load_rows")
def repeat_load_rows(draft: Draft, statement: Statement) -> None:
    loads = open_loads(draft, statement)
    for number, factor, line in case_pairs(statement, numbers_by_line(statement.given)):
        loads.include(draft.part(Casebook).load_set(number, line), factor, line)


def case_pairs(statement: Statement, numbers: list[tuple[float, int]]) -> list[tuple[float, float, int]]:
    """(case, factor, line of the case) for some of a statement's `numbers_by_line`."""
    if len(numbers) % 2:
        raise invalid("bad-record", "cases and factors must come in pairs", statement.rows.place(-1))
    return [(numbers[i][0], numbers[i + 1][0], numbers[i][1]) for i in range(0, len(numbers), 2)]
