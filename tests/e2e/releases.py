"""The released versions, from git."""
import subprocess

import pytest
from harness import BUILD, ROOT, make

RELEASES = {"1.0": "7a0c4b4", "1.1": "f67f369", "1.2": "1799c2b"}


def unpack(version, folder):
    commit = RELEASES[version]
    if subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT, capture_output=True).returncode:
        pytest.skip("this copy has no history")
    folder.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "-c", "core.autocrlf=false", "archive", commit],
                                      cwd=ROOT)
    subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
    return folder


def build(version):
    """Its command and one image, which are kept, since a release never changes."""
    folder = unpack(version, BUILD / "releases" / version)
    result = make("BOARD=netduinoplus2", "CFLAGS=-O0", cwd=folder)
    assert result.returncode == 0, result.stderr
    return folder
