"""Parameters that several commands share."""

from functools import partial

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.record import Entry
from mcitui.model import CARRIERS, Patient
from mcitui.parser import lookup
from mcitui.parser.commands.spec import Param, Values, flag, key
from mcitui.parser.result import ParseContext

_CATEGORIES = ("red", "yellow", "green", "gray", "black")


def hospital_codes(incident: Incident) -> list[str]:
    return list(incident.hospitals)


def unit_names(incident: Incident) -> list[str]:
    """The staged first, since they are the ones to send."""
    units = sorted(incident.units.values(), key=lambda unit: (unit.status != "staged", unit.order))
    return [*(unit.label for unit in units), *CARRIERS]


def position_keys(incident: Incident) -> list[str]:
    return [position.key for position in incident.plan.positions]


TAG = Param("tag", "The tag", "4869")
HOSPITAL = Param("hospital", "The hospital", "UIHC", "name", choices=hospital_codes)
UNIT = Param("unit", "The unit", "M12", "name", choices=unit_names)
POSITION = Param("position", "The position", "transport", choices=position_keys)
COLOR = Param("color", "The color", "red", choices=_CATEGORIES)
REPLACES = Param("replaces", "The entry that this corrects", "", "key", hidden=True)
PERSON = (
    key("category", "Category", "red", _CATEGORIES),
    key("age", "Age", "34, or 6mo"),
    key("sex", "Sex", "f", ("f", "m")),
    key("complaint", "Complaint", "chest wound"),
    key("name", "Name", "Ana Ruiz"),
    key("family", "Family", "ruiz"),
    key("band", "Tracking band", "W123"),
    key("notes", "Notes", "speaks Spanish"),
    flag("ped", "Child"),
    flag("burn", "Burns"),
    flag("unstable", "Unstable"),
    flag("decon", "Needs decon"),
)


def patient_flags(context: ParseContext) -> list[str]:
    """Those that a form has a box for. A plan's flag may be spelled like another field."""
    fields = {"tag", "unit", "to", "left", "eta", *(p.name for p in PERSON if p.kind != "flag")}
    return [name for name in context.incident.plan.flag_names() if name not in fields]


def hospital_of(context: ParseContext, values: Values) -> tuple[str, str]:
    """Its code, and its name for the preview."""
    code = values.read("hospital", partial(lookup.find_hospital, context.incident))
    return code, context.incident.hospital_label(code)


def patient_of(context: ParseContext, values: Values, name: str = "tag") -> tuple[str, Patient]:
    return values.read(name, partial(lookup.known_patient, context.incident))


def patients_in(context: ParseContext, word: str) -> list[tuple[str, Patient]]:
    tags, incident = lookup.tags_in(word), context.incident
    found = (context.previewed.get(tag) or lookup.known_patient(incident, tag) for tag in tags)
    return list({patient.id: (key, patient) for key, patient in found}.values())


def own_entry(context: ParseContext, entry_id: str) -> Entry:
    entry = context.incident.ledger.entries.get(entry_id)
    if entry is None:
        raise InputError(f'There is no entry "{entry_id}".', word=entry_id)
    if entry.station != context.draft_entry.station:
        station = context.incident.station_name(entry.station)
        raise InputError(f"That was entered at {station}, and only that station can take it back.")
    return entry


def replaced(context: ParseContext, values: Values, kind: type[ev.Event]) -> list[ev.AnyEvent]:
    """What withdraws the entry that a line corrects. The correction keeps its time."""
    entry = values.maybe("replaces", partial(own_entry, context))
    if entry is None:
        return []
    if not entry.events or not isinstance(entry.events[0], kind):
        raise InputError("That entry is of another kind, so this cannot replace it.")
    if context.incident.ledger.is_undone(entry.id):
        raise InputError("That entry was taken back or corrected already.")
    context.timed = context.timed or entry.at
    return [ev.Undone(entry=entry.id)]
