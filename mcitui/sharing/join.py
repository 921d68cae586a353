"""Starting a new laptop from the copies in a shared folder."""

from contextlib import suppress
from pathlib import Path

from mcitui.common.errors import McituiError
from mcitui.incident.record import Entry
from mcitui.sharing.merge import describe, entries_to_merge
from mcitui.sharing.shared_folder import candidates
from mcitui.store import disk
from mcitui.store.recovery import SavedIncident, read

Copies = dict[Path, SavedIncident]


def gather(folder: Path, wanted: str = "") -> SavedIncident:
    """All that the folder holds of one incident. The notice names each file that was left out."""
    incidents, notices = _incidents_in(folder)
    if not incidents:
        advice = "On a laptop that has one, run `mcitui open FILE --share DIR` first."
        if below := _shared_below(folder):
            advice = f"Name the shared folder itself: {' or '.join(map(str, below))}"
        raise McituiError("\n".join([f"There is no incident in {folder}. {advice}", *notices]))
    copies = _choose(incidents, wanted, folder)
    fullest_first = sorted(copies.items(), key=lambda item: -len(item[1].entries))
    header = fullest_first[0][1].header
    held: dict[str, Entry] = {}
    for path, copy in fullest_first:
        try:
            held |= {entry.id: entry for entry in entries_to_merge(header, held, {path: copy})}
        except McituiError as error:
            notices.append(f"Left out: {error}")
    return SavedIncident(header, list(held.values()), "\n".join(notices))


def _incidents_in(folder: Path) -> tuple[dict[str, Copies], list[str]]:
    try:
        paths = candidates(folder)
    except OSError as error:
        raise McituiError(f"Cannot read the folder {folder}: {disk.reason(error)}.") from error
    incidents: dict[str, Copies] = {}
    notices = []
    for path in paths:
        try:
            copy = read(path)
        except McituiError as error:
            notices.append(f"Left out: {error}")
            continue
        incidents.setdefault(copy.header.id, {})[path] = copy
        if copy.notice:
            notices.append(copy.notice)
    return incidents, notices


def _shared_below(folder: Path) -> list[Path]:
    """One level down, as when the stick was named in place of its folder."""
    found = []
    for inner in sorted(folder.glob("*")):
        with suppress(McituiError):  # a file, or a folder that only the system may read
            if _incidents_in(inner)[0]:
                found.append(inner)
    return found


def _choose(incidents: dict[str, Copies], wanted: str, folder: Path) -> Copies:
    headers = [next(iter(copies.values())).header for copies in incidents.values()]
    named = [header for header in headers if wanted and header.name.casefold() == wanted.casefold()]
    matches = named or [header for header in headers if header.id.startswith(wanted)]
    if len(matches) == 1:
        return incidents[matches[0].id]
    headers.sort(key=lambda header: header.started, reverse=True)
    trouble = "several incidents" if matches else f"no incident {wanted!r}"
    choices = (f"  --incident {header.id[:8]}   {describe(header)}" for header in headers)
    raise McituiError("\n".join([f"{folder} holds {trouble}. Add one of these:", *choices]))
