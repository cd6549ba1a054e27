"""A file's #! line gives its options, however the file is run."""
import os
import subprocess

import pytest
from harness import BUILD, PATIENCE, TAPEDECK, build_image, ending, tapedeck

UPSTREAM = "#!/usr/bin/env -S tapedeck --upstream\n:a..q"
# Prints 1 with a stack of one value, and 2 with a larger one.
ONE_OR_TWO = ">1.>2.d^"


@pytest.mark.parametrize("target", [[], ["--board", "stm32vldiscovery"]], ids=["native", "board"])
@pytest.mark.parametrize("name, line, text, words, output", [
    ("a.3c", "--upstream", ":a..q", [], "aa"),
    ("a", "run\t--lang  3c --upstream ", ":a..q", [], "aa"),
    ("a.8", "--lang=':3c'", ":a.q", [], "a\n"),
    ("a.8", "--lang stape", ":a.q", ["--lang", "3c"], "a\n"),
    ("a.8", "--lang cobol", ":a.q", ["--lang", "3c"], "a\n"),
    ("a.8trk", "-s1", ONE_OR_TWO, [], "1"),
    ("a.8trk", "--stacksize 5 --stacksize=1", ONE_OR_TWO, [], "1"),
    ("a.8trk", "-s 1", ONE_OR_TWO, ["--stacksize", 8], "2"),
    ("a.8trk", "-s 1", ONE_OR_TWO, ["-p", 8], "1"),
    ("a.8trk", "--programs 1", '#\n "a"#', ["-p", 2], "a"),
    ("a.8trk", "-p 1", '"a"#', [], "a"),
    ("a.3c", "--max-steps 1 --stats --trace --input /no --port /no --new -e q", ":a.q", [], "a\n"),
])
def test_which_options_apply(write, target, name, line, text, words, output):
    program = write(name, f"#!/usr/bin/env -S timeout -s KILL 9 tapedeck {line}\r\n{text}")
    result = tapedeck("run", *target, *words, program)
    assert result.stdout.decode() == output
    assert result.stderr == b""


def test_another_programs_line_gives_none(write):
    result = tapedeck(write("a.3c", "#! :a..q --upstream"))
    assert result.stdout == b"a\na\n"


@pytest.mark.parametrize("line, message", [
    ("--upstream  --lang cobol", "1:24: error: unknown language 'cobol'"),
    ("-p", "1:12: error: -p takes a number from 1 to 2^32 - 1, not ''"),
    ("--stacksize=" + "9" * 50, "1:12: error: --stacksize takes a number"),
])
def test_a_wrong_value_is_refused_at_its_place(write, tmp_path, line, message):
    write("a.8trk", f"#!tapedeck {line}\n^")
    result = tapedeck("check", "a.8trk", cwd=tmp_path)
    assert result.returncode == 64 and result.stderr.decode().startswith("a.8trk:" + message)


def test_check_debug_and_stdin(write):
    nine_lines = write("a", "#!tapedeck --lang 8track -p9\n" + "^\n" * 9)
    assert ending(tapedeck("check", nine_lines)) == (0, b"", b"")
    assert tapedeck("check", "-p8", nine_lines).returncode == 65
    assert b"output: aa\n" in tapedeck("debug", write("a.3c", UPSTREAM), stdin=b"c\n").stdout
    assert tapedeck("-", stdin=b"#!tapedeck --lang 3c\n:a.q").stdout == b"a\n"
    wide = write("wide.3c", UPSTREAM.encode("utf-16"))
    assert tapedeck(wide).stdout == b"aa"
    assert b"invalid bytes" in tapedeck(write("b", b"#!tapedeck --lang 3c\n\xe9")).stderr


@pytest.mark.parametrize("line", [
    "/usr/bin/env -S tapedeck --lang 3c --upstream", f"{TAPEDECK} --lang 3c --upstream",
    f"{TAPEDECK} run  --upstream\t--lang=3c",
    f"{TAPEDECK} -p9 --input a file --lang  3c --upstream",
])
def test_linux_runs_it(write, tmp_path, line):
    write("a file", "")
    script = write("script", f"#!{line}\n:a..q")
    script.chmod(0o755)
    environment = {"PATH": f"{BUILD / 'host'}:{os.environ['PATH']}"}
    assert subprocess.check_output([script], env=environment, cwd=tmp_path,
                                   timeout=PATIENCE) == b"aa"


def test_the_console_and_autorun(boot):
    board = boot("microbit")
    board.paste("up.3c", UPSTREAM)
    assert board.command("run up") == "aa\n"
    board.command("autorun up")
    assert board.command("reboot").endswith("autorun: up.3c\naa\n")


@pytest.mark.parametrize("parts", ["PARTS=", "PARTS=help"])
def test_embedding(boot, tmp_path, parts):
    folder = tmp_path / "mine"
    (folder / "folder").mkdir(parents=True)
    (folder / "up").write_text(UPSTREAM.replace("--", "--lang 3c --"))
    (folder / "nine.8trk").write_text("#!tapedeck -p 9\n" + "#\n" * 9)
    (folder / "other.3c").write_text("#!tapedeck --lang stape\n_")
    (folder / "notes.txt").write_text("no program")
    image = build_image("netduinoplus2", tmp_path, f"PROGRAMS={folder}", "LANGS=3c 8track",
                        "AUTORUN=up", parts)
    board = boot("netduinoplus2", image=image)
    assert board.banner.endswith(b"autorun: up\r\naa\r\n")
    assert board.command("ls").split()[2::3] == ["nine.8trk", "up"]
    assert board.command("run nine") == ""
