"""Puts an emulated board on a serial device, as if it were attached."""
import contextlib
import os
import socket
import subprocess
import threading
import tty
from pathlib import Path
from typing import Iterator


def carry(source: int, target: int) -> None:
    with contextlib.suppress(OSError):
        while data := os.read(source, 4096):
            while data:
                data = data[os.write(target, data):]


def pass_firmware(line: socket.socket, mark_file: Path) -> None:
    """Waits for the bytes by which an image says that the line is no longer the firmware's."""
    mark = mark_file.read_bytes() if mark_file.exists() else b""
    said = b""
    while not said.endswith(mark) and (byte := line.recv(1)):
        said += byte


@contextlib.contextmanager
def attached(folder: Path) -> Iterator[str]:
    """Boots the image in a board's build folder, and gives the path of its port."""
    near, far = socket.socketpair()
    command = [*(folder / "qemu.args").read_text().split(), "-nodefaults", "-display", "none",
               "-chardev", f"socket,id=console,fd={far.fileno()}", "-kernel", "tapedeck.elf"]
    master, slave = os.openpty()
    tty.setraw(slave)
    with near, far, subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL,
                                     pass_fds=[far.fileno()]) as emulator:
        try:
            far.close()
            pass_firmware(near, folder / "qemu.mark")
            for ends in (near.fileno(), master), (master, near.fileno()):
                threading.Thread(target=carry, args=ends, daemon=True).start()
            yield os.ttyname(slave)
        finally:
            emulator.kill()
