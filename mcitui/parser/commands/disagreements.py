"""Deciding what two stations disagree on. Demob types these lines for the user."""

from functools import partial
from typing import Any

from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed, quote
from mcitui.incident import events as ev
from mcitui.incident.ledger import SUBJECTS
from mcitui.incident.record import Facts
from mcitui.model import Patient
from mcitui.parser import lookup, words
from mcitui.parser.commands import params
from mcitui.parser.commands.params import PERSON, TAG, patient_of
from mcitui.parser.commands.spec import Group, Param, Values, key
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.parser.tag_clause import untagged, within_limits
from mcitui.parser.transport_clause import UNKNOWN
from mcitui.rules.disagreements import disagreements

GROUP = Group("Disagreements")

_DISMISSED = {
    "pair": "{} are two people",
    "load": "{} made separate trips",
    "closed": "the incident stays closed, with {} not accounted for",
    "divert": "{} goes there anyway",
    "repeat": "both entries stand",
    "clock": "the difference between the clocks is noted",
    "estimate": "the difference from the estimate is noted",
}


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
        events.append(ev.DepartureCorrected(patient=name, unit=ride[0], trip=ride[1]))
    if to := values.get("to"):
        # An imported list may have named a hospital that we do not know.
        if not any(claim.value == to for claim in patient.disputes.get("to", ())):
            to = values.read("to", partial(lookup.find_hospital, context.incident))
        events.append(ev.Routed(patient=name, hospital=to))
    if not events:
        raise MissingArgument("Say what stands, as in /settle 4869 category=red.", "settle", values)
    said = ", ".join(f"{field} {value}" for field, value in values.items() if field != "tag")
    return ParsedLine(f"{patient.tag} settled: {said}", events, [patient.tag])


def _ride(context: ParseContext, patient: Patient, typed: str) -> tuple[str, str]:
    """The unit and the trip, as one of the stations recorded them."""
    charts = context.incident.roster.charts
    sides = (side for conflict in charts[patient.id].conflicts for side in conflict.sides)
    rides = [(side.state.unit, side.state.leg.trip) for side in sides if side.state.leg]
    told = (fact.event for fact in reversed(context.incident.history(patient)))
    rides += [(event.unit, event.trip) for event in told if isinstance(event, ev.Departed)]
    for unit, trip in rides:
        if patient.leg and unit and unit in (typed, words.read_unit_name(typed)):
            return unit, trip
    raise InputError(f"No station sent {patient.tag} in {typed}. Use /edit for that.", word=typed)


@GROUP.command(
    "/keep hospital UIHC status Triage",
    "Keep one station's side of a disagreement",
    Param("subject", "What it is about", "hospital", choices=(*SUBJECTS, "scene")),
    Param("name", "Its tag, code or name", "UIHC"),
    Param("topic", "What they disagree on", "status"),
    Param("station", "The station that is right", "Triage", "name"),
    keywords="conflict disagreement",
)
def keep(context: ParseContext, values: Values) -> ParsedLine:
    typed = " ".join(["/keep", *map(quote, values.values())]).casefold()
    for disagreement in disagreements(context.incident):
        for answer in disagreement.answers:
            if answer.event and answer.line.casefold() == typed:
                text = f"{values['name']} settled: {answer.label.removeprefix('Keep ')}"
                return ParsedLine(text, [answer.event], disagreement.tags)
    raise InputError("There is no such disagreement now. Demob lists those that are open.")


@GROUP.command(
    "/together 4869,4870 UIHC",
    "Patients in one unit are one load, bound for one hospital",
    Param("tags", "The tags", "4869,4870"),
    params.HOSPITAL,
    keywords="conflict load trip",
)
def together(context: ParseContext, values: Values) -> ParsedLine:
    incident = context.incident
    riders = dict(values.read("tags", partial(params.patients_in, context)))
    legs = [patient.leg for patient in riders.values() if patient.leg]
    if len(legs) < len(riders) or len({leg.unit for leg in legs}) > 1:
        raise InputError("They did not all leave in one unit. Use /edit on each.", field="tags")
    to: str | None = values["hospital"]
    if to == UNKNOWN:
        to = None
    elif not any(leg.hospital == to for leg in legs):  # a list may name one that we do not know
        to = params.hospital_of(context, values)[0]
    trip = max(legs, key=lambda leg: leg.order).trip
    events = [ev.DepartureCorrected(patient=key, trip=trip, hospital=to) for key in riders]
    tags = [patient.tag for patient in riders.values()]
    where = incident.hospital_label(to) or "an unknown hospital"
    return ParsedLine(f"{listed(tags)} are one load, bound for {where}", events, tags)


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
    events: list[Any] = [replace(f.event, patient=other.key, at=f.at) for f in theirs]
    ours = [fact for fact in facts if fact.entry.station != meant[0]]
    events += _color_in_common(theirs, ours, other.key) + _color_in_common(ours, theirs, name)
    moved = context.preview_patient(other.key, [e for e in events if e.patient == other.key])
    events += [
        ev.Described(
            patient=other.key, notes=f"Also wears tag {patient.tag}. {moved.notes}".strip()
        ),
        ev.Parted(patient=name, entries=tuple(dict.fromkeys(fact.entry.id for fact in theirs))),
    ]
    stays = context.preview_patient(name, [e for e in events if e.patient == name])
    one, another = (joined(context.patient_label(p), p.profile, by=" ") for p in (stays, moved))
    text = f"two people: {one}, and {another} whom {stations[meant[0]]} saw"
    return ParsedLine(text, events, [patient.tag, other.typed], ["give one of them a new tag"])


def _color_in_common(own: Facts, others: Facts, key: str) -> list[Any]:
    """A station that gave no color of its own was going by the one that it had seen."""
    if any(isinstance(fact.event, ev.Triaged) for fact in own):
        return []
    colors = (fact for fact in others if isinstance(fact.event, ev.Triaged))
    seen = [fact for fact in colors if any(mine.entry.saw(fact.entry) for mine in own)]
    return [replace(fact.event, patient=key, at=fact.at) for fact in seen[-1:]]


@GROUP.command(
    "/dismiss pair:0481:481",
    "A likely duplicate or a warning needs no more attention",
    Param("problem", "The problem, as Demob names it", "pair:0481:481"),
)
def dismiss(context: ParseContext, values: Values) -> ParsedLine:
    kind, _, about = values["problem"].partition(":")
    if kind not in _DISMISSED or not about:
        raise InputError("That problem cannot be dismissed. Pick an answer to it in Demob.")
    text = _DISMISSED[kind].format(about.replace(":", " and "))
    return ParsedLine(text, [ev.ProblemDismissed(problem=values["problem"])])
