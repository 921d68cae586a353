"""A clause about patients, fitted to short lines."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from mcitui.common.errors import InputError
from mcitui.common.text import joined, listed
from mcitui.model import Category, Status
from mcitui.parser import lookup
from mcitui.parser.details import Details
from mcitui.parser.flag_words import describes_child
from mcitui.parser.language import clinical, patterns, units
from mcitui.parser.language.account import UNSAID, ask_about_leftovers, description
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.outcomes import take_outcome
from mcitui.parser.language.person_names import take_name
from mcitui.parser.language.profile import AnotherPatient, take_profile
from mcitui.parser.language.remarks import log_line
from mcitui.parser.language.retagging import take_tag_correction
from mcitui.parser.language.spans import WHOLE, Clause, Kind, Span, use
from mcitui.parser.language.tag_lists import split_by_patient, take_tags
from mcitui.parser.language.tag_numbers import SEPARATORS
from mcitui.parser.language.transport import Ride
from mcitui.parser.language.triage import take_category
from mcitui.parser.patient_line import UNTAGGED, PatientLine, Step
from mcitui.parser.transport_clause import UNKNOWN
from mcitui.parser.vocabulary import as_profile
from mcitui.parser.words import quote_always

_BONES = clinical.BODY_PARTS | clinical.words("fx fracture")
_OF_ONE_SEX = frozenset(
    {"brothers", "sisters", "boys", "girls", "men", "women", "males", "females"}
)


def fit_patients(attempt: Attempt, clause: Clause) -> list[Step]:
    in_all = sum(len(span.value) for span in clause.every(Kind.TAG))
    if correction := take_tag_correction(attempt, clause):
        steps = _Patients(attempt, clause, take_tags(attempt, clause)).steps()
        return [
            *(step for step in steps if isinstance(step, str) or step.says_something),
            correction,
        ]
    unit_steps = units.take_statuses_beside_patients(attempt, clause)
    parts = [
        _Patients(attempt, part, take_tags(attempt, part), in_all=in_all)
        for part in split_by_patient(clause)
    ]
    _share_ride(attempt, parts)
    for earlier, part in pairwise(parts):
        _share_category(attempt, earlier, part, is_for_all=parts[0].clause.has(Kind.ALL))
    _share_sex(parts)
    lines = [step for part in parts for step in part.steps()]
    is_leaving = any(part.ride.unit and not part.ride.is_arrival for part in parts)
    return [*unit_steps, *lines] if is_leaving else [*lines, *unit_steps]


def fit_tagless(
    attempt: Attempt, clause: Clause, tags: list[str], category: Category | None = None
) -> list[Step]:
    """The same, for patients whom the line names some other way."""
    return list(_Patients(attempt, clause, tags, category).steps())


class _Patients:
    """One or more patients of whom a clause says the same."""

    def __init__(
        self,
        attempt: Attempt,
        clause: Clause,
        tags: list[str],
        category: Category | None = None,
        in_all: int = 0,
    ) -> None:
        self.attempt, self.clause, self.tags = attempt, clause, tags
        named = (lookup.named(attempt.incident, tag) for tag in tags if tag != UNTAGGED)
        self.known = [subject.patient for subject in named if subject.patient]
        self.details = details = Details()
        self._take_options()
        is_unnamed = not (details.stated.get("name") or any(p.name for p in self.known))
        if len(tags) == 1 and is_unnamed and (name := take_name(attempt, clause)):
            details.stated["name"] = name
        self._flag_unstable()
        self._check_counts(in_all)
        self._check_age_or_unit()
        details.category = category or take_category(attempt, clause, self.known)
        self._check_run()
        try:
            take_profile(attempt, clause, self.known, details)
        except AnotherPatient:
            self.tags, self.known = [UNTAGGED], []
        self._flag_child()
        ages = (s for s in clause.live(Kind.NUMBER) if s.before(SEPARATORS).used)
        if len(tags) > 1 and details.age is not None and (clause.live(Kind.PROFILE) or any(ages)):
            attempt.insist("Are they all the same age and sex? If not, type each tag with its own.")
        self.outcome = take_outcome(attempt, clause, self.known, details.category)
        self.ride = Ride(attempt, clause, self.known)
        if not self.outcome:
            self.ride.take()
        self._take_times()

    @property
    def opens_with_unit(self) -> bool:
        return self.clause.every(Kind.TAG, Kind.UNIT)[0].is_a(Kind.UNIT)

    @property
    def has_news(self) -> bool:
        return bool(self.details.says_something or self.outcome or self.ride)

    def steps(self) -> Iterator[Step]:
        is_only_a_note = not self.has_news and not self.clause.has(Kind.QUOTED)
        tag = next(iter(self.clause.every(Kind.TAG)), None)
        is_in_passing = (
            tag
            and tag.previous.word != "tag"
            and any(
                s.is_text or s.is_a(Kind.ESTIMATE) or s.word == "like" for s in tag.earlier(WHOLE)
            )
        )
        is_embedded = is_in_passing and tag and tag.next.is_a(Kind.WORD) and not self._is_described
        is_doubtful = not self.known and (
            is_embedded or (is_only_a_note and (is_in_passing or self._may_be_a_time(tag)))
        )
        if is_doubtful and not self.attempt.confirm(f"Is {self.tags[0]} a new patient's tag?"):
            yield log_line(self.attempt.text_of(self.clause))
            return
        ask_about_leftovers(
            self.attempt, self.clause, self.known, self.tags[0], is_only_a_note=is_only_a_note
        )
        for span in self.clause if self.details.age is None and not self.known else ():
            if span.word == "adult":  # all that is known of their age
                span.become(Kind.WORD)
        self.details.complaint = description(self.clause)
        ride, transport, tags = self.ride, self.ride.as_clause(), ",".join(self.tags)
        is_gone = bool(self.known) and all(patient.leg for patient in self.known)
        commands = [self.outcome.format(tags)] if self.outcome else []
        if ride.is_correction and is_gone:
            unit = ride.unit and f"unit={quote_always(ride.unit)}"
            changes = joined(unit, ride.hospital and f"to={ride.hospital}", by=" ")
            commands, transport = [f"/edit {tag} {changes}" for tag in self.tags], None
        elif ride.is_arrival:
            place = ride.hospital not in ("", UNKNOWN) and f"at={ride.hospital}"
            commands = [joined("/arrived", tags, place, by=" ")]
            transport = transport if ride.unit and not is_gone else None
        if commands and UNTAGGED in self.tags:
            raise InputError("Tally them first, as in ? g, then type the id that they are given.")
        line = PatientLine(self.tags, self.details, transport)
        if line.says_something or not commands or len(self.known) < len(self.tags):
            yield line
        yield from commands

    @property
    def _is_described(self) -> bool:
        return self.clause.has(Kind.PROFILE) or self.clause.mentions(clinical.CLINICAL)

    def _may_be_a_time(self, tag: Span | None) -> bool:
        """`0751 chief on scene`, in which nothing after the number is about a patient."""
        is_time = (
            tag and patterns.MILITARY_TIME.fullmatch(tag.text) and tag.after(SEPARATORS).is_text
        )
        about = (
            clinical.CLINICAL
            if self.clause.mentions(clinical.SCENE_WORDS)
            else clinical.DESCRIPTION
        )
        return bool(is_time) and not self.clause.mentions(about)

    def _take_options(self) -> None:
        for span in self.clause:
            if span.is_a(Kind.OPTION):
                self.details.take(span.value)
                span.used = True
                if span.value.key == "name" and not span.value.quoted and span.next.is_text:
                    hint = f'"{span.next.text}" is read as text; a full name is name="Ana Ruiz"'
                    self.details.hints.append(hint)
            elif (
                span.is_a(Kind.DECONTAMINATED)
                and not span.hedge
                and any("decon" in p.flags for p in self.known)
            ):
                self.details.flags["decon"], span.used = False, True

    def _flag_unstable(self) -> None:
        """Said of the patient, and not of a bone, as in `pelvis unstable` or `unstable ankle`."""
        for span in self.clause.live(Kind.WORD):
            is_of_a_part = span.next.is_text or span.before().word in _BONES
            if span.word == "unstable" and not (is_of_a_part or span.hedge):
                self.details.flags["unstable"] = span.used = True

    def _flag_child(self) -> None:
        """`little girl` with no age must not be routed as an adult."""
        is_aged = self.details.age is not None or "age" in self.details.stated
        first = next((s for s in self.clause if s.is_text or s.is_a(Kind.PROFILE)), None)
        if (
            first
            and not (is_aged or self.known)
            and describes_child(self.attempt.line[first.start :])
        ):
            self.details.flags.setdefault("ped", True)

    def _check_counts(self, in_all: int) -> None:
        """`2 pts, 4862 and 4863` must name two. Colors that are counted describe the load."""
        counts = [
            s for s in self.clause.live(Kind.COUNT) if s.follows_tag() and not s.is_a(Kind.FILLER)
        ]
        if not (counts and in_all) or counts[0].next.is_text:
            return
        if {counts[0].value, sum(count.value for count in counts)}.isdisjoint(
            {len(self.tags), in_all}
        ):
            said = self.attempt.text_of([counts[0], counts[0].next])
            self.attempt.insist(f'The line says "{said}". Record only {listed(self.tags, 3)}?')
        use(counts)
        if len(self.known) == len(self.tags) and self.clause.has(Kind.UNIT):
            use(count.next for count in counts if count.next.is_a(Kind.CATEGORY))

    def _check_age_or_unit(self) -> None:
        """`4869 m12` is a boy of twelve, or a ride in M12."""
        ages = [span for span in self.clause.every(Kind.PROFILE) if span.follows_tag()]
        for span in self.clause.every(Kind.UNIT):
            if not span.is_a(Kind.PROFILE):
                continue
            is_tallied = not self.known and span.previous.is_a(Kind.CATEGORY) and span.next.is_text
            question = f'Is "{span.text}" an age, or the unit?'
            if (
                ages == [span]
                and not self.opens_with_unit
                and (is_tallied or self.attempt.confirm(question, span.text, forceable=True))
            ):
                span.become(Kind.PROFILE, as_profile(span.text))
            else:
                span.become(Kind.UNIT, span.value)

    def _check_run(self) -> None:
        category, context = self.details.category, self.attempt.context
        runs = (
            s for s in self.clause.every(Kind.TAG) if s.value[1:] and not re.search("[/+,]", s.text)
        )
        others = [p for p in self.known if p.category not in (category, Category.UNTRIAGED)]
        if category and others and any(runs):
            labels, color = (
                listed(map(context.patient_label, others), 3),
                context.incident.plan.label(category),
            )
            if not self.attempt.confirm(
                f"The run includes {labels}. Make them {color} too?", forceable=True
            ):
                find = self.attempt.incident.find
                self.tags = [tag for tag in self.tags if find(tag) not in others]
        if not self.tags:
            raise InputError("Every tag in the run has a color already.")

    def _take_times(self) -> None:
        """A time or an ETA beside what happened. One after text is part of it: `tq @1402`."""
        is_riding = self.ride.unit or any(p.status is Status.EN_ROUTE for p in self.known)
        for span in self.clause.live(Kind.TIME, Kind.ETA):
            before = span.before(UNSAID)
            is_beside = before.used or before.is_a(Kind.EDGE)
            is_of_news = self.has_news and not span.next.is_a(Kind.WORD)
            if span.is_a(Kind.TIME) and is_beside and (span.text[0] == "@" or is_of_news):
                self.attempt.context.take_time(span.value)
                span.used = True
            elif span.is_a(Kind.ETA) and is_riding and (not span.weak or (is_beside and self.ride)):
                self.details.stated["eta"] = str(span.value)
                span.used = True


def _share_ride(attempt: Attempt, parts: Sequence[_Patients]) -> None:
    """`medic 12 to UIHC with 4861 red and 4862 yellow` takes them both."""
    riding = [part for part in parts if part.ride.unit or part.ride.hospital]
    if len(parts) < 2 or not riding:
        return
    source, *others = riding
    is_for_all = source.clause.has(Kind.ALL) and source.ride.hospital
    for part in others if is_for_all else ():  # both to UIHC, 4861 in M12 and 4862 in M14
        part.ride.hospital = part.ride.hospital or source.ride.hospital
    for part in others if source.opens_with_unit else ():
        if not part.ride.unit:  # medic 12 has 4861 red and 4862 yellow, to UIHC
            part.ride.unit = source.ride.unit
            source.ride.hospital = source.ride.hospital or part.ride.hospital
    is_joined = source.clause.has(Kind.ALL) or not any(p.clause[-1].is_a(Kind.BREAK) for p in parts)
    for part in () if others else parts:
        is_other_news = part.clause.has(Kind.NOW, Kind.RETRIAGE, Kind.NOT, Kind.WISH, Kind.RETURNED)
        if (
            part is source
            or part.outcome
            or is_other_news
            or part.details.category is Category.BLACK
        ):
            continue
        is_afterthought = source is parts[0] and not (
            source.opens_with_unit or part.clause.has(Kind.ALL)
        )
        if is_afterthought and part.has_news:
            continue
        is_plain = (source.opens_with_unit and not part.clause.has(Kind.WORD)) or (
            is_joined and part.known
        )
        if is_plain or attempt.confirm(
            f"Does {listed(part.tags, 3)} go with {listed(source.tags, 3)}?"
        ):
            part.ride = source.ride


def _share_sex(parts: Sequence[_Patients]) -> None:
    """`two sisters, 4869 red and 4870 green`, or `4869 red, 4870 green, both male`."""
    for source in parts if parts[1:] else ():
        is_all = any(span.previous.is_a(Kind.ALL) for span in source.clause.every(Kind.PROFILE))
        for part in parts if is_all or source.clause.mentions(_OF_ONE_SEX) else ():
            if not part.known:
                part.details.sex = part.details.sex or source.details.sex


def _share_category(
    attempt: Attempt, earlier: _Patients, part: _Patients, *, is_for_all: bool
) -> None:
    """`both red: 4869 is 29, 4870 is 54`, or `4869 red, and 4870`."""
    if (is_for_all or earlier.clause.has(Kind.ALL)) and not (part.details.category or part.known):
        part.details.category = earlier.details.category
    elif (
        (color := earlier.details.category)
        and part.has_news
        and not (part.details.category or part.known or earlier.known)
    ):
        is_counted = any(span.next.is_a(Kind.CATEGORY) for span in earlier.clause.every(Kind.COUNT))
        if is_counted or attempt.confirm(f"Is {listed(part.tags, 3)} {color} too?"):
            part.details.category = color
    is_silent = not (earlier.has_news or description(earlier.clause))
    if part.details.category and (is_silent or not (earlier.details.category or earlier.known)):
        question = f"Is {listed(earlier.tags, 3)} {part.details.category} too?"
        if part.clause.has(Kind.ALL) or attempt.confirm(question):
            earlier.details.category = part.details.category
    is_bare = not part.has_news and not description(part.clause)
    if is_bare and earlier.has_news and attempt.confirm(f"Does the same go for {part.tags[0]}?"):
        part.details.category, part.outcome = earlier.details.category, earlier.outcome
