"""Radio calls: what is said, in one of several ways, and the lines that would record it."""

from collections.abc import Sequence
from random import Random
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.text import joined, plural, quote
from mcitui.drill.facts import UNTAGGED, CallFact, Item, Order
from mcitui.drill.scenario import Casualty, DrillScenario, Vehicle
from mcitui.model import SEX_WORDS, Category, Hospital, Patient
from mcitui.plans.schema import Level

CallKind = Literal[
    "size-up", "command", "patient", "group", "change", "unit", "order", "departure", "hospital"
]

_CATEGORY_WORDS = {
    Category.RED: ("red", "red", "immediate"),
    Category.YELLOW: ("yellow", "yellow", "delayed"),
    Category.GREEN: ("green",),
    Category.GRAY: ("expectant",),
    Category.BLACK: ("black", "deceased"),
}
_UNIT_KINDS = {"als": "ALS", "bls": "BLS", "bus": "a bus", "air": "a helicopter"}
_JUMPSTART_AGE = 8


class Call(Struct, frozen=True):
    kind: CallKind
    speaker: str
    speech: str
    items: Sequence[Item] = ()  # an order has none: the listener decides


class Radio:
    def __init__(self, scenario: DrillScenario) -> None:
        self._scenario = scenario
        self._random = Random(f"radio {scenario.seed}")

    def size_up(self) -> Call:
        nature, count = self._scenario.incident_kind.nature, self._scenario.estimate
        reds = self._scenario.estimated_reds
        speech = self._one_of(
            f"{nature}. I'm estimating {count} patients, {reds} red.",
            f"{nature}. First count is about {count} patients, {reds} of them red.",
            f"{nature}. Looks like {count} patients, at least {reds} red.",
        )
        item = Item(f"/estimate {count} red={reds}", (CallFact("size-up"),))
        return Call("size-up", "Command", speech, [item])

    def declaration(self) -> Call:
        speech = self._one_of(
            "All units, I'm declaring an MCI.", "Be advised, this is now a declared MCI."
        )
        return Call(
            "command", "Command", speech, [Item("/mci declared", (CallFact("declaration"),))]
        )

    def alarm(self, level: Level) -> Call:
        speech = self._one_of(f"We're going to {level.name}.", f"Upgrade this to {level.name}.")
        item = Item(f"/alarm {quote(level.name)}", (CallFact("alarm"),))
        return Call("command", "Command", speech, [item])

    def patients(self, casualties: Sequence[Casualty]) -> Call:
        first, last = casualties[0], casualties[-1]
        if first.injury is None:
            count = len(casualties)
            speech = self._one_of(
                f"I have {count} walking wounded, all green, tags {first.tag} through {last.tag}.",
                f"Tags {first.tag} through {last.tag} are all green, walking over to you now.",
                f"{count} greens, tags {first.tag} to {last.tag}. No details yet.",
            )
            facts = tuple(CallFact("color", casualty.tag) for casualty in casualties)
            return Call("group", "Triage", speech, [Item(f"{first.tag}..{last.tag} green", facts)])
        if first.family:
            child = "daughter" if last.sex == "F" else "son"
            speech = (
                f"Two from the {first.family} family. {self._describe(first)}. "
                f"{self._describe(last)}, {'her' if first.sex == 'F' else 'his'} {child} "
                f"{last.name.split()[0]}."
            )
        else:
            speech = f"{self._describe(first)}. {self._findings(first)}".strip()
        return Call("patient", "Triage", speech, [_tally_item(casualty) for casualty in casualties])

    def untagged(self, casualty: Casualty) -> Call:
        who = f"{casualty.age}-year-old {SEX_WORDS[casualty.sex]}"
        complaint = casualty.injury and casualty.injury.complaint
        band = casualty.band and f"band {casualty.band}"
        speech = f"No tag on this one yet: {joined(casualty.category, who, complaint, band)}."
        return Call("patient", "Triage", speech, [_tally_item(replace(casualty, tag=UNTAGGED))])

    def tagged(self, casualty: Casualty) -> Call:
        speech = f"That untagged {casualty.category} now has tag {casualty.tag}."
        return Call("change", "Triage", speech, [_retag_item(UNTAGGED, casualty.tag)])

    def decontaminated(self, patient: Patient) -> Call:
        tag = patient.tag
        speech = self._one_of(f"{tag} is through decon.", f"{tag} has been decontaminated.")
        item = Item(f"{tag} -decon", (CallFact("decon", tag),))
        return Call("change", "Treatment", speech, [item])

    def worsened(self, patient: Patient, new_tag: str) -> Call:
        tag = patient.tag
        finding = self._one_of("no radial pulse", "unresponsive", "gasping")
        speech = self._one_of(
            f"{tag} is getting worse, {finding}. Upgrade to red.",
            f"Make {tag} a red, {finding}.",
            f"{tag} is now red, {finding}.",
        )
        items = [Item(f"{new_tag or tag} red {finding}", (CallFact("color", new_tag or tag),))]
        if new_tag:
            speech += f" New tag is {new_tag}."
            items.insert(0, _retag_item(tag, new_tag))
        return Call("change", "Treatment", speech, items)

    def lost_tag(self, patient: Patient, new_tag: str) -> Call:
        speech = self._one_of(
            f"{patient.tag} lost their tag. New tag is {new_tag}, same patient.",
            f"The tag tore off {patient.tag}. Retagged as {new_tag}.",
        )
        return Call("change", "Treatment", speech, [_retag_item(patient.tag, new_tag)])

    def refusal(self, patient: Patient) -> Call:
        tag = patient.tag
        speech = self._one_of(
            f"{tag} is refusing transport. Alert and oriented, signed the refusal.",
            f"{tag} signed out AMA and is getting a ride home.",
        )
        item = Item(f"/release {tag} ama", (CallFact("status", tag),))
        return Call("change", "Treatment", speech, [item])

    def left_by_car(self, tags: Sequence[str]) -> Call:
        speech = self._one_of(
            f"{_and(tags)} just left in a private car. Didn't say where.",
            f"{_and(tags)} left POV with a friend, destination unknown.",
        )
        return Call("departure", "Treatment", speech, [order_item(Order(tuple(tags), "POV"))])

    def check_in(self, vehicles: Sequence[Vehicle], back: bool) -> Call:
        names = _and([vehicle.name for vehicle in vehicles])
        kinds = [f"{vehicle.name}, {_UNIT_KINDS[vehicle.kind]}" for vehicle in vehicles]
        if back:
            speech = self._one_of(f"{names} is back in staging.", f"{names} is back and available.")
        elif len(vehicles) > 1:
            speech = f"Two more in staging: {', and '.join(kinds)}."
        elif vehicles[0].kind == "air":
            speech = f"Helicopter {names} is on the ground at the landing zone."
        elif vehicles[0].kind == "bus":
            speech = f"{names} is in staging for your walking wounded."
        else:
            speech = self._one_of(
                f"{kinds[0]}, is in staging.",
                f"{names} just pulled in, {_UNIT_KINDS[vehicles[0].kind]}.",
                f"{kinds[0]}, on scene and available.",
            )
        items = [Item(f"/unit {v.name} {v.kind}", (CallFact("unit", v.name),)) for v in vehicles]
        return Call("unit", "Staging", speech, items)

    def request_order(self, unit: str, load: Sequence[Patient]) -> Call:
        ready = _and([f"{patient.category} {patient.tag}" for patient in load])
        if len(load) > 3:
            ready = f"{len(load)} patients"
        speech = self._one_of(
            f"{unit} is ready to load {ready}. Where do you want them?",
            f"I have {ready} ready to go, and {unit} is here. Need a destination.",
            f"{unit} can take {ready}. Which hospital?",
            f"{unit} is backing in for {ready}. Where are they going?",
        )
        return Call("order", "Loading", speech)

    def departure(self, unit: str, order: Order, hospital: Hospital) -> Call:
        who, where = _and(order.tags), hospital.label
        speech = self._one_of(
            f"{unit} is leaving with {who} for {where}.",
            f"{who} just left on {unit}, going to {where}.",
            f"{unit} is en route to {where} with {who}.",
            f"Show {unit} transporting {who} to {where}.",
        )
        return Call("departure", "Loading", speech, [order_item(order)])

    def arrival(self, unit: str, tags: Sequence[str], hospital: Hospital) -> Call:
        speech = self._one_of(
            f"{unit} has arrived at {hospital.label}.", f"{unit} is at {hospital.label}, unloading."
        )
        facts = tuple(CallFact("arrival", tag) for tag in tags)
        return Call("hospital", "Dispatch", speech, [Item(f"/arrived {_word(unit)}", facts)])

    def beds(self, counts: Sequence[tuple[Hospital, int, int, int]]) -> Call:
        said, items = [], []
        for hospital, red, yellow, green in counts:
            verb = self._one_of("can take", "has room for", "will take")
            said.append(f"{hospital.label} {verb} {red} red, {yellow} yellow, {green} green.")
            line = f"/beds {quote(hospital.code)} {red} {yellow} {green}"
            items.append(Item(line, (CallFact("beds", hospital.code),)))
        return Call("hospital", "Dispatch (invented beds)", " ".join(said), items)

    def walk_ins(self, hospital: Hospital, count: int) -> Call:
        speech = self._one_of(
            f"{hospital.label} reports {plural(count, 'walk-in')} from your scene so far.",
            f"{hospital.label} has had {count} self-present so far.",
        )
        item = Item(f"/self {quote(hospital.code)} {count}", (CallFact("walk-ins", hospital.code),))
        return Call("hospital", "Dispatch", speech, [item])

    def divert(self, hospital: Hospital) -> Call:
        speech = self._one_of(
            f"{hospital.label} is on divert. They'll keep what's already en route.",
            f"{hospital.label} just went on divert, CT is down. Units en route can continue.",
        )
        item = Item(f"/divert {quote(hospital.code)}", (CallFact("divert", hospital.code),))
        return Call("hospital", "Dispatch", speech, [item])

    def reopened(self, hospital: Hospital) -> Call:
        speech = f"{hospital.label} is {self._one_of('off divert', 'open again')}."
        item = Item(f"/open {quote(hospital.code)}", (CallFact("divert", hospital.code),))
        return Call("hospital", "Dispatch", speech, [item])

    def _describe(self, casualty: Casualty) -> str:
        tag, age, female = casualty.tag, casualty.age or 0, casualty.sex == "F"
        color = self._one_of(*_CATEGORY_WORDS[casualty.category])
        article = "an" if age in (8, 11, 18) or age // 10 == 8 else "a"
        nouns = (("girl", "boy") if age < 14 else ("woman", "man"), ("female", "male"))
        noun = self._random.choice(nouns)[not female]
        complaint = casualty.injury.complaint if casualty.injury else ""
        said = self._one_of(
            f"Tag {tag} is {color}, {age}-year-old {noun}, {complaint}",
            f"{tag}, {color}, {noun}, {age}, {complaint}",
            f"I've got {article} {age}-year-old {noun}, {complaint}, {color}, tag number {tag}",
            f"{age}-year-old {noun}, {complaint}, tag {tag}, {color}",
        )
        flag = casualty.flag != "burn" and self._scenario.plan.flag_names().get(casualty.flag)
        return joined(said, flag and flag.lower(), casualty.band and f"band {casualty.band}")

    def _findings(self, casualty: Casualty) -> str:
        """Findings from which START, or JumpSTART for a small child, gives the same color."""
        small, random = (casualty.age or 0) <= _JUMPSTART_AGE, self._random
        match casualty.category, casualty.injury and casualty.injury.fails:
            case Category.RED, "breathing":
                return f"Resps {2 * random.randint(*(24, 28) if small else (16, 21))}."
            case Category.RED, "pulse":
                return self._one_of("No radial pulse.", "Pale, can't feel a radial.")
            case Category.RED, _:
                return "Unresponsive." if small else "Not following commands."
            case Category.YELLOW, _:
                resps = 2 * random.randint(9, 13)
                return self._one_of(f"Can't walk, resps {resps}.", "Alert, but can't walk.", "")
            case Category.GREEN, _:
                return self._one_of("Up and walking.", "Ambulatory.", "")
            case Category.GRAY, _:
                return "Not likely to survive."
        return "Not breathing with the airway open."

    def _one_of(self, *wordings: str) -> str:
        return self._random.choice(wordings)


def order_item(order: Order) -> Item:
    hospital = quote(order.hospital) if order.hospital else "?"
    line = f"{','.join(order.tags)} > {_word(order.unit or '?')} {hospital}"
    return Item(line, tuple(CallFact("status", tag) for tag in order.tags))


def _tally_item(casualty: Casualty) -> Item:
    tag = casualty.tag
    line = joined(
        "?" if tag == UNTAGGED else tag,
        f"{casualty.category} {casualty.age}{(casualty.sex or '').lower()}",
        casualty.injury and casualty.injury.complaint,
        casualty.flag and f"+{casualty.flag}",
        casualty.name and f"name={quote(casualty.name)}",
        casualty.family and f"family={casualty.family}",
        casualty.band and f"band={casualty.band}",
        by=" ",
    )
    facts = [CallFact("color", tag), CallFact("age and sex", tag)]
    facts += [CallFact("condition", tag)] * (casualty.flag == "unstable")
    facts += [CallFact("decon", tag)] * (casualty.flag == "decon")
    facts += [CallFact("band", tag)] * bool(casualty.band)
    return Item(line, tuple(facts))


def _retag_item(tag: str, new_tag: str) -> Item:
    return Item(f"/retag {tag} {new_tag}", (CallFact("tags", new_tag),))


def _word(unit: str) -> str:
    return unit.replace(" ", "").lower()


def _and(names: Sequence[str]) -> str:
    return joined(joined(*names[:-1]), names[-1], by=" and ")
