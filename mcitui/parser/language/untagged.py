"""Patients whom a line names by number and color: new and untagged, or waiting as a group."""

from mcitui.common.errors import InputError
from mcitui.common.text import joined, plural
from mcitui.model import MAX_RUN, Category
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.counts import take_counts
from mcitui.parser.language.patients import fit_tagless
from mcitui.parser.language.spans import GLUE, MOVES, WHOLE, Clause, Kind, Span, kinds, use
from mcitui.parser.lookup import hospital_advice
from mcitui.parser.patient_line import UNTAGGED, PatientLine, Step
from mcitui.parser.vocabulary import Profile

_PLAUSIBLE = 50  # patients of one color, found at once
_SIZE_UP = (Category.RED, Category.YELLOW, Category.GREEN, Category.BLACK)
_SIZE_UP_WORDS = frozenset({"estimate", "size up", "sizeup", "final count"})
_COUNTED_ALREADY = frozenset(
    {"left", "still", "treatment", "tarp", "area", "still on scene", "still here"}
)

_PEOPLE = frozenset(
    {"residents", "kids", "children", "students", "adults", "teens", "passengers", "workers"}
)

_SEVERAL = frozenset({"couple", "pair", "few", "several", "bunch", "group"})
_SOMEONE = clinical.CLINICAL | clinical.PERSONS | clinical.COMPANIONS

Counts = list[tuple[Category | None, int]]


def fit_counted(attempt: Attempt, clause: Clause) -> list[Step]:
    """Nothing, if the clause names no such patients."""
    opening = next((span for span in clause if not span.is_a(Kind.TIME, *GLUE)), clause[0])
    if opening.is_a(Kind.NO_TAG) and opening.text[0] == UNTAGGED:
        opening.used = True
        return fit_tagless(attempt, clause, _untagged(opening.value))
    for color in clause.every(Kind.CATEGORY):
        if color.next.word in clinical.COLORED_THINGS or color.next.word == "tags":
            color.become(Kind.WORD)
    is_seats = (
        clause.has(Kind.UNIT)
        and clause.has(Kind.CAPACITY, Kind.STAGED)
        and not (clause.has(Kind.CATEGORY, Kind.NO_TAG) or opening.word in _SIZE_UP_WORDS)
    )
    if is_seats or (
        opening.is_a(Kind.UNIT) and opening.after(GLUE).is_a(Kind.STAGED, Kind.INBOUND)
    ):
        return []
    names = (s for s in clause.every(Kind.UNIT, Kind.HOSPITAL) if not s.next.is_a(Kind.SAYS))
    has_ride = clause.has(*MOVES, Kind.TO, Kind.WITH) and any(
        not s.before(GLUE).is_text for s in names
    )
    if (has_ride or clause.has(Kind.RELEASE)) and (group := _fit_group(attempt, clause)):
        return group
    said_untagged = [span for span in clause.every(Kind.NO_TAG) if span.text[0] != UNTAGGED]
    has_beds = any(not span.weak for span in clause.every(Kind.CAPACITY)) and clause.has(Kind.COUNT)
    if has_beds and not clause.has(Kind.HOSPITAL, Kind.UNIT, Kind.WISH):
        advice = hospital_advice(attempt.incident, opening.text)
        raise InputError(f"Which hospital has these beds? {advice}", word=opening.text)
    if not said_untagged and not _may_count_patients(clause):
        return []
    if not said_untagged and (estimate := _estimate(attempt, clause)):
        return [estimate]
    is_hedged = not said_untagged and any(s.hedge for s in clause.every(Kind.CATEGORY, Kind.COUNT))
    if is_hedged or clause.has(Kind.TOTAL, Kind.IF) or clause[0].word in ("disregard", "cancel"):
        return []
    use([*said_untagged, *clause.every(Kind.MORE)])
    counts = _counts(clause, said_untagged=bool(said_untagged))
    is_new = bool(said_untagged) or clause.has(Kind.MORE)
    if has_ride and not is_new and (waiting := _those_waiting(attempt, counts)):
        return fit_tagless(attempt, clause, waiting)
    if any(count > _PLAUSIBLE for _, count in counts):
        is_tally = attempt.confirm("Is that so many untagged patients, or is it a tag?")
    else:
        is_tally = bool(counts) and (is_new or _is_plain_tally(attempt, clause))
    return _tally(attempt, clause, counts) if is_tally else []


def _may_count_patients(clause: Clause) -> bool:
    """Not beds, as in `UIHC 2 red`, nor a head count, as in `3 reds left`."""
    if clause.has(Kind.HOSPITAL):
        is_bound = any(span.before().is_a(Kind.TO) for span in clause.every(Kind.HOSPITAL))
        has_beds = any(not span.weak for span in clause.every(Kind.CAPACITY))
        return (is_bound or clause.has(Kind.UNIT, Kind.LEFT, Kind.ARROW)) and not has_beds
    nouns = clause.every(Kind.CATEGORY, Kind.PATIENT)
    if clause.mentions(_SIZE_UP_WORDS):
        return True
    return bool(nouns) and (
        clause.has(Kind.UNIT) or all(noun.next.word != "left" for noun in nouns)
    )


def _counts(clause: Clause, *, said_untagged: bool) -> Counts:
    """By color, or else one count whose color the description may give."""
    if by_color := [
        (color, count) for color, count in take_counts(clause, of_people=True) if count
    ]:
        return [*by_color]
    number = next((s for s in clause.live(Kind.COUNT) if s.word[0] != "x" or said_untagged), None)
    plurals = (
        s
        for s in clause.live(Kind.NUMBER)
        if s.value and (s.next.word in _PEOPLE or (said_untagged and _counts_people(s)))
    )
    number = number or next(plurals, None)
    nouns, has_color = clause.live(Kind.CATEGORY, Kind.PATIENT), bool(clause.live(Kind.CATEGORY))
    is_more = clause.has(Kind.MORE) and bool(nouns)
    if number and (said_untagged or has_color or is_more):
        number.used = True
        return [(None, number.value)]
    is_one = not (clause.mentions(_SEVERAL) or any(noun.word.endswith("s") for noun in nouns))
    is_someone = nouns or clause.has(Kind.PROFILE) or clause.mentions(_SOMEONE)
    is_another = any(s.before(GLUE - {Kind.MORE}).is_a(Kind.MORE) for s in nouns)
    is_found = has_color and (is_another or (is_more and clause.has(Kind.PATIENT, Kind.PROFILE)))
    is_told = said_untagged and (is_someone or not clause.has(Kind.WORD, Kind.REQUEST))
    return [(None, 1)] if is_one and (is_told or is_found) else []


def _counts_people(number: Span) -> bool:
    """`4 groomsmen`, but not `40, chest pain` or `2 gsw`."""
    is_first = not any(
        s.is_a(Kind.CATEGORY, Kind.PROFILE, Kind.NO_TAG) for s in number.earlier(WHOLE)
    )
    is_noun = (
        number.next.is_a(Kind.WORD)
        and number.next.word not in clinical.CLINICAL | clinical.MEASURES
    )
    return is_first and is_noun and number.value <= _PLAUSIBLE


def _untagged(count: int) -> list[str]:
    if not 0 < count <= MAX_RUN:
        raise InputError(f"A line holds from 1 to {MAX_RUN:,} patients, not {count:,}.")
    return [UNTAGGED] * count


def _tally(attempt: Attempt, clause: Clause, counts: Counts) -> list[Step]:
    """What else the clause says goes for all of them."""
    for span in clause:
        if span.is_a(Kind.SAYS):  # who reported them, as in `triage advises`
            use([span, *span.earlier()])
        elif (
            (span.is_a(Kind.PATIENT) and span.previous.used)
            or span.previous.word == "per"
            or (span.is_a(Kind.UNIT) and span.next.is_a(Kind.MORE))
        ):
            span.used = True
        elif span.is_a(Kind.CATEGORY) and span.previous.is_a(Kind.ALL):  # both yellow
            span.kinds |= {Kind.NOW}
            span.previous.used = True
    (first, count), *others = counts
    sexes = {
        span.value.sex for span in clause.live(Kind.PROFILE) if isinstance(span.value, Profile)
    }
    if others or (count > 1 and sexes >= {"F", "M"}):
        for span in clause.live(Kind.PROFILE):
            span.become(Kind.WORD)  # it describes only some of them
    steps = fit_tagless(attempt, clause, _untagged(count), first)
    if count > 1 and any(
        len(s.word) > 2 and not s.next.is_a(Kind.WORD) for s in clause.live(Kind.CATEGORY)
    ):
        raise InputError("Type each patient with no tag on a line of their own, as in ? y 70f.")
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
    is_aside = is_aside or any(
        not color.word.endswith(("s", "wounded")) and _is_a_thing(color.next)
        for color in clause.every(Kind.CATEGORY)
    )
    if is_aside or clause.mentions(_COUNTED_ALREADY) or clause.has(Kind.SAYS, Kind.ARRIVED):
        return attempt.confirm("Are these new patients with no tags, or only a remark?")
    return True


def _is_a_thing(noun: Span) -> bool:
    """The `steers` in `2 black steers`."""
    return noun.is_a(Kind.WORD) and noun.word not in _SOMEONE | _PEOPLE


def _waiting(attempt: Attempt, category: Category) -> list[str]:
    return [p.tag for p in attempt.incident.patients if p.waiting and p.category is category]


def _those_waiting(attempt: Attempt, counts: Counts) -> list[str]:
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
    counts = [span for span in clause.every(Kind.COUNT) if not span.is_a(Kind.FILLER)]
    if not colors or not all(count.previous.is_a(Kind.ALL) for count in counts):
        return []
    tags = [tag for color in colors for tag in _waiting(attempt, color.value)]
    if not tags:
        raise InputError(f"No {colors[0].text} are waiting on scene.", word=colors[0].text)
    said = [2] if colors[0].previous.word == "both" else [count.value for count in counts]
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


def _estimate(attempt: Attempt, clause: Clause) -> str:
    """`about 20 patients, 5 red`."""
    counted = (s for s in clause.every(Kind.COUNT) if s.after(kinds(Kind.TOTAL)).is_a(Kind.PATIENT))
    labels = [span for span in clause if span.word in _SIZE_UP_WORDS]
    stated = (beside for label in labels for beside in (label.after(), label.before()))
    bare = (
        s
        for s in stated
        if isinstance(s.value, int)
        and (s.next.word in _PEOPLE or not s.next.is_a(Kind.CATEGORY, Kind.WORD))
    )
    total = next(counted, None) or next(bare, None)
    guesses = [
        s
        for s in clause.every(Kind.ESTIMATE)
        if s.word not in ("about", "around") or s.after().is_a(Kind.COUNT, Kind.NUMBER)
    ]
    is_first_report = not (
        attempt.incident.patients
        or clause.has(Kind.CATEGORY, Kind.PROFILE, Kind.NOT, *MOVES - {Kind.GOING})
    )
    is_total = any(span.word == "total" for span in clause) and not clause.has(Kind.UNIT, *MOVES)
    is_rough = guesses or (
        total
        and (total.previous.is_a(Kind.WISH) or is_total or (is_first_report and total.value > 1))
    )
    is_broken_down = total and total.value > 4 and clause.has(Kind.CATEGORY)
    if clause.has(Kind.MORE) or not (
        is_rough or (is_broken_down and not clause.has(Kind.ALL, Kind.UNIT))
    ):
        return ""
    use(filter(None, [total]))
    counts = dict(take_counts(clause))
    patients = total.value if total else sum(counts.values())
    colors = (f"{color}={counts[color]}" for color in _SIZE_UP if counts.get(color))
    return joined("/estimate", patients, *colors, by=" ") if patients else ""
