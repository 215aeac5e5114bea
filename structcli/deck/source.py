"""A deck's text, as people save it."""

import codecs
import re
from dataclasses import field
from functools import cached_property
from pathlib import Path

from structcli import limits
from structcli.deck.number_lines import rows_by_line
from structcli.frozen import frozen_value

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What word processors put in place of a blank, a minus, a quote and a line end.
_PLAIN = (
    dict.fromkeys([0x09, 0x0B, 0x0C, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " ")
    | dict.fromkeys([*range(0x2010, 0x2016), 0x2212, 0xFE63, 0xFF0D], "-")
    | dict.fromkeys([0x2018, 0x2019], "'")
    | dict.fromkeys([0x85, 0x2028, 0x2029], "\n")
    | dict.fromkeys([0x200B, 0x2060, 0xFEFF], "")
)


@frozen_value
class Source:
    """`name` is for messages; `folder` is where the files that the deck names are looked for.

    Such a file must be in that folder, in one of the `allowed` folders, or below.
    """

    name: str
    lines: tuple[str, ...]
    folder: Path | None = None
    allowed: tuple[Path, ...] = ()
    # The named files that have been read, so that they can go with the deck to another machine.
    files: dict[str, "Source"] = field(default_factory=dict, compare=False)

    @cached_property
    def rows(self) -> bytes:
        """How many rows of numbers each line holds; see `rows_by_line`."""
        return rows_by_line(self.lines)

    @classmethod
    def from_text(cls, text: str, name: str = "<text>", folder: Path | None = None) -> "Source":
        limits.within(len(text), limits.DECK_BYTES, "size of the deck in bytes", None)
        ends = max(text.count("\n"), text.count("\r") if "\r" in text else 0)
        limits.within(ends + text.count(";"), limits.LINES, "number of lines", None)
        text = text.rstrip("\x1a\x00 \r\n")
        for odd, plain in _PLAIN.items():
            text = text.replace(chr(odd), plain)
        return cls(name, tuple(re.split(r"\r*\n|\r", text) if "\r" in text else text.split("\n")), folder)

    @classmethod
    def from_path(cls, path: Path) -> "Source":
        with path.open("rb") as stream:
            return cls.from_text(decode(stream.read(limits.DECK_BYTES + 1)), str(path), path.parent)


def decode(data: bytes) -> str:
    limits.within(len(data), limits.DECK_BYTES, "size of the deck in bytes", None)
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    head = data[:200]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) // 4:
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Line by line, since a file that two editors have saved can hold both.
        return "".join(map(_decoded_line, data.splitlines(keepends=True)))


def _decoded_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        # Keywords and numbers are the same in every Windows code page; only titles can differ.
        return line.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
