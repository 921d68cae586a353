"""The one unit or hospital that a span names. Where several fit, the user is asked."""

from mcitui.parser import unit_names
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
    label = " or ".join(map(incident.unit_label, near))
    return attempt.choose(f'Is "{typed}" {label}, or a new unit?', [*near, typed], typed)


def hospital_named(attempt: Attempt, span: Span, *, strictly: bool = False) -> str:
    """In speech, `the VA` is the one in the plan's own area. After `>` it must be spelled out."""
    codes: tuple[str, ...] = span.value
    hospitals = [known.hospital for known in attempt.incident.hospitals.values()]
    local = [h.code for h in hospitals if h.code in codes and {*h.groups} & {*hospitals[0].groups}]
    if len(local) == 1 and not strictly:
        return local[0]
    census = attempt.incident.census
    codes = tuple(
        sorted(codes, key=lambda c: not (census[c].patients or attempt.incident.hospitals[c].poll))
    )
    labels = " or ".join(map(attempt.incident.hospital_label, codes))
    question = f'Which hospital is "{span.text}": {labels}?'
    return attempt.choose(question, codes, span.text)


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
