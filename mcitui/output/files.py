"""Forms to files: safely named, whole or absent, and never over an earlier one."""

import os
import re
import secrets
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from mcitui.common.errors import McituiError
from mcitui.output import pdf, plain, spreadsheet, winlink
from mcitui.output.content import Paper
from mcitui.worksheets.sheet import Form, Letterhead

Format = Literal["pdf", "csv", "xlsx", "txt", "winlink"]

# Three such parts stay inside a file name's 255 bytes, and leave Windows room for the folder.
_PART_BYTES = 48


def save(
    forms: Sequence[Form],
    letterhead: Letterhead,
    *,
    name: str,
    format: Format,
    folder: Path,
    paper: Paper = "letter",
    warn: Callable[[str], object] | None = None,
) -> list[Path]:
    """Write the forms as one document called `name`, and return its files."""
    if not forms:
        raise McituiError(f"There is nothing to put in {name} yet.")
    parts = _render(forms, letterhead, format, paper, warn)
    stem = f"{_slug(letterhead.incident) or 'incident'}-{_slug(name) or 'forms'}"
    suffix = ".txt" if format == "winlink" else f".{format}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return [
            _write(content, folder, f"{stem}-{_slug(part)}".rstrip("-"), suffix)
            for part, content in parts
        ]
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise McituiError(f"Cannot write in {folder}: {reason}. Choose another folder.") from error


def _render(
    forms: Sequence[Form],
    letterhead: Letterhead,
    format: Format,
    paper: Paper,
    warn: Callable[[str], object] | None,
) -> list[tuple[str, bytes]]:
    """Each file's content, with what tells it from the document's other files."""
    match format:
        case "pdf":
            return [("", pdf.render(forms, letterhead, paper, warn))]
        case "xlsx":
            return [("", spreadsheet.workbook(forms, letterhead, paper))]
        case "txt":
            return [("", plain.render(forms, letterhead).encode())]
        case "csv":
            return [
                (form.name if len(forms) > 1 else "", spreadsheet.csv_file(form, letterhead))
                for form in forms
            ]
        case "winlink":
            return winlink.load_files(forms, letterhead)


def _slug(text: str) -> str:
    """Letters, their accents and digits, which no system takes for anything but a name."""
    text = unicodedata.normalize("NFKC", text).lower()
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else "-" for c in text)
    words = re.sub("-+", "-", kept).strip("-")
    return words.encode()[:_PART_BYTES].decode(errors="ignore").rstrip("-")


def _write(content: bytes, folder: Path, stem: str, suffix: str) -> Path:
    # Not mkstemp: on Windows it retries all but forever in a folder that refuses it.
    draft = folder / f".{secrets.token_hex(8)}.tmp"
    _create(draft)
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        path = _claim(folder, stem, suffix)
        try:
            return draft.replace(path)
        except OSError:
            path.unlink()
            raise
    finally:
        draft.unlink(missing_ok=True)


def _claim(folder: Path, stem: str, suffix: str) -> Path:
    """The first free name, taken so that another export cannot take it too."""
    path, number = folder / f"{stem}{suffix}", 1
    while True:
        try:
            _create(path)
        except FileExistsError:
            number += 1
            path = folder / f"{stem}-{number}{suffix}"
        else:
            return path


def _create(path: Path) -> None:
    path.touch(mode=0o600, exist_ok=False)
