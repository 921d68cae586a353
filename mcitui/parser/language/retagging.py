"""Two tags for one person: `4872 not 4827`, `4827 should be 4872`, `U1 is the same as 4869`."""

from mcitui.parser import lookup
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt
from mcitui.parser.language.spans import GLUE, Clause, Hedge, Kind, Span, use

_LINKS = frozenset(
    {"is", "is now", "now", "was", "its", "=", "to", "tagged", "has", "got", "as", "reads"}
)
_OTHER_NEWS = (Kind.CATEGORY, Kind.PROFILE, Kind.UNIT, Kind.HOSPITAL)


def take_tag_correction(attempt: Attempt, clause: Clause) -> str:
    """The command, or nothing. One of the tags is left in the clause, for what else it says."""
    spans = clause.every(Kind.TAG)
    if len(spans) != 2 or any(s.value[1:] or s.after().word in clinical.COMPANIONS for s in spans):
        return ""
    between = [span for span in clause if spans[0].start < span.start < spans[1].start]
    cues = [s for s in clause if s.is_a(Kind.CORRECTION, Kind.SAME) or s.word.startswith("change")]
    is_new_tag = spans[1].before(GLUE).word.startswith(("new tag", "retag", "re tag"))
    if any(span.is_a(*_OTHER_NEWS) for span in between) and not is_new_tag:
        return ""
    if all(span.is_a(Kind.AND, Kind.BREAK) for span in between) and not clause.has(
        Kind.SAME, Kind.NOT, Kind.CORRECTION
    ):
        return ""  # a list
    is_replaced = spans[1].before().is_a(Kind.NOW) and clause.has(Kind.TAG_WORD)
    is_said = bool(cues) or is_replaced or any(span.negated for span in spans)
    is_linked = any(span.word in _LINKS or span.is_a(Kind.ARROW) for span in between)
    is_linked = is_linked or spans[1].previous.word == "tag"
    is_labeled = clause.has(Kind.TAG_WORD) or spans[1].previous.word == "tagged"
    is_implied = is_linked and (is_labeled or not any(s.is_text for s in between))
    command = _command(attempt, clause, spans, is_said=is_said) if is_said or is_implied else ""
    if command:
        denials = (span for span in clause.every(Kind.NOT) if span.next in spans)
        links = (span for span in between if not (span.is_text or is_new_tag))
        use(span for span in clause if span.word == "tagged")
        use([*spans, *cues, *links, *denials])
        kept = next(span for span in spans if lookup.is_known_tag(attempt.incident, span.value[0]))
        kept.used, kept.hedge, kept.negated = False, Hedge.NONE, False
    return command


def _command(attempt: Attempt, clause: Clause, spans: list[Span], *, is_said: bool) -> str:
    first, second = (lookup.named(attempt.incident, span.value[0]) for span in spans)
    if first.patient and second.patient:
        if clause.has(Kind.WISH, Kind.UNIT, Kind.WITH, Kind.HOSPITAL):
            return ""  # 4861 should go with 4862, same ambulance
        is_plain = clause.has(Kind.SAME) and not clause.has(Kind.WORD)
        is_one = is_plain or attempt.confirm(f"Are {first.typed} and {second.typed} one person?")
        return f"/same {first.typed} {second.typed}" if is_one else ""
    old, new = (first, second) if first.patient else (second, first)
    if old.patient is None:
        return ""
    question = f"Is {new.typed} the right tag for {old.typed}?"
    could_be_age = len(new.typed) < 3 and not clause.has(Kind.TAG_WORD)
    is_right = (is_said and not could_be_age) or "~" in old.key or attempt.confirm(question)
    return f"/retag {old.typed} {new.typed}" if is_right else ""
