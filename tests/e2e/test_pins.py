"""--pins through the command: natively, over the link and in the debugger."""
import contextlib
import signal

import pytest
from harness import BOARDS, PATIENCE, ROOT, Stream, ending, setting, start_tapedeck, tapedeck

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


def said_by(text, count, *options):
    """Prints the requests, and says so many answers."""
    result = tapedeck("--pins", *options, "--lang", "3c", "-e",
                      f">:{text}:|." + count * "_>:say :|+." + "q")
    assert result.returncode == 0, result.stderr
    return [int(word) for word in result.stdout.split()]


@pytest.mark.parametrize("board", [None, *BOARDS])
def test_time_and_dice_work_everywhere(board, boot, cable):
    """A slow machine can only make the waits longer."""
    throws = 4 * "random 1000000000 "
    with cable(boot(board)) if board else contextlib.nullcontext() as port:
        where = ["--port", port] if board else []
        start, end = said_by("time " + 41 * "w .5 " + "time", 2, *where)
        assert end - start >= 20 and start >= 0
        assert said_by(throws, 4, "--seed", 4294967295, *where) == said_by(
            throws, 4, "--seed", 4294967295)
        assert said_by(throws, 4, *where) != said_by(throws, 4, *where)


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
    if "gadgets" not in setting(any_board.name, "PARTS"):
        card = card[:card.index("show TEXT")] + card[card.index("time\t"):]
    assert "wait MS" in card and any_board.command("help pins").startswith(card)
