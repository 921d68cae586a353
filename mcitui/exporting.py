"""Sheets to files. It works on a snapshot of the record, so it can run beside the app."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar, get_args

from msgspec.structs import replace

from mcitui.entry import lookup
from mcitui.errors import Refusal
from mcitui.incident import Incident
from mcitui.output import files
from mcitui.output.content import Paper
from mcitui.record import Entry, Header
from mcitui.text import squash
from mcitui.worksheets import catalog, privacy, wording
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
    incident = Incident(header, entries) if with_names else privacy.without_names(header, entries)
    wanted = catalog.Wanted(
        incident,
        now,
        position=position and lookup.find_position(incident, position).key,
        period=period,
        hospital=hospital and lookup.find_hospital(incident, hospital),
        patient=lookup.known_patient(incident, tag)[1] if tag else None,
    )
    documents = [document for name in chosen for document in _documents(name, wanted)]
    letterhead = wording.letterhead(incident, now)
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
        if squash(choice) == squash(typed):
            return choice
    message = f'There is no {field} "{typed}". Choose from: {", ".join(choices)}.'
    raise Refusal(message, word=typed, field=field)


def _chosen(typed: Sequence[str], format: str, options: Sequence[str]) -> list[str]:
    named = [_one_of(list(catalog.SHEETS), each, "sheet") for each in typed]
    chosen = list(dict.fromkeys(named)) or ["ics214" if format == "winlink" else "packet"]
    if format == "winlink" and not {"ics214", "packet"}.issuperset(chosen):
        raise Refusal("Only the ICS 214 has a Winlink form. Export ics214 alone.", field="format")
    # Ignoring one would hand a hospital everybody's patients.
    for option in options:
        takers = [name for name, each in catalog.SHEETS.items() if option in each.options]
        if set(chosen).isdisjoint(takers):
            message = f"The {option} option goes with the sheet {' or '.join(takers)}."
            raise Refusal(message, field=option)
    return chosen


def _documents(name: str, wanted: catalog.Wanted) -> list[tuple[str, Sequence[Form]]]:
    listing = catalog.SHEETS[name]
    forms = listing.forms(wanted)
    if listing.apart or len(forms) == 1:
        return [(form.name, [form]) for form in forms]
    return [(name, forms)]
