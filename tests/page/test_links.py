"""Share, and the opening of its links."""
import base64
import json
import zlib

from harness import eventually
from tab import PAGE

FIELDS = {"name": "a.3c", "lang": "3c", "text": ":1.q" * 20}


def link_to(fields, version=1):
    """As docs/page.md gives it."""
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(fields).encode())).rstrip(b"=")
    return f"{PAGE.as_uri()}#v{version}={packed.decode()}"


def test_a_link_holds_everything_and_runs_nothing(page, open_page):
    page.write("3c", "_..q", input="é😀")
    page.click("Options")
    page.click("As upstream")
    page.click("Share")
    link = page.value("Link")
    assert link == page.evaluate("location.href")
    payload = link.partition("#v1=")[2]
    assert json.loads(zlib.decompress(base64.urlsafe_b64decode(payload + "==")))["text"] == "_..q"

    page.fill("Program", "changed since")
    page.reload()
    assert page.source() == "changed since"
    other = open_page(address=link)
    eventually(lambda: other.source() == "_..q")
    assert other.text("#status") == other.output() == ""
    assert other.run() == ("Ended", "é😀é😀")


def test_a_damaged_link_says_so_and_changes_nothing(page):
    good = link_to(FIELDS)
    flipped = good[:-9] + "AB"[good[-9] == "A"] + good[-8:]
    page.fill("Program", "mine")
    for link, words in [(good[:-3], "damaged"), (flipped, "damaged"),
                        (link_to(None), "damaged"), (link_to({**FIELDS, "input": 1}), "damaged"),
                        (link_to({**FIELDS, "text": " " * (17 << 20)}), "damaged"),
                        (link_to(FIELDS, 2), "newer"),
                        (link_to({**FIELDS, "lang": "cobol"}), "lacks: cobol")]:
        page.call("Page.navigate", url=link)
        page.wait_for("#notices", words)
        page.click("Dismiss")
        assert page.source() == "mine"


def test_a_good_link_ends_the_complaint_about_a_damaged_one(page):
    page.call("Page.navigate", url=link_to(FIELDS)[:-3])
    page.wait_for("#notices", "damaged")
    page.call("Page.navigate", url=link_to(FIELDS))
    eventually(lambda: page.source() == FIELDS["text"])
    assert page.notices() == ""


def test_a_link_opens_after_mail_or_chat_has_had_it(page):
    candidates = ({**FIELDS, "input": str(number)} for number in range(999))
    fields = next(one for one in candidates if "_" in link_to(one).partition("#")[2])
    address, _, payload = link_to(fields).partition("#v1=")
    endings = [".", ")", ").", "%29,", "==", ">", "__", "*"]
    for spoilt in ["v1%3D" + payload, "v1%253d" + payload, "v1=" + payload.replace("_", "%5F"),
                   "v1=" + payload.replace("_", "\\_"), f"v1={payload[:9]}%0A{payload[9:]}",
                   *(f"v1={payload}{end}" for end in endings)]:
        page.click("hello.8")
        page.call("Page.navigate", url=f"{address}#{spoilt}")
        page.wait_for("#own [aria-current=true]", "a.3c")
        assert page.value("Input") == fields["input"]
    assert page.own() == ["a.3c"]


def test_no_new_link_ends_in_punctuation(page):
    """The browser ignores a page that changes its address too often, so this only listens."""
    links = page.evaluate("""(async () => {
        let heard;
        history.replaceState = (state, title, address) => heard(new URL(address).hash);
        const [input, links] = [document.querySelector('#input'), []];
        for (let code = 0; code < 600; code++) {
            input.value = String.fromCharCode(32 + code % 95).repeat(1 + code / 95);
            input.dispatchEvent(new Event('input'));
            document.querySelector('#share').click();
            links.push(await new Promise((resolve) => heard = resolve));
        }
        return links;
    })()""")
    assert all(link[-1].isalnum() for link in links)
    assert any(zlib.decompress(base64.urlsafe_b64decode(link[4:] + "==")).endswith(b" ")
               for link in links)
