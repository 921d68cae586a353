"""Writes forms to safely named files. It leaves no partial file and overwrites none."""

import os
import re
import secrets
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from mcitui.common.errors import McituiError
from mcitui.common.filesystem import move_into_place
from mcitui.output import pdf
from mcitui.output.content import Paper, RenderError, as_sheet
from mcitui.worksheets.sheet import Form, Letterhead

Format = Literal["pdf", "csv", "xlsx", "txt", "winlink"]

# Three such parts stay inside a file name's 255 bytes, and leave Windows room for the folder.
_PART_BYTES = 48


class _File(NamedTuple):
    part: str  # sets it apart from the document's other files
    suffix: str
    content: bytes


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
    render = partial(_render, letterhead=letterhead, format=format, paper=paper)
    try:
        parts = render(forms, warn=warn)
    except RenderError:
        parts = _salvage(forms, render, warn)
    stem = f"{_slug(letterhead.incident) or 'incident'}-{_slug(name) or 'forms'}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return [
            _write(content, folder, f"{stem}-{_slug(part)}".rstrip("-"), suffix)
            for part, suffix, content in parts
        ]
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise McituiError(f"Cannot write in {folder}: {reason}. Choose another folder.") from error


def _salvage(
    forms: Sequence[Form],
    render: Callable[..., list[_File]],
    warn: Callable[[str], object] | None,
) -> list[_File]:
    """The forms that can be rendered, and a text file for each that cannot."""
    sound, texts = [], []
    for form in forms:
        try:
            render([form], warn=None)
        except RenderError as error:
            part = form.name if len(forms) > 1 else ""
            [text] = render([form], format="txt", warn=None)
            texts.append(text._replace(part=part))
            if warn:
                title = as_sheet(form).title
                warn(f"{title} was saved as plain text instead: print the .txt file. ({error})")
        else:
            sound.append(form)
    return [*(render(sound, warn=warn) if sound else ()), *texts]


def _render(
    forms: Sequence[Form],
    letterhead: Letterhead,
    format: Format,
    paper: Paper,
    warn: Callable[[str], object] | None,
) -> list[_File]:
    if format == "pdf":
        return [_File("", ".pdf", pdf.render(forms, letterhead, paper, warn))]
    from mcitui.output import plain, spreadsheet, winlink  # these import Rich, which is slow

    match format:
        case "xlsx":
            return [_File("", ".xlsx", spreadsheet.workbook(forms, letterhead, paper))]
        case "txt":
            return [_File("", ".txt", plain.render(forms, letterhead).encode())]
        case "csv":
            parts = [form.name if len(forms) > 1 else "" for form in forms]
            contents = (spreadsheet.csv_file(form, letterhead) for form in forms)
            return [_File(part, ".csv", csv) for part, csv in zip(parts, contents, strict=True)]
        case "winlink":
            return [_File(part, ".txt", txt) for part, txt in winlink.load_files(forms, letterhead)]


def _slug(text: str) -> str:
    """Only letters, accents and digits, which are safe in a file name on any system."""
    text = unicodedata.normalize("NFKC", text).lower()
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else "-" for c in text)
    words = re.sub("-+", "-", kept).strip("-")
    return words.encode()[:_PART_BYTES].decode(errors="ignore").rstrip("-")


def _write(content: bytes, folder: Path, stem: str, suffix: str) -> Path:
    # Not mkstemp: on Windows it retries almost forever in a read-only folder.
    draft = folder / f".{secrets.token_hex(8)}.tmp"
    _create(draft)
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        path = _claim(folder, stem, suffix)
        try:
            move_into_place(draft, path)
        except OSError:
            path.unlink()
            raise
        return path
    finally:
        draft.unlink(missing_ok=True)


def _claim(folder: Path, stem: str, suffix: str) -> Path:
    """Reserve the first free name, so that another export cannot use it."""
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
