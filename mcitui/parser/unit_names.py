"""The many ways to say one unit's name, and what a name tells of its kind."""

import re
from bisect import insort
from collections import defaultdict
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from mcitui.common.errors import InputError
from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.model import CARRIERS, UnitKind
from mcitui.parser.words import one_slip_from, read_unit_name, unit_key

# Each row is the spellings of one word that starts a unit's name.
_FAMILIES: dict[str, UnitKind | None] = {
    "MEDIC MED MEDICS M": "als",
    "ALS": "als",
    "BLS": "bls",
    "AMBULANCE AMB AMBO AMBU A": None,
    "RESCUE RESC RES R": None,
    "SQUAD SQD SQ": None,
    "EMS": None,
    "ENGINE ENG E": "engine",
    "LADDER": "other",
    "TANKER": "other",
    "BUS B": "bus",
    "SCHOOLBUS": "bus",
    "VAN": None,
    "AIR": "air",
    "AIRCARE AC": "air",
    "AIRMED": "air",
    "AIREVAC": "air",
    "AIRLIFE": "air",
    "LIFEGUARD LG": "air",
    "LIFEFLIGHT LF": "air",
    "LIFENET": "air",
    "MEDFLIGHT": "air",
    "CAREFLIGHT": "air",
    "MEDFORCE": "air",
    "MEDEVAC": "air",
    "CALSTAR": "air",
    "HELICOPTER HELO HELI CHOPPER BIRD": "air",
}
_FAMILY_OF = {word: row for row in _FAMILIES for word in row.split()}
_ANY_AIRCRAFT = ("AIR", *_FAMILY_OF["HELO"].split())
ANY_UNIT = frozenset({"", "UNIT", "RIG", "TRUCK"})  # `unit 12` is whichever has that number
_SHORTEST_TELLING = 3  # letters; M12 may be a medic unit or a mobile command post


class UnitName(NamedTuple):
    stem: str  # MEDIC
    number: str  # 12

    @classmethod
    def of(cls, typed: str) -> "UnitName":
        name = normalize_name(typed)
        stem = re.split("[0-9]", name, maxsplit=1)[0]
        return cls(stem, name.removeprefix(stem))


def is_unit_word(incident: Incident, stem: str) -> bool:
    """Whether a number after this word makes a unit's name."""
    return len(stem) > 2 and (stem in _FAMILY_OF or stem in _index(incident).by_stem)


def respelled(typed: str) -> str:
    """`sqaud 9` with its two letters put back in order."""
    word, *rest = typed.split()
    alike = (known for known in _FAMILY_OF if sorted(known) == sorted(word.upper()))
    meant = one_slip_from(word.upper(), alike) if len(word) > 4 else None
    return " ".join([meant.lower(), *rest]) if meant and meant != word.upper() else typed


def unit_word_near(incident: Incident, stem: str) -> str | None:
    """The known unit's word that this is a slip for. A short one is too close to other words."""
    long = [known for known in _index(incident).by_stem if len(known) > 6 and known != stem]
    alike = [known for known in long if known[0] == stem[0]]
    return one_slip_from(stem, alike) if alike and len(stem) > 6 and stem[-1] != "S" else None


@lru_cache(maxsize=256)
def kind_named(typed: str) -> UnitKind | None:
    stem = UnitName.of(typed).stem
    if len(stem) < _SHORTEST_TELLING:
        return None
    known = (word for word in _FAMILY_OF if len(word) >= _SHORTEST_TELLING and stem.endswith(word))
    return _FAMILIES.get(_FAMILY_OF.get(max(known, key=len, default=""), ""))


def is_air_service(typed: str) -> bool:
    """`AirCare` names one aircraft, though it has no number. `Helicopter` does not."""
    stem = UnitName.of(typed).stem
    return kind_named(typed) == "air" and stem not in _ANY_AIRCRAFT


def exact_unit(incident: Incident, typed: str) -> str | None:
    """The unit or carrier of just this name. Old files hold Medic 1-12 as MEDIC112."""
    names = (unit_key(typed), normalize_name(typed))
    return next((name for name in names if name in incident.units or name in CARRIERS), None)


def units_called(incident: Incident, typed: str) -> list[str]:
    """The known units that this is a name for: `m12`, `med 12` and `12` are all Medic 12."""
    if exact := exact_unit(incident, typed):
        return [exact]
    index, name = _index(incident), UnitName.of(typed)
    if re.search(r"[0-9]\W+[0-9]", typed):  # Medic 11-2 is not Medic 1-12
        return []
    if name.number:
        alike = index.by_number.get(name.number, ())
        return [
            unit
            for unit, stem in alike
            if _is_spelling_of(name.stem, stem) or name.stem in _nicknames(incident, unit)
        ]
    if len(name.stem) < _SHORTEST_TELLING:
        return []
    if named := [u for stem, units in index.by_stem.items() if stem == name.stem for u in units]:
        return named
    kind = kind_named(name.stem) if name.stem in _FAMILY_OF else None
    by_kind = kind and name.stem in (*_ANY_AIRCRAFT, "BUS", "SCHOOLBUS")
    return sorted(u.name for u in incident.units.values() if u.kind == kind) if by_kind else []


def units_near(incident: Incident, typed: str) -> list[str]:
    """Known units that a new name may be a slip for."""
    index, name = _index(incident), UnitName.of(typed)
    numbers = {name.number.lstrip("0"), f"0{name.number}", name.number} if name.number else {""}
    return [
        unit
        for number in sorted(numbers)
        for unit, stem in index.by_number.get(number, ())
        if (number != name.number and _is_spelling_of(name.stem, stem))
        or (min(len(stem), len(name.stem)) > 3 and stem != name.stem and _is_slip(name.stem, stem))
        or (number == name.number and len(name.stem) == 2 and _is_shortened(name.stem, stem))
    ]


def units_transposed(incident: Incident, typed: str) -> list[str]:
    """M12 is waiting at staging, so the M21 that nobody has heard of may be M12."""
    stem, number = UnitName.of(typed)
    swapped = units_called(incident, stem + number[::-1]) if len(number) == 2 else []
    return [name for name in swapped if incident.units[name].status == "staged"]


def one_unit(incident: Incident, typed: str) -> str:
    """The name of the one known unit that is meant, or else of a new one."""
    found = units_called(incident, typed)
    if len(found) > 1:
        raise InputError(f'"{typed}" could be {" or ".join(found)}. Type one.', word=typed)
    return found[0] if found else read_unit_name(typed)


def label_of(typed: str) -> str:
    """The name for the screen: as typed, with capitals if it had none or nothing else."""
    if not (typed.islower() or typed.isupper()):
        return " ".join(typed.split())
    return " ".join(w.upper() if _is_initials(w) else w.capitalize() for w in typed.split())


def _is_initials(word: str) -> bool:
    """M12, AMR and JCAS, but not Amb or Life."""
    stem = UnitName.of(word).stem
    has_syllables = len(stem) == 4 and len(re.findall("[AEIOUY]", stem)) > 1
    is_word = stem in _FAMILY_OF or len(stem) > 4 or has_syllables
    return len(stem) < 3 or stem in ("ALS", "BLS", "EMS") or not is_word


def told_by_name(typed: str) -> dict[str, Any]:
    """What a new unit's name adds to its key, as fields of UnitDescribed."""
    label = label_of(typed)
    fields = {"label": label if label != unit_key(typed) else None, "kind": kind_named(typed)}
    return {name: value for name, value in fields.items() if value}


def _is_spelling_of(typed: str, known: str) -> bool:
    if typed in ANY_UNIT or typed == known:
        return True
    if typed in _FAMILY_OF and _FAMILY_OF[typed] == _FAMILY_OF.get(known):
        return True
    if len(typed) < _SHORTEST_TELLING:
        return known.startswith(typed)
    is_part = known.startswith(typed) or known.endswith(typed)
    return is_part or _is_shortened(typed, known) or (typed, known) == ("SCHOOLBUS", "BUS")


def _is_shortened(typed: str, known: str) -> bool:
    """WBURG for Williamsburg."""
    return typed not in _FAMILY_OF and typed != known and bool(re.match(".*".join(typed), known))


def _nicknames(incident: Incident, name: str) -> tuple[str, ...]:
    """JC for Johnson County 51, MF for MedForce 2, and COUNTY for the county's Rescue 5."""
    unit = incident.units[name]
    initials = "".join(re.findall("[A-Z](?=[a-z])", unit.label))
    return initials, normalize_name(unit.agency)


def _is_slip(typed: str, known: str) -> bool:
    return one_slip_from(typed, [known]) is not None


class _Index(NamedTuple):
    units: set[str]
    by_number: dict[str, list[tuple[str, str]]]  # each unit, with its stem
    by_stem: dict[str, list[str]]


_INDEXES: WeakKeyDictionary[Incident, _Index] = WeakKeyDictionary()


def _index(incident: Incident) -> _Index:
    """Added to as units come, and built again only when one has gone."""
    index, units = _INDEXES.get(incident), incident.units
    indexed = index.units if index else set()
    new = list(takewhile(lambda unit: unit not in indexed, reversed(units)))
    if index is None or len(indexed) + len(new) != len(units):
        index = _INDEXES[incident] = _Index(set(), defaultdict(list), defaultdict(list))
        new = list(units)
    for unit in new:
        stem, number = UnitName.of(unit)
        insort(index.by_number[number], (unit, stem))
        insort(index.by_stem[stem], unit)
    index.units.update(new)
    return index
