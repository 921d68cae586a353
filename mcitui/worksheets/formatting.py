"""The words, and the entry lines, that many worksheets have in common."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from mcitui.common.text import joined, minutes, plural, quote
from mcitui.incident import Incident
from mcitui.model import Status
from mcitui.rules.radio import by_color
from mcitui.worksheets.sheet import Letterhead

RELEASES = {"ama": "refused (AMA)", "treated": "treated and released", "uninjured": "uninjured"}

_HOSPITAL = 16  # characters


def clock(incident: Incident, moment: datetime | None) -> str:
    return incident.clock(moment)


def resource(what: str) -> str:
    """A kind of unit, or whatever else was requested, as it reads within a sentence."""
    return what.upper() if what in ("als", "bls") else what


def patient_totals(incident: Incident) -> str:
    """`7 patients: 3 red, 4 green; 2 uninjured`."""
    total = incident.counts.total()
    colors = f": {by_color(incident.plan, incident.counts)}" if total else ""
    uninjured = f"; {incident.uninjured} uninjured" if incident.uninjured else ""
    return plural(total, "patient") + colors + uninjured


def whereabouts(incident: Incident) -> dict[str, int]:
    """Where the patients are, in numbers that add up to the count of them."""
    statuses = [patient.status for patient in incident.injured]
    words = {
        Status.ON_SCENE: "On scene",
        Status.EN_ROUTE: "Left, arrival unconfirmed",
        Status.ARRIVED: "Arrived",
        Status.RELEASED: "Refused or released",
        Status.MORGUE: "With the morgue",
    }
    return {word: statuses.count(status) for status, word in words.items()}


def in_words(items: Iterable[str]) -> str:
    """`a, b and c`."""
    *others, last = list(items) or [""]
    return joined(", ".join(others), last, by=" and ")


def span(length: timedelta) -> str:
    """`11m` or `1h05`, for a narrow column."""
    hours, rest = divmod(minutes(length), 60)
    return f"{hours}h{rest:02}" if hours else f"{rest}m"


def unless_zero(count: int) -> str:
    return str(count) if count else ""


def hospital_name(incident: Incident, code: str | None) -> str:
    """Short enough for a column that never wraps: its code, where its name is long."""
    label = incident.hospital_label(code)
    return label if len(label) <= _HOSPITAL else code or ""


def line(command: str, /, *words: object, **options: object) -> str:
    """An entry line, quoted as needed. What is None or empty is left for the user to fill in."""
    said = [quote(str(word)) for word in words if word not in (None, "")]
    said += [f"{key}={quote(str(v))}" for key, v in options.items() if v not in (None, "")]
    return " ".join([command, *said])


def letterhead(incident: Incident, now: datetime) -> Letterhead:
    header, now = incident.header, incident.zone.local(now)
    return Letterhead(incident.name, header.plan.name, header.agency, header.drill, now)
