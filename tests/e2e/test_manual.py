"""Runs the manual's examples.

In a ```console block, `$ cat NAME` gives a file's contents, and each other command must print what
follows it. A ```board block is a session at a board's prompt.
"""
import os
import re
import subprocess

import pytest
from harness import ALL_EXAMPLES, BUILD, PATIENCE, ROOT, tapedeck

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("tests/*/README.md")]


def examples(page, kind, prompt):
    for block in re.findall(rf"^```{kind}\n(.*?)^```", page.read_text(), re.M | re.S):
        for example in re.split(rf"^{re.escape(prompt)}", block, flags=re.M)[1:]:
            command, _, output = example.partition("\n")
            yield command, output


def pages_with(kind):
    return pytest.mark.parametrize("page",
                                   [page for page in PAGES if f"```{kind}\n" in page.read_text()],
                                   ids=lambda page: page.name)


def trimmed(text):
    return [line.rstrip() for line in text.rstrip().splitlines()]


@pages_with("console")
def test_commands(page, tmp_path):
    (tmp_path / "programs").symlink_to(ROOT / "programs")
    (tmp_path / "build").symlink_to(BUILD)
    environment = {**os.environ, "PATH": f"{BUILD / 'host'}:{os.environ['PATH']}"}
    for command, output in examples(page, "console", "$ "):
        if re.fullmatch(r"cat [\w.-]+", command):
            (tmp_path / command[4:]).write_text(output)
        result = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, text=True,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, timeout=PATIENCE)
        assert trimmed(result.stdout) == trimmed(output), command


@pages_with("board")
def test_sessions(page, boot):
    board = boot("microbit")
    for command, output in examples(page, "board", "tapedeck> "):
        board.send(command + "\r")
        if command.startswith("paste "):
            board.send("".join(output.splitlines(keepends=True)[1:-1]) + "\x04")
        assert trimmed(board.answer())[1:] == trimmed(output), command


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_readmes_programs():
    rows = re.findall(r"\(docs/(\w+)\.md\) \|.*\| `(.*)` \| `(\w+)`", PAGES[0].read_text())
    assert len(rows) == 5
    for language, program, output in rows:
        result = tapedeck("--lang", language, "-e", program, stdin=b"HAL\n")
        assert (result.stdout.decode().strip(), result.stderr) == (output, b"")


def test_every_example_is_described():
    described = re.findall(r"`([\w-]+\.\w+)`", (ROOT / "docs/examples.md").read_text())
    assert sorted(described) == sorted(path.name for path in ALL_EXAMPLES)
