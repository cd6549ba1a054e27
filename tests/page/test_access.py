"""Keyboards, phones, both colour schemes, and another browser."""
import json
import socket
import subprocess

import pytest
from chromium import PAGE
from harness import PATIENCE, Stream, eventually

NAMES = ["Language", "Program", "Input", "Output", "Run", "Stop", "Debug", "Share", "Connect"]


@pytest.mark.parametrize("scheme, size", [("light", (1280, 800)), ("dark", (1280, 800)),
                                          ("light", (320, 640)), ("dark", (360, 700))])
def test_each_state_passes_axe_and_fits(open_page, scheme, size):
    page = open_page(size=size)
    page.set_scheme(scheme)
    page.check_access()
    page.write("8track", '"out""err`\u00a0')
    page.click("Options")
    assert page.run()[0] == "Failed"
    page.wait_for("#problems", "warning")
    page.click("Share")
    page.wait_for("#notices", "link")
    page.check_access()
    page.click("Dismiss")

    page.write("stape", "JO_::[]")
    page.click("Debug")
    page.click("Continue")
    page.wait_for("#status", "Waiting for input")
    page.check_access()
    for dialog in ("Firmware", "About"):
        page.click(dialog)
        page.check_access()
        page.press("Escape")


def test_tab_reaches_each_control_which_has_its_name(page):
    page.click("Debug")
    assert [len(page.named(name)) for name in NAMES] == [1] * len(NAMES)
    for name in NAMES:
        page.on(name, "this.addEventListener('focus', () => reached.add(this))")
    page.evaluate("window.reached = new Set()")
    page.press(*["Tab"] * 70)
    assert page.evaluate("reached.size") == len(NAMES)


class Marionette(Stream):
    """Firefox's own remote control."""

    def receive(self):
        size = int(self.until(b":"))
        while len(self.unread) < size:
            self.fill()
        message, self.unread = self.unread[:size], self.unread[size:]
        return json.loads(message)

    def call(self, command, **parameters):
        request = json.dumps([0, 1, f"WebDriver:{command}", parameters])
        self.send(f"{len(request)}:{request}")
        _, _, error, result = self.receive()
        assert not error, error
        return result.get("value")

    def act(self, command, selector, **parameters):
        element, = self.call("FindElement", using="css selector", value=selector).values()
        return self.call(command, id=element, **parameters)

    def text(self, selector):
        return self.act("GetElementText", selector)


def test_firefox_edits_runs_debugs_and_follows_a_link(tmp_path):
    (tmp_path / "user.js").write_text('user_pref("marionette.port", 0);')
    port = tmp_path / "MarionetteActivePort"
    with subprocess.Popen(["firefox-esr", "--headless", "--marionette", "--profile", tmp_path],
                          stderr=subprocess.DEVNULL, env={"HOME": str(tmp_path),
                                                          "PATH": "/usr/bin:/bin"}) as process:
        try:
            number = int(eventually(lambda: port.exists() and port.read_text()))
            with socket.create_connection(("127.0.0.1", number), PATIENCE) as connection:
                use_firefox(Marionette(connection.fileno()))
        finally:
            process.terminate()


def use_firefox(firefox):
    firefox.receive()
    firefox.call("NewSession")
    firefox.call("Navigate", url=PAGE.as_uri())
    eventually(lambda: "bottles" in firefox.call("GetTitle"))
    firefox.act("ElementClick", "#new")
    firefox.act("ElementSendKeys", ".cm-content", text=">6.>7.*d^")
    firefox.act("ElementClick", "#debug")
    eventually(lambda: "mode: main" in firefox.text("#picture"))
    firefox.act("ElementClick", "#share")
    eventually(lambda: "#v1=" in firefox.call("GetCurrentURL"))
    firefox.call("ExecuteScript", script="localStorage.clear()", args=[])
    firefox.call("Refresh")
    eventually(lambda: "new-1" in firefox.call("GetTitle"))
    firefox.act("ElementClick", "#run")
    eventually(lambda: firefox.text("#status") == "Ended")
    assert firefox.text("#output") == "42"
