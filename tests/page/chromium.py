"""Chromium, driven through its DevTools pipe. Clicks and keys are real input events."""
import base64
import fcntl
import json
import os
import shutil
import subprocess

from harness import PATIENCE, Stream, eventually
from tab import ALT, CTRL, PAGE, BaseTab

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
         # Each window would load two pages for its address bar, which cost more than ours.
         "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"]
KEY_CODES = {"Backspace": 8, "Tab": 9, "Enter": 13, "Escape": 27, "End": 35, "Home": 36,
             "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40, "Insert": 45,
             "Delete": 46, "F9": 120, ".": 190, "/": 191, "|": 220, "]": 221}
CONTROLS = {"button", "combobox", "textbox", "checkbox", "slider", "log", "group"}


class Browser:
    def __init__(self, folder, environment=None):
        self.downloads = folder / "downloads"
        self.events, self.last_id, self.in_front = [], 0, None
        (far_in, near_out), (near_in, far_out) = os.pipe(), os.pipe()
        far = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (far_in, far_out)]
        command = [shutil.which("chromium"), *FLAGS, f"--user-data-dir={folder / 'profile'}"]
        # It takes its pipes as descriptors 3 and 4, and will not be a sandbox for root.
        self.process = subprocess.Popen(
            ["bash", "-c", f'exec "$@" 3<&{far[0]} 4>&{far[1]}', "-", *command,
             *["--no-sandbox"] * (os.geteuid() == 0), "about:blank"],
            pass_fds=far, stderr=subprocess.DEVNULL, env={**os.environ, **(environment or {})})
        for end in (far_in, far_out, *far):
            os.close(end)
        self.requests, self.replies = open(near_out, "wb"), Stream(near_in)

    def close(self):
        self.requests.close()
        self.process.wait(PATIENCE)
        os.close(self.replies.fd)

    def call(self, method, session=None, **parameters):
        self.last_id += 1
        request = {"id": self.last_id, "method": method, "params": parameters}
        request.update({"sessionId": session} if session else {})
        self.requests.write(json.dumps(request).encode() + b"\0")
        self.requests.flush()
        while (message := json.loads(self.replies.until(b"\0"))).get("id") != self.last_id:
            self.events.append(message)
        assert "error" not in message, (method, message["error"])
        return message["result"]


class Tab(BaseTab):
    """A context of its own has storage of its own."""

    def __init__(self, browser, context=None, address=PAGE.as_uri(), script="", size=(1280, 800)):
        self.browser, browser.in_front = browser, self
        self.context = {"browserContextId": context} if context else {}
        self.target = browser.call("Target.createTarget", url="about:blank",
                                   **self.context)["targetId"]
        self.session = browser.call("Target.attachToTarget", targetId=self.target,
                                    flatten=True)["sessionId"]
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")
        self.call("Page.addScriptToEvaluateOnNewDocument", source=script)
        self.resize(*size)
        self.load("Page.navigate", url=address)

    def call(self, method, **parameters):
        # A tab that is hidden takes no input, and says nothing of its controls.
        if method.startswith(("Input.", "Accessibility.")) and self.browser.in_front is not self:
            self.browser.in_front = self
            self.call("Page.bringToFront")
        return self.browser.call(method, self.session, **parameters)

    def close(self):
        """Fails if the page threw anything, or broke its own security policy."""
        self.evaluate("0")
        self.browser.call("Target.closeTarget", targetId=self.target)
        assert not self.events("Runtime.exceptionThrown")
        assert not [event for event in self.events("Log.entryAdded")
                    if event["entry"]["source"] == "security"]

    def events(self, method):
        return [event["params"] for event in self.browser.events
                if event.get("method") == method and event.get("sessionId") == self.session]

    def load(self, method, **parameters):
        loads = len(self.events("Page.loadEventFired"))
        self.call(method, **parameters)
        eventually(lambda: self.call("Page.getFrameTree")
                   and len(self.events("Page.loadEventFired")) > loads)
        self.wait_until_started()

    def reload(self):
        self.load("Page.reload")

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)

    def set_scheme(self, scheme):
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))

    @staticmethod
    def value_of(reply):
        assert "exceptionDetails" not in reply, reply["exceptionDetails"]
        return reply["result"].get("value")

    def evaluate(self, expression):
        return self.value_of(self.call("Runtime.evaluate", expression=expression,
                                       awaitPromise=True, returnByValue=True))

    def named(self, name):
        """The controls that have that accessible name."""
        root = self.call("Runtime.evaluate", expression="document")["result"]["objectId"]
        nodes = self.call("Accessibility.queryAXTree", objectId=root, accessibleName=name)["nodes"]
        return [node["backendDOMNodeId"] for node in nodes
                if not node["ignored"] and node["role"]["value"] in CONTROLS]

    def on(self, name, body, *arguments, index=0):
        """Calls a function's body with the control as `this`."""
        node = eventually(lambda: self.named(name))[index]
        handle = self.call("DOM.resolveNode", backendNodeId=node)["object"]["objectId"]
        return self.value_of(self.call(
            "Runtime.callFunctionOn", objectId=handle, functionDeclaration=f"function(){{{body}}}",
            arguments=[{"value": value} for value in arguments], returnByValue=True))

    def mouse(self, kind, x, y, clicks=1):
        self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=clicks)

    def click_at(self, x, y, times=1, first=1):
        """With `first` at 2, it is the second half of a double click."""
        for count in range(first, first + times):
            for kind in ("mousePressed", "mouseReleased"):
                self.mouse(kind, x, y, count)

    def press(self, *keys, modifiers=0, at=None, **extras):
        """`at` is the letter that a US keyboard has in that place."""
        for key in keys:
            text = {"Enter": "\r"}.get(key, key if len(key) == 1 else "")
            letter = (at or key[0]).upper()
            details = {"key": key, "modifiers": modifiers, "code": f"Key{letter}" if at else "",
                       "windowsVirtualKeyCode": KEY_CODES.get(key, ord(letter) * letter.isalnum())}
            self.call("Input.dispatchKeyEvent", type="keyDown", **details, **extras,
                      text="" if modifiers & (CTRL | ALT) else text)
            self.call("Input.dispatchKeyEvent", type="keyUp", **details)

    def type(self, text):
        self.call("Input.insertText", text=text)

    def compose(self, drafts, result):
        """As a dead key or an input method does."""
        for draft in drafts if result else [*drafts, ""]:
            self.call("Input.imeSetComposition", text=draft, selectionStart=len(draft),
                      selectionEnd=len(draft))
        if result:
            self.type(result)

    def drop(self, *paths):
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        x, y = self.on("Program", "const {x, y} = this.getBoundingClientRect(); return [x, y]")
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=x + 20, y=y + 20, data=data)

    def pick_files(self, button, *paths):
        self.call("Page.setInterceptFileChooserDialog", enabled=True)
        earlier = len(self.events("Page.fileChooserOpened"))
        self.click(button)
        opened = eventually(lambda: self.evaluate("1")
                            and self.events("Page.fileChooserOpened")[earlier:])
        self.call("DOM.setFileInputFiles", files=list(map(str, paths)),
                  backendNodeId=opened[0]["backendNodeId"])

    def download(self, button):
        """Returns the file's name and contents. `button` may also be a function that saves it."""
        folder = self.browser.downloads
        self.browser.call("Browser.setDownloadBehavior", behavior="allowAndName",
                          downloadPath=str(folder), **self.context)
        earlier = len(self.events("Page.downloadWillBegin"))
        button() if callable(button) else self.click(button)
        begun, = eventually(lambda: self.evaluate("1")
                            and self.events("Page.downloadWillBegin")[earlier:])
        eventually(lambda: self.evaluate("1") and any(
            (event["guid"], event["state"]) == (begun["guid"], "completed")
            for event in self.events("Page.downloadProgress")))
        return begun["suggestedFilename"], (folder / begun["guid"]).read_bytes()
