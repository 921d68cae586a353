"""Patients whom a line names by number and color: new and untagged, or waiting as a group."""

from mcitui.common.errors import InputError
from mcitui.common.text import joined, plural
from mcitui.model import MAX_RUN, Category
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.counts import take_counts
from mcitui.parser.language.patients import fit_tagless
from mcitui.parser.language.spans import GLUE, MOVES, Clause, Kind, Span, use
from mcitui.parser.patient_line import UNTAGGED, PatientLine, Step

_PLAUSIBLE = 50  # patients of one color, found at once
_SIZE_UP = (Category.RED, Category.YELLOW, Category.GREEN, Category.BLACK)
_COUNTED_ALREADY = frozenset(
    {"left", "still", "treatment", "tarp", "area", "still on scene", "still here"}
)


def fit_counted(attempt: Attempt, clause: Clause) -> list[Step]:
    """Nothing, if the clause names no such patients."""
    for color in clause.every(Kind.CATEGORY):
        if color.next.word in clinical.COLORED_THINGS or color.next.word == "tags":
            color.become(Kind.WORD)
    said_untagged = [
        s
        for s in clause.every(Kind.NO_TAG)
        if s.text[0] != "?" or s.before(GLUE | {Kind.TIME}).is_a(Kind.EDGE)
    ]
    if said_untagged and said_untagged[0].text[0] == "?":
        said_untagged[0].used = True
        return fit_tagless(attempt, clause, _untagged(said_untagged[0].value))
    if not clause.has(Kind.UNIT, Kind.HOSPITAL) and any(
        s.word == "left" and s.previous.is_a(Kind.CATEGORY, Kind.PATIENT) for s in clause
    ):
        return []
    has_ride = clause.has(*MOVES, Kind.TO, Kind.WITH) and any(
        not s.before(GLUE).is_text
        and not s.after(GLUE).is_a(Kind.SAYS)
        and not s.next.is_a(Kind.SAYS)
        for s in clause.every(Kind.UNIT, Kind.HOSPITAL)
    )
    if clause[0].is_a(Kind.UNIT) and clause[0].after(GLUE).is_a(Kind.STAGED, Kind.INBOUND):
        return []
    if (has_ride or clause.has(Kind.RELEASE)) and (group := _fit_group(attempt, clause)):
        return group
    if not clause.has(Kind.CATEGORY, Kind.PATIENT, Kind.NO_TAG, Kind.DIED):
        return []
    if clause.has(Kind.HOSPITAL) and not (
        said_untagged
        or clause.has(Kind.UNIT, Kind.LEFT, Kind.ARROW)
        or any(s.before().is_a(Kind.TO) for s in clause.every(Kind.HOSPITAL))
    ):
        return []
    if not said_untagged and (estimate := _estimate(clause)):
        return [estimate]
    if (
        not said_untagged and any(s.hedge for s in clause.every(Kind.CATEGORY, Kind.COUNT))
    ) or clause.has(Kind.TOTAL, Kind.IF):
        return []
    for source in clause.every(Kind.UNIT):
        source.used = source.next.is_a(Kind.SAYS, Kind.MORE) or source.previous.word == "per"
    use([*said_untagged, *clause.every(Kind.MORE)])
    counts: list[tuple[Category | None, int]] = [pair for pair in take_counts(clause) if pair[1]]
    if not counts:
        number = next(
            (s for s in clause.live(Kind.COUNT) if s.word[0] != "x" or said_untagged), None
        )
        is_more = clause.has(Kind.MORE) and clause.has(Kind.CATEGORY, Kind.PATIENT)
        if not (
            said_untagged
            or (number and clause.live(Kind.CATEGORY))
            or (is_more and (number or clause.has(Kind.CATEGORY)))
        ):
            return []
        if not number and any(
            s.word.endswith("s") for s in clause.live(Kind.CATEGORY, Kind.PATIENT)
        ):
            return []
        use(filter(None, [number]))
        counts = [(None, number.value if number else 1)]
        _bring_forward(clause)
    is_new = bool(said_untagged) or clause.has(Kind.MORE)
    if has_ride and not is_new and (waiting := _those_waiting(attempt, counts)):
        return fit_tagless(attempt, clause, waiting)
    if max(count for _, count in counts) > _PLAUSIBLE:
        question = "Is that so many untagged patients, or is it a tag?"
        return _tally(attempt, clause, counts) if attempt.confirm(question) else []
    if not is_new and not _is_plain_tally(attempt, clause):
        return []
    return _tally(attempt, clause, counts)


def _untagged(count: int) -> list[str]:
    if not 0 < count <= MAX_RUN:
        raise InputError(f"A line holds from 1 to {MAX_RUN:,} patients, not {count:,}.")
    return [UNTAGGED] * count


def _bring_forward(clause: Clause) -> None:
    """`2 more behind the barn, both yellow, both male`: `both` makes each a plain fact."""
    for span in clause.live(Kind.CATEGORY, Kind.PROFILE):
        if span.previous.is_a(Kind.ALL):
            span.kinds |= {Kind.NOW}


def _tally(
    attempt: Attempt, clause: Clause, counts: list[tuple[Category | None, int]]
) -> list[Step]:
    """What else the clause says goes for all of them."""
    for span in clause:
        if span.is_a(Kind.SAYS):  # who reported them, as in `triage advises`
            use([span, *span.earlier()])
        elif span.is_a(Kind.PATIENT) and span.previous.used:
            span.used = True
    (first, count), *others = counts
    if others:
        for span in clause.live(Kind.PROFILE):
            span.become(Kind.WORD)  # it describes only some of them
    steps = fit_tagless(attempt, Clause(s for s in clause if not s.used), _untagged(count), first)
    line = steps[0]
    if isinstance(line, PatientLine):
        steps += [line.for_others(_untagged(count), category) for category, count in others]
    return steps


def _is_plain_tally(attempt: Attempt, clause: Clause) -> bool:
    """`3 greens` adds three. `3 greens still in treatment` may count those whom we have."""
    if clause.has(Kind.REQUEST, Kind.WISH):
        return False
    counted = next(s for s in clause if s.used)
    is_aside = any(s.is_text and not s.next.is_a(Kind.SAYS, Kind.GOING) for s in counted.earlier())
    if is_aside or clause.mentions(_COUNTED_ALREADY) or clause.has(Kind.SAYS, Kind.ARRIVED):
        return attempt.confirm("Are these new patients with no tags, or only a remark?")
    return True


def _waiting(attempt: Attempt, category: Category) -> list[str]:
    return [p.tag for p in attempt.incident.patients if p.waiting and p.category is category]


def _those_waiting(attempt: Attempt, counts: list[tuple[Category | None, int]]) -> list[str]:
    """The tags, if the user says that the count is of patients who are recorded already."""
    waiting = [_waiting(attempt, category) if category else [] for category, _ in counts]
    if not any(waiting):
        return []
    tags = [tag for group, (_, count) in zip(waiting, counts, strict=True) for tag in group[:count]]
    question = f"Is that {plural(len(tags), 'patient')} already waiting, or more with no tags?"
    return tags if attempt.confirm(question) else []


def _fit_group(attempt: Attempt, clause: Clause) -> list[Step]:
    """`all greens`, `the remaining yellows`, `both reds`."""
    colors = [s for s in clause.live(Kind.CATEGORY) if _is_whole_group(s) and not s.hedge]
    if not colors or any(
        not s.is_a(Kind.FILLER) and not s.previous.is_a(Kind.ALL) for s in clause.every(Kind.COUNT)
    ):
        return []
    tags = [tag for color in colors for tag in _waiting(attempt, color.value)]
    if not tags:
        raise InputError(f"No {colors[0].text} are waiting on scene.", word=colors[0].text)
    said = [s.value for s in clause.every(Kind.COUNT) if s.previous.is_a(Kind.ALL)] + [
        2
    ] * clause.mentions(frozenset({"both"}))
    if said and said[0] != len(tags):
        raise InputError(f"{len(tags)} are waiting, not {said[0]}. Type their tags.")
    if clause.mentions(frozenset({"except", "but", "besides"})):
        raise InputError("Type the tags of those who go, as in 4869,4870 > m12.")
    use([*colors, *clause.every(Kind.TOTAL, Kind.COUNT)])
    return fit_tagless(attempt, clause, tags)


def _is_whole_group(color: Span) -> bool:
    if not isinstance(color.value, Category) or (
        color.previous.is_a(Kind.COUNT) and not color.previous.previous.is_a(Kind.ALL)
    ):
        return False
    is_plural = color.word.endswith(("s", "wounded")) or color.next.word in ("pts", "patients")
    return is_plural or any(s.is_a(Kind.ALL) for s in color.earlier())


def _estimate(clause: Clause) -> str:
    """`about 20 patients, 5 red`."""
    total = next(
        (
            s
            for s in clause.every(Kind.COUNT)
            if s.after(frozenset({Kind.TOTAL})).is_a(Kind.PATIENT)
        ),
        None,
    )
    is_rough = clause.has(Kind.ESTIMATE) or (total and total.previous.is_a(Kind.WISH))
    if clause.has(Kind.MORE) or not (
        is_rough
        or (
            total
            and total.value > 4
            and clause.has(Kind.CATEGORY)
            and not clause.has(Kind.ALL, Kind.UNIT)
        )
    ):
        return ""
    use(filter(None, [total]))
    counts = dict(take_counts(clause))
    patients = total.value if total else sum(counts.values())
    colors = (f"{color}={counts[color]}" for color in _SIZE_UP if counts.get(color))
    return joined("/estimate", patients, *colors, by=" ") if patients else ""
