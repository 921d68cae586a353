"""The category that a clause gives its patients, if any. A death or a lower one must be plain."""

from collections.abc import Sequence

from mcitui.model import Category, Patient
from mcitui.parser import vocabulary
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import Attempt, Evidence
from mcitui.parser.language.spans import (
    FILLERS,
    GLUE,
    STOPS,
    Clause,
    Hedge,
    Kind,
    Span,
    kinds,
    use,
)
from mcitui.parser.words import one_slip_from

_ADJECTIVES = frozenset({"black", "dead", "x", "minor", "minimal", "delayed", "immediate"})
_CUES = kinds(Kind.RETRIAGE, Kind.NOW, Kind.CORRECTION)
_TO_CUE = FILLERS | {Kind.TO, Kind.BREAK, Kind.ARROW}
_COLOR_NAMES = ("red", "yellow", "green", "black", "immediate", "delayed", "deceased")


def take_category(attempt: Attempt, clause: Clause, known: Sequence[Patient]) -> Category | None:
    """`known` are those of the clause's patients who are recorded already."""
    return _Triage(attempt, clause, known).category()


def category_of(attempt: Attempt, span: Span) -> Category:
    if span.is_a(Kind.CATEGORY) and isinstance(span.value, Category):
        return span.value
    return Category.GREEN if span.word == "m" else Category.BLACK


class _Triage:
    def __init__(self, attempt: Attempt, clause: Clause, known: Sequence[Patient]) -> None:
        self.attempt, self.clause, self.known = attempt, clause, known
        self.standing = {p.category for p in known} - {Category.UNTRIAGED}
        self.chosen: Span | None = None

    def category(self) -> Category | None:
        spans = [span for span in self.clause.every(Kind.CATEGORY, Kind.DIED) if not span.used]
        for span in sorted(spans, key=lambda span: span.weak):
            if self.is_former(span):
                span.used = True
            elif self.takes(span, spans):
                self.chosen, span.used = span, True
        if self.chosen is None:
            return self.misspelled() or self.overlooked(spans)
        self.use_cues(spans)
        return self.value(self.chosen)

    def value(self, span: Span) -> Category:
        return category_of(self.attempt, span)

    def is_former(self, span: Span) -> bool:
        """The first color in `yellow to red`, `was yellow, now red` or `red not yellow`."""
        if not span.is_a(Kind.CATEGORY) or (span.next.is_text and not span.previous.is_a(Kind.WAS)):
            return False
        link = span.after(FILLERS)
        if link.is_a(Kind.TO, Kind.ARROW, Kind.RETRIAGE) and link.after(GLUE).is_a(Kind.CATEGORY):
            link.used = True
            link.after(GLUE).kinds |= {Kind.NOW}
            return True
        others = [s for s in self.clause.every(Kind.CATEGORY, Kind.DIED) if s is not span]
        is_past = span.before(kinds(Kind.FILLER)).is_a(Kind.WAS, Kind.FROM) or span.negated
        if is_past and any(not (s.negated or s.previous.is_a(Kind.WAS)) for s in others):
            span.before(kinds(Kind.FILLER)).used = True
            return span.stretch().stands_alone or span.follows_tag()
        return False

    def takes(self, span: Span, spans: list[Span]) -> bool:
        if span.hedge is Hedge.SURELY:
            return False
        if span.word == "m":
            return self.is_minor(span, spans)
        if self.chosen and self.value(span) is self.value(self.chosen):
            return span.stretch().stands_alone and span.next.word not in clinical.COLORED_THINGS
        question = f'Is "{span.text}" the triage category, or part of the description?'
        if span.is_a(Kind.DIED) and not (span.is_a(Kind.CATEGORY) and self.is_first(span)):
            evidence, question = self.of_death(span), "Has this patient died?"
        elif self.chosen:
            evidence = self.of_second(span)
        elif self.is_first(span):
            return self.takes_first(span, spans, question)
        else:
            evidence = self.of_later(span)
        return self.attempt.accept(evidence.hedged(span), question, span)

    def is_first(self, span: Span) -> bool:
        """Whether it stands where the category of a short line does."""
        between = list(span.earlier(kinds(Kind.TAG)))
        if len(span.word) == 1 and span.next.is_a(Kind.ALL):
            return False  # `r all green`
        if len(span.word) == 1 and not any(
            s.is_a(Kind.TAG) for s in span.earlier(kinds(Kind.EDGE))
        ):
            is_early = self.clause.has(Kind.TAG) and not span.after().is_a(Kind.TAG)
            return not is_early and not any(
                s.is_text for s in between
            )  # `I gave you the wrong number`
        if len(span.word) == 1:
            allowed = kinds(Kind.BREAK, Kind.TIME, Kind.OPTION, Kind.NO_TAG, Kind.ALL, Kind.COUNT)
            return all(s.is_a(*allowed) or s.word in ("is", "are") for s in between)
        return not any(s.is_text and not _is_bare_age(s) for s in between)

    def takes_first(self, span: Span, spans: list[Span], question: str) -> bool:
        after, value = span.next, self.value(span)
        rival = next((s for s in spans if s is not span and self.is_rival(s, value)), None)
        if after.is_a(Kind.PROFILE) and span.word == "black" and after.value.age is None:
            has_age = any(s.is_a(Kind.PROFILE, Kind.NUMBER) for s in span.earlier())
            return not rival and (
                not (has_age or self.standing) or self.attempt.confirm(question, span.text)
            )
        if span.word == "x" and (after.is_a(Kind.NUMBER) and after.next.is_text):
            return self.attempt.confirm(question, span.text, forceable=True)
        is_described = after.is_a(Kind.WORD) or after.word == "back" or _is_appearance(span)
        if span.hedge or (span.previous.is_a(Kind.WITH, Kind.AT, Kind.WAS) and self.standing):
            return not is_described and self.attempt.confirm(question, span.text)
        if span.word == "dead" and after.is_a(Kind.WITH) and self.standing:
            return self.attempt.confirm(question, span.text)
        if self.standing == {value} and _is_appearance(span):
            return False
        if not is_described or (self.standing == {value} and len(span.word) == 1):
            return True
        if len(span.word) == 1:
            is_side = span.word in "rb" and (
                after.word in clinical.PAIRED_PARTS
                or (span.text == "R" and after.word in clinical.BODY_PARTS)
            )
            is_lower = any(category.rank < value.rank for category in self.standing)
            is_word = (span.word == "i" or is_lower) and after.word not in clinical.CLINICAL
            is_doubtful = (is_side and (self.standing or rival)) or (self.standing and is_word)
            return not is_doubtful or self.attempt.confirm(question, span.text, forceable=True)
        if self.is_cued(span) and not _is_appearance(span):
            return True
        is_after_tag = not any(s.is_a(Kind.PROFILE, Kind.NUMBER) for s in span.earlier())
        lowers = any(category.rank < value.rank for category in self.standing)
        if _is_appearance(span) and (rival or not is_after_tag):
            return False
        is_injury = span.word in _ADJECTIVES and after.word in clinical.INJURIES
        if (
            is_injury
            and self.standing
            and not (after.next.is_a(Kind.EDGE) or self.attempt.context.forced)
        ):
            return False
        if _is_appearance(span) and self.standing and not self.attempt.context.forced:
            is_worn = after.word in clinical.BELONGINGS | clinical.FLUIDS
            if (
                is_worn
                or self.standing == {value}
                or (value is Category.BLACK and not after.next.is_a(Kind.EDGE))
            ):
                return False
        is_doubtful = (
            (value is Category.BLACK and span.word in _ADJECTIVES)
            or (self.standing and _is_appearance(span))
            or (self.standing and span.word in _ADJECTIVES and value not in self.standing)
            or (lowers and after.word not in clinical.CONDITIONS)
        )
        is_explained = after.word in clinical.CONDITIONS and not _is_appearance(span)
        return (
            not is_doubtful
            or is_explained
            or self.attempt.confirm(question, span.text, forceable=True)
        )

    def is_rival(self, span: Span, value: Category) -> bool:
        is_color = span.is_a(Kind.CATEGORY) and len(span.word) > 1 and not span.next.is_text
        return is_color and self.value(span) is not value and not _is_appearance(span)

    def is_cued(self, span: Span) -> bool:
        if span.previous.word in ("hes", "shes") and not span.next.is_text:
            return True
        if any(s.word == "triage" for s in span.earlier(kinds(Kind.TAG))) and span.next.is_a(
            *STOPS
        ):
            return True  # `second triage: minor`
        is_after = span.before(_TO_CUE).is_a(*_CUES) or span.is_a(Kind.NOW)
        return is_after or span.next.word in ("now", "tag", "tagged") or self.follows_order(span)

    def follows_order(self, span: Span) -> bool:
        """`upgrade 4869 to red`."""
        before = span.before(_TO_CUE | {Kind.TAG, Kind.AND})
        return before.is_a(Kind.RETRIAGE) or (
            span.before(GLUE).used and span.previous.is_a(Kind.TO)
        )

    def of_later(self, span: Span) -> Evidence:
        """A color that comes after some of the description."""
        before, after = span.previous, span.next
        if before.is_a(Kind.WAS) and self.standing:
            return Evidence.TEXT
        if _is_appearance(span) or (before.word in clinical.APPEARANCES and self.standing):
            return Evidence.TEXT
        if len(span.word) == 1:
            is_last = after.is_a(Kind.ARROW, *STOPS)
            if is_last and self.is_cued(span):
                return Evidence.PLAIN
            if is_last and before.is_a(Kind.BREAK) and span.word in "ryg":
                return Evidence.UNSURE
            is_after_age = (
                before.is_a(Kind.PROFILE) or _is_bare_age(before)
            ) and before.previous.follows_tag()
            if is_after_age and (is_last or (not self.standing and span.word in "yg")):
                return Evidence.PLAIN
            return (
                Evidence.UNSURE
                if (is_after_age or (is_last and span.word in "ryg")) and not self.standing
                else Evidence.TEXT
            )
        if self.is_cued(span):
            cue = span.before(_TO_CUE)
            subject = cue.before(FILLERS).word
            if subject in clinical.APPEARANCES | clinical.OTHERS and (
                cue.weak or cue.is_a(Kind.NOW)
            ):
                is_skin = cue.word in ("turned", "turning")
                return (
                    Evidence.TEXT
                    if is_skin
                    else Evidence.UNSURE
                    if self.standing
                    else Evidence.PLAIN
                )
            return Evidence.PLAIN
        described = clinical.APPEARANCES | (
            clinical.INJURIES if span.word in _ADJECTIVES else set()
        )
        if span.before(FILLERS).word in described and not before.is_text:
            return Evidence.TEXT
        if after.is_text:
            is_adjective = after.word not in clinical.CONDITIONS
            if self.standing or span.word in _ADJECTIVES or before.is_a(*GLUE):
                return Evidence.TEXT if is_adjective else Evidence.UNSURE
            is_after_age = before.is_a(Kind.PROFILE) and span.word not in _ADJECTIVES
            return Evidence.PLAIN if is_after_age else Evidence.UNSURE
        value = self.value(span)
        if self.standing == {value}:
            return Evidence.TEXT
        if not self.standing:
            is_doubtful = (value is Category.BLACK and before.is_text) or before.word in (
                "skin",
                "name",
            )
            return Evidence.UNSURE if is_doubtful else Evidence.PLAIN
        rises = all(value.rank < category.rank for category in self.standing)
        return (
            Evidence.PLAIN
            if span.stretch().stands_alone
            and (rises or (len(span.word) > 2 and span.word not in ("minor", "minimal")))
            else Evidence.UNSURE
        )

    def of_second(self, span: Span) -> Evidence:
        """Another color, after the one that was taken."""
        if _is_appearance(span) or span.next.is_text or len(span.word) == 1:
            return Evidence.TEXT
        if span.next.is_a(Kind.PROFILE) and span.word == "black":
            return Evidence.TEXT
        if self.is_cued(span) and (span.follows_tag() or span.stretch().stands_alone):
            return Evidence.PLAIN if self.known or span.follows_tag() else Evidence.UNSURE
        if self.known and self.is_cued(span):
            return Evidence.UNSURE
        is_apart = span.previous.is_a(Kind.CATEGORY, Kind.PROFILE, Kind.BREAK) and span.next.is_a(
            *STOPS
        )
        return Evidence.UNSURE if is_apart and span.follows_tag() else Evidence.TEXT

    def of_death(self, span: Span) -> Evidence:
        stretch = span.stretch()
        if any(s.word in clinical.OTHERS for s in span.earlier()):
            return Evidence.UNSURE if span.word in ("pronounced", "doa") else Evidence.TEXT
        is_told = not span.next.is_text or span.next.word in clinical.CONDITIONS
        if self.chosen and not self.known:  # the story of someone who was just triaged alive
            return Evidence.UNSURE if stretch.stands_alone else Evidence.TEXT
        if span.weak:
            is_told = is_told and not span.next.is_a(Kind.TAG_WORD)  # lost her tag
            return Evidence.UNSURE if is_told else Evidence.TEXT
        if self.clause.mentions(clinical.OTHERS) and not span.follows_tag():
            return Evidence.UNSURE
        is_own = not stretch.left.is_text or stretch.left.word in clinical.CONDITIONS
        return Evidence.PLAIN if is_own and is_told else Evidence.UNSURE

    def is_minor(self, span: Span, spans: list[Span]) -> bool:
        """`m` is male, unless it stands where only the category can."""
        has_rival = self.chosen or any(
            s is not span and self.is_rival(s, Category.UNTRIAGED) for s in spans
        )
        sexes = [s for s in self.clause.every(Kind.PROFILE) if s is not span and s.follows_tag()]
        is_sexed = any(s.value.sex for s in sexes if isinstance(s.value, vocabulary.Profile))
        if has_rival or not (
            self.is_first(span) or (is_sexed and span.next.is_a(Kind.EDGE, Kind.ARROW))
        ):
            return False
        if is_sexed:
            return True
        has_age = sexes or _is_bare_age(span.next)
        all_sexed = self.known and all(patient.sex for patient in self.known)
        if not has_age and (all_sexed or self.attempt.incident.plan.labels.letters):
            return True
        return self.attempt.confirm(f'Is "{span.text}" Minor, or male?', span.text, forceable=True)

    def overlooked(self, spans: list[Span]) -> Category | None:
        """Nobody is left untriaged, without a question, by a line that holds a color."""
        asked = {doubt.word for doubt in self.attempt.doubts}
        for span in () if self.standing else spans:
            is_text = span.used or span.weak or span.negated or _is_appearance(span)
            is_color = len(span.word) > 2 and span.next.word not in clinical.CLINICAL
            if is_color and not is_text and span.text not in asked:
                if self.attempt.confirm(f'Is "{span.text}" the triage category?', span.text):
                    span.used = True
                    return self.value(span)
        return None

    def misspelled(self) -> Category | None:
        """A word in the category's place that is close to one, or is another agency's."""
        span = next((s for s in self.clause if s.is_text or s.is_a(Kind.PROFILE)), None)
        if span is None or not span.is_a(Kind.WORD, Kind.NUMBER) or span.word in clinical.CLINICAL:
            return None
        is_foreign = span.word in clinical.UNKNOWN_CATEGORIES and not span.next.is_text
        if (
            is_foreign
            and span.before().is_a(Kind.TAG, Kind.NOW, Kind.TO)
            and not (span.word == "white" and span.next.is_a(Kind.PROFILE))
        ):
            options = [*list(Category)[1:], None]
            question = f'"{span.text}" is not a category in this plan. Which is meant?'
            category = self.attempt.choose(question, options, span.text)
        else:
            is_ordinary = span.word in clinical.NOT_SLIPS or span.word in (
                "bed",
                "led",
                "fed",
                "rod",
            )
            near = len(span.word) > 2 and not is_ordinary and one_slip_from(span.word, _COLOR_NAMES)
            is_meant = near and self.attempt.confirm(f'Is "{span.text}" {near}?', span.text)
            category = vocabulary.CATEGORIES[near] if near and is_meant else None
        span.used = category is not None
        return category

    def use_cues(self, spans: list[Span]) -> None:
        for span in spans:
            if span.used:
                verb = span.before(_TO_CUE | {Kind.FROM})
                verb.used = verb.used or verb.word in ("went", "going", "gone", "goes", "moved")
                use(
                    s
                    for s in span.stretch().spans
                    if (s.is_a(Kind.RETRIAGE, Kind.CORRECTION) and not s.weak)
                    or (s.is_a(Kind.RETRIAGE) and s.after(_TO_CUE) is span)
                )
        use(s for s in self.clause.every(Kind.RETRIAGE) if s.previous.is_a(Kind.EDGE))


def _is_appearance(span: Span) -> bool:
    """`red jacket`, `red and swollen`, `delayed cap refill`."""
    after = span.after(kinds(Kind.AND)) if span.next.word != "," else span.next
    if span.next.text in "/-" and span.next.next.word in ("swollen", "blue", "painful"):
        return True
    is_thing = after.word in clinical.COLORED_THINGS or (
        after.word in ("blue", "white") and after is not span.next
    )
    return is_thing and len(span.word) > 1


def _is_bare_age(span: Span) -> bool:
    return span.is_a(Kind.NUMBER) and span.value is not None and span.value <= vocabulary.OLDEST
