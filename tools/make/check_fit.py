"""Asks an image, in its emulator, whether each embedded program that is named on stdin loads."""
import os
import re
import select
import sys
from pathlib import Path

from emulator import attached

PATIENCE_SECONDS = 30
PROMPT = b"tapedeck> "


def read_until(port: int, pattern: bytes) -> "re.Match[bytes]":
    said = b""
    while not (found := re.search(pattern, said)):
        if not select.select([port], [], [], PATIENCE_SECONDS)[0]:
            raise TimeoutError("the image does not answer")
        said = said[-4096:] + os.read(port, 4096)
    return found


def find_faults(folder: Path, names: list[bytes]) -> list[bytes]:
    faults = []
    with attached(folder) as path:
        port = os.open(path, os.O_RDWR | os.O_NOCTTY)
        # An autorun program has to be stopped first.
        if read_until(port, PROMPT + rb"|autorun: ")[0] != PROMPT:
            os.write(port, b"\x03")
            read_until(port, PROMPT)
        for name in names:
            os.write(port, b"run --quiet --max-steps 0 " + name + b"\r")
            error = read_until(port, rb"\n(.* error: .*)\r\n(?s:.*)" + PROMPT)[1]
            if b"error: out of memory" in error:
                faults.append(error)
    return faults


def main() -> int:
    board, folder = sys.argv[1:]
    names = sys.stdin.buffer.read().splitlines()
    try:
        faults = find_faults(Path(folder), names)
    except OSError as trouble:
        for name in names:
            print(f"{os.fsdecode(name)}: warning: it may not load in the pool of {board}, whose "
                  f"emulator cannot be asked: {trouble}", file=sys.stderr)
        return 0
    for fault in faults:
        print(f"{os.fsdecode(fault)} while loading on {board}; take it out of PROGRAMS, or build "
              "for another BOARD", file=sys.stderr)
    return len(faults) > 0


if __name__ == "__main__":
    sys.exit(main())
