"""Puts an emulated board on a serial device, as if it were attached."""
import contextlib
import os
import select
import socket
import subprocess
import threading
import time
import tty
from pathlib import Path
from typing import Iterator

FIRMWARE_SECONDS = 120
# As boards/uefi/qemu.sh ends when QEMU or OVMF is missing.
NOT_INSTALLED = 74


class Unavailable(Exception):
    """The emulator is not installed, which says nothing of the image."""


class Silence(Exception):
    """The emulator started, but the image did not do its part."""


def carry(source: int, target: int) -> None:
    with contextlib.suppress(OSError):
        while data := os.read(source, 4096):
            while data:
                data = data[os.write(target, data):]


def pass_firmware(line: socket.socket, mark_file: Path) -> bool:
    """Waits for the bytes by which an image says that the line is no longer the firmware's.

    Returns False if the emulator ends first.
    """
    mark = mark_file.read_bytes() if mark_file.exists() else b""
    said = b""
    deadline = time.monotonic() + FIRMWARE_SECONDS
    while not said.endswith(mark):
        if not select.select([line], [], [], max(deadline - time.monotonic(), 0))[0]:
            raise Silence(f"the firmware did not start the image in {FIRMWARE_SECONDS} seconds")
        if not (byte := line.recv(1)):
            return False
        said += byte
    return True


@contextlib.contextmanager
def attached(folder: Path) -> Iterator[str]:
    """Boots the image in a board's build folder, and gives the path of its port."""
    near, far = socket.socketpair()
    command = [*(folder / "qemu.args").read_text().split(), "-nodefaults", "-display", "none",
               "-chardev", f"socket,id=console,fd={far.fileno()}", "-kernel", "tapedeck.elf"]
    master, slave = os.openpty()
    tty.setraw(slave)
    if (folder / "emulator").exists() and not (folder / "emulator/node_modules").exists():
        raise Unavailable("it lacks its npm package")
    try:
        emulator = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL,
                                    pass_fds=[far.fileno()])
    except OSError as trouble:
        raise Unavailable(f"cannot start {command[0]}: {trouble.strerror}") from None
    with near, far, emulator:
        try:
            far.close()
            if not pass_firmware(near, folder / "qemu.mark"):
                kind = Unavailable if emulator.wait() == NOT_INSTALLED else Silence
                raise kind(f"the emulator ended with status {emulator.returncode}")
            for ends in (near.fileno(), master), (master, near.fileno()):
                threading.Thread(target=carry, args=ends, daemon=True).start()
            yield os.ttyname(slave)
        finally:
            emulator.kill()
