"""Real terminal programs, each in a window of its own, whose screen can be read."""
import fcntl
import os
import select
import struct
import subprocess
import termios

import pyte
from harness import PATIENCE, TAPEDECK, eventually

NOBODY = 65534
# The command, what shows that it has started, and the keys that end it.
PROGRAMS = {
    "minicom": ("minicom -o -D {port} -b 115200", "Welcome to minicom", "\x01q\r"),
    "picocom": ("picocom -b 115200 --send-cmd sb {port}", "Terminal ready", "\x01\x18"),
    "screen": ("screen -c /dev/null {port} 115200", "", "\x01:quit\r"),
    "tio": ("tio --no-autoconnect {port}", "Connected", "\x14q"),
    "kermit": ("kermit -Y -l {port} -b 115200 -C set~carrier-watch~off,set~flow~none,connect",
               "Escape character", "\x1cq"),
    "tapedeck": (TAPEDECK + " console --port {port}", "Ctrl-] leaves", "\x1d"),
}


class Window:
    """Runs a command on a terminal of its own."""

    def __init__(self, command, folder, columns=80, rows=24, unprivileged=False):
        self.master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        self.screen = pyte.Screen(columns, rows)
        self.screen.write_process_input = self.type
        self.emulator = pyte.ByteStream(self.screen)

        def take_terminal():
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)
            if unprivileged and os.geteuid() == 0:
                os.fchown(0, NOBODY, -1)
                os.setuid(NOBODY)

        environment = {"PATH": os.environ["PATH"], "TERM": "linux", "LANG": "C.UTF-8",
                       "HOME": str(folder), "SHELL": "/bin/sh", "PS1": "$ "}
        self.process = subprocess.Popen(list(map(str, command)), cwd=folder, env=environment,
                                        stdin=slave, stdout=slave, stderr=slave,
                                        start_new_session=True, preexec_fn=take_terminal)
        self.slave = slave

    def type(self, keys):
        os.write(self.master, keys.encode())

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def lines(self):
        while select.select([self.master], [], [], 0)[0]:
            self.emulator.feed(os.read(self.master, 65536))
        return [line.rstrip() for line in self.screen.display]

    def wait_for(self, text):
        try:
            return eventually(lambda: text in "\n".join(lines := self.lines()) and lines)
        except AssertionError:
            raise AssertionError(f"no {text!r} in:\n" + "\n".join(self.lines())) from None

    def wait_for_exit(self):
        eventually(lambda: self.lines() and self.process.poll() is not None)
        return self.process.returncode

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait(PATIENCE)
        os.close(self.master)
        os.close(self.slave)


def command_for(name, port):
    return [word.replace("~", " ") for word in PROGRAMS[name][0].format(port=port).split()]


class Client(Window):
    """A terminal program at a board's prompt."""

    def __init__(self, name, port, folder):
        super().__init__(command_for(name, port), folder)
        self.name = name
        self.wait_for(PROGRAMS[name][1])
        # Some drop what is typed while they start, and give no sign that they have.
        eventually(lambda: self.type("\r") or select.select([self.master], [], [], 0.2)
                   and "tapedeck>" in "".join(self.lines()))

    def send_file(self, name):
        """By YMODEM, in the way that its users do."""
        for keys, shown in {
            "minicom": [("\x01s", "ymodem"), ("j\r", "Select one or more"),
                        ("\r", "enter filename"), (name + "\r", "READY"), ("\r", "")],
            "picocom": [("\x01\x13", "file:"), (name + "\r", "exit status: 0")],
            "screen": [(f"\x01:exec !! sb {name}\r", "files stored: 1")],
            "kermit": [("\x1cc", "C-Kermit>"), (f"set protocol ymodem\rsend {name}\r", "complete"),
                       ("connect\r", "files stored")],
        }[self.name]:
            self.type(keys)
            self.wait_for(shown)

    def __exit__(self, *failure):
        try:
            self.type(PROGRAMS[self.name][2])
            if not failure[0]:
                self.wait_for_exit()
        finally:
            super().__exit__()
