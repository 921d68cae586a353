"""Sheets to files. It works on a snapshot of the record, so it can run beside the app."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar, get_args

from msgspec.structs import replace

from mcitui.catalog.sheets import SHEETS
from mcitui.common.errors import InputError
from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.incident.record import Entry, Header
from mcitui.output import files
from mcitui.output.content import Paper
from mcitui.parser import lookup
from mcitui.worksheets import formatting, redaction
from mcitui.worksheets.loader import build_forms
from mcitui.worksheets.sheet import Form

FORMATS: tuple[files.Format, ...] = get_args(files.Format)
PAPERS: tuple[Paper, ...] = get_args(Paper)

_Word = TypeVar("_Word", bound=str)


def export(
    header: Header,
    entries: Iterable[Entry],
    now: datetime,
    sheets: Sequence[str],
    *,
    format: str = "pdf",
    folder: Path = Path("exports"),
    names: bool = True,
    paper: str = "letter",
    position: str = "",
    period: int | None = None,
    hospital: str = "",
    tag: str = "",
    warn: Callable[[str], object] | None = None,
) -> list[Path]:
    """Write a document for each sheet, and return the files. A refusal writes nothing.

    `warn` hears of characters that no font has. The PDF's own footer tells of them regardless.
    """
    kind, size = _one_of(FORMATS, format, "format"), _one_of(PAPERS, paper, "paper")
    options = {"position": position, "period": period, "hospital": hospital, "tag": tag}
    given = [option for option, value in options.items() if value not in ("", None)]
    chosen = _chosen(sheets, kind, given)
    with_names = names and kind != "winlink"  # anyone can listen to a radio
    incident = Incident(header, entries) if with_names else redaction.without_names(header, entries)
    resolved = {
        "position": position and lookup.find_position(incident, position).key,
        "period": period,
        "hospital": hospital and lookup.find_hospital(incident, hospital),
        "tag": lookup.known_patient(incident, tag)[1] if tag else None,
    }
    documents = [
        document
        for name in chosen
        for document in _documents(name, build_forms(name, incident, now, resolved))
    ]
    letterhead = formatting.letterhead(incident, now)
    if not names:
        letterhead = replace(letterhead, plan=f"{letterhead.plan} · Patients' names withheld")
    paths = []
    for name, forms in documents:
        called = name if names else f"{name} no names"
        paths += files.save(
            forms, letterhead, name=called, format=kind, folder=folder, paper=size, warn=warn
        )
    return paths


def export_with_warnings(*args: Any, **options: Any) -> tuple[list[Path], list[str]]:
    """For a caller in another process, which cannot be called back."""
    warnings: list[str] = []
    return export(*args, warn=warnings.append, **options), warnings


def _one_of(choices: Sequence[_Word], typed: str, field: str) -> _Word:
    """The choice that was meant, whatever its letter case and hyphens."""
    for choice in choices:
        if normalize_name(choice) == normalize_name(typed):
            return choice
    message = f'There is no {field} "{typed}". Choose from: {", ".join(choices)}.'
    raise InputError(message, word=typed, field=field)


def _chosen(typed: Sequence[str], format: str, options: Sequence[str]) -> list[str]:
    named = [_one_of(list(SHEETS), each, "sheet") for each in typed]
    chosen = list(dict.fromkeys(named)) or ["ics214" if format == "winlink" else "packet"]
    if format == "winlink" and not {"ics214", "packet"}.issuperset(chosen):
        raise InputError(
            "Only the ICS 214 has a Winlink form. Export ics214 alone.", field="format"
        )
    # Ignoring one would hand a hospital everybody's patients.
    for option in options:
        takers = [name for name, each in SHEETS.items() if option in each.options]
        if set(chosen).isdisjoint(takers):
            message = f"The {option} option goes with the sheet {' or '.join(takers)}."
            raise InputError(message, field=option)
    return chosen


def _documents(name: str, forms: Sequence[Form]) -> list[tuple[str, Sequence[Form]]]:
    if SHEETS[name].separate_files or len(forms) == 1:
        return [(form.name, [form]) for form in forms]
    return [(name, forms)]
