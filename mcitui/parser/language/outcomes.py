"""Refusals, releases, the morgue, and patients who never left after all."""

from collections.abc import Sequence

from mcitui.model import Category, Patient, Status
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import PLAIN, TEXT, UNSURE, Attempt, Evidence
from mcitui.parser.language.private_rides import carries_patient, private_carrier
from mcitui.parser.language.ride_evidence import is_about_another, is_narrative
from mcitui.parser.language.spans import GLUE, MOVES, Clause, Kind, Span, kinds, use

# With an object these mean something else: `refused c-collar`, `released from the seatbelt`.
_GENERAL = clinical.words(
    "refused refuse refusing declined decline declining release released discharged"
)
_SECOND_THOUGHTS = clinical.words("but earlier mind agree agreed first however")
_TAKEN_BACK = frozenset({"void", "cancel", "scratch", "disregard", "undo", "strike", "in error"})
_NOT_YET_SIGNED = clinical.words("sign get obtain for")
_TAKERS_OF_THE_DEAD = clinical.words("me coroner examiner funeral mortuary")
_CHECKS = clinical.words("checked evaluated assessed seen bandaged patched cleaned wrapped")
_GRAVE = frozenset({Category.RED, Category.GRAY, Category.BLACK})


def take_outcome(
    attempt: Attempt, clause: Clause, known: Sequence[Patient], category: Category | None
) -> str:
    """A command with `{}` where the tags go, or nothing."""
    colors = {category} if category else {patient.category for patient in known}
    if colors == {Category.BLACK} and _is_handed_over(clause):
        use(clause.every(Kind.RELEASE, Kind.MORGUE, *MOVES))
        return "/morgue {}"
    releases = clause.live(Kind.RELEASE)
    for span in sorted(releases, key=lambda s: (s.weak, s.value != "ama", s.word in _GENERAL)):
        evidence = _of_release(clause, span, known, is_triaged=bool(category))
        is_odd = any(p.leg for p in known) or (colors & _GRAVE and clause.has(Kind.WORD))
        if (
            is_odd
            or private_carrier(clause, known)
            or any(other.negated and "sign" in other.word for other in clause)
            or clause.mentions(_SECOND_THOUGHTS)
            or (colors & _GRAVE and span.word in _GENERAL)
        ):
            evidence = min(evidence, UNSURE)
        if attempt.accept(evidence, "Is this patient released, with no transport?", span):
            command = f"/release {{}} {span.value}"
            for other in releases:
                says_more = other is not span and (
                    other.word == "signed" or other.value != span.value
                )
                if says_more or other.before().word in clinical.COMPANIONS:
                    other.become(Kind.WORD)  # `mom signed the refusal` stays, to say who did
                else:
                    other.used = other is span or not other.next.is_text
            return command
    for span in clause.live(Kind.MORGUE):
        if not span.hedge and (span.follows_tag() or colors == {Category.BLACK}):
            use(other for other in span.stretch().spans if other.is_a(Kind.MORGUE, *MOVES))
            return "/morgue {}"
    return "/return {}" if len(known) == 1 and _never_left(attempt, clause, known[0]) else ""


def _is_handed_over(clause: Clause) -> bool:
    """`released to the ME`, `coroner took him`, but not `waiting for the coroner`."""
    verbs = [span for span in clause.live(Kind.RELEASE, *MOVES) if not span.hedge]
    takers = [span for span in clause if span.word in _TAKERS_OF_THE_DEAD and not span.hedge]
    is_only_told = clause.mentions(clinical.CONTACTS) or clause.has(Kind.ETA, Kind.INBOUND)
    is_led = any(s.before().is_a(Kind.TO, Kind.WITH) or carries_patient(s.next) for s in takers)
    return bool(verbs) and is_led and not is_only_told


def _never_left(attempt: Attempt, clause: Clause, patient: Patient) -> bool:
    if patient.status not in (Status.EN_ROUTE, Status.RELEASED):
        return False
    if said := [
        span
        for span in clause.live(Kind.RETURNED)
        if span.follows_tag() or not span.previous.is_text
    ]:
        use(said)
        return True
    is_denied = any(s.negated and not s.weak for s in clause.every(Kind.UNIT, Kind.LEFT))
    is_denied = is_denied or any(
        s.word == "never"
        or (s.word in ("off", "removed", "unloaded") and s.after(GLUE).is_a(Kind.UNIT))
        for s in clause
    )
    is_denied = is_denied or (clause.mentions(_TAKEN_BACK) and clause.has(Kind.LEFT))
    is_denied = is_denied or any(
        s.word in ("still", "remains")
        and s.next.is_a(Kind.WITH, Kind.AT)
        and not s.after(GLUE).is_a(Kind.UNIT)
        for s in clause
    )
    is_doubted = clause.live(Kind.RETURNED) or (
        is_denied
        and not any(
            s.previous.word not in ("off", "the", "from")
            for s in clause.live(Kind.UNIT, Kind.HOSPITAL)
        )
    )
    return bool(is_doubted) and attempt.confirm("Are they still on scene?")


def _of_release(
    clause: Clause, span: Span, known: Sequence[Patient], *, is_triaged: bool
) -> Evidence:
    stretch = span.stretch()
    if span.value == "uninjured":  # `no injuries` describes a green, and releases no one
        is_said = span.word == "uninjured" or (known and not is_triaged)
        is_alone = stretch.stands_alone and not clause.mentions(clinical.INJURIES)
        return TEXT if not (is_said and is_alone) else PLAIN if known else UNSURE
    if is_narrative(clause, known):
        return UNSURE if "transport" in span.word and not stretch.right.is_text else TEXT
    if span.word == "signed":
        return UNSURE if known and not span.after().is_text else TEXT
    if span.weak:
        return UNSURE if known and not (span.previous.is_text or span.next.is_text) else TEXT
    if span.word in _GENERAL:
        return _of_general_word(clause, span, known)
    is_ours = any(word in span.word for word in ("transport", "refusal", "rma", "signed"))
    if not known and clause.has(Kind.WORD) and (stretch.right.is_text or not is_ours):
        return TEXT if stretch.right.is_text else UNSURE
    is_for_a_child = any(p.child for p in known) and span.before().word in clinical.GUARDIANS
    is_anothers = is_about_another(span) and not (
        is_for_a_child or span.word.startswith(("refusal", "signed"))
    )
    after = span.after(GLUE)
    is_of_one_ride = span.value == "ama" and after.is_a(Kind.HOSPITAL, Kind.UNIT)
    is_of_one_ride = is_of_one_ride and after.value != "WALK"
    is_anothers = is_anothers and not span.word.endswith(("him", "her"))
    is_qualified = span.next.is_a(Kind.WORD) and span.next.word not in clinical.DESCRIPTION
    is_qualified = is_qualified or span.before().word in _NOT_YET_SIGNED
    is_qualified = is_qualified and not span.next.word.endswith("ed")  # a new verb: walked off
    return UNSURE if is_anothers or is_of_one_ride or is_qualified else PLAIN


def _is_care(link: Span) -> bool:
    """The `checked out` of `checked out and released`, but not `tourniquet loosened`."""
    return all(span.word in _CHECKS for span in link.earlier(kinds(Kind.TAG)) if span.is_text)


def _of_general_word(clause: Clause, span: Span, known: Sequence[Patient]) -> Evidence:
    before, after = span.previous, span.after(GLUE)
    is_refusal, is_dry = span.value == "ama", not known and clause.has(Kind.WORD)
    if after.is_text or after.is_a(Kind.UNIT, Kind.UNIT_KIND, Kind.HOSPITAL, Kind.WISH, Kind.SEND):
        is_linked = span.next.word in ("and", "at", "with", "w/") or clause[-1].word == "home"
        is_linked = is_linked or (not is_refusal and span.next.is_a(Kind.WITH, Kind.TO, Kind.AT))
        is_linked = is_linked or (not is_refusal and span.next.word in clinical.COMPANIONS)
        if (
            is_linked
            and not is_refusal
            and span.follows_tag()
            and after.word in clinical.COMPANIONS
        ):
            return PLAIN  # released with her mother
        return UNSURE if is_linked and known and not before.is_text else TEXT
    if before.word in clinical.CARE or (
        not is_refusal and (before.is_text or before.is_a(Kind.UNIT))
    ):
        return TEXT  # tourniquet released, IV refused
    is_last_step = before.is_a(Kind.AND) and span.next.is_a(Kind.EDGE) and _is_care(before)
    is_plain = span.follows_tag() or (
        not is_refusal and (span.stretch().stands_alone or is_last_step)
    )
    return PLAIN if is_plain and not (is_dry or (before.is_a(Kind.WAS) and is_refusal)) else UNSURE
