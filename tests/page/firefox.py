"""Firefox, driven through Marionette, its own remote control."""
import json
import socket
import subprocess

from harness import PATIENCE, Stream, eventually
from tab import ALT, CTRL, PAGE, SHIFT, BaseTab

KEYS = {"Backspace": "\ue003", "Tab": "\ue004", "Enter": "\ue006", "Escape": "\ue00c",
        "End": "\ue010", "Home": "\ue011", "ArrowLeft": "\ue012", "ArrowUp": "\ue013",
        "ArrowRight": "\ue014", "ArrowDown": "\ue015", "Insert": "\ue016", "Delete": "\ue017"}
MODIFIERS = {SHIFT: "\ue008", CTRL: "\ue009", ALT: "\ue00a"}

NAMED = """[...(document.querySelector('dialog[open]') ?? document)
    .querySelectorAll('button, input, select, textarea, [aria-label]')]
    .filter((control) => control.checkVisibility() && name === (control.ariaLabel ??
        (control.labels[0] ?? control).textContent.trim()))"""
WATCH_FOR_FAULTS = """window.faults = [];
    addEventListener('error', ({message}) => faults.push(message));
    addEventListener('unhandledrejection', ({reason}) => faults.push(String(reason)));"""
# What the system's input methods use, and so only for the browser's own window.
INPUT_METHOD = """const method = Cc['@mozilla.org/text-input-processor;1']
        .createInstance(Ci.nsITextInputProcessor);
    method.beginInputTransactionForTests(window, () => true);
    for (const draft of arguments[0]) {
        method.setPendingCompositionString(draft);
        method.appendClauseToPendingComposition(draft.length, method.ATTR_RAW_CLAUSE);
        method.setCaretInPendingComposition(draft.length);
        method.flushPendingComposition();
    }
    method.commitCompositionWith(arguments[1]);"""


class Browser(Stream):
    def __init__(self, folder):
        (folder / "user.js").write_text('user_pref("marionette.port", 0);')
        port = folder / "MarionetteActivePort"
        self.process = subprocess.Popen(
            ["firefox-esr", "--headless", "--marionette", "--profile", folder],
            stderr=subprocess.DEVNULL, env={"HOME": str(folder), "PATH": "/usr/bin:/bin",
                                            "MOZ_REMOTE_ALLOW_SYSTEM_ACCESS": "1"})
        number = int(eventually(lambda: port.exists() and port.read_text()))
        self.connection = socket.create_connection(("127.0.0.1", number), PATIENCE)
        super().__init__(self.connection.fileno())
        self.receive()
        self.call("WebDriver:NewSession")
        self.home = self.current = self.call("WebDriver:GetWindowHandle")

    def close(self):
        self.connection.close()
        self.process.terminate()
        self.process.wait(PATIENCE)

    def receive(self):
        size = int(self.until(b":"))
        while len(self.unread) < size:
            self.fill()
        message, self.unread = self.unread[:size], self.unread[size:]
        return json.loads(message)

    def call(self, command, **parameters):
        request = json.dumps([0, 1, command, parameters])
        self.send(f"{len(request)}:{request}")
        _, _, error, result = self.receive()
        assert not error, error
        return result.get("value", result) if isinstance(result, dict) else result

    def turn_to(self, window):
        if window != self.current:
            self.call("WebDriver:SwitchToWindow", handle=window)
        self.current = window


class Tab(BaseTab):
    """All share one storage, which each clears as it closes."""

    def __init__(self, browser, address=PAGE.as_uri()):
        self.browser = browser
        browser.turn_to(browser.home)
        self.window = browser.call("WebDriver:NewWindow", type="tab")["handle"]
        self.load("Navigate", url=address)

    def call(self, command, **parameters):
        self.browser.turn_to(self.window)
        return self.browser.call(f"WebDriver:{command}", **parameters)

    def close(self):
        faults = self.evaluate("localStorage.clear(); faults")
        self.call("CloseWindow")
        assert not faults

    def load(self, command, **parameters):
        self.call(command, **parameters)
        self.evaluate(WATCH_FOR_FAULTS)
        self.wait_until_started()

    def reload(self):
        assert not self.evaluate("faults")
        self.load("Refresh")

    def evaluate(self, expression):
        return self.call("ExecuteScript", script="return window.eval(arguments[0])",
                         args=[expression])

    def named(self, name):
        return self.call("ExecuteScript", script=f"const [name] = arguments; return {NAMED}",
                         args=[name])

    def on(self, name, body, *arguments, index=0):
        control = eventually(lambda: self.named(name))[index]
        return self.call("ExecuteScript", script=f"return function(){{{body}}}.call(...arguments)",
                         args=[control, *arguments])

    def act(self, device, actions):
        self.call("PerformActions", actions=[{"type": device, "id": device, "actions": actions}])

    def click_at(self, x, y, times=1):
        press = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self.act("pointer", [{"type": "pointerMove", "x": round(x), "y": round(y)}, *press * times])
        self.call("ReleaseActions")  # or the next click could count as one more of these

    def press(self, *keys, modifiers=0):
        held = [key for bit, key in MODIFIERS.items() if modifiers & bit]
        strokes = [(kind, KEYS.get(key, key)) for key in keys for kind in ("keyDown", "keyUp")]
        strokes = [*(("keyDown", key) for key in held), *strokes, *(("keyUp", key) for key in held)]
        self.act("key", [{"type": kind, "value": key} for kind, key in strokes])

    def type(self, text):
        self.evaluate(f"document.execCommand('insertText', false, {json.dumps(text)})")

    def compose(self, drafts, result):
        self.evaluate("""void (window.composed = new Promise((resolve) =>
            addEventListener('compositionend', () => resolve(), {once: true})))""")
        self.browser.call("Marionette:SetContext", value="chrome")
        try:
            self.call("ExecuteScript", script=INPUT_METHOD, args=[drafts, result])
        finally:
            self.browser.call("Marionette:SetContext", value="content")
        self.evaluate("composed")
