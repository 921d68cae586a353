"""The commonest short lines, read at once. The general parser gives each the same meaning."""

import re

from mcitui.incident import Incident
from mcitui.parser import lookup, unit_names
from mcitui.parser.details import Details
from mcitui.parser.patient_line import UNTAGGED, PatientLine
from mcitui.parser.transport_clause import UNKNOWN, TransportClause
from mcitui.parser.vocabulary import CATEGORIES, as_profile

_SHORT_LINE = re.compile(
    r"""(?P<tags>\?|(?!t)[a-z]?[0-9]{4,18}(?:,[a-z]?[0-9]{4,18})*|[0-9]{1,3}(?=\ [rygb>](?:\ |$)))
    (?:\ (?P<category>[rygb]|red|yellow|green)
        (?:\ (?P<profile>[1-9][0-9]?(?:yo?\ ?)?[fm]))?
        (?P<complaint>(?:\ [a-z]{2,})*)
    )?
    (?:\ >(?:\ (?P<unit>[a-z]+[0-9]+))?(?:\ (?P<hospital>[a-z]+|\?))?(?<!>)
        (?:\ eta=(?P<eta>[0-9]+))?
    )?
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def as_short_line(incident: Incident, line: str) -> PatientLine | None:
    """Nothing for any line that could raise a question."""
    match = _SHORT_LINE.fullmatch(line)
    if match is None:
        return None
    tags, words = match["tags"].upper().split(","), (match["complaint"] or "").split()
    profile = as_profile(match["profile"] or "")
    is_known = any(tag != UNTAGGED and lookup.is_known_tag(incident, tag) for tag in tags)
    if (is_known and (profile or words)) or (words and not _is_description(incident, words)):
        return None
    details = Details(CATEGORIES.get((match["category"] or "").lower()), *(profile or ()))
    details.complaint = " ".join(words)
    details.stated = {"eta": match["eta"]} if match["eta"] else {}
    if not (match["unit"] or match["hospital"]):
        return PatientLine(tags, details)
    unit, hospital = _unit(incident, match["unit"] or ""), (match["hospital"] or "").upper()
    is_plain = hospital in ("", *incident.hospitals) or (hospital == UNKNOWN and unit)
    if unit is None or not is_plain:
        return None
    return PatientLine(tags, details, TransportClause(unit, hospital))


def _is_description(incident: Incident, words: list[str]) -> bool:
    from mcitui.parser.language.mark import is_plain_text

    return is_plain_text(incident, map(str.lower, words))


def _unit(incident: Incident, typed: str) -> str | None:
    """A known unit by its exact name, or a new one whose name is like no other."""
    if not typed or typed.upper() in incident.units:
        return typed.upper()
    is_like_another = (
        unit_names.units_called(incident, typed)
        or unit_names.units_near(incident, typed)
        or unit_names.units_transposed(incident, typed)
        or lookup.hospital_coded(incident, typed)
    )
    return None if is_like_another else typed
