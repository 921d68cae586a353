"""The one unit or hospital that a span names. Where several fit, the user is asked."""

from mcitui.incident import Incident
from mcitui.parser import unit_names
from mcitui.parser.hospital_names import name_words
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import Span
from mcitui.parser.transport_clause import UNKNOWN
from mcitui.parser.words import read_unit_name


def unit_named(attempt: Attempt, typed: str, *, leaving: bool = False) -> str:
    """A known unit's name, or a new one as it was typed."""
    if typed == UNKNOWN:
        return typed
    incident, typed = attempt.incident, unit_names.respelled(typed)
    if known := unit_names.units_called(incident, typed):
        return attempt.choose(f'Which unit is "{typed}"?', known, typed)
    read_unit_name(typed)
    near = unit_names.units_near(incident, typed)
    stem, number = unit_names.UnitName.of(typed)
    is_misspelled = len(near) == 1 and unit_names.UnitName.of(near[0]).number == number
    if is_misspelled and (len(stem) > 5 or {*stem} == {*unit_names.UnitName.of(near[0]).stem}):
        return near[0]  # no other agency's name would be this close
    near += unit_names.units_transposed(incident, typed) if leaving else []
    is_unheard_of = (
        leaving and number and " " in typed and not unit_names.is_unit_word(incident, stem)
    )
    near += unit_names.units_called(incident, number) if is_unheard_of else []
    label = " or ".join(map(incident.unit_label, near))
    return attempt.choose(
        f'Is "{typed}" {label}, or a new unit?', [*dict.fromkeys(near), typed], typed
    )


def hospital_named(attempt: Attempt, span: Span, *, strictly: bool = False) -> str:
    """After `>`, a name that fits several is always asked about."""
    codes = span.value if strictly else likeliest_hospitals(attempt.incident, span)
    labels = " or ".join(map(attempt.incident.hospital_label, codes))
    return attempt.choose(f'Which hospital is "{span.text}": {labels}?', codes, span.text)


def likeliest_hospitals(incident: Incident, span: Span) -> tuple[str, ...]:
    """`Mercy` is the only Mercy that has reported, and `the VA` the one in the plan's own area."""
    codes: tuple[str, ...] = span.value
    heard = tuple(code for code in codes if incident.hospitals[code].heard)
    if len(heard) == 1 and not any(incident.census[c].patients for c in codes if c not in heard):
        return heard
    hospitals = [known.hospital for known in incident.hospitals.values()]
    local = [h for h in hospitals if h.code in codes and {*h.groups} & {*hospitals[0].groups}]
    # `Valley` is as likely Valley Medical as the nearer Salinas Valley.
    is_its_start = len(local) == 1 and name_words(local[0].label)[0] in name_words(span.text)
    return (local[0].code,) if is_its_start and set(heard) <= {local[0].code} else codes


def merged(names: list[Span]) -> list[Span]:
    """`Iowa City, the university` and `children's at the U` each name one hospital."""
    kept = names[:1]
    for span in names[1:]:
        last = kept[-1]
        shared = tuple(code for code in last.value if code in span.value)
        is_part = span.before().word in ("at", "in") and span.before().before() is last
        if is_part or (shared and not (span.negated or last.negated)):
            last.value, last.weak, span.used = shared or span.value, False, True
        else:
            kept.append(span)
    return kept
