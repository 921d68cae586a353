"""A marked line cut into clauses, each knowing which of its words are denied or only wished."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import takewhile

from mcitui.parser.language import clinical
from mcitui.parser.language.private_rides import is_the_patient
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    HOSPITAL_NEWS,
    MOVES,
    STOPS,
    TEXT,
    UNIT_STATUSES,
    WHOLE,
    Clause,
    Hedge,
    Kind,
    Span,
    kinds,
)

_VALUES = kinds(Kind.TAG, Kind.UNIT, Kind.HOSPITAL, Kind.CATEGORY, Kind.PROFILE, Kind.NUMBER)
_SUBJECTS = kinds(Kind.TAG, Kind.UNIT, Kind.HOSPITAL)
_INFINITIVES = frozenset({"take", "send", "release", "go", "leave", "divert", "upgrade", "close"})
_SUBJECTS_OF_NEWS = ("he", "she", "hes", "shes", "there", "theyre")  # a new statement begins
_KNOWLEDGE = clinical.words("word news confirmation confirmed report idea sure certain heard true")
# `needs to be red` may be an order.
_NEEDS = frozenset(
    {"wants", "needs", "need", "can", "should", "to be", "have to", "has to", "gonna"}
)


class Topic(Enum):
    PATIENTS = auto()
    LOAD = auto()  # a unit going somewhere
    UNITS = auto()
    HOSPITALS = auto()
    OTHER = auto()


def topic_of(spans: list[Span]) -> Topic:
    found = {kind for span in spans for kind in span.kinds}
    if Kind.TAG in found:
        return Topic.PATIENTS
    if any(span.is_a(Kind.UNIT) and not span.weak for span in spans) or (
        Kind.UNIT in found and found & (UNIT_STATUSES | MOVES) and not found & HOSPITAL_NEWS
    ):
        if found & UNIT_STATUSES and Kind.HOSPITAL not in found:
            return Topic.UNITS
        return Topic.LOAD if found & {Kind.HOSPITAL, *MOVES} else Topic.OTHER
    is_subject = any(span.is_a(Kind.HOSPITAL) and not is_diverted_to(span) for span in spans)
    if is_subject and found & (HOSPITAL_NEWS | {Kind.COUNT}):
        return Topic.HOSPITALS
    return Topic.OTHER


def is_diverted_to(hospital: Span) -> bool:
    """A load that is `diverting to UIHC` says nothing of UIHC's own status."""
    link = hospital.before()
    return link.is_a(Kind.TO) and link.before(GLUE | {Kind.LEFT}).is_a(Kind.DIVERT)


def split_clauses(line: Clause) -> list[Clause]:
    """A new clause starts at punctuation or `and`, if what follows is news of something else."""
    groups: list[list[Span]] = []
    for segment in _segments(line):
        if groups and not _is_new_clause(groups[-1], segment):
            groups[-1] += segment
        else:
            groups.append(segment)
    return [Clause(group) for group in groups]


def _segments(line: Clause) -> Iterator[list[Span]]:
    segment: list[Span] = []
    for span in line:
        segment.append(span)
        is_list = (
            span.previous.kinds & span.next.kinds & _SUBJECTS and topic_of(segment) is Topic.OTHER
        )
        if (span.is_a(Kind.BREAK, Kind.AND) or span.word in ("so", "also")) and not is_list:
            yield segment
            segment = []
    if segment:
        yield segment


def _is_new_clause(earlier: list[Span], segment: list[Span]) -> bool:
    after = topic_of(segment)
    before = Topic.OTHER if after is Topic.OTHER else topic_of(earlier)
    is_only_tags = all(span.is_a(Kind.TAG, Kind.BREAK, *GLUE) for span in earlier)
    if before is Topic.OTHER or (is_only_tags and _has(segment, Kind.DIVERT)):
        return False
    if (
        before is Topic.HOSPITALS
        and after is Topic.PATIENTS
        and _has(segment, *MOVES)
        and not _has(segment, Kind.HOSPITAL)
    ):
        return False  # UIHC accepting, 4869 left in medic 12
    if Topic.HOSPITALS in (before, after):
        is_patients = before is Topic.PATIENTS and not _has(segment, *HOSPITAL_NEWS)
        return before is not after and not (is_patients or before is Topic.LOAD)
    if before is after is Topic.UNITS:
        return _leads_with_status(segment) and not _leads_with_status(earlier)
    units = [
        {s.value for s in part if s.is_a(Kind.UNIT) and not s.weak} for part in (earlier, segment)
    ]
    if before is Topic.PATIENTS and not any(
        s.is_a(Kind.UNIT) and s.value[-1].isdigit() for s in segment
    ):
        return False  # `chest decompressed, air released`
    is_triaged = _has(earlier, Kind.CATEGORY) and _has(earlier, Kind.PROFILE) and not units[0]
    if is_triaged and not _has(segment, Kind.TAG) and _has(segment, Kind.ARRIVED, Kind.DIVERT):
        return True  # someone who was just triaged is not aboard
    is_correction = _has(earlier + segment, Kind.NOT, Kind.CORRECTION)
    return (all(units) and units[0] != units[1] and not is_correction) or (
        after is Topic.UNITS and not units[0] and not _has(earlier, Kind.ARRIVED)
    )


def _leads_with_status(spans: list[Span]) -> bool:
    """`release bus 9`, as against `bus 9 released`."""
    first = next(span for span in spans if span.is_a(Kind.UNIT, *UNIT_STATUSES))
    return not first.is_a(Kind.UNIT)


def _has(spans: list[Span], *any_of: Kind) -> bool:
    return any(span.is_a(*any_of) for span in spans)


def mark_hedges(clause: Clause) -> None:
    has_tag = clause.has(Kind.TAG)
    for span in clause:
        if has_tag and _is_a_reason(span):
            for part in (span.before(GLUE), span):
                part.become(Kind.WORD)
        elif has_tag and span.word == "up to" and span.after().is_a(Kind.HOSPITAL):
            span.become(Kind.TO)
        if (
            has_tag
            and span.is_a(Kind.NOT, Kind.WISH, Kind.CAPACITY, Kind.FULL, Kind.RETURNED)
            and not span.is_a(Kind.DIVERT)
        ):
            _hedge_subject(span)
        if (span.word == "to" and span.next.word in _INFINITIVES) or (
            has_tag and span.word == "no room"
        ):
            _wish(span)
            _hedge_subject(span)
        elif span.is_a(Kind.NOT) or (
            span.is_a(Kind.RETURNED) and not span.word.startswith(("still", "back", "came"))
        ):
            _deny(span)
        elif span.is_a(Kind.IF):
            _suppose(span)
        elif not has_tag and (
            span.is_a(Kind.STAGED)
            or (span.word == "waiting" and span.before(GLUE).is_a(Kind.STAGED))
        ):
            continue  # a unit that is ready is in staging
        elif span.is_a(Kind.WISH, Kind.WHEN) or (
            has_tag and span.word.startswith(("can ", "will ")) and not span.is_a(Kind.FILLER)
        ):
            _wish(span)
        is_theirs = span.word in clinical.COMPANIONS and span.previous.word.lstrip("'\u2019") == "s"
        if is_theirs and not any(map(is_the_patient, span.later())):
            for later in span.later():  # 4869's wife is on her way to UIHC
                if later.word.startswith("signed"):
                    break
                hedge = Hedge.PERHAPS if later.is_a(Kind.RELEASE) else Hedge.SURELY
                later.hedge = max(later.hedge, hedge)
        if span.word in ("i said", "disregard") and span.after().is_a(*_SUBJECTS - {Kind.TAG}):
            span.after().hedge, span.after().negated = Hedge.SURELY, True
        if span.word in clinical.PAST:
            for earlier in span.earlier(STOPS | {Kind.TAG, Kind.PROFILE}):
                earlier.hedge = max(earlier.hedge, Hedge.PERHAPS)


def _is_a_reason(status: Span) -> bool:
    """The `full` in `4869 to UIHC since Mercy is full`, which makes Mercy no destination."""
    if not (status.is_a(Kind.FULL, Kind.CLOSED) and status.before(GLUE).is_a(Kind.HOSPITAL)):
        return False
    others = (*status.later(WHOLE), *status.before(GLUE).earlier(WHOLE))
    is_redirected = status.after().is_a(Kind.TO, Kind.TAG) or status.before(GLUE).before().is_a(
        Kind.TO
    )
    return not is_redirected and any(s.is_a(Kind.HOSPITAL) for s in others)


def _hedge_subject(word: Span) -> None:
    """The unit in `medic 12 is waiting for 4861` or `medic 12 did not take 4861`."""
    subject = word.before(GLUE | {Kind.BREAK, Kind.GOING, Kind.STAGED, Kind.WISH})
    if subject.before().is_a(Kind.TO, Kind.WITH, *MOVES) and subject.next.is_a(Kind.BREAK):
        return  # to UIHC, wants to go to Mercy
    is_contrast = word.is_a(Kind.NOT) and word.after(GLUE).is_a(*_VALUES)  # `UIHC, not Mercy`
    if word.word == "will" and word.next.word == "be" and word.after().is_a(Kind.LEFT):
        subject.hedge = Hedge.PERHAPS  # on the radio, `will be en route` may mean that it is
    elif subject.is_a(Kind.UNIT, Kind.HOSPITAL) and not is_contrast:
        is_first = not any(span.is_a(Kind.TAG) for span in subject.earlier(WHOLE))
        if is_first or word.word.startswith("was ") or word.after(GLUE).is_a(*MOVES, *STOPS):
            subject.hedge = Hedge.SURELY


def _deny(word: Span) -> None:
    """`not yellow` denies one thing, and `not going to UIHC` all that the verb says."""
    first = word.after(GLUE - {Kind.AND, Kind.NOW})
    is_order = word.word.replace("'", "") == "dont" or word.previous.word == "do"
    is_order = is_order or word.word == "never"
    if (
        (is_order and not word.next.is_a(Kind.WISH))
        or word.next.word in _KNOWLEDGE
        or (word.word == "negative" and word.next.word == "on")
    ):
        for span in word.later():  # `don't mark her...` and `no word that...` cover the phrase
            span.hedge = max(span.hedge, Hedge.PERHAPS)
    if word.word not in ("no", "none", "denies", "denied", "without"):
        is_pending = any(span.word == "yet" for span in word.later())  # morgue not called yet
        for span in (
            *word.later(STOPS | {Kind.AND, Kind.NOW}),
            *(word.earlier() if is_pending else ()),
        ):
            if span.word in _SUBJECTS_OF_NEWS or span.word.startswith("signed"):
                break
            is_outcome = span.is_a(Kind.DIED, Kind.RELEASE, Kind.MORGUE) or (
                span.is_a(Kind.CATEGORY)
                and span.before(GLUE).is_a(Kind.RETRIAGE)
                and span.before(GLUE).previous.is_a(Kind.TO)
            )
            if is_outcome and span.next.word not in ("them", "it"):
                span.hedge = max(span.hedge, Hedge.PERHAPS)
        verb = word.before()
        if verb.is_a(Kind.ARRIVED, Kind.LEFT) and word.after().is_a(Kind.WORD, *STOPS):
            is_noun = verb.word in ("arrival", "transport", "departure")  # arrival not confirmed
            verb.hedge = max(verb.hedge, Hedge.SURELY if is_noun else Hedge.NONE)
    if word.previous.word == "but" and word.next.is_a(Kind.EDGE):
        _hedge_back(word.previous, Hedge.PERHAPS)
    if any(s.word in _SUBJECTS_OF_NEWS for s in takewhile(lambda s: s is not first, word.later())):
        return
    if first.is_a(*_VALUES) and not word.next.is_a(Kind.WITH, Kind.TO, Kind.AT):
        denied = [first]
    else:
        denied = list(word.later(TEXT | STOPS | {Kind.NOW, Kind.CORRECTION, Kind.AND}))
    for span in denied:
        is_other_news = span.is_a(Kind.RETURNED, Kind.RELEASE, Kind.DISMISSED) and span is not first
        if is_other_news or span.word in ("but", "so", "anymore", *_SUBJECTS_OF_NEWS):
            break
        span.hedge, span.negated = Hedge.SURELY, True


def _suppose(word: Span) -> None:
    opens_clause = word.before(GLUE).is_a(Kind.TAG, Kind.EDGE, Kind.BREAK)
    for span in word.later(WHOLE if opens_clause else STOPS):
        span.hedge = Hedge.SURELY
    _hedge_back(word)


def _wish(word: Span) -> None:
    wanted = word.after(GLUE | {Kind.WISH})
    wanted = wanted.next if wanted.is_a(Kind.TAG) and word.word == "wants" else wanted
    is_order = word.word in _NEEDS and wanted.is_a(Kind.CATEGORY, Kind.RETRIAGE)
    hedge = Hedge.PERHAPS if is_order else Hedge.SURELY
    for span in word.later():
        is_sent_home = span.word in ("released", "cut") and word.previous.is_a(Kind.NOT)
        if span.word.startswith("signed") or is_sent_home:
            return  # it is done, whatever they wanted
        if span.word in ("but", "so") or (span.is_a(Kind.NOW) and word.word.startswith("was")):
            return
        is_announced = word.word == "will" and span.previous.word == "be" and span.is_a(Kind.LEFT)
        if span.is_text or is_announced or span.is_a(Kind.AND) or span.word in _SUBJECTS_OF_NEWS:
            hedge = Hedge.PERHAPS
        span.hedge = max(span.hedge, hedge)
    # `air requested` is a wish, but `to UIHC when ready` is a plan for a place.
    is_last = word.after(FILLERS).is_a(*STOPS) and not word.previous.word.startswith(
        ("dest", "hosp")
    )
    is_duration = word.word in ("until", "till") and word.next.is_a(Kind.TIME)
    if (word.is_a(Kind.WHEN) and not is_duration) or is_last:
        _hedge_back(word, Hedge.PERHAPS)


def _hedge_back(word: Span, hedge: Hedge = Hedge.SURELY) -> None:
    for span in word.earlier(TEXT | STOPS | {Kind.TAG, Kind.PROFILE}):
        span.hedge = max(span.hedge, hedge)
