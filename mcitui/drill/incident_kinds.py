"""The kinds of incident that can be simulated, and the injuries that each causes."""

from typing import Literal, NamedTuple

from mcitui.model import Category, IncidentType


class Injury(NamedTuple):
    complaint: str
    # Which step of START a red fails.
    fails: Literal["breathing", "pulse", "mental"] | None = None
    flag: str = ""


class IncidentKind(NamedTuple):
    name: str
    nature: str
    location: str
    hazards: str
    type: IncidentType
    injuries: dict[Category, tuple[Injury, ...]]
    spills_fuel: bool = False


def _plain(*complaints: str) -> tuple[Injury, ...]:
    return tuple(Injury(complaint) for complaint in complaints)


_BLUNT = {
    Category.RED: (
        Injury("flail chest", "breathing"),
        Injury("chest wound", "breathing"),
        Injury("head injury", "mental"),
        Injury("skull fracture", "mental"),
        Injury("crushed pelvis", "pulse"),
        Injury("rigid abdomen", "pulse"),
        Injury("leg amputation", "pulse"),
    ),
    Category.YELLOW: _plain(
        *("femur fracture", "open tib-fib", "hip pain", "back pain", "dislocated knee"),
        *("abdominal pain", "both ankles broken", "neck and back pain"),
    ),
    Category.GREEN: _plain(
        *("scalp cut", "sore neck", "wrist injury", "abrasions", "bruised ribs", "cut hand"),
        *("shoulder pain", "broken nose"),
    ),
    Category.BLACK: _plain("head trauma", "crush injuries"),
}
_BLAST = {
    Category.RED: (
        Injury("airway burns", "breathing", "burn"),
        Injury("blast lung", "breathing"),
        *_BLUNT[Category.RED][2:],
    ),
    Category.YELLOW: (
        Injury("burns to both legs", flag="burn"),
        *_plain("shrapnel in thigh", "femur fracture", "open tib-fib", "back pain"),
    ),
    Category.GREEN: _plain("ringing ears", "glass cuts", "scalp cut", "wrist injury", "cough"),
    Category.BLACK: _plain("blast injuries"),
}
_GUNSHOT = {
    Category.RED: (
        Injury("GSW chest", "breathing"),
        Injury("GSW neck", "breathing"),
        Injury("GSW abdomen", "pulse"),
        Injury("GSW groin", "pulse"),
        Injury("GSW head", "mental"),
    ),
    Category.YELLOW: _plain("GSW calf", "GSW thigh", "GSW foot", "GSW hip", "ankle fracture"),
    Category.GREEN: _plain("graze wound", "glass cuts", "wrist injury", "abrasions", "cut hand"),
    Category.BLACK: _plain("GSW head", "GSW chest"),
}
_POISONED = {
    Category.RED: (
        Injury("seizure", "mental"),
        Injury("found unconscious", "mental"),
        Injury("short of breath", "breathing"),
        Injury("chest pain", "pulse"),
    ),
    Category.YELLOW: _plain("fainted", "too dizzy to stand", "vomiting", "weakness"),
    Category.GREEN: _plain("headache", "nausea", "lightheaded", "fatigue"),
    Category.BLACK: _plain("cardiac arrest"),
}

BUS = IncidentKind(
    "Bus rollover",
    "Charter bus on its side",
    "Westbound lanes, mile 220",
    "Diesel on the shoulder; traffic",
    "trauma",
    _BLUNT,
    spills_fuel=True,
)
INCIDENT_KINDS = (
    BUS,
    IncidentKind(
        "Bleacher collapse",
        "Bleachers down at the rodeo",
        "Fairgrounds, north gate",
        "Unstable structure",
        "trauma",
        _BLUNT,
    ),
    IncidentKind(
        "Fog pileup",
        "Pileup in heavy fog",
        "River bridge",
        "Fuel; traffic",
        "trauma",
        _BLUNT,
        spills_fuel=True,
    ),
    IncidentKind(
        "Gas explosion",
        "Gas explosion in a restaurant",
        "200 block of Main Street",
        "Gas leak; falling glass",
        "trauma",
        _BLAST,
    ),
    IncidentKind(
        "Festival shooting",
        "Shooting at a festival, suspect in custody",
        "Riverside pavilion",
        "Police still searching the grounds",
        "active-threat",
        _GUNSHOT,
    ),
    IncidentKind(
        "Carbon monoxide leak",
        "Carbon monoxide at a wedding",
        "Lakeview lodge",
        "Building not yet ventilated",
        "medical",
        _POISONED,
    ),
)

FIRST_NAMES = {
    "F": ("Ana", "Grace", "Keisha", "Mei", "Nora", "Priya", "Rosa", "Tess", "Wanda", "Zoe"),
    "M": ("Andre", "Caleb", "Diego", "Hank", "Isaac", "Luis", "Minh", "Omar", "Ravi", "Wes"),
}
FAMILY_NAMES = (
    *("Ruiz", "Okafor", "Tran", "Novak", "Haddad", "Larsen", "Patel", "Dubois", "Kowalski"),
    *("Yoder", "Begay", "Castillo", "Schmidt", "Ibrahim", "Moreno", "Vang", "Foster", "Kim"),
)
