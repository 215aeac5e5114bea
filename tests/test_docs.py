"""The docs keep up with the code."""

import ast
import re

import pytest

from structcli.deck.grammar import compiled
from structcli.deck.keywords import spellings
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The functions that take a diagnostic code, and its place among their arguments.
CODE_AT = {"invalid": 0, "unsolvable": 0, "error": 0, "warning": 0, "note": 0, "diagnostic": 1, "refuse": 2}


def codes():
    for path in (ROOT / "structcli").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call):
                place = CODE_AT.get(getattr(node.func, "attr", None) or getattr(node.func, "id", ""))
                if place is not None and len(node.args) > place + 1 and isinstance(node.args[place], ast.Constant):
                    yield node.args[place].value


def test_every_diagnostic_code_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    found = set(codes())
    assert "unknown-joint" in found
    assert not {code for code in found if f"`{code}`" not in text}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert not [target for target in targets if not (page.parent / target).exists()]


def test_the_python_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "analyze.md").read_text("utf-8"), re.DOTALL)
    assert "assert" in example[1]
    exec(example[1], {})


def test_every_command_of_the_grammar_is_in_the_table_of_commands():
    table = (ROOT / "docs" / "commands.md").read_text("utf-8")
    commands = [rule for rule in compiled().rules if rule.origin.name == "command"]
    words = {spellings().get(rule.expansion[0].name, "").upper() for rule in commands}
    assert "SELFWEIGHT" in words
    assert not {word for word in words if word not in table}
