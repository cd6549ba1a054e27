"""Usage: unicode_width.py > interp/widths.h

Writes how many terminal columns each character takes, from Python's copy of the Unicode Character
Database. Terminals use the same rule: marks and format characters take none, and wide ones two.
"""
import itertools
import unicodedata
from typing import Iterator

END = 0x110000
CONTINUED = 3


def widths() -> Iterator[int]:
    """An unassigned character gets the width of the one before it, which keeps the runs long."""
    width = 1
    for code in range(END):
        category = unicodedata.category(chr(code))
        joins_a_syllable = 0x1160 <= code <= 0x11FF or 0xD7B0 <= code <= 0xD7FF
        if (category in ("Mn", "Me", "Cf") or joins_a_syllable) and code >= 0x300:
            width = 0
        elif category not in ("Cn", "Cs"):
            width = 2 if unicodedata.east_asian_width(chr(code)) in ("W", "F") else 1
        yield width


def encode() -> Iterator[int]:
    for width, run in itertools.groupby(widths()):
        length = len(list(run))
        yield from (CONTINUED << 6 | length >> shift & 63
                    for shift in (18, 12, 6) if length >> shift)
        yield width << 6 | length & 63


def write_table() -> None:
    table = list(encode())
    print("static const uint8_t width_runs[] = {")
    for start in range(0, len(table), 16):
        print("   ", *(f"0x{byte:02X}," for byte in table[start:start + 16]))
    print("};")


if __name__ == "__main__":
    version = unicodedata.unidata_version
    print(f"""/*
 * Written by tools/make/unicode_width.py from the Unicode Character Database {version}.
 * A byte gives a width in its top two bits, and in the rest the length of a run of characters that
 * have it. A width of WIDTH_CONTINUED gives higher bits of the next byte's length instead.
 */
#pragma once

#include <stdint.h>

enum {{ WIDTH_CONTINUED = {CONTINUED}, RUN_BITS = 6 }};
""")
    write_table()
