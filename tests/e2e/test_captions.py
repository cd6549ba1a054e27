"""The sentence under the debugger's picture."""
import re

import pytest
from harness import tapedeck
from test_debugger import frames

# Each is a name, a source, and the sentences from its first step on. None skips one.
STORIES = [
    ("a.8trk", ">12.~+>5.-d #\n" + " " * 13 + "^", [
        ">: start a number to push", "1: take it as the next digit", None, ".: push 12",
        "~: duplicate 12", "+: add 12 and 12", None, None, None, "-: subtract 24 from 5",
        "d: print 4294967277", "space: do nothing", "#: go down to line 2", "^: go up to line 1"]),
    ("a.8trk", ",>6.~*~~%=!D^", [
        ",: do nothing, since the stack is empty", *[None] * 4, "*: multiply 6 by 6", None, None,
        "%: divide 36 by 36", "=: compare 1 and 36, and push 0", "!: the top is 0, so make it 1",
        "D: print 1 to stderr", "^: go up off the tape, and end"]),
    ("a.8trk", "#!tapedeck -s1\n|2.~]2.>0.\\>3./\n  A", [
        "|: start the number of a line to read", None, ".: push 65, from line 3",
        "~: duplicate 65, but the stack is full", "]: start the number of a line to write", None,
        ".: write 65 to line 3", None, None, None, "\\: the top is 0, so stay on this line", None,
        None, None, "/: the top is 3, so go up off the tape, and end"]),
    ("a.8trk", '"a\\""+', [
        '": start a text to print', "a: add it to the text", "\\: start an escape",
        '": add it to the text', '": print "a""', "+: fail: too few values on the stack"]),
    ("a.8trk", "x", ["x: fail: this is no instruction"]),
    ("a.8trk", ">x", [None, "x: fail: only a digit or '.' can come here"]),
    ("a.8trk", "|9.", [None, None, ".: fail: there is no program 9"]),
    ("a.3c", ":0ix\n   /:7id*-&,.V\n:1=:1ix:3c:4J\nr\nq", [
        ':0: push "0"', 'i: turn "0" into an integer', "x: the top is 0, so drop to line 2 [1]",
        "/: discard 0", None, None, "d: duplicate 7", "*: multiply 7 by 7", "-: negate 49",
        "&: divide 1 by -49", ",: store -0.02040816326530612 in the slot of line 2 [1]", None,
        "V: drop to the start of line 3 [2]", None,
        "=: push -0.02040816326530612, from the slot of line 2 [1]", None, None,
        "x: the top is 1, so stay on this line", None, "c: call line 4 [3]",
        "r: return to the call at 3:10", None, "J: jump to the start of line 5 [4]",
        "q: end the program"]),
    ("a.3c", "> :a|:|$k", [
        ">: enter feed mode", "space: do nothing, between strings", ":: start a string",
        "a: add it to the string", "|: add it to the string", ':: push the string "a|"',
        "|: leave feed mode", "$: do nothing without --upstream",
        "k: climb to a line that is not there",
        "k: this led past the end of a line, or of the program"]),
    ("a.3c", ":0x:b+:2i*a-&:a+", [
        None, 'x: the top is "0", a string, so stay on this line', None, '+: join "b" and "0"',
        None, None, '*: repeat "b0" 2 times', 'a: turn "b0b0" into the number that its bytes make',
        None, None, None, "+: fail: cannot add a string and a double"]),
    ("a.3c", ":aa:éa>::|a", [
        None, 'a: turn "a" into its character code', None,
        'a: turn "é" into the number that its bytes make', *[None] * 4,
        "a: fail: the string is empty"]),
    ("a.3c", "#!tapedeck --upstream\n>::|[", [*[None] * 4, "[: fail: the string is empty"]),
    ("a.3c", "#!tapedeck --upstream\n:aaA]A", [
        None, None, "A: turn 97 into a character", ']: rotate "a" to the right',
        "A: fail: the top is not a Unicode character code"]),
    ("a.3c", ":a-", [None, "-: fail: '-' needs a number, not a string"]),
    ("a.3c", ":ad*", [None, None, "*: fail: cannot multiply a string and a string"]),
    ("a.3c", ":0i&", [None, None, "&: fail: '&' divides by zero"]),
    ("a.8trk", ">0.>1.%", [*[None] * 6, "%: fail: '%' divides by zero"]),
    ("a.tapes", "^/#\n0#", [None, "/: fail: '/' divides by zero"]),
    ("a.tapes", "^[#\n0#", [None, "[: fail: this '[' has no partner"]),
    ("a.tapes", "]#", ["]: fail: this ']' has no partner"]),
    ("a.stape", "CO+I:-3x[a[b]c]", [
        None, "O: print [a[b]c], without its inner loops",
        "+: add 3 to 0, since the buffer has no number", "I: read nothing, since -1 is negative"]),
    ("a.3c", ":aJ", [None, "J: fail: 'a' is not an integer"]),
    ("a.3c", "z", ["z: do nothing", "¶: come to the end of the line, from the start",
                   "¶: run past the end of the line, having come from the start"]),
    ("a.3c", "#!tapedeck\n v\n  ", [
        None, None, None, None, "¶: run past the end of the line, having come from the v at 2:2"]),
    ("a.stape", "C+*O#MQ::[65]a:3[-2][42]", [
        "C: copy [42] to the buffer", "+: add -2 to the buffer's 42",
        "*: multiply the buffer's 40 by 3", "O: print [120]",
        "#: put the code of 'a' in the buffer", "M: put character 65 in the buffer",
        "Q: print 'A'", ":: pass over it", None, "[: pass over the loop"]),
    ("a.stape", "+={VOM%@I:::xx[300]abcde", [
        "+: do nothing, since 'e' is not a number", "=: do nothing, since 'd' is not a loop",
        "{: do nothing, since 'c' is not a loop", "V: do nothing, since the buffer is empty",
        "O: do nothing, since the buffer is empty", "M: do nothing, since 300 is not from 0 to 255",
        "%: do nothing, since 'x' is not a number", "@: do nothing, since 'x' is not a number",
        "I: do nothing, since ':' is not a number"]),
    ("a.stape", "C*+:[0][a[1]][5]", [
        None, "*: multiply the buffer's 5 by 0 (a loop with no digit)",
        "+: add 0 to the buffer's 0"]),
    ("a.stape", "XV=::[_]ba", [
        "X: cut 'a' to the buffer", "V: paste 'a' over 'b'", "=: enter [_]", "_: leave this loop"]),
    ("a.stape", "HC", ["H: bring the DP to the IP", "C: do nothing, since the DP is on the staples",
                       "]: pass over the staples"]),
    ("a.stape", "CL::aba", [
        None, "L: 'b' does not match the buffer, so wait", "L: 'a' matches the buffer, so go on"]),
    ("a.stape", "C[" + "x" * 40 + "]", ["C: copy [" + "x" * 26 + "» to the buffer"]),
    ("a.tapes", "^>2<+*-/%v[]#\n57#", [
        "^: copy 5 to memory", ">: move right by 2, to position 2",
        "<: move left by 1, to position 1", "+: add 5 to the cell's 7",
        "*: multiply the cell's 12 by 5", "-: subtract 5 from the cell's 60",
        "/: divide the cell's 55 by 5", "%: divide the cell's 11 by 5, and keep the remainder",
        "v: copy 1 one tape down", "[: memory is 5, so enter the loop",
        "]: memory is 5, so go round again"]),
    ("a.tapes", "^[x]#\n0vo#", [
        None, "[: memory is 0, so skip the loop", "·: the tape is done, so run the next",
        "0: do nothing", "v: do nothing, since no tape lies below the output tape",
        "o: print the output tape from position 0", "·: the tape is done, so end the program"]),
    ("a.8", " #+_\\\n    -\n    .\n    #\n    ", [
        "#: 0 is zero, so go on right", "+: add 1 to 0", "_: go on right", "\\: bounce down",
        "-: subtract 1 from 1", ".: print 0, which is '■'"]),
    ("a.8", " +\\\n  ^ +|\n", [
        None, None, "^: split, and send 1 left and right", "thread 1 at 2:2, space: go on left",
        "thread 2 at 2:5, +: add 1 to 1"]),
]


def sentence_in(frame):
    return frame.partition("\noutput:")[0].splitlines()[-1]


@pytest.mark.parametrize("target", [[], ["--board", "microbit"]], ids=["native", "board"])
@pytest.mark.parametrize("name, source, sentences", STORIES)
def test_each_step_is_told_with_its_values(write, target, name, source, sentences):
    told = [sentence_in(frame)
            for frame in frames(write(name, source), "step\n" * len(sentences), *target)[:-1]]
    if name.endswith((".stape", ".8")):
        assert told.pop(0) == f"to begin, {told[0]}"
    assert [found for found, wanted in zip(told, sentences) if wanted] == [
        wanted for wanted in sentences if wanted]


@pytest.mark.parametrize("language, around, last_resort", [
    ("8track", "{}", "no instruction"), ("3c", "{}", "do nothing"),
    ("tapes", "{}#\n#", "do nothing"), ("stape", "{}[1]", "pass over"),
])
def test_every_instruction_on_the_card_has_a_sentence(write, language, around, last_resort):
    card = tapedeck("help", language).stdout.decode()
    heads = "".join(re.findall(r"^(.*)\t", card, re.M))
    instructions = set(re.sub(r"N\.|\.\.|(?<=:)x|# \\$| ", "", heads))
    assert len(instructions) > 12
    for instruction in instructions:
        frame = frames(write("a", around.format(instruction)), "", "--lang", language, "--upstream")
        assert sentence_in(frame[0]).removeprefix("to begin, ").startswith(instruction)
        assert last_resort not in sentence_in(frame[0])


def test_a_read_that_is_yet_to_come_is_told_as_the_next_step(write):
    asking = frames(write("a.8", " +, "), "step 2\n")[1]
    assert sentence_in(asking) == "next, ,: read a character in place of 1"


@pytest.mark.parametrize("command", ["100000", "c"])
def test_where_the_pointer_came_from_survives_the_quick_paths(write, command):
    frame = frames(write("a.3c", ":5i:1c        \n,r"), f"{command}\n")[1]
    assert sentence_in(frame).endswith("having come from the r at 2:2")
