"""--pins through the command: natively, over the link and in the debugger."""
import signal

import pytest
from harness import PATIENCE, ROOT, Stream, ending, start_tapedeck, tapedeck

# Each prints "LED 1", "SAY HI" and then "X", which is no request, from the place given.
PROGRAMS = [
    ("a.8trk", '"LED ">1.d" SAY HI\\nX "^', "1:23"),
    ("a.3c", ">:LED:|.:1.V\n>:SAY HI:|.:X.q", "2:14"),
    ("a.stape", "CO_::[LED 1 SAY HI\\\nX ]", "1:2"),
]


def requests(text, *options, stdin=b""):
    return tapedeck("--pins", "--lang", "3c", "-e", f">:{text}:|.q", *options, stdin=stdin)


def test_requests_are_written_in_full():
    assert ending(requests("L 1 p GP5 -3  wa 1 R b s Hello,  you")) == (
        0, b"Hello,  you\n", b"led 1\npin gp5 -3\nwait 1\nread b\n")


@pytest.mark.parametrize("target", [None, "pc", "microbit"])
def test_stdout_and_errors_are_the_same_everywhere(target, write):
    where = ["--board", target] if target else []
    for name, text, place in PROGRAMS:
        result = tapedeck("--stats", "--pins", *where, write(name, text))
        assert (result.returncode, result.stdout) == (70, b"HI\n")
        assert result.stderr.startswith(b"led 1\n") == (target != "microbit")
        assert f"{name}:{place}: error: unknown request 'x'".encode() in result.stderr


def test_ordinary_input_answers_read():
    result = tapedeck(ROOT / "programs/button.3c", stdin=b"1\n0\n")
    assert result.stderr.startswith(b"wait 20\nread b\nled 0\nwait 20\nread b\nled 1\n")


@pytest.mark.parametrize("target", [[], ["--board", "stm32vldiscovery"]])
def test_ctrl_c_ends_a_wait_that_outlasts_the_links_patience(target):
    with start_tapedeck("--pins", *target, "--lang", "3c", "-e",
                        f">:wait {3200 if target else 1} say up:|.>:wait 99999999999:|.q") as run:
        Stream(run.stdout.fileno()).until(b"up\n")
        run.send_signal(signal.SIGINT)
        assert run.wait(PATIENCE) in (130, -signal.SIGINT)
        assert b"error: interrupted" in run.stderr.read()


def test_the_link_takes_the_board_from_a_blinking_autorun(boot, cable):
    board = boot("microbit")
    board.command("autorun blink.8")
    board.send("reboot\r")
    board.until(b"autorun: blink.8")
    with cable(board) as port:
        assert ending(tapedeck("--port", port, "hello.3c")) == (0, b"Hello, world!\n", b"")


def test_the_debugger_shows_the_requests():
    result = tapedeck("debug", ROOT / "programs/blink.3c", stdin=b"next\nback\n")
    assert result.stdout.count(b"output: wait 500\n        led 0\n        wait 500\n") == 1


def test_help_pins(any_board):
    card = tapedeck("help", "pins").stdout.decode().rpartition("Here")[0]
    assert "wait MS" in card and any_board.command("help pins").startswith(card)
