"""The examples as Windows and macOS editors save them, by every way in."""
import pytest
from harness import ROOT, build_image, tapedeck, ymodem

SAMPLES = ["bottles.8trk", "root-of-two.3c", "factorials.stape", "primes.tapes", "fountain.8"]
SAVERS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.replace("\n", "\r\n").rstrip().encode("utf-8-sig"),
    "utf16le": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "utf16be": lambda text: ("\ufeff" + text + "\n\n").encode("utf-16-be"),
}


@pytest.fixture
def saved(tmp_path):
    """Maps each file to the example that it came from."""
    (tmp_path / "saved").mkdir()
    files = {}
    for name in SAMPLES:
        for style, save in SAVERS.items():
            path = tmp_path / "saved" / f"{style}-{name.upper()}"
            path.write_bytes(save((ROOT / "programs" / name).read_text()))
            files[path] = name
    return files


def check_at_the_prompt(board, saved):
    for path, name in saved.items():
        output = tapedeck("run", ROOT / "programs" / name).stdout.decode()
        assert board.command(f"run {path.name}").removesuffix("result: 0 (rejected)\n") == output


def test_run_and_put(boot, cable, saved):
    board = boot("pc")
    with cable(board) as port:
        for path, name in saved.items():
            clean = tapedeck("run", ROOT / "programs" / name).stdout
            assert tapedeck("run", path).stdout == clean
            assert tapedeck("run", "--port", port, path).stdout == clean
        assert tapedeck("put", "--port", port, *saved).returncode == 0
    board.synchronise()
    check_at_the_prompt(board, saved)


def test_modules(boot, saved):
    check_at_the_prompt(boot("pc", "-initrd", ",".join(map(str, saved))), saved)


def test_ymodem(boot, saved):
    board = boot("pc")
    assert ymodem(board, "-k", *saved)[0] == 0
    check_at_the_prompt(board, saved)


def test_embedded(boot, saved, tmp_path):
    image = build_image("netduinoplus2", tmp_path, f"PROGRAMS={tmp_path / 'saved'}")
    check_at_the_prompt(boot("netduinoplus2", image=image), saved)


def test_paste(boot, saved):
    board = boot("pc")
    for path in list(saved):
        answer = board.paste(path.name, path.read_bytes())
        if "utf16" in path.name:
            assert "UTF-16 cannot be pasted" in answer
            del saved[path]
    check_at_the_prompt(board, saved)


def test_a_legacy_code_page_is_named_as_the_cause(small_board):
    small_board.paste("a.3c", ">:café:|.q".encode("cp1252"))
    for command in ("run", "cat"):
        assert small_board.command(f"{command} a.3c").startswith(
            "a.3c:1:6: error: invalid bytes; save the file as UTF-8\n")
