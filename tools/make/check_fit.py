"""Asks an image, in its emulator, whether each embedded program that is named on stdin loads."""
import contextlib
import os
import re
import socket
import sys
import time
from pathlib import Path

from emulator import PATIENCE_SECONDS, Silence, Unavailable, read_some, started

PROMPT = b"tapedeck> "


def read_until(port: socket.socket, pattern: bytes, awaited: str) -> "re.Match[bytes]":
    said = b""
    deadline = time.monotonic() + PATIENCE_SECONDS
    complaint = f"the image gave no {awaited} in {PATIENCE_SECONDS} seconds"
    while not (found := re.search(pattern, said)):
        said = said[-4096:] + read_some(port, deadline, complaint)
    return found


def send(port: socket.socket, keys: bytes) -> None:
    """If the emulator has ended, the next read finds out."""
    with contextlib.suppress(ConnectionError):
        port.sendall(keys)


def find_faults(folder: Path, names: list[bytes]) -> list[bytes]:
    faults = []
    with started(folder) as port:
        # An autorun program has to be stopped first.
        if read_until(port, PROMPT + rb"|autorun: ", "prompt")[0] != PROMPT:
            send(port, b"\x03")
            read_until(port, PROMPT, "prompt after Ctrl-C")
        for name in names:
            send(port, b"run --quiet --max-steps 0 " + name + b"\r")
            answer = read_until(port, rb"(?s)run --quiet.*?\n(.*)" + PROMPT,
                                f"answer about {os.fsdecode(name)}")[1]
            if found := re.search(rb".*error: out of memory[^\r]*", answer):
                faults.append(found[0])
            elif found := re.search(rb"(?m)^fault: [^\r]*", answer):
                faults.append(name + b": error: " + found[0])
    return faults


def main() -> int:
    board, folder = sys.argv[1:]
    names = sys.stdin.buffer.read().splitlines()
    try:
        faults = find_faults(Path(folder), names)
    except Silence as trouble:
        print(f"{folder}/tapedeck.elf: error: in the emulator of {board}, {trouble}",
              file=sys.stderr)
        return 1
    except Unavailable as trouble:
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
