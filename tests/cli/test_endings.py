"""Real processes, whose surroundings go wrong."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import DECKS, ROOT, beam

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full, signals and a terminal")
DECK = DECKS / "portal-frame.std"


def start(*arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"} | {"TERM": "xterm"}
    command = [sys.executable, "-m", "structcli", *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, env=environment, **streams)


def ending(process):
    said = process.communicate(timeout=120)[1]
    return process.returncode, (said or b"").decode()


@pytest.mark.parametrize("arguments", [("analyze", DECK), ("analyze", DECK, "--format", "npz"), ("--help",)])
def test_a_closed_pipe_is_no_error(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        assert ending(start(*arguments, stdout=pipe)) == (141, "")


@pytest.mark.parametrize("arguments", [("analyze", DECK), ("analyze", DECK, "-o", "/dev/full"), ("--help",)])
def test_a_full_disk_is_one_line(arguments):
    with Path("/dev/full").open("wb") as full:
        assert ending(start(*arguments, stdout=full)) == (2, "error: No space left on device\n")


def test_a_full_disk_under_the_diagnostics_still_fails(tmp_path):
    (tmp_path / "bad.std").write_text("STAAD SPACE\nOOPS")
    with Path("/dev/full").open("wb") as full:
        assert ending(start("analyze", tmp_path / "bad.std", stderr=full))[0] == 2


def test_an_interrupt_leaves_the_old_output(tmp_path):
    deck, output = tmp_path / "deck.std", tmp_path / "out.txt"
    os.mkfifo(deck)
    output.write_text("old")
    # A shell makes its background jobs ignore the signal.
    process = start("analyze", deck, "-o", output, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    # Opening a named pipe waits for its reader, so the run is known to be under way.
    with deck.open("w"):
        process.send_signal(signal.SIGINT)
    assert ending(process) == (130, "interrupted\n")
    assert (output.read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)


def test_an_interrupt_amid_the_first_imports(tmp_path, monkeypatch):
    (tmp_path / "click.py").write_text("raise KeyboardInterrupt")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert ending(start("--help")) == (130, "interrupted\n")


def test_markup_and_escapes_stay_text_on_a_terminal(tmp_path):
    title = "[blink]A[/x] :smile: \x1b]0\x07 \x1b[2J \x9b2J"
    (tmp_path / "deck.std").write_text(beam("1 FIXED", f"LOAD 2 {title}\nSELFWEIGHT\nPAGE\nDRAW {title}"), "utf-8")
    screen, terminal = os.openpty()
    process = start("analyze", tmp_path / "deck.std", stdout=terminal, stderr=terminal)
    os.close(terminal)
    shown = b""
    with pytest.raises(OSError, match="Input/output"), os.fdopen(screen, "rb", 0) as stream:
        while True:
            shown += stream.read(4096)
    assert process.wait() == 0
    assert b"\x1b[1" in shown
    assert shown.count(b"[blink]A[/x] :smile:") >= 2
    assert not [code for code in (b"\x1b]", b"\x07", b"\x1b[2J", "\x9b".encode()) if code in shown]
