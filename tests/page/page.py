"""What a user does on the page."""
import json

import chromium
import firefox
from harness import BUILD, eventually
from tab import CTRL

AXE = BUILD / "page" / "work" / "node_modules" / "axe-core" / "axe.min.js"
ENDINGS = ("Ended", "Invalid", "Failed", "Out of memory", "Step limit", "Stopped", "Cut off")


class Actions:
    def write(self, language, text, input=""):
        self.choose("Language", language)
        self.fill("Program", text)
        if input or self.value("Input"):
            self.fill("Input", input)

    def ending(self):
        return eventually(lambda: (status := self.text("#status")) in ENDINGS and status)

    def run(self, button="Run"):
        self.click(button)
        return self.ending(), self.output()

    def output(self):
        return self.text("#output")

    def source(self):
        return "" if self.texts(".cm-placeholder") else self.text(".cm-line")

    def own(self):
        return self.texts("#own li > :first-child")

    def notices(self):
        return self.text("#notices p")

    def open_options(self):
        if not self.named("Step limit"):
            self.click("Options")

    def open_shelf(self):
        self.evaluate("document.querySelector('#shelf').open = true")

    def open_bin(self):
        self.click(self.text("#show-bin").strip())

    def binned(self):
        """Each thing's name and the start of its text, newest first."""
        self.open_bin()
        items = list(zip(self.texts("#bin-items .name"), self.texts("#bin-items pre")))
        self.click("Close")
        return items

    def is_in_view(self, selector):
        return self.evaluate(f"""{{
            const {{top, bottom}} = document.querySelector('{selector}').getBoundingClientRect();
            top >= 0 && bottom > top && bottom <= innerHeight + 1
        }}""")

    def cell(self, line, column):
        """The middle of a cell on the screen, judged from the first character alone."""
        return self.evaluate(f"""{{
            const first = document.querySelector('.cm-line');
            const range = new Range();
            const node = document.createTreeWalker(first, NodeFilter.SHOW_TEXT).nextNode();
            range.setStart(node, 0);
            range.setEnd(node, 1);
            const {{x, y, height}} = first.getBoundingClientRect();
            [x + {column - 0.5} * range.getBoundingClientRect().width, y + {line - 0.5} * height]
        }}""")

    def marks(self):
        """Each as (line, column, kind), from where it is drawn."""
        self.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        (left, top), (right, bottom) = self.cell(1, 1), self.cell(2, 2)
        found = self.evaluate("""[...document.querySelectorAll('.mark')].map((mark) => {
            const {x, y, width, height} = mark.getBoundingClientRect();
            return [x + width / 2, y + height / 2, mark.classList[1]];
        })""")
        return sorted((round((y - top) / (bottom - top)) + 1,
                       round((x - left) / (right - left)) + 1, kind) for x, y, kind in found)

    def connect(self):
        self.click("Connect")
        self.wait_for("#board-files", "hello.8")
        return self

    def command(self, line):
        """Types it at the board's console."""
        self.focus("Console")
        self.press(*line, "Enter")

    def press_control(self, letter):
        self.press(letter, modifiers=CTRL)

    def wait_for_console(self, wanted):
        return self.wait_for(".xterm-rows > div", wanted)

    def board_files(self):
        return self.texts("#board-files .name")

    def click_once_under_way(self, selector):
        """Neither end of the link would wait for a slow test to do it."""
        self.evaluate(f"""new MutationObserver(([{{target}}], observer) => {{
            if (!target.hidden && target.value > 0) {{
                observer.disconnect();
                document.querySelector('{selector}').click();
            }}
        }}).observe(document.querySelector('progress'), {{attributes: true}})""")

    def stored_files(self):
        return self.texts("#board-files li:has([aria-label^=Remove]) .name")

    def save_to_board(self, name):
        self.fill("File name", name)
        self.click("Save to board")
        return self.wait_for("#board-status", f"Saved {name}")

    def check_access(self):
        self.evaluate(AXE.read_text())
        report = self.evaluate("axe.run().then(({violations}) => violations.map(({id, nodes}) => "
                               "[id, nodes.map((node) => [node.html, node.failureSummary])]))")
        assert not report, json.dumps(report, indent=1)
        assert self.evaluate("document.documentElement.scrollWidth <= innerWidth")


class Page(Actions, chromium.Tab):
    pass


class FirefoxPage(Actions, firefox.Tab):
    pass
