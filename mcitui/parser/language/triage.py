"""The category that a clause gives its patients, if any. A death or a lower one must be plain."""

from collections.abc import Sequence

from mcitui.model import Category, Patient
from mcitui.parser.language import clinical
from mcitui.parser.language.attempt import PLAIN, TEXT, UNSURE, Attempt, Evidence
from mcitui.parser.language.color_evidence import (
    AFTER_A_CUE,
    category_of,
    cues_of,
    is_appearance,
    is_bare_age,
    is_cued,
    is_of_another,
    standing_out,
)
from mcitui.parser.language.missed_categories import misspelled_category, overlooked_category
from mcitui.parser.language.spans import GLUE, STOPS, WHOLE, Clause, Kind, Span, kinds, use

_ADJECTIVES = frozenset({"black", "dead", "x", "minor", "minimal", "delayed", "immediate"})
_ENDINGS = ("ing", "ed", "ia", "ic", "is", "ive", "ous", "ax", "ea", "ion")  # of clinical words
_FIELDS = frozenset({"cat", "color"})
_ARRESTS = frozenset({"coded", "arrested", "cpr", "asystole"})
_BEFORE_A_LETTER = kinds(Kind.BREAK, Kind.TIME, Kind.OPTION, Kind.NO_TAG, Kind.ALL, Kind.COUNT)


def take_category(attempt: Attempt, clause: Clause, known: Sequence[Patient]) -> Category | None:
    """`known` are those of the clause's patients who are recorded already."""
    return _Triage(attempt, clause, known).category()


class _Triage:
    def __init__(self, attempt: Attempt, clause: Clause, known: Sequence[Patient]) -> None:
        self.attempt, self.clause, self.known = attempt, clause, known
        self.standing = {patient.category for patient in known} - {Category.UNTRIAGED}
        self.spans = [span for span in clause.every(Kind.CATEGORY, Kind.DIED) if not span.used]
        self.chosen: Span | None = None

    def category(self) -> Category | None:
        words = {category_of(span) for span in self.spans if len(span.word) > 1}
        is_contested = not self.known and len(words) > 1
        for span in sorted(self.spans, key=lambda s: (s.weak, -standing_out(s) * is_contested)):
            if self.is_former(span):
                span.used = True
            elif self.takes(span):
                self.chosen, span.used = span, True
        if self.chosen is None:
            unused = () if self.standing else self.spans
            meant = misspelled_category(self.attempt, self.clause, self.known)
            return meant or overlooked_category(self.attempt, unused)
        for span in self.spans:
            use(cues_of(span) if span.used else ())
        return category_of(self.chosen)

    def is_former(self, span: Span) -> bool:
        """The first color in `yellow to red`, `was yellow, now red` or `red not yellow`."""
        if not span.is_a(Kind.CATEGORY) or (span.next.is_text and not span.previous.is_a(Kind.WAS)):
            return False
        link, before = span.after(), span.before(kinds(Kind.FILLER))
        is_link = link.is_a(Kind.TO, Kind.ARROW) or (link.is_a(Kind.RETRIAGE) and span.word != "m")
        if is_link and link.after(GLUE).is_a(Kind.CATEGORY):
            link.used = True
            link.after(GLUE).kinds |= {Kind.NOW}
            return True
        others = (
            s for s in self.spans if s is not span and not (s.negated or s.previous.is_a(Kind.WAS))
        )
        is_past = before.is_a(Kind.WAS, Kind.FROM) or span.previous.word == "was a"
        if self.standing == {span.value} and self.clause.has(Kind.CORRECTION):
            rivals = [s for s in self.spans if s.value != span.value and self.may_replace(s)]
            for rival in rivals:
                rival.kinds |= {Kind.NOW}
            if rivals:
                return True
        if (is_past or span.negated) and any(others):
            before.used = span.stretch().stands_alone or span.follows_tag()
            return before.used
        return False

    def may_replace(self, span: Span) -> bool:
        is_word = span.is_a(Kind.CATEGORY) and len(span.word) > 1
        return is_word and not (span.negated or span.next.is_a(Kind.WORD))

    def takes(self, span: Span) -> bool:
        if span.word == "m":
            return not span.negated and self.is_minor(span)
        is_repeated = any(
            category_of(s) is Category.BLACK and s.is_a(Kind.CATEGORY) and is_cued(s)
            for s in self.spans
            if s is not span
        )
        if span.is_a(Kind.DIED) and is_repeated and not self.chosen:
            return False  # a deceased male, black tag 4869
        if self.chosen and category_of(span) is category_of(self.chosen):
            is_name = span.text.istitle() and not self.chosen.text.istitle()  # Madison Green
            return span.stretch().stands_alone and not (
                is_appearance(span) or span.hedge or is_name
            )
        question = f'Is "{span.text}" the triage category, or part of the description?'
        is_first = span.is_a(Kind.CATEGORY) and self.is_first(span)
        if span.is_a(Kind.DIED) and not is_first:
            return self.attempt.accept(self.of_death(span), "Has this patient died?", span)
        if self.chosen:
            return self.attempt.accept(self.of_second(span, self.chosen), question, span)
        if not (self.known or is_first) and len(span.word) > 1 and standing_out(span) > 2:
            return self.attempt.accept(PLAIN, question, span)
        if is_first:
            return self.attempt.accept(self.of_first(span), question, span, forceable=True)
        weigh = self.of_later_letter if len(span.word) == 1 else self.of_later_word
        return self.attempt.accept(weigh(span), question, span)

    def is_first(self, span: Span) -> bool:
        """Whether it stands where the category of a short line does."""
        between = list(span.earlier(kinds(Kind.TAG)))
        if len(span.word) > 1:
            return not any(other.is_text and not is_bare_age(other) for other in between)
        is_before_tag = self.clause.has(Kind.TAG) and not any(
            s.is_a(Kind.TAG) for s in span.earlier(WHOLE)
        )
        if span.next.is_a(Kind.ALL) or (
            is_before_tag and not span.after().is_a(Kind.TAG, Kind.PROFILE)
        ):
            return False  # `r all green`, `I gave you the wrong number`
        return all(
            s.is_a(Kind.ARROW, *_BEFORE_A_LETTER) or s.word in ("is", "are") for s in between
        )

    def has_rival(self, span: Span) -> bool:
        """Whether another color stands plainly in the clause."""
        words = (
            s for s in self.spans if s.is_a(Kind.CATEGORY) and len(s.word) > 1 and s is not span
        )
        rivals = (s for s in words if s.value is not span.value or span.word == "m")
        return any(not (s.next.is_text or is_appearance(s)) for s in rivals)

    def lowers(self, span: Span) -> bool:
        return any(category.rank < category_of(span).rank for category in self.standing)

    def of_first(self, span: Span) -> Evidence:
        after = span.next
        is_after_age = any(other.is_a(Kind.PROFILE, Kind.NUMBER) for other in span.earlier())
        is_are = (
            span.word == "r"
            and len(self.known) > 1
            and after.is_a(Kind.WITH, Kind.AT, Kind.LEFT, Kind.GOING)
        )
        if is_are and self.standing != {Category.RED}:
            return UNSURE
        if span.word == "black" and after.is_a(Kind.PROFILE) and not after.word[0].isdigit():
            return (
                TEXT if self.has_rival(span) else UNSURE if is_after_age or self.standing else PLAIN
            )
        if span.word == "minor" and span.previous.word == "a" and self.standing:
            return TEXT if all((patient.age or 0) < 18 for patient in self.known) else UNSURE
        if is_appearance(span):
            return self.of_appearance(span, is_after_age)
        is_described = after.is_a(Kind.WORD) or after.word == "back"
        is_had = span.previous.word == "has" and not (is_cued(span) or span.is_a(Kind.DIED))
        if self.standing and (is_had or span.previous.is_a(Kind.WITH, Kind.AT, Kind.WAS)):
            return TEXT if is_described else UNSURE
        if span.word == "x" and after.is_a(Kind.NUMBER) and after.next.is_text:  # x 2 gsw
            return UNSURE
        if span.word == "dead" and after.is_a(Kind.WITH) and self.standing:  # dead on the left side
            return UNSURE
        if not is_described or after.word in clinical.CONDITIONS or is_cued(span):
            return PLAIN
        return self.of_letter_before_text(span) if len(span.word) == 1 else self.of_adjective(span)

    def of_appearance(self, span: Span, is_after_age: bool) -> Evidence:
        """`red jacket` is text, and `red rash` or `black eye` may be either."""
        is_black = category_of(span) is Category.BLACK
        if self.has_rival(span) or is_after_age:
            return TEXT
        if not self.standing and any(
            s.follows_tag() and s.before().is_a(Kind.TAG) for s in self.spans if s is not span
        ):
            return TEXT
        if not self.standing or self.attempt.context.forced:
            return UNSURE if span.word in _ADJECTIVES and is_black else PLAIN
        is_thing = (
            span.next.word in clinical.BELONGINGS | clinical.FLUIDS or span.before().word == "has"
        )
        says_more = span.word in _ADJECTIVES and not span.next.next.is_a(Kind.EDGE)
        return TEXT if is_thing or says_more or self.standing == {category_of(span)} else UNSURE

    def of_letter_before_text(self, span: Span) -> Evidence:
        """`R leg` may be the right leg, and `g tube` a tube."""
        word = span.next.word
        parts = clinical.BODY_PARTS if span.text == "R" else clinical.PAIRED_PARTS
        is_change = bool(self.standing - {category_of(span)})
        is_pronoun = span.previous.is_a(Kind.BREAK) or word.endswith("ed")
        if span.word == "i" and is_pronoun and word not in clinical.CLINICAL:
            return TEXT
        if span.word in "rb" and word in parts:
            return UNSURE if is_change or self.has_rival(span) else PLAIN
        is_word = (span.word == "i" or self.lowers(span)) and word not in clinical.CLINICAL
        return UNSURE if is_change and is_word else PLAIN

    def of_adjective(self, span: Span) -> Evidence:
        """`minor burns`, `dead leg`."""
        is_adjective, after = span.word in _ADJECTIVES, span.next
        says_more = after.word in clinical.INJURIES and not after.next.is_a(Kind.EDGE)
        if is_adjective and self.standing and says_more and not self.attempt.context.forced:
            return TEXT
        is_of_a_person = after.word in clinical.BODY_PARTS | clinical.PERSONS | clinical.OTHERS
        is_grave = category_of(span) is Category.BLACK and (is_of_a_person or span.word != "black")
        is_change = is_grave or self.standing - {category_of(span)}
        is_unknown = after.word not in clinical.DESCRIPTION and not after.word.endswith(_ENDINGS)
        may_describe = is_adjective or (span.word == "red" and is_unknown)
        return UNSURE if (may_describe and is_change) or self.lowers(span) else PLAIN

    def of_later_letter(self, span: Span) -> Evidence:
        before, is_last = span.previous, span.next.is_a(Kind.ARROW, *STOPS)
        if self.standing and before.is_a(Kind.NUMBER) and span.word == "g":
            return TEXT  # grams
        is_after_age = (
            before.is_a(Kind.PROFILE) or is_bare_age(before)
        ) and before.previous.follows_tag()
        is_last = is_last or span.next.is_a(Kind.TAG_WORD, Kind.TAG) or span.next.word == "now"
        if span.is_a(Kind.NOW) or (is_last and (is_cued(span) or is_after_age)):
            return PLAIN
        if is_after_age and not self.standing:
            return PLAIN if span.word in "yg" else TEXT if self.has_rival(span) else UNSURE
        if (
            is_last
            and not self.standing
            and span.word in ("ryg" if before.is_a(Kind.BREAK) else "yg")
        ):
            return PLAIN
        is_apart = (
            before.is_a(Kind.BREAK) or not self.standing or before.word not in clinical.DESCRIPTION
        )
        return UNSURE if is_last and is_apart and span.word in "ryg" else TEXT

    def of_later_word(self, span: Span) -> Evidence:
        """A color that comes after some of the description."""
        before, after, category = span.previous, span.next, category_of(span)
        described = clinical.APPEARANCES | (
            clinical.INJURIES if span.word in _ADJECTIVES else set()
        )
        if is_appearance(span) or (self.standing and before.is_a(Kind.WAS)):
            return TEXT
        if self.standing and span.word in _ADJECTIVES and is_of_another(span):
            return TEXT
        if is_cued(span):
            cue = span.before(AFTER_A_CUE)
            is_of_a_thing = cue.before().word in (clinical.APPEARANCES | clinical.OTHERS) - _FIELDS
            if is_of_a_thing and cue.word in ("turned", "turning"):
                return TEXT
            return (
                UNSURE
                if is_of_a_thing and self.standing and (cue.weak or cue.is_a(Kind.NOW))
                else PLAIN
            )
        neighbor = before.previous if before.word == "/" else span.before()
        if neighbor.word in described and (self.standing or not before.is_text):
            return TEXT
        if after.is_text:
            could_describe = self.standing or span.word in _ADJECTIVES or before.is_a(*GLUE)
            if could_describe:
                return UNSURE if after.word in clinical.CONDITIONS else TEXT
            is_only = len(self.spans) == 1 and span.word not in ("red", "gray", "grey")
            return PLAIN if before.is_a(Kind.PROFILE, Kind.NUMBER) or is_only else UNSURE
        if not self.standing:
            return UNSURE if category is Category.BLACK and before.is_text else PLAIN
        if self.standing == {category}:
            return TEXT
        return (
            PLAIN
            if span.stretch().stands_alone and span.word not in ("minor", "minimal")
            else UNSURE
        )

    def of_second(self, span: Span, chosen: Span) -> Evidence:
        """Another color, besides the one that was taken."""
        is_race = span.word == "black" and span.next.is_a(Kind.PROFILE)
        if is_appearance(span) or len(span.word) == 1 or is_race:
            return TEXT
        if span.start < chosen.start:
            return UNSURE if standing_out(span) >= max(1, standing_out(chosen) - 1) else TEXT
        if span.next.is_text:
            is_stated = span.word not in _ADJECTIVES and is_cued(span)
            return UNSURE if is_stated else TEXT
        if is_cued(span) and span.previous.word not in ("turned", "turning"):
            is_alone = span.stretch().stands_alone
            if span.follows_tag() or (is_alone and self.known):
                return PLAIN
            return UNSURE if is_alone or self.known else TEXT
        is_apart = span.follows_tag() or span.previous.is_a(Kind.BREAK, Kind.TAG)
        return UNSURE if is_apart and span.next.is_a(Kind.PROFILE, *STOPS) else TEXT

    def of_death(self, span: Span) -> Evidence:
        stretch = span.stretch()
        is_told = not span.next.is_text or span.next.word in clinical.CONDITIONS
        if any(other.word in clinical.OTHERS for other in span.earlier()):
            return UNSURE if span.word in ("pronounced", "doa") else TEXT
        is_only = not (span.weak or self.chosen or self.known or self.has_rival(span))
        if is_only and not span.next.is_a(Kind.WORD):
            return PLAIN  # the only category that a new patient's line gives
        is_said_twice = sum(s.is_a(Kind.DIED) and not s.hedge for s in self.spans) > 1
        if is_said_twice and self.known and not self.clause.mentions(clinical.OTHERS):
            return PLAIN if is_told else UNSURE
        if self.chosen and not self.known:  # the story of someone who was just triaged alive
            return UNSURE if stretch.stands_alone else TEXT
        if span.weak and span.word.startswith("called") and self.clause.mentions(_ARRESTS):
            return PLAIN
        if span.weak and span.word == "death" and span.previous.is_text:
            return TEXT
        if span.weak:
            return UNSURE if is_told and not span.next.is_a(Kind.TAG_WORD) else TEXT  # lost her tag
        if self.clause.mentions(clinical.OTHERS) and not span.follows_tag():
            return UNSURE
        if span.before().word in clinical.BELONGINGS:
            return TEXT
        is_own = not stretch.left.is_text or stretch.left.word in clinical.CONDITIONS | _ARRESTS
        is_own = is_own or span.word == "pronounced"
        return PLAIN if is_own and is_told else UNSURE

    def is_minor(self, span: Span) -> bool:
        """`m` is male, unless it stands where only the category can."""
        profiles = [s for s in self.clause.every(Kind.PROFILE) if s is not span and s.follows_tag()]
        is_sexed = any(getattr(profile.value, "sex", None) for profile in profiles)
        is_placed = self.is_first(span) or (is_sexed and span.next.is_a(Kind.EDGE, Kind.ARROW))
        if self.chosen or self.has_rival(span) or not is_placed or any(s.negated for s in profiles):
            return False
        has_age = profiles or is_bare_age(span.next)
        is_short_line = span.previous.is_a(Kind.TAG) and not span.next.is_a(Kind.BREAK)
        if has_age and not (is_sexed or is_short_line or self.attempt.incident.plan.labels.letters):
            return False
        were_sexed = self.known and all(patient.sex for patient in self.known)
        were_sexed = were_sexed and is_short_line
        if is_sexed or (not has_age and (were_sexed or self.attempt.incident.plan.labels.letters)):
            return True
        return self.attempt.confirm(f'Is "{span.text}" Minor, or male?', span.text, forceable=True)
