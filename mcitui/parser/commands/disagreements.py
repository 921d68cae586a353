"""Deciding what two stations disagree on. Demob types these lines for the user."""

from functools import partial

from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import listed
from mcitui.incident import events as ev
from mcitui.model import Patient
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import PERSON, TAG, patient_of
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.parser.tag_clause import untagged, within_limits

GROUP = Group("Disagreements")


@GROUP.command(
    "/settle 4869 category=red",
    "Decide what two stations disagree on",
    TAG,
    *PERSON[:3],
    key("name", "Name", "Ana Ruiz"),
    key("unit", "Unit", "M12", params.unit_names),
    key("to", "Destination", "UIHC", params.hospital_codes),
    keywords="conflict disagreement",
)
def settle(context: ParseContext, values: Values) -> ParsedLine:
    name, patient = patient_of(context, values)
    events: list[ev.AnyEvent] = []
    if category := values.maybe("category", words.read_category):
        events.append(ev.Triaged(patient=name, category=category))
    if (age := values.maybe("age", words.read_age)) is not None:
        events.append(ev.Described(patient=name, age=age))
    if sex := values.maybe("sex", words.read_sex):
        events.append(ev.Described(patient=name, sex=sex))
    if values.get("name"):
        events.append(ev.Described(patient=name, name=values["name"]))
    if ride := values.maybe("unit", partial(_ride, context, patient)):
        events.append(ev.DepartureCorrected(patient=name, unit=ride.unit, trip=ride.trip))
    if to := values.get("to"):
        # An imported list may have named a hospital that we do not know.
        if not any(claim.value == to for claim in patient.disputes.get("to", ())):
            to = values.read("to", partial(lookup.find_hospital, context.incident))
        events.append(ev.Routed(patient=name, hospital=to))
    if not events:
        raise MissingArgument("Say what stands, as in /settle 4869 category=red.", "settle", values)
    said = ", ".join(f"{field} {value}" for field, value in values.items() if field != "tag")
    return ParsedLine(f"{patient.tag} settled: {said}", events, [patient.tag])


def _ride(context: ParseContext, patient: Patient, typed: str) -> ev.Departed:
    unit = words.read_unit_name(typed)
    for fact in reversed(context.incident.history(patient)):
        if isinstance(fact.event, ev.Departed) and fact.event.unit == unit and patient.leg:
            return fact.event
    raise InputError(f"No station sent {patient.tag} in {unit}. Use /edit for that.", word=typed)


@GROUP.command(
    "/split 4869 Triage",
    "One tag is on two people: the one that a station saw gets an id of their own",
    TAG,
    Param("station", "The station", "Triage", "name"),
    keywords="conflict separate two",
)
def split(context: ParseContext, values: Values) -> ParsedLine:
    incident, (name, patient) = context.incident, patient_of(context, values)
    facts = [f for f in incident.history(patient) if not isinstance(f.event, ev.Linked | ev.Parted)]
    stations = {fact.entry.station: incident.station_name(fact.entry.station) for fact in facts}
    if len(stations) < 2:
        advice = "Tally the other person with ?, and /edit this one"
        raise InputError(f"Only one station has recorded {patient.tag}. {advice}.", field="tag")
    typed = values["station"].casefold()
    meant = [id for id, called in stations.items() if typed in (id, called.casefold())]
    if len(meant) != 1:
        raise InputError(f"Name one of these: {listed(stations.values())}.", field="station")
    theirs = [fact for fact in facts if fact.entry.station == meant[0]]
    (other,) = within_limits(context, [untagged(context)])
    events: list[ev.AnyEvent] = [replace(f.event, patient=other.key, at=f.at) for f in theirs]
    notes = context.preview_patient(other.key, events).notes
    events += [
        ev.Described(patient=other.key, notes=f"Also wears tag {patient.tag}. {notes}".strip()),
        ev.Parted(patient=name, entries=tuple(dict.fromkeys(fact.entry.id for fact in theirs))),
    ]
    text = f"the {patient.tag} whom {stations[meant[0]]} saw is another person, now {other.typed}"
    return ParsedLine(text, events, [patient.tag, other.typed], ["give one of them a new tag"])


@GROUP.command(
    "/dismiss pair:0481:481",
    "A likely duplicate or a clock warning needs no more attention",
    Param("problem", "The problem, as Demob names it", "pair:0481:481"),
)
def dismiss(context: ParseContext, values: Values) -> ParsedLine:
    kind, _, about = values["problem"].partition(":")
    if kind not in ("pair", "clock", "estimate", "repeat") or not about:
        raise InputError("Only a likely duplicate or a clock warning can be dismissed, from Demob.")
    text = f"the {kind} warning is noted"
    if kind == "pair":
        text = f"{about.replace(':', ' and ')} are two people"
    return ParsedLine(text, [ev.ProblemDismissed(problem=values["problem"])])
