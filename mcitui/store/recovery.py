"""Reading an incident, from its last good copy if need be. Nothing here writes."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct

from mcitui.common.errors import McituiError
from mcitui.common.text import date_and_time, plural
from mcitui.incident.record import Entry, Header
from mcitui.store import disk, file_format
from mcitui.store.file_format import Contents, Damaged
from mcitui.store.limits import read_within_limits


class SavedIncident(Struct, frozen=True):
    header: Header
    entries: Sequence[Entry]
    notice: str = ""


class Loaded(NamedTuple):
    contents: Contents
    notice: str = ""  # empty when the file itself was whole


def last_good(path: Path) -> Path:
    return disk.beside(path, "last-good")


def read(path: Path) -> SavedIncident:
    """The incident as last saved. It takes no lock, so it works beside a writer."""
    path = disk.real(path)
    contents, notice = load(path)
    return SavedIncident(contents.header, list(contents.entries.values()), notice)


def load(path: Path) -> Loaded:
    data = None
    try:
        if (data := read_within_limits(path)) is not None:
            return Loaded(file_format.parse(path, data))
    except Damaged as damage:
        copy, remains = load_copy(path), file_format.salvage(path, data or b"")
        if copy is None or (remains and remains.header.id != copy.header.id):
            raise McituiError(
                f"{damage} There is no good copy beside it, and it has been left as it is. "
                "Start again from a shared folder with `mcitui join DIR NEW_FILE`, "
                f"or open another laptop's copy.{_last_resort(path, remains)}"
            ) from damage
        if remains:
            copy.take_from(remains)
        return Loaded(copy, f"{damage} {_recovered(copy)}")
    except file_format.NoIncident as error:
        if os.path.lexists(last_good(path)):
            advice = "To get back the incident that had this name, move the file away and retry."
            raise file_format.NoIncident(path, advice) from error
        raise
    if copy := load_copy(path):
        return Loaded(copy, f"{path} is missing. {_recovered(copy)}")
    raise no_such_file(path)


def load_copy(path: Path) -> Contents | None:
    """What can be read of the last good copy. A power cut may have torn its last line."""
    copy, data = last_good(path), None
    try:
        data = read_within_limits(copy)
        return None if data is None else file_format.parse(copy, data)
    except Damaged:
        return file_format.salvage(copy, data or b"")
    except file_format.NoIncident:
        return None


def no_such_file(path: Path) -> McituiError:
    advice = disk.did_you_mean(path) or "`mcitui new` starts an incident."
    return McituiError(f"There is no file {path}. {advice}")


def _last_resort(path: Path, remains: Contents | None) -> str:
    if remains is None or not remains.entries or os.path.lexists(last_good(path)):
        return ""
    whole = plural(len(remains.entries), "whole entry", "whole entries")
    return f" If there is none, copy it to {last_good(path).name} and retry, to keep its {whole}."


def _recovered(contents: Contents) -> str:
    entries = contents.entries.values()
    if not entries:
        return "Recovered its last good copy, which has no entries. Any typed may be missing."
    last = max(entries, key=lambda entry: entry.tick)
    return (
        f"Recovered {plural(len(entries), 'entry', 'entries')} from its last good copy, the last "
        f"typed {date_and_time(last.typed)}. Anything after that may be missing."
    )
