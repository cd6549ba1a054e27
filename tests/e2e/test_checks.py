"""The project's own checks fail when something is broken on purpose."""
import re
import subprocess
import sys

import pytest
from harness import PATIENCE, ROOT, make
from sources import append, copy_renamed, copy_tapes_as_mine, make_image, replace

TINY = ["PARTS=", "LANGS=8lang"]
POOL_INIT = "void pool_init(struct pool *pool, struct memory memory)\n{\n"
DEEP = "static void deep(void)\n{\n    volatile char large[3000];\n    large[0] = 0;\n" \
       "    (void)large[0];\n}\n"
HOOKS = "static struct {\n    void (*volatile hook)(void);\n} hooks"


@pytest.mark.parametrize("declared, done, complaint", [
    (HOOKS + " = {deep};\n", "", r"pool\.c:\d+:\d+: error: cannot tell what this calls: hooks"),
    (HOOKS + ";\nstatic void keep(void (*given)(void))\n{\n    hooks.hook = given;\n}\n",
     "keep(deep);", "a stack is too small"),
    (HOOKS + " = {deep};\nstatic void shallow(void)\n{\n}\n",
     "if (memory.size == 1) hooks.hook = shallow;", "no call that is known reaches deep,"),
], ids=["no target", "through a parameter", "one target of two"])
def test_the_stack_check_follows_a_pointer_or_fails(tree, declared, done, complaint):
    replace(tree / "interp/pool.c", POOL_INIT,
            f"{DEEP}{declared}{POOL_INIT}    {done}\n    hooks.hook();\n")
    result = make_image(tree, "microbit", "stack", "PROGRAMS=", *TINY)
    assert result.returncode != 0 and re.search(complaint, result.stderr), result.stderr


@pytest.mark.parametrize("harm, patience, complaint", [
    ("for (;;) {}", 1, "error: in the emulator of stm32vldiscovery, the image gave no"),
    ("__builtin_trap();", PATIENCE, "long.8: error: fault: "),
], ids=["hang", "fault"])
def test_an_image_that_cannot_load_a_program_fails_the_build(tree, write, harm, patience,
                                                             complaint):
    replace(tree / "interp/pool.c", POOL_INIT, f"{POOL_INIT}    if (memory.size) {harm}\n")
    folder = write("long.8", "+" * 8000).parent
    for _ in range(2):
        result = make_image(tree, "stm32vldiscovery", f"PROGRAMS={folder}", *TINY,
                            f"PATIENCE={patience}")
        assert result.returncode != 0 and complaint in result.stderr, result.stderr


@pytest.mark.parametrize("emulator, status, said", [
    ("no-such-emulator", 0, "a.8: warning: .* cannot start no-such-emulator"),
    ("qemu-system-arm -M no-such-machine", 0, "a.8: warning: .* ended with status 1"),
    ("sh crash.sh", 1, "error: .* ended with status -6"),
])
def test_only_an_emulator_that_cannot_start_is_excused(write, tmp_path, emulator, status, said):
    write("qemu.args", emulator)
    write("crash.sh", "kill -ABRT $$")
    result = subprocess.run([sys.executable, "-B", ROOT / "tools/make/check_fit.py", "any",
                             tmp_path], input="a.8\n", text=True, capture_output=True)
    assert result.returncode == status and re.search(said, result.stderr)


def test_a_new_boards_folder_is_linted(tree):
    def tidy(*boards):
        return subprocess.run(["tools/make/tidy_boards.sh", *boards], cwd=tree, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    assert make("setup-lint").returncode == 0
    copy_renamed(tree / "boards/nucleo-f4", tree / "boards/mine", ("nucleo-f4/", "mine/"))
    append(tree / "boards/mine/chip.c", "int same(int a)\n{\n    return a == a;\n}\n")
    append(tree / "boards/mine/chip.h", "#define TWICE(x) x * 2\n")
    result = tidy("mine")
    assert result.returncode != 0
    assert set(re.findall(r"(boards/\S+?):\d+:\d+: error", result.stdout)) == {
        "boards/mine/chip.c", "boards/mine/chip.h"}

    (tree / "boards/stm32/unused.c").touch()
    result = tidy()
    assert result.returncode != 0 and "unused.c: error: no board.mk builds it" in result.stdout


def test_a_sixth_language_fits_and_has_only_to_be_recorded(tree):
    def size(flags):
        return make("-j2", "size", "BOARD=stm32vldiscovery", f"SIZE_FLAGS=--quick {flags}",
                    cwd=tree)

    compiler = subprocess.check_output(["arm-none-eabi-gcc", "-dumpfullversion"], text=True)
    if f"arm-none-eabi {compiler.strip()}" not in (tree / "tools/make/sizes.json").read_text():
        pytest.skip("no sizes are recorded for this compiler")
    copy_tapes_as_mine(ROOT, tree)
    (tree / "programs/hello.my").write_bytes((ROOT / "programs/hello.tapes").read_bytes())
    result = size("")
    assert result.returncode != 0 and "budget" not in result.stderr
    assert re.search("PARTS=: flash has grown by .* run make size SIZE_FLAGS=--record",
                     result.stderr)
    result = size("--record")
    assert result.returncode == 0, result.stderr
    assert re.search(r"SOLO=hello.8 +\d+", result.stdout)
    assert make("image-stm32vldiscovery", cwd=tree).returncode == 0
    assert b"hello.my" not in (tree / "build/stm32vldiscovery/tapedeck.bin").read_bytes()
