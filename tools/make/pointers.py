"""Finds, in the text of the sources, the functions that a call through a pointer can reach."""
import functools
import re
from pathlib import Path

COMMENT_OR_LITERAL = r"""/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'"""
SOURCES = "\n".join(re.sub(COMMENT_OR_LITERAL, "", path.read_text())
                    for folder in ("boards", "interp", "kernel")
                    for path in sorted(Path(folder).rglob("*.[ch]")))
# Each function's name, parameters and body. clang-format puts only its braces in the first column.
DEFINITIONS = re.findall(r"^(?=\w)[^;{}#]*?(\w+)\(((?:[^;{}()]|\([^;{}()]*\))*)\)\n\{\n(.*?)^\}",
                         SOURCES, re.M | re.S)
FUNCTIONS = frozenset(name for name, _, _ in DEFINITIONS)
NAME_AS_VALUE = r"(?<![\w.>])(\w+)\b(?!\(|->|\.)"
NAMED_AS_VALUES = frozenset(re.findall(NAME_AS_VALUE, SOURCES))
MEMBER_CALL = r"(?:->|\.)(\w+)\("
CALLED_MEMBERS = frozenset("." + name for name in re.findall(MEMBER_CALL, SOURCES))


def items(text: str) -> list[str]:
    """Splits a list at its own commas, up to the end of the statement or of its brackets."""
    found, depth = [""], 0
    for c in text:
        depth += (c in "([{") - (c in ")]}")
        if depth < 0 or c == ";":
            break
        if c == "," and depth == 0:
            found.append("")
        else:
            found[-1] += c
    return found


def given_after(pattern: str, index: int, followed: frozenset[str]) -> set[str]:
    """The functions that can be item `index` of a list that follows the pattern."""
    def values(text: str) -> list[str]:
        return [value for use in re.finditer(pattern, text)
                for value in items(text[use.end():use.end() + 1000])[index:index + 1]]

    found = {name for value in values(SOURCES)
             for name in re.findall(NAME_AS_VALUE, value) if name in FUNCTIONS}
    # A function that passes on its own parameter passes on whatever its callers give.
    for function, parameters, body in DEFINITIONS:
        for value in values(body) if function not in followed else []:
            for place, parameter in enumerate(items(parameters)):
                if re.search(rf"\(\*{re.escape(value.strip())}\)|^\s*\w+ \*?"
                             rf"{re.escape(value.strip())}$", parameter):
                    found |= given_after(rf"\b{function}\(", place, followed | {function})
    return found


def pointers_in(call: str) -> list[str]:
    """The members that a statement calls, each with a dot, or else the variable that it calls.

    GCC places a call that is an argument at the outer call, so any of them may be the one meant.
    """
    members = ["." + name for name in re.findall(MEMBER_CALL, call)]
    return members or re.findall(r"^(\w+)\(", call)


@functools.cache
def stored_in(pointer: str) -> frozenset[str]:
    """Members of one name count as one, whatever their struct."""
    place = rf"(?:->|\.){pointer[1:]}" if pointer[0] == "." else rf"(?<![\w.>]){pointer}"
    return frozenset(given_after(place + r" =\s", 0, frozenset()))


def is_untraced(function: str, but_for: str) -> bool:
    """Whether its address is taken, and goes to no member that is called, other than that one."""
    return function in NAMED_AS_VALUES and not any(
        function in stored_in(member) for member in CALLED_MEMBERS - {but_for})
