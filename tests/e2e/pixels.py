"""Reads the PC's terminal back from pixels, by matching them to the font."""
import functools
import re
import select
import subprocess

from vga import Desk

FONT = "/usr/share/fonts/X11/misc/ter-u16b_unicode.pcf.gz"
WIDTH, HEIGHT = 8, 16
CURSOR = b"\xff\xff"


@functools.cache
def characters():
    """By their glyphs. Of look-alikes, the first wins."""
    text = subprocess.check_output(["pcf2bdf", FONT], text=True)
    glyphs = re.findall(r"^ENCODING (\d+)$.*?^BITMAP$(.*?)^ENDCHAR", text, re.M | re.S)
    return {bytes.fromhex(lines): chr(int(code)) for code, lines in reversed(glyphs)
            if int(code) >= 32}


@functools.cache
def read_cell(lines, pixel_bytes):
    """Returns the character, and its ink and paper as pixels. A cursor on a blank is `▁`."""
    pixels = [[line[x * pixel_bytes:][:pixel_bytes] for x in range(WIDTH)] for line in lines]
    paper = pixels[0][-1]
    inks = {pixel for line in pixels for pixel in line} - {paper}
    glyph = bytes(sum(0x80 >> x for x in range(WIDTH) if line[x] != paper) for line in pixels)
    character = "▁" if glyph == bytes(HEIGHT - 2) + CURSOR else characters().get(glyph, "�")
    return character if len(inks) <= 1 else "�", min(inks, default=None), paper


class Picture:
    def __init__(self, data, width, height, pitch, pixel_bytes):
        self.data, self.pitch, self.pixel_bytes = data, pitch, pixel_bytes
        self.size = width, height
        self.scale = max(1, min(width // 640, height // 400))
        self.columns = width // (WIDTH * self.scale)
        self.cells = [self.read_row(row) for row in range(height // (HEIGHT * self.scale))]

    def dots(self, y):
        """The last pixel of each dot, so that a glyph drawn too small is not read."""
        line = self.data[((y + 1) * self.scale - 1) * self.pitch:][:self.pitch]
        dots = bytearray(self.columns * WIDTH * self.pixel_bytes)
        step = self.scale * self.pixel_bytes
        for byte in range(self.pixel_bytes):
            samples = line[step - self.pixel_bytes + byte::step]
            dots[byte::self.pixel_bytes] = samples[:self.columns * WIDTH]
        return bytes(dots)

    def read_row(self, row):
        lines = [self.dots(row * HEIGHT + y) for y in range(HEIGHT)]
        size = WIDTH * self.pixel_bytes
        return [read_cell(tuple(line[x * size:(x + 1) * size] for line in lines), self.pixel_bytes)
                for x in range(self.columns)]


class Monitor(Desk):
    """Sees what the emulated card shows."""

    def dump(self):
        self.board.qmp("screendump", filename=str(self.folder / "screen.ppm"))
        return (self.folder / "screen.ppm").read_bytes()

    def look(self):
        _, size, _, data = self.dump().split(b"\n", 3)
        width, height = map(int, size.split())
        return Picture(memoryview(data), width, height, len(data) // height, 3)

    def lines(self):
        # The console mirrors to COM1, and waits once that is full.
        while select.select([self.board.fd], [], [], 0)[0]:
            self.board.fill()
        self.picture = self.look()
        return ["".join(cell[0] for cell in row).rstrip() for row in self.picture.cells]


class MemoryMonitor(Monitor):
    """Sees a framebuffer that is plain RAM."""

    def __init__(self, board, folder, address, *layout):
        super().__init__(board, folder)
        self.address, self.layout = address, layout

    def look(self):
        _, height, pitch, _ = self.layout
        path = self.folder / "pixels"
        self.board.qmp("pmemsave", val=self.address, size=height * pitch, filename=str(path))
        return Picture(memoryview(path.read_bytes()), *self.layout)
