"""The command finds programs by name: in files, among the examples, and on a board."""
import pytest
from harness import ROOT, build_image, ending, tapedeck

HELLO = (0, b"Hello, world!\n", b"")


@pytest.fixture
def ask(boot, cable, tmp_path):
    """Runs the command in an empty folder, on a micro:bit that has c.3c stored."""
    board = boot("microbit")
    board.paste("c.3c", "_.:a+&q")
    with cable(board) as port:
        yield lambda *words, **more: tapedeck("--port", port, *words, cwd=tmp_path, **more)


def test_a_stored_program_runs_as_its_file_would(ask, write, tmp_path):
    stored = [ask(*words, stdin=b"hi\n") for words in (["run", "c.3c"], ["run", "c"], ["c"])]
    write("c.3c", "_.:a+&q")
    native = tapedeck("c", stdin=b"hi\n", cwd=tmp_path)
    assert native.returncode == 70 and all(ending(run) == ending(native) for run in stored)
    write("c.3c", ":f.q")
    assert ask("run", "c").stdout == b"f\n"


def test_built_in_programs_and_mistakes(ask, write):
    assert ending(ask("hello")) == ending(ask("run", "hello.3c")) == HELLO
    shown = ask("debug", "greet.3c", "--input", write("name", "Ada"), stdin=b"c\n").stdout
    assert b"Hello, Ada!" in shown
    assert ending(ask("run", "alphabet")) == (
        64, b"", b"alphabet: error: 2 programs fit; add the extension: alphabet.8trk "
                 b"alphabet.tapes\n")
    assert ending(ask("run", "none.8")) == (
        66, b"", b"none.8: error: no such file, and no such program on the board\n")
    assert ending(ask("run", "./c.3c")) == (66, b"", b"./c.3c: error: no such file\n")
    assert ending(ask("lss"))[::2] == (
        64, b"tapedeck: error: unknown command 'lss'; try tapedeck --help\n")


def test_a_program_larger_than_the_pool_runs_where_it_is(boot, cable, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "long.tapes").write_text("o#" + "comment " * 700)
    image = build_image("stm32vldiscovery", tmp_path, f"PROGRAMS={tmp_path / 'mine'}",
                        "LANGS=tapes")
    with cable(boot("stm32vldiscovery", image=image)) as port:
        assert ending(tapedeck("run", "--port", port, "long", cwd=tmp_path)) == (0, b"\n", b"")


def test_natively_an_example_stands_in_for_a_missing_file(tmp_path):
    for words in ["hello.stape"], ["run", "hello.8trk"], ["hello"]:
        assert ending(tapedeck(*words, cwd=tmp_path)) == HELLO
    for words in ["check", "hello.stape"], ["./hello.stape"], ["none.3c"]:
        assert ending(tapedeck(*words, cwd=tmp_path)) == (
            66, b"", f"{words[-1]}: error: no such file\n".encode())


def test_autorun(ask):
    assert ending(ask("autorun")) == (0, b"autorun: off\n", b"")
    assert ending(ask("autorun", "c")) == ending(ask("autorun")) == (0, b"autorun: c.3c\n", b"")
    assert ending(ask("autorun", "d")) == (66, b"", b"d: error: no such program; try ls\n")
    assert ask("autorun").stdout == b"autorun: c.3c\n"
    assert ask("autorun", "off").stdout == ask("autorun").stdout == b"autorun: off\n"
    assert ending(tapedeck("autorun", "--board", "pc", "hello")) == (
        74, b"", b"error: the store is in RAM; build with AUTORUN=NAME\n")


def test_rm_gives_the_whole_name_and_removes_nothing(ask):
    assert ending(ask("rm", "c")) == (66, b"", b"c: error: rm needs the whole name, c.3c\n")
    assert ask("get", "c").returncode == ask("rm", "c.3c").returncode == 0


@pytest.mark.parametrize("name, text, warning", [
    ("a.stape", "ab\n [", "a.stape:2:2: warning: this '[' has no partner\n"),
    ("a.8trk", "#!tapedeck -p x\n^", "a.8trk:1:12: warning: -p takes a number from 1 to 2^32 - 1, "
                                     "not 'x'\n"),
    ("a.8trk", "#!tapedeck -p 9\n" + "^\n" * 9, ""),
    ("a", "[", ""),
])
def test_put_stores_any_file_and_warns_of_an_invalid_program(ask, write, name, text, warning):
    write(name, text)
    assert ending(ask("put", "a")) == (0, b"", warning.encode())
    assert ask("get", name).stdout.decode() == text
    assert ending(ask("put", "--quiet", name)) == (0, b"", b"")


def test_put_says_that_an_emulator_keeps_nothing():
    result = tapedeck("put", "--board", "microbit", ROOT / "programs/hello.3c")
    assert result.returncode == 0 and b"ends with this command, and the file goes" in result.stderr
