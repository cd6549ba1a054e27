"""What can be done with a tab of either browser. Controls go by their accessible names."""
import json

from harness import BUILD, eventually

PAGE = BUILD / "page" / "tapedeck.html"
ALT, CTRL, SHIFT = 1, 2, 8


class BaseTab:
    """A browser's own class has evaluate, named, on, click_at, press, type, compose and reload."""

    def wait_until_started(self):
        eventually(lambda: self.evaluate("document.title.includes('·')"))

    def middle_of(self, name, index=0):
        return self.on(name, """
            this.scrollIntoView({block: 'nearest'});
            const box = this.getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2];""", index=index)

    def click(self, name, index=0, times=1):
        self.click_at(*self.middle_of(name, index), times=times)

    def value(self, name):
        return self.on(name, "return this.type === 'checkbox' ? this.checked : this.value")

    def focus(self, name):
        self.on(name, "this.focus()")

    def fill(self, name, text):
        self.focus(name)
        self.press("a", modifiers=CTRL)
        self.press("Backspace")
        self.type(text)

    def copy(self, text):
        """Puts it on the browser's clipboard."""
        self.evaluate(f"""addEventListener('copy', (event) => {{
            event.clipboardData.setData('text/plain', {json.dumps(text)});
            event.preventDefault();
            event.stopPropagation();
        }}, {{capture: true, once: true}})""")
        self.press("c", modifiers=CTRL)

    def paste(self, text):
        self.copy(text)
        self.press("v", modifiers=CTRL)

    def choose(self, name, wanted):
        assert self.on(name, """
            const option = [...this.options].find(({value, text}) =>
                [value, text].includes(arguments[0]));
            this.value = option?.value;
            this.dispatchEvent(new Event('change', {bubbles: true}));
            return option !== undefined;""", wanted)

    def texts(self, selector):
        """Of what is not hidden."""
        return self.evaluate(f"""[...document.querySelectorAll({json.dumps(selector)})]
            .filter((found) => !found.closest('[hidden]')).map((found) => found.textContent)""")

    def text(self, selector):
        return "\n".join(self.texts(selector))

    @staticmethod
    def settles_at(probe, expected):
        try:
            eventually(lambda: probe() == expected)
        except AssertionError:
            raise AssertionError(f"{probe()!r} is not {expected!r}") from None

    def wait_for(self, selector, wanted):
        try:
            return eventually(lambda: wanted in (text := self.text(selector)) and text)
        except AssertionError:
            raise AssertionError(f"no {wanted!r} in {self.text(selector)[-600:]!r}; the notices "
                                 f"are {self.text('#notices')!r}") from None
