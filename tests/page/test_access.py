"""Keyboards, phones and both colour schemes."""
import pytest
from harness import CAT, eventually
from tab import CTRL, PAGE

PHONE = (360, 560)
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
    page.type("answer")
    page.press("Enter")
    page.check_access()
    page.open_shelf()
    for dialog in ("Firmware", "About", page.text("#show-bin")):
        page.click(dialog)
        page.check_access()
        page.press("Escape")


def test_tab_reaches_each_control_which_has_its_name(page):
    page.click("Debug")
    assert [len(page.named(name)) for name in NAMES] == [1] * len(NAMES)
    for name in NAMES:
        page.on(name, "this.addEventListener('focus', () => reached.add(this))")
    page.evaluate("window.reached = new Set()")
    page.press(*["Tab"] * 90)
    assert page.evaluate("reached.size") == len(NAMES)


@pytest.mark.parametrize("save, end", [("S", "D"), ("ы", "в")], ids=["Caps Lock", "Russian"])
def test_shortcuts_work_with_any_layout(page, save, end):
    page.write("stape", CAT[1])
    assert page.download(lambda: page.press(save, modifiers=CTRL, at="s"))[1] == CAT[1].encode()
    page.click("Run")
    page.wait_for("#status", "Waiting for input")
    page.press(end, modifiers=CTRL, at="d")
    assert page.ending() == "Ended"


def test_a_latin_layout_goes_by_its_letters(page):
    """Dvorak has S where a US keyboard has the semicolon, and O where that has S."""
    page.focus("Program")
    page.evaluate("addEventListener('keydown', (event) => window.passed = event.key)")
    page.press("o", modifiers=CTRL, at="s")
    assert page.evaluate("passed") == "o"


def test_code_input_and_output_are_neither_corrected_nor_translated(page):
    page.click("New")
    assert page.evaluate("""[...document.querySelectorAll(
        'input:not([type]), textarea, [contenteditable=true]')].filter((field) =>
            field.spellcheck || field.getAttribute('autocorrect') !== 'off')
        .map(({outerHTML}) => outerHTML)""") == []
    assert page.evaluate("""[...document.querySelectorAll(`pre, textarea, #name, .cm-content,
        #console, #problems, .card dt, #own li > :first-child, #examples button`)]
        .filter(({translate}) => translate).map(({outerHTML}) => outerHTML)""") == []


def test_a_phone_brings_what_happened_into_view(open_page):
    page = open_page(size=PHONE)
    page.open_shelf()
    page.click("greet.stape")
    assert page.is_in_view("#run")
    page.click("Run")
    page.wait_for("#status", "Waiting for input")
    assert page.is_in_view("#output") and page.is_in_view("#asking")
    assert page.on("Your answer", """
        const pen = document.createElement('canvas').getContext('2d');
        pen.font = getComputedStyle(this).font;
        return pen.measureText(this.placeholder).width < this.clientWidth - 16""")

    assert page.is_in_view("#stop-near")
    page.click("Stop the program")
    assert page.ending() == "Stopped"

    page.write("3c", ":a.+")
    page.evaluate("scrollTo(0, 0)")
    assert page.run()[0] == "Failed"
    assert page.is_in_view("#status") and page.is_in_view("#report")
    page.open_shelf()
    assert page.on("Delete greet.3c", "return Math.min(this.offsetWidth, this.offsetHeight)") >= 44


@pytest.mark.parametrize("size", [(1280, 800), PHONE])
def test_a_notice_moves_no_control(open_page, size):
    page = open_page(size=size)
    places = """[...document.querySelectorAll('button, input, select')]
        .filter((control) => !control.closest('#notices')).map((control) => {
            const {x, y} = control.getBoundingClientRect();
            return [x, y + scrollY];
        })"""
    before = page.evaluate(places)
    page.click("Share")
    page.wait_for("#notices", "This link")
    eventually(lambda: page.evaluate("document.documentElement.style.length"))
    assert page.evaluate(places) == before


def test_about_saves_the_page_itself(page, open_page, write):
    def save(tab):
        tab.click("About")
        return tab.download("Save this page")

    page.write("3c", ":private.q")
    name, contents = save(page)
    assert name == "tapedeck.html" and b":private" not in contents
    assert abs(len(contents) - PAGE.stat().st_size) < 2000
    saved = open_page(address=write(name, contents).as_uri())
    saved.click("hello.3c")
    assert saved.run() == ("Ended", "Hello, world!\n")
    assert save(saved)[1] == contents
