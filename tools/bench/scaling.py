"""Programs of any size, to show that cost grows no faster than the job."""
import math
from dataclasses import dataclass
from typing import Callable

NO_LIMIT = 10**12


@dataclass
class Family:
    title: str
    extension: str
    smallest: int
    make: Callable[[int], tuple[str, int]]  # size -> source, step limit


def threads(count: int) -> tuple[str, int]:
    """Each row doubles the threads, and the last keeps them flying."""
    rows = round(math.log2(count))
    stairs = [" " * (rows - row) + "/^|" for row in range(rows - 1)]
    return "\n".join([" " * (rows + 1) + "\\", *stairs, "| ^+   -|"]), 100_000


FAMILIES = [
    Family("source length, 8track", "8trk", 100_000,
           lambda n: (">1.,    " * (n // 8) + "^", NO_LIMIT)),
    Family("source length, :3c", "3c", 100_000,
           lambda n: (":ad//  V\n" * (n // 9) + "q", NO_LIMIT)),
    Family("source length, Tapes", "tapes", 100_000,
           lambda n: ("^>+<" * (n // 4) + "#\n1#", NO_LIMIT)),
    Family("source length, 8lang", "8", 100_000, lambda n: (" +- " * (n // 4), NO_LIMIT)),
    Family("Stape nesting depth", "stape", 10_000,
           lambda n: ("CQ_::" + "[a" * n + "]" * n, NO_LIMIT)),
    Family("Stape loop length", "stape", 100_000, lambda n: ("CO" + ":" * n + "_[ok]", NO_LIMIT)),
    Family("8lang threads, to a power of two", "8", 100, threads),
    Family("Tapes length, rightwards", "tapes", 100_000, lambda n: ("^[>+]#\n1#", 3 * n)),
    Family("Tapes length, leftwards", "tapes", 100_000, lambda n: ("^[<+]#\n1#", 3 * n)),
    Family(":3c stack depth", "3c", 100_000, lambda n: (":aV\nd:1J", 3 * n)),
    Family(":3c string, joined at the front", "3c", 100_000, lambda n: (":aV\n:b+:1J", 4 * n)),
    Family(":3c string, joined at the end", "3c", 100_000,
           lambda n: (":a:2J\n:b:2=+V\n,/:1J", 9 * n)),
    Family(":3c `a`, bytes", "3c", 10_000, lambda n: (f":a>:{n}:|i*aq", NO_LIMIT)),
    Family(":3c product and print, digits", "3c", 10_000,
           lambda n: (f":7>:{n // 2}:|i*id*.q", NO_LIMIT)),
    Family("Stape product, digits", "stape", 10_000,
           lambda n: ("C*O_::" + f"[{'7' * (n // 2)}]" * 2, NO_LIMIT)),
    Family("Stape, 100 copies, cells", "stape", 10_000, lambda n: (f"%C[{'a' * n}]", 400)),
    Family("Stape, 100 staples, cells", "stape", 10_000, lambda n: (":H<" * (n // 3), 400)),
    Family("Stape, 100 unstaples, cells", "stape", 10_000, lambda n: ("[ab]H{" * (n // 3), 600)),
    Family("8track text, characters", "8trk", 100_000, lambda n: (f'"{"a" * n}"^', NO_LIMIT)),
    Family("8track `D`, times", "8trk", 100_000, lambda n: (">1.D", 4 * n)),
    Family("Tapes `o`, cells", "tapes", 100_000, lambda n: (f"o#\n{'A' * n}#", NO_LIMIT)),
]
