import contextlib
import os
import random

import firefox
import pytest
from chromium import Browser
from page import FirefoxPage, Page
from stm32 import Stm32
from usb import CHOOSER, Socket


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    with contextlib.closing(Browser(tmp_path_factory.mktemp("browser"))) as running:
        yield running


@pytest.fixture
def open_page(browser):
    """Its tabs share their storage with each other, and with no other test."""
    context = browser.call("Target.createBrowserContext")["browserContextId"]
    with contextlib.ExitStack() as stack:
        stack.callback(browser.events.clear)
        stack.callback(browser.call, "Target.disposeBrowserContext", browserContextId=context)
        yield lambda **options: stack.enter_context(
            contextlib.closing(Page(browser, context, **options)))


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture(scope="session")
def firefox_browser(tmp_path_factory):
    with contextlib.closing(firefox.Browser(tmp_path_factory.mktemp("firefox"))) as running:
        yield running


@pytest.fixture
def open_in_firefox(firefox_browser):
    with contextlib.ExitStack() as stack:
        yield lambda **options: stack.enter_context(
            contextlib.closing(FirefoxPage(firefox_browser, **options)))


@pytest.fixture(params=["open_page", "open_in_firefox"], ids=["chromium", "firefox"])
def open_in_each(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def each_page(open_in_each):
    return open_in_each()


@pytest.fixture(params=range(int(os.environ.get("SEEDS", 3))))
def chance(request):
    return random.Random(request.param)


@pytest.fixture
def boot_stm32():
    with contextlib.ExitStack() as stack:
        yield lambda name, **options: stack.enter_context(
            contextlib.closing(Stm32(name, **options)))


@pytest.fixture
def usb(tmp_path, boot, boot_pico, boot_stm32):
    """It depends on the boards, so that they outlast their cable."""
    socket = Socket(tmp_path)
    yield socket
    socket.unplug()


@pytest.fixture
def open_wired_page(usb, tmp_path):
    """Pages in a browser that may use what is plugged into `usb`."""
    with contextlib.ExitStack() as stack:
        wired = stack.enter_context(contextlib.closing(Browser(tmp_path, usb.environment)))
        yield lambda script="": stack.enter_context(
            contextlib.closing(Page(wired, script=CHOOSER + script)))
