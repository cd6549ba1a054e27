"""Steps whose cost grows with the data. Integers are checked against Python's, around each length
at which interp/limbs.c or interp/integer.c changes its method."""
import random
import signal
import subprocess
import sys

import pytest
from harness import PATIENCE, TAPEDECK, Stream, ending, tapedeck
from test_properties import check_3c, integer

sys.set_int_max_str_digits(0)

LIMB_BASE = 10**9
FEWEST_ROWS, MOST_ROWS, LONG_RUN, BLOCK, TRANSFORM = 4, 18, 24, 512, 768  # limbs
LENGTHS = [1, 2] + [length + nudge
                    for length in (FEWEST_ROWS, MOST_ROWS, LONG_RUN, BLOCK, TRANSFORM, 2 * BLOCK)
                    for nudge in (-1, 0, 1)]


def numbers(generator, limbs):
    """One at random, and those whose carries and borrows run furthest."""
    least = LIMB_BASE**(limbs - 1)
    runs = sum(generator.choice([0, 1, LIMB_BASE - 1, LIMB_BASE // 2]) * LIMB_BASE**i
               for i in range(limbs - 1))
    return [generator.randrange(least, least * LIMB_BASE), least * LIMB_BASE - 1, least,
            least + runs]


@pytest.mark.parametrize("operator", "+*")
def test_long_integers_agree_with_python(write, operator):
    generator = random.Random(operator)
    pool = {limbs: numbers(generator, limbs) for limbs in LENGTHS}
    cases = []
    for longer in LENGTHS:
        for shorter in LENGTHS[:LENGTHS.index(longer) + 1]:
            for a in pool[longer]:
                b = generator.choice(pool[shorter]) * generator.choice([1, -1])
                a, b = generator.sample([a, b], 2)
                cases.append((integer(a) + integer(b) + operator,
                              a + b if operator == "+" else a * b))
        cases += [(integer(a) + "d" + operator, 2 * a if operator == "+" else a * a)
                  for a in pool[longer]]
        cases += [(integer(a) + "d-:1i++", 1) for a in pool[longer]]
    check_3c([], write, cases)


@pytest.mark.parametrize("memory", [20_000, 50_000, 80_000, 200_000, 10**7])
def test_a_product_is_the_same_with_any_room_to_work_in(write, memory):
    """The least has room for no transform, and the next only for short ones."""
    a, b = 3**37_000, 7**9_000
    check_3c(["--memory", memory + 60_000], write, [(integer(a) + integer(b) + "*", a * b)])
    check_3c(["--memory", memory], write, [(":3i" + "d*" * 15, 3**2**15)])


def test_a_number_of_a_hundred_thousand_digits_prints(write):
    check_3c([], write, [(":3i" + "d*" * 18, 3**2**18)])


def test_long_strings_have_the_right_code(write):
    generator = random.Random(4)
    lengths = [pieces * 150 + nudge for pieces in (1, 2, 3, 4, 5, 8, 33) for nudge in (-1, 0, 1)]
    texts = ["".join(generator.choices(" 0az~", k=length)) for length in lengths]
    check_3c([], write, [(f">:{text}:|a", int.from_bytes(text.encode(), "big")) for text in texts])


def test_long_integers_become_the_nearest_double(write):
    generator = random.Random(5)
    values = [generator.randrange(2**bits, 2**(bits + 1)) for bits in range(59, 1023)]
    values += [(2**53 + 1 << shift) + nudge for shift in range(7, 970) for nudge in (0, 1)]
    check_3c([], write, [(integer(n) + ":1i&*", float(n)) for n in values])


@pytest.mark.parametrize("text", ["a", "abc", "é€"])
def test_strings_repeat(write, text):
    counts = [0, 1, 2, 3, 15, 16, 17, 1000, 70_000]
    source = "".join(f">:{text}:|{integer(count)}*./V\n" for count in counts) + "q"
    assert tapedeck("run", write("a.3c", source)).stdout.decode().splitlines() == [
        text * count for count in counts]


@pytest.mark.parametrize("limbs", [LONG_RUN - 1, LONG_RUN, TRANSFORM - 1, TRANSFORM + 1])
def test_stape_integers_agree_with_python(write, limbs):
    a, b, c, _ = numbers(random.Random(limbs), limbs)
    result = tapedeck("run", write("a.stape", f"C*+O_::[-{c}][{b}][{a}]"))
    assert ending(result) == (0, str(a * b - c).encode(), b"")


ENDLESS_SQUARES = ":3iV\nd*:1J"


def test_a_product_keeps_within_the_memory_limit(write):
    result = tapedeck("run", "--stats", "--memory", 10**6, write("a.3c", ENDLESS_SQUARES))
    assert b"a.3c:2:2: error: out of memory" in result.stderr
    assert 500_000 < int(result.stderr.split()[-1]) <= 10**6


def test_ctrl_c_stops_a_product_part_way(pty, write):
    program = write("a.3c", ":7>:3000000:|i*i:!./V\ndd*/:1J")
    with subprocess.Popen([TAPEDECK, "run", program], stdout=pty[1],
                          stderr=subprocess.PIPE) as process:
        Stream(pty[0]).until(b"!")
        process.send_signal(signal.SIGINT)
        assert b"a.3c:2:3: error: interrupted" in process.communicate(timeout=PATIENCE)[1]
        assert process.returncode == 130


def test_8track_keeps_the_order_of_its_two_streams_in_one_file(write):
    program = write("a.8trk", '>1.d>2.D"a">3.D"b`>4.d')
    merged = subprocess.run([TAPEDECK, "run", "--max-steps", str(22 * 20_000), program],
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=PATIENCE)
    assert merged.stdout.startswith(b"12a3b4" * 20_000)
    apart = tapedeck("run", "--max-steps", 22 * 20_000, program)
    assert apart.stdout == b"1a4" * 20_000 and apart.stderr.startswith(b"23b" * 20_000)
