"""The conformance cases: all of them natively, and a different sample on each board."""
import subprocess
import sys

import pytest
from harness import BOARDS, PATIENCE, ROOT, TAPEDECK

STRIDES = [23, 29, 31, 37, 41, 43, 47, 53]


def check(*options, command):
    return subprocess.run([sys.executable, ROOT / "tests/conformance/check", *map(str, options),
                           "--", *command], capture_output=True, text=True, timeout=5 * PATIENCE)


@pytest.mark.parametrize("language", ["8track", "3c", "stape", "tapes", "8lang"])
def test_natively(language):
    result = check("--lang", language, command=[TAPEDECK, "run"])
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize("board", BOARDS)
def test_a_sample_on_a_board(board, boot, cable):
    with cable(boot(board)) as port:
        result = check("--every", STRIDES[BOARDS.index(board) % len(STRIDES)],
                       command=[TAPEDECK, "run", "--port", port])
    assert result.returncode == 0, result.stdout


def test_a_wrong_interpreter_fails():
    result = check("--every", 100, command=["true"])
    assert result.returncode == 1 and "want " in result.stdout
