"""Usage: gdb_session.py IMAGE EMULATOR_COMMAND...

Starts the image in the emulator, halted, with GDB attached. The emulator ends when GDB does.
This is tools/make/gdb.sh for an emulator that cannot make pseudo-terminals by itself.
"""
import os
import signal
import subprocess
import sys
import tty
from pathlib import Path


def open_terminal() -> tuple[int, str]:
    """The device stays open here, so that programs can come and go on it."""
    master, device = os.openpty()
    tty.setraw(device)
    return master, os.ttyname(device)


def main() -> int:
    image = Path(sys.argv[1]).resolve()
    (console, console_device), (debugger, debugger_device) = open_terminal(), open_terminal()
    # In a session of its own, it is out of the way of GDB's Ctrl-C.
    emulator = subprocess.Popen(
        [*sys.argv[2:], "-kernel", str(image), "-S", "-gdb", "chardev:gdb",
         "-chardev", f"pty,id=console,fd={console}", "-chardev", f"pty,id=gdb,fd={debugger}"],
        cwd=image.parent, pass_fds=[console, debugger], stdin=subprocess.DEVNULL,
        start_new_session=True)
    try:
        signal.signal(signal.SIGINT, lambda *_: None)
        for ending in (signal.SIGHUP, signal.SIGTERM):
            signal.signal(ending, lambda *_: sys.exit(1))
        print("For the console, run in another terminal: tapedeck console --port", console_device,
              flush=True)
        return subprocess.call(["gdb-multiarch", "-q", str(image), "-ex", "set remotetimeout 20",
                                "-ex", f"target remote {debugger_device}"])
    finally:
        emulator.kill()
        emulator.wait()


if __name__ == "__main__":
    sys.exit(main())
