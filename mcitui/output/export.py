"""Sheets to files. It works on a snapshot of the record, so it can run beside the app."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar, get_args

from msgspec.structs import replace

from mcitui.catalog.sheets import PACKET, SHEETS
from mcitui.common import crash_log
from mcitui.common.errors import InputError, McituiError
from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.incident.record import Entry, Header
from mcitui.output import files
from mcitui.output.content import Paper
from mcitui.parser import lookup
from mcitui.worksheets import formatting, redaction
from mcitui.worksheets.loader import build_forms
from mcitui.worksheets.sheet import Form, Prose, Sheet

FORMATS: tuple[files.Format, ...] = get_args(files.Format)
PAPERS: tuple[Paper, ...] = get_args(Paper)

_Word = TypeVar("_Word", bound=str)


def _ignore(_: str) -> None:
    pass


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
    warn: Callable[[str], object] = _ignore,
    progress: Callable[[str], object] = _ignore,
) -> list[Path]:
    """Write a document for each sheet, and return the files. A bad request writes nothing.

    `warn` is told of characters that no font has, and of any sheet that could not be made as asked.
    """
    kind, size = _one_of(FORMATS, format, "format"), _one_of(PAPERS, paper, "paper")
    options = {"position": position, "period": period, "hospital": hospital, "tag": tag}
    given = [option for option, value in options.items() if value not in ("", None)]
    chosen = _chosen(sheets, kind, given)
    record = list(entries)
    documents: list[tuple[str, Sequence[Form]]] = []
    incidents: dict[bool, Incident] = {}
    for name in chosen:
        # Anyone can listen to a radio.
        on_air = kind == "winlink" or (SHEETS[name].for_radio and not names)
        if on_air not in incidents:
            progress("reading the record")
            incidents[on_air] = (
                Incident(header, record)
                if names and not on_air
                else redaction.without_names(header, record, for_radio=on_air)
            )
        incident = incidents[on_air]
        now = incident.zone.local(now)
        resolved = {
            "position": position and lookup.find_position(incident, position).key,
            "period": period,
            "hospital": hospital and lookup.find_hospital(incident, hospital),
            "tag": lookup.known_patient(incident, tag)[1] if tag else None,
        }
        if name == "packet":
            documents.append((name, list(_packet(incident, now, resolved, warn, progress))))
        else:
            documents += _documents(name, build_forms(name, incident, now, resolved))
    letterhead = formatting.letterhead(incident, now)
    del incident, incidents  # Typst needs the memory
    if not names:
        letterhead = replace(letterhead, plan=f"{letterhead.plan} · Patients' names withheld")
    paths = []
    for name, forms in documents:
        progress(f"laying out {name} as {kind.upper()}")
        called = name if names else f"{name} no names"
        paths += files.save(
            forms, letterhead, name=called, format=kind, folder=folder, paper=size, warn=warn
        )
    return paths


def export_in_steps(
    *args: Any, report: Callable[[str], object], **options: Any
) -> tuple[list[Path], list[str]]:
    """For a caller in another process: the files and the warnings."""
    warnings: list[str] = []
    return export(*args, warn=warnings.append, progress=report, **options), warnings


def _packet(
    incident: Incident,
    now: datetime,
    options: Mapping[str, object],
    warn: Callable[[str], object],
    progress: Callable[[str], object],
) -> Iterator[Form]:
    """A bug in one sheet costs only that sheet."""
    for name in PACKET:
        progress(f"filling in {name}")
        try:
            yield from build_forms(name, incident, now, options, in_packet=True)
        except McituiError:
            raise
        except Exception as bug:
            notice = f"The {name} sheet could not be made. {crash_log.report(bug)}"
            warn(notice)
            yield Sheet(name, f"Missing sheet: {name}", [Prose("", [notice])], shares_page=True)


def _one_of(choices: Sequence[_Word], typed: str, field: str) -> _Word:
    """The choice that was meant, whatever its letter case and hyphens."""
    for choice in choices:
        if normalize_name(choice) == normalize_name(typed):
            return choice
    message = f'There is no {field} "{typed}". Choose from: {", ".join(choices)}.'
    raise InputError(message, word=typed, field=field)


def _chosen(typed: Sequence[str], format: str, options: Sequence[str]) -> list[str]:
    named = [_one_of(list(SHEETS), word, "sheet") for word in typed]
    chosen = list(dict.fromkeys(named)) or ["ics214" if format == "winlink" else "packet"]
    if format == "winlink" and not {"ics214", "packet"}.issuperset(chosen):
        raise InputError(
            "Only the ICS 214 has a Winlink form. Export ics214 alone.", field="format"
        )
    # Ignoring an option could give one hospital every hospital's patients.
    for option in options:
        takers = [name for name, spec in SHEETS.items() if option in spec.options]
        if set(chosen).isdisjoint(takers):
            message = f"The {option} option goes with the sheet {' or '.join(takers)}."
            raise InputError(message, field=option)
    return chosen


def _documents(name: str, forms: Sequence[Form]) -> list[tuple[str, Sequence[Form]]]:
    if SHEETS[name].separate_files or len(forms) == 1:
        return [(form.name, [form]) for form in forms]
    return [(name, forms)]
