"""What a list probably meant, where it was not read that way. Nothing here changes a reading."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.intake import synonyms
from mcitui.intake.columns import HOSPITAL_SCALE, Column, Layout, Note, as_option
from mcitui.parser import lookup
from mcitui.parser.words import one_slip_from

_SHORTEST = 3  # letters; `M` or `2` could be anything
_MOST_SPELLINGS = 50  # that are tried in one column
_ALIKE = 80  # out of 100


def unread_columns(layout: Layout, incident: Incident, mapped: Iterable[str]) -> Iterator[Note]:
    """Ignored columns that seem to hold a field which no other column gives."""
    chosen = set(map(normalize_name, mapped))
    signs: dict[str, tuple[str, Callable[[str], object]]] = {
        "category": ("triage colors", lambda text: normalize_name(text) in synonyms.CATEGORIES),
        "destination": ("hospitals", lambda text: lookup.hospitals_matching(incident, text)),
    }
    lacking = {field: sign for field, sign in signs.items() if not layout.heading_of(field)}
    for column in (each for each in layout.ignored if normalize_name(each.heading) not in chosen):
        for field, (things, is_one) in lacking.items():
            subject, advice = f'Column "{column.heading}"', f"{column.heading}={field}"
            if _mostly(layout, column, is_one):
                text = f"{subject} was NOT READ, yet it names {things}."
                yield Note(None, f"{text} Add {as_option('map', advice)}.", loud=True)
            elif field == "category" and HOSPITAL_SCALE.search(column.heading):
                text = f"{subject} was not read, as it may be a hospital's own scale."
                yield Note(None, f"{text} If it is field triage, add {as_option('map', advice)}.")


def unknown_hospital(incident: Incident, written: str) -> str:
    from rapidfuzz import fuzz, process

    codes = {
        core: code
        for code, each in incident.hospitals.items()
        for name in (code, each.hospital.name, each.hospital.short, *each.hospital.aliases)
        if (core := synonyms.core_of_hospital(name))
    }
    core = synonyms.core_of_hospital(written)
    near = process.extractOne(core, list(codes), scorer=fuzz.ratio, score_cutoff=_ALIKE)
    best = near[0] if near else len(core) > _SHORTEST and one_slip_from(core, codes)
    guess = f" Did you mean {incident.hospital_label(codes[best])} ({codes[best]})?" if best else ""
    return f'"{written}" is not a known hospital. It is kept as written.{guess}'


def _mostly(layout: Layout, column: Column, is_one: Callable[[str], object]) -> bool:
    cells = Counter(column.of(line) for line in layout.lines)
    said = [
        (text, count)
        for text, count in cells.most_common(_MOST_SPELLINGS)
        if not synonyms.says_nothing(text) and synonyms.in_place_of_a_ride(text) is None
    ]
    fitting = [(text, count) for text, count in said if is_one(text)]
    telling = any(sum(map(str.isalpha, text)) >= _SHORTEST for text, _ in fitting)
    return telling and 2 * sum(n for _, n in fitting) > sum(n for _, n in said)
