"""A clause about patients, fitted to short lines, with every word accounted for."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from mcitui.common.errors import InputError
from mcitui.common.text import listed
from mcitui.model import CARRIERS, Category, Status
from mcitui.parser import lookup, unit_names
from mcitui.parser.details import Details
from mcitui.parser.language import units
from mcitui.parser.language.attempt import Attempt, Step
from mcitui.parser.language.outcomes import take_outcome, take_tag_correction
from mcitui.parser.language.profile import AnotherPatient, take_profile
from mcitui.parser.language.spans import (
    GLUE,
    MOVES,
    STOPS,
    Clause,
    Hedge,
    Kind,
    Span,
    kinds,
    use,
)
from mcitui.parser.language.tag_numbers import shape
from mcitui.parser.language.transport import Transport, is_narrative
from mcitui.parser.language.triage import take_category
from mcitui.parser.patient_line import UNTAGGED, PatientLine
from mcitui.parser.transport_clause import UNKNOWN
from mcitui.parser.vocabulary import as_number, as_profile
from mcitui.parser.words import quote_always

_IN_A_LIST = kinds(Kind.BREAK, Kind.AND, Kind.TAG_WORD)
_OWN_NEWS = (
    Kind.CATEGORY,
    Kind.PROFILE,
    Kind.DIED,
    Kind.RELEASE,
    Kind.UNIT,
    Kind.HOSPITAL,
    Kind.ARRIVED,
)
_UNSAID = GLUE | {Kind.BREAK, Kind.NO_TAG, Kind.COUNT, Kind.ESTIMATE}
_LEADING_VERBS = (Kind.GOING, Kind.CORRECTION, Kind.RETRIAGE)  # `has` in `has died`


def fit_patients(attempt: Attempt, clause: Clause) -> list[Step]:
    attempt.tag_count = sum(len(span.value) for span in clause.every(Kind.TAG))
    correction = take_tag_correction(attempt, clause)
    unit_steps = units.take_statuses_beside_patients(attempt, clause)
    parts = [clause] if correction else _parts(clause)
    fitted = [_Patients(attempt, part, _take_tags(attempt, part)) for part in parts]
    _share_ride(attempt, fitted)
    for earlier, part in pairwise(fitted):  # 4869 red, and 4870
        if earlier.clause.has(Kind.ALL) and not (part.details.category or part.known):
            part.details.category = earlier.details.category  # both red: 4869 is 29, 4870 is 54
            part.details.sex = part.details.sex or earlier.details.sex
        is_bare = (
            all(span.used or span.is_a(*_UNSAID) for span in part.clause) and not part.has_news
        )
        if (
            is_bare
            and earlier.has_news
            and attempt.confirm(f"Does the same go for {part.tags[0]}?")
        ):
            part.details.category, part.outcome = earlier.details.category, earlier.outcome
    steps = [step for patients in fitted for step in patients.steps()]
    if correction:
        return [
            *(step for step in steps if isinstance(step, str) or step.says_something),
            correction,
        ]
    return [*steps, *unit_steps]


def fit_tagless(
    attempt: Attempt, clause: Clause, tags: list[str], category: Category | None = None
) -> list[Step]:
    """The same, for patients whom the line names some other way."""
    return list(_Patients(attempt, clause, tags, category).steps())


def _parts(clause: Clause) -> list[Clause]:
    """`4869 red 34f, 4870 green` is two parts, and `4869 and 4870 green` is one."""
    heads = [s for s in clause.every(Kind.TAG) if not s.before(_IN_A_LIST).is_a(Kind.TAG)]
    is_color_first = heads[0].before(GLUE).is_a(Kind.CATEGORY) and not heads[0].after(
        _IN_A_LIST | {Kind.TAG}
    ).is_a(Kind.EDGE)
    opens_with_unit = heads[0].before(GLUE | MOVES).is_a(Kind.UNIT)
    cuts = [0]
    for head in heads[1:]:
        before, after = (
            head.before(GLUE),
            head.after(
                GLUE | _IN_A_LIST | {Kind.TAG, Kind.RETRIAGE, Kind.NUMBER, *MOVES - {Kind.ARRIVED}}
            ),
        )
        if is_color_first and before.is_a(Kind.CATEGORY):
            cuts.append(clause.index(before))
        elif opens_with_unit and (unit := head.before(GLUE | MOVES)).is_a(Kind.UNIT):
            cuts.append(clause.index(unit))
        elif head.before().is_a(Kind.BREAK, Kind.AND) or (
            after.is_a(*_OWN_NEWS) and not head.before().is_a(Kind.WITH, Kind.NOT)
        ):
            cuts.append(clause.index(_start_of(head)))
    return [Clause(clause[start:end]) for start, end in zip(cuts, [*cuts[1:], None], strict=True)]


def _start_of(tag: Span) -> Span:
    """Where a patient's part begins: at `tag`, or at a second age that comes before it."""
    earlier = list(tag.earlier(kinds(Kind.TAG)))
    ages = [s for s in tag.earlier(kinds(Kind.EDGE)) if s.is_a(Kind.PROFILE) and not s.weak]
    has_own = any(s.is_a(Kind.PROFILE) for s in tag.later(kinds(Kind.TAG)))
    if len(ages) > 1 and not has_own and ages[0] in earlier and ages[0].before().word in (".", ";"):
        return ages[0]
    return tag.previous if tag.previous.is_a(Kind.TAG_WORD, Kind.PATIENT) else tag


def _take_tags(attempt: Attempt, clause: Clause) -> list[str]:
    first, *others = clause.live(Kind.TAG) or clause.every(Kind.TAG)
    spans = [first]
    for span in others:
        if span.before(_IN_A_LIST) is spans[-1]:
            is_plain = _is_listed(attempt, clause, spans[-1], span)
            question = f"Is {span.text} a second patient?"
            if not (is_plain or attempt.confirm(question, span.text, forceable=True)):
                span.become(Kind.NUMBER, as_number(span.text))
                span.weak = True
                break
            spans.append(span)
        elif clause.has(Kind.UNIT) and span.before(GLUE - {Kind.WITH}).is_a(Kind.WITH, Kind.WORD):
            is_plain = span.before(GLUE) is spans[-1]  # 4861 with 4863 to UIHC
            if is_plain or attempt.confirm(f"Is {span.text} going too?", span.text):
                spans.append(span)
    use(spans)
    return list(dict.fromkeys(tag for span in spans for tag in span.value))


def _is_listed(attempt: Attempt, clause: Clause, last: Span, span: Span) -> bool:
    """With only a space between, a new tag after a known one may be a slip of the scanner."""
    known = [lookup.is_known_tag(attempt.incident, tag) for tag in (last.value[-1], span.value[0])]
    if span.previous is last and len(span.word) < 3 and span.next.is_a(Kind.CATEGORY, Kind.EDGE):
        return False  # it may be an age
    return span.previous is not last or all(known) or (not any(known) and clause.has(Kind.CATEGORY))


def _share_ride(attempt: Attempt, parts: Sequence["_Patients"]) -> None:
    """`medic 12 to UIHC with 4861 red and 4862 yellow` takes them both."""
    riding = [part for part in parts if part.ride.unit or part.ride.hospital]
    if len(parts) < 2 or not riding:
        return
    if (
        len(riding) == 2
        and not (riding[0].ride.hospital or riding[1].ride.unit)
        and riding[0].opens_with_ride
    ):
        riding[0].ride.hospital = riding[
            1
        ].ride.hospital  # medic 12 has 4861 red and 4862 yellow to UIHC
        riding[1].ride = riding.pop(0).ride
    elif len(riding) > 1:
        for part in riding[1:]:
            if riding[0].opens_with_ride and not part.ride.unit:
                part.ride.unit = riding[0].ride.unit
        return
    source = riding[0]
    for part in parts:
        if part.ride is source.ride or part.outcome or part.details.category is Category.BLACK:
            continue
        is_joined = source.clause.has(Kind.ALL) or all(
            p.clause[-1].is_a(Kind.AND, Kind.TAG, Kind.CATEGORY, Kind.PROFILE) for p in parts[:-1]
        )
        is_news = part.clause.has(Kind.NOW, Kind.RETRIAGE, Kind.NOT, Kind.WISH, Kind.RETURNED)
        if is_news or (
            source is parts[0]
            and not (
                source.opens_with_ride
                or part.clause.has(Kind.ALL)
                or not part.details.says_something
            )
        ):
            continue
        question = f"Does {listed(part.tags, 3)} go with {listed(source.tags, 3)}?"
        if (
            (source.opens_with_ride and not part.clause.has(Kind.WORD))
            or (is_joined and part.known)
            or attempt.confirm(question)
        ):
            part.ride = source.ride


class _Patients:
    def __init__(
        self, attempt: Attempt, clause: Clause, tags: list[str], category: Category | None = None
    ) -> None:
        self.attempt, self.clause, self.tags = attempt, clause, tags
        named = (lookup.named(attempt.incident, tag) for tag in tags if tag != UNTAGGED)
        self.known = [subject.patient for subject in named if subject.patient]
        self.details = details = Details()
        for option in clause.every(Kind.OPTION):
            details.take(option.value)
            option.used = True
            if option.value.key == "name" and not option.value.quoted and option.next.is_text:
                details.hints.append(
                    f'"{option.next.text}" is read as text; a full name is name="Ana Ruiz"'
                )
        for span in clause.every(Kind.WORD):
            if span.word == "unstable" and span.previous.word == "," and span.next.is_a(*STOPS):
                details.flags["unstable"] = span.used = True
        self.check_counts()
        self.check_age_or_unit()
        details.category = category or take_category(attempt, clause, self.known)
        self.check_run()
        try:
            take_profile(attempt, clause, self.known, details)
        except AnotherPatient:
            self.tags, self.known = [UNTAGGED], []
        self.outcome = take_outcome(attempt, clause, self.known, details.category)
        self.ride = Transport(attempt, clause, self.known)
        if not self.outcome:
            self.ride.take()
        self.take_times()

    @property
    def opens_with_ride(self) -> bool:
        return self.clause.every(Kind.TAG, Kind.UNIT)[0].is_a(Kind.UNIT)

    @property
    def has_news(self) -> bool:
        return bool(
            self.details.says_something
            or self.outcome
            or self.ride.verbs
            or self.ride.unit
            or self.ride.hospital
        )

    def check_counts(self) -> None:
        """`2 pts, 4862 and 4863` must name two. Colors that are counted describe the load."""
        counts = [
            s for s in self.clause.live(Kind.COUNT) if s.follows_tag() and not s.is_a(Kind.FILLER)
        ]
        counts = [s for s in counts if s.word[0] != "x" or not s.before().is_a(Kind.TAG)]
        if not counts or not self.clause.has(Kind.TAG):
            return
        said_counts = {counts[0].value, sum(count.value for count in counts)}
        if not said_counts & {len(self.tags), self.attempt.tag_count}:
            said = self.attempt.text_of([counts[0], counts[0].next])
            if len(self.clause.every(Kind.TAG)) and not self.attempt.confirm(
                f'The line says "{said}" and names {len(self.tags)}. Record only {listed(self.tags, 3)}?'
            ):
                raise InputError("Type a tag for each patient, or ? for one with none.")
        use(counts)
        if len(self.known) == len(self.tags) and self.clause.has(Kind.UNIT):
            use(count.next for count in counts if count.next.is_a(Kind.CATEGORY))

    def check_age_or_unit(self) -> None:
        for span in self.clause.every(Kind.UNIT):
            if span.is_a(Kind.PROFILE):
                question = f'Is "{span.text}" an age, or the unit?'
                if not self.known and span.previous.is_a(Kind.CATEGORY) and span.next.is_text:
                    span.become(Kind.PROFILE, as_profile(span.text))
                    continue
                is_aged = any(
                    s is not span and s.follows_tag() for s in self.clause.every(Kind.PROFILE)
                )
                if (
                    not is_aged
                    and span.follows_tag()
                    and self.attempt.confirm(question, span.text, forceable=True)
                ):
                    span.become(Kind.PROFILE, as_profile(span.text))
                else:
                    span.become(Kind.UNIT, span.value)

    def check_run(self) -> None:
        category, context = self.details.category, self.attempt.context
        is_run = any(
            len(span.value) > 1 and not re.search("[/+]", span.text)
            for span in self.clause.every(Kind.TAG)
        )
        others = [p for p in self.known if p.category not in (category, Category.UNTRIAGED)]
        if category and is_run and others:
            labels = listed(map(context.patient_label, others), 3)
            question = f"The run includes {labels}. Make them {self.attempt.incident.plan.label(category)} too?"
            if not self.attempt.confirm(question, forceable=True):
                spared = {patient.tag for patient in others}
                self.tags = [tag for tag in self.tags if tag not in spared]

    def take_times(self) -> None:
        """A time or an ETA beside what happened. One after text is part of it: `tq @1402`."""
        has_ride = self.ride.unit or self.ride.verbs or self.ride.hospital
        for span in self.clause.live(Kind.TIME, Kind.ETA):
            before = span.before(_UNSAID)
            is_beside = before.used or before.is_a(Kind.EDGE)
            if span.is_a(Kind.TIME):
                is_news = has_ride or self.outcome or self.details.category
                if is_beside and (
                    span.text[0] == "@" or (is_news and not span.next.is_a(Kind.WORD))
                ):
                    self.attempt.context.take_time(span.value)
                    span.used = True
            elif self.ride.unit or any(p.status is Status.EN_ROUTE for p in self.known):
                if not span.weak or (is_beside and has_ride):
                    self.details.stated["eta"] = str(span.value)
                    span.used = True

    def steps(self) -> Iterator[Step]:
        self.account()
        self.details.complaint = self.description()
        ride, transport = self.ride, self.ride.as_clause()
        tags = ",".join(self.tags)
        is_gone = bool(self.known) and all(patient.leg for patient in self.known)
        commands = [self.outcome.format(tags)] if self.outcome else []
        if ride.is_correction and is_gone:
            fields = {"unit": ride.unit, "to": ride.hospital}
            changes = " ".join(
                f"{name}={quote_always(value)}" for name, value in fields.items() if value
            )
            commands, transport = [f"/edit {tag} {changes}" for tag in self.tags], None
        elif ride.is_arrival:
            place = f" at={ride.hospital}" if ride.hospital not in ("", UNKNOWN) else ""
            commands = [f"/arrived {tags}{place}"]
            transport = transport if ride.unit and not is_gone else None
        if commands and UNTAGGED in self.tags:
            raise InputError("Tally them first, as in ? g, then type the id that they are given.")
        line = PatientLine(self.tags, self.details, transport)
        if line.says_something or not commands or len(self.known) < len(self.tags):
            yield line
        yield from commands

    def account(self) -> None:
        """Ask about a name that stands by itself and was not used."""
        if is_narrative(self.clause, self.known):
            return
        for span in self.clause.live(
            Kind.TAG, Kind.UNIT, Kind.HOSPITAL, Kind.DIVERT, Kind.RETRIAGE, Kind.NUMBER
        ):
            if span.weak or span.hedge is not Hedge.NONE or not self.is_unexplained(span):
                continue
            if not any(doubt.word == span.text for doubt in self.attempt.doubts):
                question = f'"{span.text}" was not understood here. Keep it only as a note?'
                if not self.attempt.confirm(question, span.text):
                    raise InputError(question, word=span.text)

    def is_unexplained(self, span: Span) -> bool:
        stretch = span.stretch()
        if span.is_a(Kind.UNIT) and unit_names.kind_named(span.value) in ("engine", "bus"):
            return False
        if span.is_a(Kind.UNIT) and span.value in CARRIERS and not self.known:
            return False  # how they came
        if span.is_a(Kind.RETRIAGE):
            return self.details.category is None and "grad" in span.word
        if span.is_a(Kind.NUMBER):
            is_like_a_tag = len(span.word) > 3 and shape(span.text) == shape(self.tags[0])
            return is_like_a_tag and (stretch.stands_alone or self.clause.has(Kind.CORRECTION))
        if span.is_a(Kind.TAG):
            return not stretch.left.is_text and (stretch.stands_alone or self.ride.unit != "")
        return (
            stretch.stands_alone
            and not span.before().is_a(Kind.FROM)
            and span.previous.word != "per"
        )

    def description(self) -> str:
        """The words that are left, as typed, without those that only joined the ones used."""
        pieces = []
        for is_used, group in groupby(self.clause, key=lambda span: span.used):
            spans = list(group)
            if is_used or all(span.is_a(*_UNSAID) for span in spans):
                continue
            if spans[-1].next.used and all(span.is_a(*_UNSAID, *_LEADING_VERBS) for span in spans):
                continue
            while (spans[0].is_a(Kind.BREAK) and spans[0].text in ",.;:-/)") or (
                spans[0].is_a(Kind.TAG_WORD, Kind.AND) and spans[0].previous.used
            ):
                spans.pop(0)
            while spans[-1].text in ",;:-/(" or (
                spans[-1].is_a(*GLUE) and _runs_into_used(spans[-1])
            ):
                spans.pop()
            pieces.append(self.as_typed(spans))
        return " ".join(filter(None, pieces))

    def as_typed(self, spans: list[Span]) -> str:
        text, place = "", spans[0].start
        for span in spans:
            text += " " * (span.start > place) + (
                span.value if span.is_a(Kind.QUOTED) else span.text
            )
            place = span.end
        return text.strip()


def _runs_into_used(span: Span) -> bool:
    after = span.after(GLUE)
    return after.used and not after.is_a(Kind.OPTION, Kind.ARROW, *STOPS)
