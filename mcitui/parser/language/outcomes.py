"""Refusals, releases, the morgue, and corrections of who a patient is."""

from collections.abc import Sequence

from mcitui.model import Category, Patient, Status
from mcitui.parser import lookup
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import PLAIN, TEXT, UNSURE, Attempt, Evidence
from mcitui.parser.language.ride_evidence import is_about_another, is_narrative
from mcitui.parser.language.spans import GLUE, Clause, Hedge, Kind, Span, use

# These need an object to mean anything else: `refused c-collar`, `released from the seatbelt`.
_GENERAL = frozenset(
    {
        "refused",
        "refuses",
        "refusing",
        "declined",
        "declines",
        "declining",
        "released",
        "release",
        "discharged",
        "refusal",
        "tar",
        "t r",
    }
)
_WITNESSED = frozenset({"witnessed", "form", "forms", "paperwork", "obtained", "done", "complete"})
_SECOND_THOUGHTS = frozenset({"but", "earlier", "mind", "agrees", "agreed", "first", "however"})


def take_outcome(
    attempt: Attempt, clause: Clause, known: Sequence[Patient], category: Category | None
) -> str:
    """A command with `{}` where the tags go, or nothing."""
    releases = [
        span
        for span in clause.live(Kind.RELEASE)
        if not (span.value == "uninjured" and span.word != "uninjured" and (category or not known))
    ]
    for span in sorted(releases, key=lambda span: (span.value != "ama", span.word in _GENERAL)):
        evidence = _of_release(clause, span, known, category)
        if attempt.accept(evidence, "Is this patient released, with no transport?", span):
            use(other for other in releases if other is span or not other.next.is_text)
            return f"/release {{}} {span.value}"
    for span in clause.live(Kind.MORGUE):
        if span.follows_tag() and not span.hedge:
            use(
                s
                for s in span.stretch().spans
                if s.is_a(Kind.MORGUE, Kind.GOING, Kind.LEFT, Kind.SEND)
            )
            return "/morgue {}"
    denied = [s for s in clause.every(Kind.UNIT, Kind.LEFT) if s.negated and not s.weak]
    is_riding = len(known) == 1 and known[0].status is Status.EN_ROUTE
    if is_riding and denied and not clause.live(Kind.UNIT, Kind.HOSPITAL, Kind.RETURNED):
        return "/return {}" if attempt.confirm("Are they still on scene?") else ""
    for span in clause.live(Kind.RETURNED):
        is_gone = len(known) == 1 and known[0].status in (Status.EN_ROUTE, Status.RELEASED)
        if is_gone and span.follows_tag():
            span.used = True
            return "/return {}"
    return ""


def _of_release(
    clause: Clause, span: Span, known: Sequence[Patient], category: Category | None
) -> Evidence:
    stretch, is_general = span.stretch(), span.word in _GENERAL
    if span.weak:
        is_told = bool(known) and not (stretch.left.is_text or span.next.is_text)
        return UNSURE if is_told else TEXT
    if span.word == "released" and span.previous.is_a(Kind.UNIT):
        return TEXT  # chest decompressed, air released
    if is_general and span.value == "ama" and span.next.word == "to":
        return TEXT
    after = span.after(GLUE if span.word != "released" else GLUE - {Kind.WITH})
    if is_general and (
        after.is_text or after.is_a(Kind.UNIT, Kind.UNIT_KIND, Kind.HOSPITAL, Kind.WISH)
    ):
        is_aside = (
            span.next.word in ("and", "at", "with", "to", "w/") and span.follows_tag() and known
        )
        return UNSURE if is_aside else TEXT
    if (
        span.after(GLUE).is_a(Kind.HOSPITAL, Kind.UNIT)
        and span.value == "ama"
        and not span.next.is_a(Kind.BREAK)
    ):
        return UNSURE  # they may refuse only that one
    if not known and clause.has(Kind.WORD):
        is_told = not is_general and span.word != "left ama" and not stretch.right.is_text
        if is_narrative(clause, known):
            return UNSURE if is_told and "transport" in span.word else TEXT
        if not (is_told or stretch.stands_alone):
            return TEXT if stretch.right.is_text or span.value != "ama" else UNSURE
        if span.word in ("left ama", "discharged", "uninjured"):
            return UNSURE
    elif stretch.left.is_text:
        if is_general and not (span.value == "ama" and is_about_another(span)):
            return TEXT if span.value == "treated" and stretch.left.word != "bandaged" else UNSURE
        if is_about_another(span) or span.value == "uninjured":
            return UNSURE if span.value == "ama" else TEXT
    elif is_general and not span.follows_tag() and span.value == "ama":
        return UNSURE  # `offered a collar, refused`
    if span.value == "uninjured" and (
        span.next.is_text or span.next.is_a(Kind.TO) or clause.mentions(clinical.INJURIES)
    ):
        return TEXT
    is_qualified = (
        span.next.is_a(Kind.WORD) and span.next.word not in clinical.CLINICAL | _WITNESSED
    )
    if (
        is_qualified
        or (span.previous.is_a(Kind.WAS) and span.value == "ama")
        or clause.mentions(_SECOND_THOUGHTS)
    ):
        return UNSURE
    colors = {category} if category else {patient.category for patient in known}
    is_grave = colors & {Category.RED, Category.GRAY, Category.BLACK}
    is_gone = any(patient.leg for patient in known)
    return UNSURE if (is_grave and (is_general or clause.has(Kind.WORD))) or is_gone else PLAIN


def take_tag_correction(attempt: Attempt, clause: Clause) -> str:
    """`4872 not 4827`, `4827 should be 4872` or `U1 is the same as 4869`, as a command."""
    spans = clause.every(Kind.TAG)
    if len(spans) != 2 or any(len(span.value) != 1 for span in spans):
        return ""
    if not (spans[1].follows_tag() or clause.has(Kind.TAG_WORD, Kind.CORRECTION)):
        return ""
    between = [s for s in clause if spans[0].start < s.start < spans[1].start]
    if any(s.is_a(Kind.CATEGORY, Kind.PROFILE, Kind.UNIT, Kind.HOSPITAL) for s in between):
        if not spans[1].before(GLUE).word.startswith(("new tag", "retag", "re tag")):
            return ""
        between = []
    cues = clause.every(Kind.CORRECTION, Kind.SAME) + [
        s for s in clause if s.word.startswith("change")
    ]
    is_said = bool(cues) or spans[1].negated or spans[0].negated
    is_said = is_said or (spans[1].before().is_a(Kind.NOW) and clause.has(Kind.TAG_WORD))
    is_implied = any(
        s.word in ("is", "is now", "now", "was", "=", "to", "tagged") or s.is_a(Kind.ARROW)
        for s in between
    )
    if not (is_said or (is_implied and not any(span.is_text for span in between))):
        return ""
    first, second = (lookup.named(attempt.incident, span.value[0]) for span in spans)
    if first.patient and second.patient:
        is_same = clause.has(Kind.SAME)
        if not (is_same or attempt.confirm(f"Are {first.typed} and {second.typed} one person?")):
            return ""
        command = f"/same {first.typed} {second.typed}"
    elif first.patient or second.patient:
        old, new = (first, second) if first.patient else (second, first)
        is_untagged = "~" in old.key
        if not (
            is_said
            or is_untagged
            or attempt.confirm(f"Is {new.typed} the right tag for {old.typed}?")
        ):
            return ""
        command = f"/retag {old.typed} {new.typed}"
    else:
        return ""
    use(
        [
            *spans,
            *cues,
            *(s for s in between if not s.is_text),
            *(s for s in clause.every(Kind.NOT) if s.next in spans),
        ]
    )
    kept = spans[0] if first.patient else spans[1]
    kept.used, kept.hedge, kept.negated = False, Hedge.NONE, False
    return command
