"""Build mcitui for Windows as a folder and a zip that need no Python and no network.

    python tools/windows_bundle.py --python ZIP_OR_FOLDER --out DIR

It runs on Linux or Windows, needs only pip, and never runs the Python that it packs.
"""

import argparse
import json
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable, Iterator
from importlib import metadata
from itertools import chain
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parents[1]
FOLDER_NAME, ZIP_NAME = "mcitui-program", "mcitui-windows.zip"

_WHERE_TO_GET_PYTHON = (
    'Use the "Windows embeddable package (64-bit)" zip from python.org, '
    "or a folder that holds a 64-bit Windows python.exe."
)
_X64 = 0x8664
_OTHER_PROCESSORS = {0x014C: "32-bit Windows", 0xAA64: "Windows on ARM"}
_UNUSED_LIBRARY = shutil.ignore_patterns(
    *("site-packages", "test", "ensurepip", "venv", "lib2to3", "pydoc_data", "__pycache__"),
    *("tkinter", "idlelib", "turtledemo", "turtle.py"),
)
_UNUSED_MODULE = re.compile("_test|_ctypes_test|_tkinter|xxlimited")
_PART_OF_WINDOWS = re.compile("api-ms-|ucrtbase")  # since Windows 10
_LICENSE_FILE = re.compile("licen[cs]e|copying|notice|authors", re.IGNORECASE)


class BuildError(Exception):
    """Its message says what is wrong and what to do."""


class WindowsPython(NamedTuple):
    folder: Path
    minor: int

    @property
    def stem(self) -> str:
        return f"python3{self.minor}"


class Part(NamedTuple):
    """Someone else's software in the bundle."""

    name: str
    version: str
    license: str
    license_files: list[Path]


def build(source: Path, out: Path) -> Path:
    """Write the folder and its zip in `out`, and return the zip."""
    folder = out / FOLDER_NAME
    if folder.exists() and not (folder / "python" / "python.exe").is_file():
        raise BuildError(f"{folder} exists and is not a bundle. Move it, or choose another --out.")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        python, draft = find_python(source, scratch / "unzipped"), scratch / FOLDER_NAME
        out.mkdir(parents=True, exist_ok=True)
        copy_python(python, draft / "python")
        _pip("wheel", "--no-deps", "--wheel-dir", scratch, CHECKOUT)
        packages = draft / "python" / "packages"
        install_for_windows(map(str, scratch.glob("*.whl")), packages, python.minor)
        parts = [*_python_parts(python, draft / "python"), *_wheel_parts(packages)]
        _write_licenses(parts, draft / "licenses")
        for file in Path(__file__).with_name("windows_bundle_files").iterdir():
            (draft / file.name).write_text(file.read_text("ascii"), "ascii", newline="\r\n")
        archive = shutil.make_archive(str(scratch / "bundle"), "zip", scratch, FOLDER_NAME)
        if folder.exists():
            shutil.rmtree(folder)
        shutil.copytree(draft, folder)
        return shutil.copyfile(Path(archive), out / ZIP_NAME)


def find_python(source: Path, unzip_to: Path) -> WindowsPython:
    def refuse(problem: str) -> BuildError:
        return BuildError(f"{source} {problem}. {_WHERE_TO_GET_PYTHON}")

    if not source.exists():
        raise refuse("does not exist")
    top = source.parent if source.name.lower() == "python.exe" else source
    if top.is_file():
        try:
            with zipfile.ZipFile(source) as archive:
                archive.extractall(top := unzip_to)
        except zipfile.BadZipFile:
            raise refuse("is not a folder or a readable zip") from None
    program = next(chain(top.glob("python.exe"), top.glob("*/python.exe")), None)
    if program is None:
        raise refuse("has no python.exe")
    folder, processor = program.parent, _processor_of(program)
    if processor != _X64:
        raise refuse(f"holds a Python for {_OTHER_PROCESSORS.get(processor, 'another system')}")
    versions = (re.fullmatch(r"python3(\d+)\.dll", file.name) for file in folder.iterdir())
    minor = max((int(version[1]) for version in versions if version), default=None)
    if minor is None:
        raise refuse("has no python3NN.dll beside python.exe, so it is not a whole Python")
    if minor < (oldest := _oldest_minor()):
        raise refuse(f"holds Python 3.{minor}, and mcitui needs 3.{oldest} or later")
    python = WindowsPython(folder, minor)
    if not any((folder / name).is_file() for name in (f"{python.stem}.zip", "Lib/os.py")):
        raise refuse("lacks Python's standard library")
    if not _license_files(folder.iterdir()):
        raise refuse("lacks Python's license, which the bundle must carry")
    return python


def _processor_of(program: Path) -> int:
    """The machine type in a Windows executable's header; 0 if it has no such header."""
    data = program.read_bytes()
    try:
        (header,) = struct.unpack_from("<I", data, 0x3C)
        signature, machine = struct.unpack_from("<4sH", data, header)
    except struct.error:
        return 0
    return int(machine) if signature == b"PE\0\0" else 0


def _oldest_minor() -> int:
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    return int(project["requires-python"].removeprefix(">=3."))


def copy_python(python: WindowsPython, target: Path) -> None:
    """Any layout becomes that of the embeddable package, which ignores the laptop's own Pythons."""
    source = python.folder
    target.mkdir(parents=True)
    modules = [*source.glob("*.pyd"), *source.glob("DLLs/*.pyd")]
    binaries = [
        source / "python.exe",
        *source.glob("python3.dll"),  # wheels link to these, so no search here would find them
        *source.glob("vcruntime140*.dll"),
        *(module for module in modules if not _UNUSED_MODULE.match(module.name)),
    ]
    for file in _with_their_libraries(binaries, source):
        shutil.copy2(file, target)
    if (source / f"{python.stem}.zip").is_file():
        library = Path(shutil.copy2(source / f"{python.stem}.zip", target))
    else:
        library = shutil.copytree(source / "Lib", target / "Lib", ignore=_UNUSED_LIBRARY)
    (target / f"{python.stem}._pth").write_text(f"{library.name}\n.\npackages\n", newline="\r\n")


def _with_their_libraries(binaries: list[Path], source: Path) -> Iterator[Path]:
    """A binary holds the name of each DLL that it loads."""
    libraries = {
        file.name.lower().encode(): file
        for place in ("Library/bin", "DLLs", ".")
        for file in (source / place).glob("*.dll")
        if not _PART_OF_WINDOWS.match(file.name)
    }
    waiting = list(binaries)
    while waiting:
        yield (binary := waiting.pop())
        content = binary.read_bytes().lower()
        waiting += [libraries.pop(name) for name in list(libraries) if name in content]


def install_for_windows(requirements: Iterable[str], target: Path, minor: int) -> None:
    platform = ("--platform", "win_amd64", "--python-version", f"3.{minor}", "--only-binary=:all:")
    wanted = list(requirements)
    while wanted:
        _pip("install", "--target", target, "--no-compile", *platform, *wanted)
        shutil.rmtree(target / "bin", ignore_errors=True)  # scripts for this computer's Python
        wanted = _missing_on_windows(target, minor)
    for record in target.glob("*.dist-info/direct_url.json"):  # a path on this computer
        record.unlink()


def _missing_on_windows(packages: Path, minor: int) -> list[str]:
    """Whatever --platform says, pip reads "only on Windows" for the computer that it runs on."""
    from pip._vendor.packaging.requirements import Requirement
    from pip._vendor.packaging.utils import canonicalize_name

    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "python_version": f"3.{minor}",
        "python_full_version": f"3.{minor}.0",
        "extra": "",
    }
    installed = list(metadata.distributions(path=[str(packages)]))
    names = {canonicalize_name(package.name) for package in installed}
    needs = (Requirement(text) for package in installed for text in package.requires or ())
    return [
        f"{need.name}{need.specifier}"
        for need in needs
        if canonicalize_name(need.name) not in names
        and (need.marker is None or need.marker.evaluate(windows))
    ]


def _pip(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "pip", *map(str, arguments), "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise BuildError(
            f"pip failed:\n{done.stderr.strip()}\nBuilding needs pip and a network. If a package "
            "has no wheel for this Python yet, use an older Python."
        )


def _python_parts(python: WindowsPython, copied: Path) -> Iterator[Part]:
    """python.org's license file covers its DLLs. Conda has a package for each."""
    yield Part("Python", f"3.{python.minor}", "PSF-2.0", _license_files(python.folder.iterdir()))
    libraries = {file.name for file in copied.glob("*.dll")}
    for file in sorted(python.folder.glob("conda-meta/*.json")):
        package = json.loads(file.read_bytes())
        if package["name"] != "python" and libraries & {Path(f).name for f in package["files"]}:
            texts = Path(package.get("extracted_package_dir", ""), "info", "licenses")
            yield Part(
                package["name"],
                package["version"],
                package.get("license", ""),
                _license_files(texts.rglob("*")),
            )


def _wheel_parts(packages: Path) -> Iterator[Part]:
    for folder in sorted(packages.glob("*.dist-info")):
        about = metadata.Distribution.at(folder).metadata
        classified = [c for c in about.get_all("Classifier", []) if c.startswith("License ::")]
        names = [
            *about.get_all("License-Expression", []),
            *(classifier.rpartition(":: ")[2] for classifier in classified),
            *(text.partition("\n")[0] for text in about.get_all("License", [])),
        ]
        if about["Name"] != "mcitui":
            files = _license_files(folder.rglob("*"))
            yield Part(about["Name"], about["Version"], next(iter(names), ""), files)


def _license_files(files: Iterable[Path]) -> list[Path]:
    return sorted(file for file in files if file.is_file() and _LICENSE_FILE.search(file.name))


def _write_licenses(parts: list[Part], folder: Path) -> None:
    index = ["This bundle holds the software below. Each one's license is in its own folder.", ""]
    for part in parts:
        for file in part.license_files:
            (folder / part.name).mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, folder / part.name / file.name)
        note = "" if part.license_files else " (its package has no license file)"
        index.append(f"{part.name:20} {part.version:14} {part.license or 'see its folder'}{note}")
    (folder / "README.txt").write_text("\n".join([*index, ""]), "utf-8", newline="\r\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "--python", type=Path, required=True, metavar="ZIP_OR_FOLDER", help=_WHERE_TO_GET_PYTHON
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="Where to put the folder and zip."
    )
    options = parser.parse_args()
    try:
        archive = build(options.python, options.out)
    except BuildError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"Cannot build the bundle: {error}")
    megabytes = archive.stat().st_size / 10**6
    print(f"Built {options.out / FOLDER_NAME} and {archive} ({megabytes:.0f} MB).")


if __name__ == "__main__":
    main()
