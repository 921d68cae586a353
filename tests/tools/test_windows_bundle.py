"""What needs no network, on made-up Pythons. `.ci/windows` builds and runs a real bundle."""

import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from mcitui.plans import loader
from mcitui.session import IncidentSession
from tools import windows_bundle
from tools.windows_bundle import BuildError, build, copy_python, find_python

QUICK_START = Path(windows_bundle.__file__).with_name("windows_bundle_files") / "Quick start.txt"


def program(processor=0x8664, loads=b""):
    return b"MZ".ljust(0x3C) + struct.pack("<I4sH", 0x40, b"PE\0\0", processor) + loads


EMBEDDABLE = {
    "python.exe": program(loads=b"python312.dll"),
    "python3.dll": program(),
    "python312.dll": program(),
    "python312.zip": b"",
    "python312._pth": b"python312.zip\n.\n",
    "_ctypes.pyd": program(loads=b"LIBFFI-8.dll"),
    "libffi-8.dll": program(),
    "vcruntime140_1.dll": program(),
    "LICENSE.txt": b"",
}
CONDA = {
    "python.exe": program(loads=b"python313.dll ucrtbase.dll"),
    "python313.dll": program(),
    "ucrtbase.dll": program(),
    "DLLs/_ssl.pyd": program(loads=b"libssl.dll"),
    "DLLs/_tkinter.pyd": program(loads=b"tk86t.dll"),
    "Library/bin/libssl.dll": program(loads=b"libcrypto.dll"),
    "Library/bin/libcrypto.dll": program(),
    "Library/bin/tk86t.dll": program(),
    "Lib/os.py": b"",
    "Lib/site-packages/other.py": b"",
    "LICENSE_PYTHON.txt": b"",
}


def folder_of(files, folder):
    for name, content in files.items():
        if content is not None:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    return folder


def copied(source, tmp_path):
    copy_python(find_python(source, tmp_path / "unzipped"), target := tmp_path / "copy")
    return {file.relative_to(target).as_posix() for file in target.rglob("*") if file.is_file()}


@pytest.mark.parametrize("inside", [".", "python-3.12"])
def test_an_embeddable_zip_is_copied_and_told_where_the_packages_are(tmp_path, inside):
    folder_of(EMBEDDABLE, tmp_path / "source" / inside)
    archive = shutil.make_archive(tmp_path / "embed", "zip", tmp_path / "source")
    assert copied(Path(archive), tmp_path) == EMBEDDABLE.keys() - {"LICENSE.txt"}
    folders = (tmp_path / "copy/python312._pth").read_text().split()
    assert folders == ["python312.zip", ".", "packages"]


def test_a_conda_python_gives_only_what_mcitui_can_load(tmp_path):
    assert copied(folder_of(CONDA, tmp_path / "source"), tmp_path) == {
        *("python.exe", "python313.dll", "python313._pth", "Lib/os.py"),
        *("_ssl.pyd", "libssl.dll", "libcrypto.dll"),
    }


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"python.exe": None}, "has no python.exe"),
        ({"python.exe": b""}, "another system"),
        ({"python.exe": program(0x14C)}, "32-bit"),
        ({"python.exe": program(0xAA64)}, "Windows on ARM"),
        ({"python312.dll": None}, "not a whole Python"),
        ({"python312.dll": None, "python39.dll": b""}, "Python 3.9, and mcitui needs 3.11"),
        ({"python312.zip": None}, "standard library"),
        ({"LICENSE.txt": None}, "license"),
    ],
)
def test_a_wrong_python_is_named_and_nothing_is_written(tmp_path, change, problem):
    with pytest.raises(BuildError, match=f"{problem}.*python.org"):
        build(folder_of(EMBEDDABLE | change, tmp_path / "source"), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("name", "problem"), [("gone", "does not exist"), ("setup.exe", "zip")])
def test_the_command_explains_a_missing_python_or_an_installer(tmp_path, name, problem):
    (tmp_path / "setup.exe").write_bytes(program())
    command = [sys.executable, windows_bundle.__file__, "--python", name, "--out", "out"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith(name)
    assert problem in done.stderr


def test_a_folder_that_is_not_a_bundle_is_never_replaced(tmp_path):
    out = folder_of({"mcitui-program/notes.txt": b"mine"}, tmp_path / "out")
    with pytest.raises(BuildError, match="not a bundle"):
        build(folder_of(EMBEDDABLE, tmp_path / "source"), out)
    assert (out / "mcitui-program/notes.txt").read_bytes() == b"mine"


def test_what_only_windows_needs_is_installed_too(tmp_path, monkeypatch):
    needs = {"app": ["tint>=2; os_name == 'nt'", "loop; os_name != 'nt'", "doc; extra == 'doc'"]}
    asked = []

    def pip(*arguments):
        asked.append(arguments[-1])
        name = arguments[-1].partition(">")[0]
        lines = [f"Name: {name}", *(f"Requires-Dist: {need}" for need in needs.get(name, ()))]
        folder_of({f"{name}-2.dist-info/METADATA": "\n".join(lines).encode()}, tmp_path)

    monkeypatch.setattr(windows_bundle, "_pip", pip)
    windows_bundle.install_for_windows(["app"], tmp_path, 12)
    assert asked == ["app", "tint>=2"]


def test_the_quick_start_fits_one_page_and_its_lines_are_saved(tmp_path):
    lines = QUICK_START.read_text("ascii").splitlines()
    assert len(lines) <= 54
    assert max(map(len, lines)) < 80
    examples = [line.strip().partition("  ")[0] for line in lines if line.startswith("    48")]
    with IncidentSession.create(tmp_path / "bus.json", loader.load("generic")) as session:
        receipts = [session.enter(example).receipt for example in examples]
    assert [receipt.split()[0].strip(":") for receipt in receipts] == ["Saved"] * 4
