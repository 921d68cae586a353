"""Who may merge with whom. The merge itself is the union of two sets of entries."""

from collections.abc import Mapping
from pathlib import Path

from mcitui.common.errors import McituiError
from mcitui.common.text import date_and_time
from mcitui.incident.record import Entry, Header, new_and_clashing
from mcitui.store.recovery import SavedIncident


def entries_to_merge(
    header: Header,
    held: Mapping[str, Entry],
    others: Mapping[Path, SavedIncident],
    *,
    force: bool = False,
) -> list[Entry]:
    """What the others hold and we lack, oldest first. One refusal refuses them all."""
    merged = dict(held)
    for path, other in others.items():
        _check_same_incident(header, other.header, path, force)
        new, clashing = new_and_clashing(merged, other.entries)
        if clashing:
            raise McituiError(
                f"{path} has a different version of entry {clashing[0].id}, typed "
                f"{date_and_time(clashing[0].typed)}. One of the files has been edited or damaged."
            )
        merged |= {entry.id: entry for entry in new}
    added = (entry for entry in merged.values() if entry.id not in held)
    return sorted(added, key=lambda entry: (entry.tick, entry.id))


def describe(header: Header) -> str:
    kind = "drill" if header.drill else "real incident"
    return f"{header.name or 'unnamed'}, a {kind} started {date_and_time(header.started)}"


def _check_same_incident(ours: Header, theirs: Header, path: Path, force: bool) -> None:
    both = f"{path} is {describe(theirs)}. This is {describe(ours)}."
    if ours.drill != theirs.drill:
        raise McituiError(f"A drill never merges with a real incident. {both}")
    if ours.id != theirs.id and not force:
        raise McituiError(
            f"The files were started separately. {both} If they are one incident, add --force."
        )
