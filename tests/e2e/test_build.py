"""Custom images, reproducibility, flashing and installing."""
import filecmp
import shutil
import subprocess
import sys

from harness import BUILD, PATIENCE, ROOT, make


def test_a_custom_image(boot, tmp_path):
    folder = tmp_path / "mine"
    folder.mkdir()
    (folder / "one.stape").write_text("CO_::1")
    (folder / "two.3c").write_text(":2.q")
    image = tmp_path / "tapedeck.elf"

    def build(*settings):
        return make("-f", "mk/image.mk", "BOARD=stm32vldiscovery", f"BUILD={BUILD}",
                    f"OUT={tmp_path}", f"PROGRAMS={folder}", *settings)

    assert build("LANGS=stape 8lang", "AUTORUN=one.stape").returncode == 0
    board = boot("stm32vldiscovery", image=image)
    assert board.banner.endswith(b"\r\n1\r\n")
    assert board.command("ls").split() == ["6", "built-in", "one.stape"]
    assert board.command("help").endswith("languages: stape 8lang\n")

    assert "LINK" not in build("LANGS=stape 8lang", "AUTORUN=one.stape").stderr
    assert build("LANGS=3c").returncode == 0
    assert boot("stm32vldiscovery", image=image).command("run two.3c") == "2\n"

    assert "AUTORUN=three.3c is not among" in build("AUTORUN=three.3c").stderr
    assert "LANGS takes" in build("LANGS=cobol").stderr
    assert "PARTS takes" in build("PARTS=wifi").stderr
    (folder / "bad.stape").write_text("a\n [")
    result = build()
    assert result.returncode != 0 and "bad.stape:2:2: error: this '['" in result.stderr


def test_the_tarball_builds_the_same_bytes_and_installs(tmp_path):
    assert make("dist", f"BUILD={tmp_path}").returncode == 0
    subprocess.run(["tar", "xf", *tmp_path.glob("*.tar.gz")], cwd=tmp_path, check=True)
    checkout, = (path for path in tmp_path.glob("tapedeck-*") if path.is_dir())
    boards = ["pc", "microbit", "pico"]  # the rest are built in the same way as the second
    result = make("-j2", "install", "iso", f"DESTDIR={tmp_path / 'root'}", "PREFIX=/opt",
                  f"CHOSEN_BOARDS={' '.join(boards)}", cwd=checkout)
    assert result.returncode == 0, result.stderr
    if BUILD == ROOT / "build":  # the folder's name is in the debugging information
        for product in ["host/tapedeck", "pc/tapedeck.iso", *(f"{b}/tapedeck.elf" for b in boards)]:
            assert filecmp.cmp(checkout / "build" / product, BUILD / product, False), product
    shutil.rmtree(checkout)

    prefix = tmp_path / "root" / "opt"
    for name in ("man/man1/tapedeck.1", "doc/tapedeck/docs/stape.md",
                 "bash-completion/completions/tapedeck"):
        assert (prefix / "share" / name).exists()
    output = subprocess.check_output([prefix / "bin/tapedeck", "run", "--board", "microbit",
                                      prefix / "share/tapedeck/programs/hello.3c"],
                                     timeout=PATIENCE)
    assert output == b"Hello, world!\n"


def test_the_command_builds_with_clang(tmp_path):
    result = make("host", "CC=clang", "CFLAGS=-O0", f"BUILD={tmp_path}")
    assert result.returncode == 0, result.stderr
    output = subprocess.check_output([tmp_path / "host/tapedeck", "run",
                                      ROOT / "programs/hello.3c"])
    assert output == b"Hello, world!\n"


def test_growth_that_nobody_recorded_fails(tmp_path):
    script = shutil.copy(ROOT / "tools/make/size.py", tmp_path)
    (tmp_path / "sizes.json").write_text("{}")

    def measure(board, *flags):
        return subprocess.run([sys.executable, script, *flags, "any", "arm-none-eabi-", "image",
                               BUILD / board / "tapedeck.elf", "", ""],
                              capture_output=True, text=True, timeout=PATIENCE)

    assert measure("microbit", "--record").returncode == measure("microbit").returncode == 0
    growth = measure("pico")
    assert growth.returncode == 1 and "any: flash has grown by" in growth.stderr
    assert measure("pico", "--record").returncode == measure("pico").returncode == 0
