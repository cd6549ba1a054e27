"""Checks an attached or emulated board: the examples, the conformance cases and the store.

It stores one small file of its own and removes it again, and then makes sure that the owner's
files are as they were. A board that keeps programs in RAM is not reset.
"""
import argparse
import os
import re
import select
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

from emulator import Silence, Unavailable, attached

ROOT = Path(__file__).resolve().parents[2]
RESTART_SECONDS = 60


class Failure(Exception):
    pass


class Board:
    def __init__(self, command: str, port: str) -> None:
        self.command, self.port = command, port

    def attempt(self, *words: str, stdin: bytes = b"") -> "subprocess.CompletedProcess[bytes]":
        return subprocess.run([self.command, "--port", self.port, *words], input=stdin,
                              capture_output=True)

    def ask(self, *words: str) -> bytes:
        result = self.attempt(*words)
        if result.returncode != 0:
            raise Failure(result.stderr.decode(errors="replace").strip())
        return result.stdout

    def stored_files(self) -> dict[str, bytes]:
        """The listing spells out what a terminal could not show, as \\x9B."""
        names = re.findall(r"^ *\d+  stored +(.*)$", self.ask("ls").decode(), re.M)
        return {name: b"" if re.search(r"\\x|U\+", name) else self.ask("get", name)
                for name in names}

    def reboot_in_silence(self) -> None:
        """A PC's firmware may take what is sent while it starts for the key to its set-up."""
        with subprocess.Popen([self.command, "--port", self.port, "console"], bufsize=0,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT) as console:
            assert console.stdin and console.stdout
            console.stdin.write(b"\x03\rreboot\r")
            said = b""
            deadline = time.monotonic() + RESTART_SECONDS
            while (not re.search(rb"reboot.*(; try help|Connected again)", said, re.S)
                   and time.monotonic() < deadline and console.poll() is None):
                if select.select([console.stdout], [], [], 1)[0]:
                    said += console.stdout.read(4096)
            console.terminate()

    def restart(self) -> None:
        """A USB port goes away meanwhile, so the first tries need not succeed."""
        self.reboot_in_silence()
        deadline = time.monotonic() + RESTART_SECONDS
        while self.attempt("ls").returncode != 0:
            if time.monotonic() > deadline:
                raise Failure("the board did not come back after reboot")
            time.sleep(0.2)


def check_examples(board: Board) -> str:
    """Those that use the pins wait for someone to play with them."""
    examples = [path for path in sorted(ROOT.glob("programs/*.*"))
                if "--pins" not in path.read_text()]
    for example in examples:
        words = ["run", "--max-steps", "1000000", str(example)]
        native = subprocess.run([board.command, *words], input=b"Ada\n", capture_output=True)
        remote = board.attempt(*words, stdin=b"Ada\n")
        if (remote.returncode, remote.stdout) != (native.returncode, native.stdout):
            raise Failure(f"{example.name} differs: {remote.stderr or remote.stdout!r}")
    return f"{len(examples)} gave the same as on this machine"


def check_conformance(board: Board, *options: str) -> str:
    result = subprocess.run([sys.executable, ROOT / "tests/conformance/check", *options,
                             "--", board.command, "run", "--port", board.port],
                            capture_output=True, text=True)
    if result.returncode != 0:
        raise Failure(result.stdout.strip())
    return result.stdout.strip()


def reply_to(board: Board, requests: str) -> bytes:
    result = board.attempt("run", "--pins", "--lang", "3c", "-e", f">:{requests}:|._>:say:|./.q",
                           stdin=b"1\n")
    return result.stderr + result.stdout


def check_pins(board: Board) -> str:
    """Only a refusal for a known reason leaves cases out, so that a fault still fails them."""
    if b"needs the part 'pins'" in reply_to(board, "wait 0"):
        return "the image lacks that part"
    excuses = {"gadgets": ("clear", rb"needs the part 'gadgets'"),
               "led": ("led 0", rb"wire one to a pin"),
               "button": ("read b", rb"has no pin 'b'|\A0\n\Z")}
    lacking = [need for need, (request, excuse) in excuses.items()
               if re.search(excuse, reply_to(board, request))]
    counts = check_conformance(board, "--only=pins", *(f"--without={need}" for need in lacking))
    return counts + (f"; left out those that need: {' '.join(lacking)}" if lacking else "")


def check_store(board: Board) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"check-{os.urandom(4).hex()}.bin")
        path.write_bytes(bytes(range(256)) + os.urandom(45))
        board.ask("put", str(path))
        try:
            lasting = b"will not last" not in board.ask("ls")
            if lasting:
                board.restart()
            if board.ask("get", path.name) != path.read_bytes():
                raise Failure("a file came back changed")
        finally:
            board.ask("rm", path.name)
    return "a file lasted through a reset" if lasting else "a file came back; the store is in RAM"


def check_files_kept(board: Board, before: dict[str, bytes]) -> str:
    if board.stored_files() != before:
        raise Failure("they have changed")
    return f"all {len(before)} are as they were"


def passes(title: str, check: Callable[[], str]) -> bool:
    print(f"{title}: ", end="", flush=True)
    try:
        print(check())
    except Failure as failure:
        print("FAILED:", failure)
        return False
    return True


def check_all(board: Board, every: int) -> int:
    try:
        before = board.stored_files()
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 1
    results = [passes("examples", lambda: check_examples(board)),
               passes("conformance",
                      lambda: check_conformance(board, "--without=pins", f"--every={every}")),
               passes("pins", lambda: check_pins(board)),
               passes("store", lambda: check_store(board)),
               passes("your files", lambda: check_files_kept(board, before))]
    print("The board works." if all(results) else "The board has FAILED.")
    return not all(results)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the tapedeck command")
    parser.add_argument("port")
    parser.add_argument("--every", type=int, default=1,
                        help="take every Nth conformance case of those without pins")
    parser.add_argument("--emulate", type=Path, help="a board's build folder, in place of the port")
    arguments = parser.parse_args()
    if not arguments.emulate:
        return check_all(Board(arguments.command, arguments.port), arguments.every)
    solo = arguments.emulate / "solo.name"
    if solo.exists():
        print(f"{arguments.emulate.name}: error: the image was built with SOLO=, and is only the "
              f"program {solo.read_text(errors='replace').strip()}; the check needs one built "
              "without", file=sys.stderr)
        return 1
    print(f"This is {arguments.emulate.name} in its emulator; PORT= names a real board.")
    try:
        with attached(arguments.emulate) as port:
            return check_all(Board(arguments.command, port), arguments.every)
    except (Silence, Unavailable) as trouble:
        print(f"{arguments.emulate.name}: error: {trouble}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
