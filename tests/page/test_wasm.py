"""The WebAssembly, driven by the page's own runner, against every conformance case."""
import base64
import json
import subprocess

from harness import BUILD, PATIENCE, ROOT

EXTENSIONS = {"8track": "8trk", "3c": "3c", "stape": "stape", "tapes": "tapes", "8lang": "8"}
ENDED = 2
STATUSES = {3: 65, 4: 70, 5: 71, 6: 124}


def replies_to(trials):
    """Each is a name, its text, options and input."""
    lines = [json.dumps({"name": name, "text": base64.b64encode(text).decode(), "options": options,
                         "input": base64.b64encode(stdin).decode()})
             for name, text, options, stdin in trials]
    replies = subprocess.run(["node", BUILD / "page/run.cjs", BUILD / "page/tapedeck.wasm"],
                             input="\n".join(lines), stdout=subprocess.PIPE, text=True, check=True,
                             timeout=2 * PATIENCE).stdout.splitlines()
    assert len(replies) == len(lines) > 0
    return list(map(json.loads, replies))


def ending_of(reply):
    return (int(reply["result"]) % 256 if reply["state"] == ENDED else STATUSES[reply["state"]],
            base64.b64decode(reply["stdout"]).decode(), base64.b64decode(reply["stderr"]).decode())


def run_all(trials):
    return list(map(ending_of, replies_to(trials)))


def trial_of(case):
    options = ["--max-steps", str(case["max_steps"])]
    for name, value in case["options"].items():
        options += [f"--{name}"] if value is True else [f"--{name}", str(value)]
    return ("case." + case.get("extension", EXTENSIONS[case["lang"]]),
            case["source"].encode(case.get("encoding", "utf-8")), options, case["stdin"].encode())


def test_every_conformance_case():
    lines = (ROOT / "tests/conformance/cases.jsonl").read_bytes().splitlines()
    cases = list(map(json.loads, lines))
    for case, reply in zip(cases, replies_to(map(trial_of, cases))):
        assert ending_of(reply) == (case["status"], case["stdout"], case["stderr"]), case["name"]
        if "place" in case:
            assert "{line}:{column}".format(**reply["at"]) == case["place"], case["name"]


def test_products_at_the_edges_of_a_word_and_of_a_limb():
    """WebAssembly has its own test for overflow, estimate of a quotient and long product."""
    factors = [1, -7, 999_999_999, 10**9, 2**32 - 1, -2**32, 3_037_000_500, 10**18 - 1, 2**63,
               10**450 - 1, 7**900, 10**2000 // 3]
    pairs = [(a, b) for a in factors for b in factors]

    def push(number):
        return f">:{abs(number)}:|i{'-' * (number < 0)}"

    text = "".join(f"{push(a)}{push(b)}*./" for a, b in pairs) + "q"
    (status, output, _), = run_all([("a.3c", text.encode(), [], b"")])
    assert status == 0 and list(map(int, output.split())) == [a * b for a, b in pairs]


def run_gadget(name, text, stdin=b""):
    return run_all([(name, text.encode(), ["--pins"], stdin)])[0]


def test_a_thread_gets_the_answer_that_another_asks_for_in_the_same_step():
    """One prints the last blank of `read a `, and the other reads and leaves with the 1."""
    codes = [0, *b"read a "]
    asking = "".join("+" * (b - a) + "-" * (a - b) + "." for a, b in zip(codes, codes[1:]))
    text = f" \\/{' ' * (len(asking) - 1)},/\n \\<\n  \\{asking}xxx"
    assert run_gadget("a.8", text, b"typed\n") == (ord("1"), "", "")


def test_answers_wait_in_order_up_to_32():
    def reading(count):
        return run_gadget("a.3c", f">:{'read a analog 0 ' * 16}{'read b ' * (count - 32)}:|." +
                          ">:say:|./_./" * 32 + "q")

    assert reading(32) == (0, "1\n512\n" * 16, "")
    assert reading(33) == (70, "", "")


def test_short_waits_add_up():
    """A timer for each would take a millisecond at the least."""
    status, output, _ = run_gadget("a.3c", f">:{'wait 0.05 ' * 4000}time say:|./_.q")
    assert status == 0 and 200 <= int(output) < 4000
