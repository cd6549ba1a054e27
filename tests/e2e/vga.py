"""The PC's keyboard and screen."""
from harness import eventually

PLAIN = {" ": "spc", "\r": "ret", "\t": "tab", "\b": "backspace", ".": "dot", "-": "minus",
         "\x03": "ctrl-c", "\x04": "ctrl-d", "\x15": "ctrl-u", ":": "shift-semicolon",
         "_": "shift-minus", "|": "shift-backslash", "+": "shift-equal", ">": "shift-dot",
         "\x12": "ctrl-r", "\x13": "ctrl-s", "\x18": "ctrl-x"}
LOW_GLYPHS = {0x09: "○", 0x14: "¶", 0x18: "↑", 0x19: "↓", 0x1A: "→", 0x1B: "←"}


class Desk:
    def __init__(self, board, folder):
        self.board, self.folder = board, folder

    def press(self, *keys):
        for key in keys:
            self.board.qmp("human-monitor-command", **{"command-line": f"sendkey {key} 5"})

    def type(self, text):
        self.press(*(PLAIN.get(c) or (f"shift-{c.lower()}" if c.isupper() else c) for c in text))

    def cells(self):
        return self.board.memory(0xB8000, 80 * 25 * 2, self.folder)

    def lines(self):
        text = self.cells()[::2].decode("cp437").translate(LOW_GLYPHS)
        return [text[start:start + 80].rstrip() for start in range(0, len(text), 80)]

    def colour(self, row, column):
        return self.cells()[(row * 80 + column) * 2 + 1]

    def cursor(self):
        def register(index):
            self.board.qmp("human-monitor-command", **{"command-line": f"o /b 0x3d4 {index}"})
            reply = self.board.qmp("human-monitor-command", **{"command-line": "i /b 0x3d5"})
            return int(reply.split("=")[1], 16)
        return divmod(register(14) * 256 + register(15), 80)

    def wait_for(self, text):
        """Returns the lines, once they hold the text."""
        return eventually(lambda: text in "\n".join(lines := self.lines()) and lines)
