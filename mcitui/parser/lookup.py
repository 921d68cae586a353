"""Finding what a word names in this incident: a patient, a hospital, a unit, a position."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from mcitui.common.errors import InputError
from mcitui.common.text import listed, normalize_name
from mcitui.incident import Incident
from mcitui.incident import events as ev
from mcitui.incident.tags import abbreviates
from mcitui.model import MAX_RUN, Hospital, Patient
from mcitui.parser.hospital_names import HospitalNames, name_words
from mcitui.parser.unit_names import exact_unit, kind_named, one_unit, units_called
from mcitui.parser.words import as_tag, one_slip_from, read_run, read_tag
from mcitui.plans.schema import Position

_ENTRIES_SEARCHED = 200
ISSUED_ID = re.compile("U[0-9]{1,3}(?![0-9])")  # of a patient with no tag


class ResolvedTag(NamedTuple):
    """Whom a typed tag means."""

    typed: str
    key: str  # what events call them
    patient: Patient | None  # None if they are new


def named(incident: Incident, tag: str) -> ResolvedTag:
    """A tag, an old tag, the last digits of a long one, an id without its mark, or a band."""
    meant = _tags_meant(incident, tag)
    patients = {patient.id: patient for known in meant if (patient := incident.find(known))}
    if len(patients) > 1:
        raise InputError(f"{tag} could be {' or '.join(meant)}. Type more of the tag.", word=tag)
    for patient in patients.values():
        # This tag's own key, so that undoing a /same leaves each fact with its owner.
        key = min(key for key in patient.keys if incident.tags.tag_of(key) in meant)
        return ResolvedTag(tag, key, patient)
    return ResolvedTag(tag, tag, None)


def is_known_tag(incident: Incident, word: str) -> bool:
    tag = as_tag(word)
    return bool(_tags_meant(incident, tag) if tag else incident.find(word.upper()))


def latest_tag(incident: Incident) -> str:
    """One of the printed tags in use, to show what they look like."""
    entries = islice(reversed(incident.ledger.entries.values()), _ENTRIES_SEARCHED)
    keys = (e.patient for entry in entries for e in entry.events if isinstance(e, ev.PatientEvent))
    return next((key for key in keys if not ISSUED_ID.match(key)), "")


def tags_in(word: str) -> list[str]:
    """`4869`, `4869,4870` or `4870..4879`."""
    parts = [part for part in word.split(",") if part] or [word]
    tags: list[str] = []
    for part in parts:
        tags += read_run(part) if ".." in part else [read_tag(part)]
        if len(tags) > MAX_RUN:
            raise InputError(f"A line holds at most {MAX_RUN:,} tags.", word=part)
    return list(dict.fromkeys(tags))


def tags_like(incident: Incident, new: str) -> list[str]:
    """Known tags that a new one may be another spelling of."""
    endings = (new[start:] for start in range(1, len(new)))
    spellings = [ending for ending in endings if abbreviates(ending, new)]
    spellings += [new.lstrip("0"), f"0{new}", new.rstrip(".:;-")]
    return [tag for tag in dict.fromkeys(spellings) if incident.find(tag)]


def known_patient(incident: Incident, word: str) -> tuple[str, Patient]:
    """The patient, after the key that events call them by. An unknown tag is an error."""
    found = named(incident, read_tag(word))
    if found.patient is None:
        advice = f"Tally them first, as in {found.typed} r 34f"
        raise InputError(f"No patient has the tag {found.typed}. {advice}.", word=word)
    return found.key, found.patient


def hospital_coded(incident: Incident, typed: str) -> str | None:
    """The code that this is a spelling of."""
    return _by_spelling(tuple(incident.hospitals)).get(normalize_name(typed))


def hospitals_matching(incident: Incident, typed: str) -> list[Hospital]:
    if code := hospital_coded(incident, typed):
        return [incident.hospitals[code].hospital]
    whole, starts = normalize_name(typed), _words(typed)
    hospitals = [known.hospital for known in incident.hospitals.values()]
    if not whole:
        return []
    named = [hospital for hospital in hospitals if whole in _spellings(hospital)]
    found = named or [h for h in hospitals if _start_words(starts, _words(f"{h.name} {h.short}"))]
    words = name_words(typed)
    if not found and (match := HospitalNames(incident).match(words)) and match.length == len(words):
        return [incident.hospitals[code].hospital for code in match.codes]
    return found


def find_hospital(incident: Incident, typed: str) -> str:
    """Its code."""
    found = hospitals_matching(incident, typed)
    if len(found) == 1:
        return found[0].code
    if found:
        raise InputError(f'"{typed}" could be {_candidates(found)}. Type one.', word=typed)
    raise InputError(f'"{typed}" is not a hospital. {hospital_advice(incident, typed)}', word=typed)


def hospital_advice(incident: Incident, typed: str) -> str:
    if not incident.hospitals:
        return "Add one first, as in /hospital GEN General Hospital."
    if near := one_slip_from(typed.upper(), incident.hospitals):
        return f"Did you mean {near}?"
    return f"Use {listed(incident.hospitals, 20)}, or add it with /hospital."


def is_known_unit(incident: Incident, word: str) -> bool:
    return exact_unit(incident, word) is not None


def known_unit(incident: Incident, word: str) -> str:
    name = one_unit(incident, word)
    if name not in incident.units:
        raise InputError(f'"{word}" is not a unit here. Check it in with /unit.', word=word)
    return name


def read_unit(incident: Incident, word: str) -> str:
    """The name of a unit, known or new."""
    name = one_unit(incident, word)
    if hospital_coded(incident, name) and not is_known_unit(incident, name):
        advice = f"The unit comes first, as in > m12 {word}."
        raise InputError(f'"{word}" is a hospital, not a unit. {advice}', word=word)
    return name


def new_unit_warnings(incident: Incident, name: str) -> list[str]:
    """Amb 12 is not Medic 12, but whoever typed it may have meant that."""
    if is_known_unit(incident, name):
        return []
    near = next(iter(units_called(incident, _number_in(name))), None)
    return (
        [f"{name} is a new unit, not {near}"]
        if near and kind_named(name) in (None, incident.units[near].kind)
        else []
    )


def find_position(incident: Incident, typed: str) -> Position:
    positions, whole = incident.plan.positions, normalize_name(typed)
    found = (
        [p for p in positions if normalize_name(p.key) == whole]
        or [p for p in positions if whole in map(normalize_name, (p.title, *p.aliases))]
        or [p for p in positions if whole and _start_words(_words(typed), _words(p.title))]
    )
    if len(found) != 1:
        keys = listed((p.key for p in found or positions), 24)
        raise InputError(f'"{typed}" should be one of these positions: {keys}.', word=typed)
    return found[0]


def _tags_meant(incident: Incident, tag: str) -> list[str]:
    if incident.find(tag):
        return [tag]
    return _longer_tags(incident, tag) or [patient.tag for patient in incident.with_band(tag)]


def _longer_tags(incident: Incident, tag: str) -> list[str]:
    if untagged := re.fullmatch("U([0-9]{1,9})", tag):
        issued = map(incident.tags.tag_of, incident.tags.keys_numbered(int(untagged[1])))
        return sorted(id_ for id_ in issued if id_.startswith(f"{tag}-") and incident.find(id_))
    if not tag.isdigit():
        return []
    digits = incident.plan.short_tag_digits
    return [long for long in incident.tags_ending_like(tag) if abbreviates(tag, long, digits)]


def _number_in(unit: str) -> str:
    return re.sub(r"^\D*0*", "", unit)


@lru_cache(maxsize=1)
def _by_spelling(codes: tuple[str, ...]) -> dict[str, str]:
    return {normalize_name(code): code for code in codes}


@cache
def _spellings(hospital: Hospital) -> frozenset[str]:
    return frozenset(map(normalize_name, (hospital.name, hospital.short, *hospital.aliases)))


def _words(name: str) -> list[str]:
    return [word for word in map(normalize_name, re.split(r"[\s/-]+", name)) if word]


def _start_words(starts: Sequence[str], words: Sequence[str]) -> bool:
    return all(any(word.startswith(start) for word in words) for start in starts)


def _candidates(hospitals: Iterable[Hospital]) -> str:
    return " or ".join(f"{hospital.code} ({hospital.label})" for hospital in hospitals)
