"""Rows of numbers read the same in bulk as one by one, and as Python reads them."""

import random

import pytest

from structcli.deck.number_lines import OTHER, rows_by_line
from structcli.deck.reader import read_statements
from structcli.deck.rows import count_rows, numbers_by_line
from structcli.deck.source import Source
from structcli.diagnostics import DeckError, Log

WHOLE = ["1", "007", "42", "9999999"]
WORDS = {
    "whole": WHOLE,
    "long": [*WHOLE, "9007199254740993", "99999999999999999999"],
    "any": [*WHOLE, "-3", "+.5", "2.", "0.1", "1e3", "-1.25E-02", "0", "0.30000000000000004", f"0.{'0' * 200}7e200"],
}


def statements(lines):
    return read_statements(Source.from_text("\n".join(["STAAD SPACE", "JOINT COORDINATES", *lines])), Log())


@pytest.mark.parametrize("count", [3, 200])
@pytest.mark.parametrize("kind", WORDS)
def test_values_counts_and_lines(kind, count):
    rng, lines, expected = random.Random(0), [], []
    for number in range(3, count + 3):
        rows = [rng.choices(WORDS[kind], k=rng.randint(1, 5)) for _ in range(rng.choice([0, 1, 1, 3]))]
        rows = [["1"]] * 300 if number == 100 else rows
        # A comma takes a line out of the bulk.
        blank = ", " if number % 70 == 0 else rng.choice([" ", "  ", "\t"])
        lines.append(rng.choice(["", " ", ";"]) + rng.choice([";", " ; ", ";;"]).join(map(blank.join, rows)) + " ")
        expected += [(number, list(map(float, row))) for row in rows]
    *_, statement = statements(lines)
    read = statement.rows
    assert read.values.tolist() == [value for _, row in expected for value in row]
    assert [*zip(read.lines, read.counts, strict=True)] == [(line, len(row)) for line, row in expected]
    assert [record.line for record in read.records] == read.lines.tolist()
    assert count_rows(statement.given) == len(expected)
    assert numbers_by_line(statement.given) == [(value, line) for line, row in expected for value in row]


@pytest.mark.parametrize(("odd", "rows"), [("4 5; 6 7", 2), ("4 5  6 7", 1), ("4 5; X 7", OTHER), ("", 0)])
def test_one_line_among_many_of_one_shape(odd, rows):
    lines = ["1 2; 3 4"] * 9000
    lines[5000] = odd
    assert list(rows_by_line(lines)) == [2] * 5000 + [rows] + [2] * 3999


@pytest.mark.parametrize("word", ["1-2", "1.2.3", "1e", "--1", ".", "+", "1_0", "nan", "٣", "1e5.0"])
def test_a_word_that_is_no_number_is_not_read_in_bulk(word):
    found = statements(["1 0 0 0"] * 50 + [f"2 {word} 0 0"] + ["3 0 0 0"] * 50)
    assert [(each.name, each.line) for each in found[2:]] == [("joint_rows", 3), ("unreadable", 53), ("joint_rows", 54)]


@pytest.mark.parametrize("count", [0, 50])
@pytest.mark.parametrize("word", ["1E999", "-2e30", "9" * 40])
def test_a_number_that_is_too_large_is_located(word, count):
    *_, statement = statements(["1 0 0 0"] * count + [f"2 1 1 1; 3 1 {word} 1"])
    for read in (lambda: statement.rows, lambda: numbers_by_line(statement.given)):
        with pytest.raises(DeckError) as raised:
            read()
        (error,) = raised.value.diagnostics
        assert (error.code, error.line, error.column) == ("number-range", count + 3, 10)
        assert word[:30] in error.message
