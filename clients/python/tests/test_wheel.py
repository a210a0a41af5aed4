"""Checks the installed package, and the wheels that scripts/wheel packs around a stand-in program."""

import base64
import csv
import hashlib
import subprocess
import sys
import sysconfig
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

import levyfit

SCRIPT = Path(__file__).parents[3] / "scripts" / "wheel"


def test_the_installed_program_is_found_without_the_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert Path(levyfit.find_binary()).parent == Path(sysconfig.get_path("scripts")).resolve()


def test_the_licences_are_installed():
    files = [file.as_posix() for file in metadata.files("levyfit")]
    assert any(file.endswith(".dist-info/licenses/go/LICENSE") for file in files)
    assert any("/licenses/gonum.org/v1/gonum@" in file for file in files)


@pytest.mark.parametrize("tag, target, version, platform, program", [
    ("v1.2.0", "darwin/arm64", "1.2.0", "macosx_12_0_arm64", "levyfit"),
    ("v1.2.0-rc.1", "windows/amd64", "1.2.0rc1", "win_amd64", "levyfit.exe"),
    ("v1.2.0-4-gabc-dirty", "windows/arm64", "1.2.0+4.gabc.dirty", "win_arm64", "levyfit.exe"),
    ("39980a7", "darwin/amd64", "0+39980a7", "macosx_12_0_x86_64", "levyfit"),
])
def test_wheels(tmp_path, tag, target, version, platform, program):
    (tmp_path / program).write_text("a program")
    subprocess.run([sys.executable, SCRIPT, tag, target, tmp_path, tmp_path], check=True)
    with zipfile.ZipFile(tmp_path / f"levyfit-{version}-py3-none-{platform}.whl") as wheel:
        assert wheel.getinfo(f"levyfit-{version}.data/scripts/{program}").external_attr >> 16 == 0o100755
        info = f"levyfit-{version}.dist-info"
        assert f"Tag: py3-none-{platform}\n" in wheel.read(f"{info}/WHEEL").decode()
        rows = list(csv.reader(wheel.read(f"{info}/RECORD").decode().splitlines()))
        assert [row[0] for row in rows] == wheel.namelist()
        for name, digest, size in rows[:-1]:
            content = wheel.read(name)
            assert base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=") == hashlib.sha256(content).digest()
            assert int(size) == len(content)
