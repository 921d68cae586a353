"""The names of this incident's units and hospitals, wherever they stand in a line."""

import re
from functools import partial

from mcitui.parser import unit_names, vocabulary
from mcitui.parser.hospital_names import HospitalNames
from mcitui.parser.language import clinical, patterns
from mcitui.parser.language.lexicon import lexicon
from mcitui.parser.language.spans import FILLERS, Kind, Span
from mcitui.parser.lookup import is_known_tag
from mcitui.parser.result import ParseContext
from mcitui.parser.tokens import positions

_UNIT_NUMBER = re.compile(
    rf"[ _-]?#?([0-9]{{1,4}}(?:-[0-9]{{1,2}})?[a-z]?(?![^\W_])|{patterns.SPOKEN_NUMBER})"
    r"(?!%|[:/][0-9])"
)
_LETTERS = re.compile(r"[^\W\d_]+")
_ANY_AMBULANCE = frozenset({"ambulance", "amb", "ems", "rig", "squad"})


class NameMarker:
    """A line, the spans marked so far, and the search for a name at the next place."""

    def __init__(self, context: ParseContext, line: str) -> None:
        self.context, self.incident = context, context.incident
        self.line = line
        # Letter for letter, so that a place in one is the same place in the other.
        self.lower = "".join(letter.lower()[0] for letter in line).replace("\u2019", "'")
        self.lexicon = lexicon(tuple(vocabulary.categories_in(self.incident.plan).items()))
        self.hospitals = HospitalNames(self.incident)
        self.tokens = dict(positions(line))
        self.spans: list[Span] = []

    def span(self, start: int, end: int, kind: Kind, value: object = None) -> Span:
        return Span(start, self.line[start:end], [kind], value)

    def follows(self, *any_of: Kind) -> bool:
        """Whether the last word that matters is one of these. EDGE is the start of the line."""
        told = (span for span in reversed(self.spans) if span.kinds.isdisjoint(FILLERS))
        return next((span.is_a(*any_of) for span in told), Kind.EDGE in any_of)

    def follows_word(self, *words: str) -> bool:
        return bool(self.spans) and self.spans[-1].word in words

    def unit(self, start: int, words: list[tuple[str, int]]) -> Span | None:
        letters = [word for word, _ in words[:4]]
        for count in range(len(letters), 0, -1):
            begin = words[count - 1][1] - len(letters[count - 1])
            begin -= self.lower.endswith("'s", 0, words[count - 1][1])
            last = _LETTERS.match(self.lower, begin)
            if last and all(map(str.isalpha, letters[: count - 1])):
                stem = "".join([*letters[: count - 1], last[0]]).upper()
                if found := self.numbered_unit(start, stem, last.end()):
                    return found
                is_whole = last.end() == words[count - 1][1] or self.lower.startswith(
                    "'s ", last.end()
                )
                if is_whole and (found := self.bare_unit(start, stem, last.end())):
                    return found
        return None

    def numbered_unit(self, start: int, stem: str, stem_end: int) -> Span | None:
        number = _UNIT_NUMBER.match(self.lower, stem_end)
        if number is None:
            return None
        name = self.line[start : number.start(1)].replace("#", "")
        digits = number[1] if number[1][0].isdigit() else patterns.spoken_digits(number[1])
        end = number.end()
        if spoken := patterns.SPOKEN_TAG.match(self.lower, number.start(1)):  # one oh four
            longer = patterns.spoken_digits(spoken[0])
            called = partial(unit_names.units_called, self.incident)
            if called(name + longer) or not called(name + digits):
                digits, end = longer, spoken.end()
        typed = name + digits
        if stem == "RES" and self.follows(Kind.NUMBER):  # a slip for red, and then an age
            return None
        if stem in ("MEDICS", "AMBS", "AMBULANCES", "ENGINES"):  # medics 7 and 8
            stem, typed = stem[:-1], f"{self.line[start : stem_end - 1]} {digits}"
        is_spaced = number.start(1) > stem_end
        # `a 12`, `m 12` and `r 4` are other things, except where only a unit can stand.
        is_initials = len(stem) == 2 and stem.lower() not in self.lexicon.meanings
        is_known = is_initials and unit_names.units_called(self.incident, typed)  # sq 31
        if (
            len(stem) < 3
            and self.line[stem_end] == " "
            and not (is_known or self.follows(Kind.ARROW))
        ):
            return None
        if not unit_names.exact_unit(self.incident, typed):
            after = patterns.NEXT_WORD.match(self.lower, number.end())
            is_measure = after and re.fullmatch(
                "min.*|days?|weeks?|hours?|reds?|yellows?|greens?|pts|yo", after[1]
            )
            is_eta = after and after[1] in ("out", "away") and self.follows(Kind.UNIT)  # ALS 10 out
            is_tag = len(digits) > 2 and is_known_tag(self.incident, digits)
            if is_spaced and (
                is_measure or is_eta or is_tag or (len(digits) == 4 and digits.isdigit())
            ):
                return None
            if not self.is_unit_name(stem, typed, is_spaced):
                return None
        span = self.span(start, end, Kind.UNIT, typed)
        span.weak = len(stem) < 3 or stem in unit_names.ANY_UNIT
        return span

    def is_unit_name(self, stem: str, typed: str, is_spaced: bool) -> bool:
        if stem == "UNIT" or unit_names.is_unit_word(self.incident, stem):
            return True
        first, _, rest = typed.lower().partition(" ")
        if rest.startswith("air ") and not self.follows(Kind.TO):  # Mercy Air 1
            is_name = first not in self.lexicon.meanings and first not in clinical.DESCRIPTION
            return is_name and not unit_names.units_called(self.incident, rest)
        if is_spaced and self.lexicon.meanings.get(stem.lower()) and stem != "M":
            return False
        known = unit_names.units_called(self.incident, typed)
        is_slip = len(stem) > 3 and typed[1] != " " and unit_names.units_near(self.incident, typed)
        return bool(known or is_slip)

    def bare_unit(self, start: int, stem: str, end: int) -> Span | None:
        """`the bus`, `aircare`, or `an ambulance`, which is no unit in particular."""
        typed = self.line[start:end]
        if len(stem) < 3 and stem not in self.incident.units:
            return None
        if typed.isalpha() and (slip := unit_names.unit_word_near(self.incident, stem)):
            typed = stem = slip
        if stem in self.incident.units or unit_names.is_unit_word(self.incident, stem):
            is_any = stem.lower() in _ANY_AMBULANCE and stem not in self.incident.units
            span = self.span(start, end, Kind.UNIT, "?" if is_any else typed)
            span.weak = True
            meaning = self.lexicon.meanings.get(stem.lower())
            if meaning and Kind.UNIT_KIND in meaning.kinds:
                span.kinds |= meaning.kinds
            return span
        return None

    def hospital(self, start: int, words: list[tuple[str, int]]) -> Span | None:
        expected = self.follows(Kind.ARROW, Kind.UNIT, Kind.TO, Kind.AT, Kind.LEFT, Kind.EDGE)
        recent = self.spans[-6:]
        expected = expected or (
            self.follows(Kind.NOT) and any(s.is_a(Kind.HOSPITAL) for s in recent)
        )
        has_verb = any(span.is_a(Kind.LEFT) for span in recent)
        expected = expected or any(s.is_a(Kind.UNIT) and (has_verb or not s.weak) for s in recent)
        expected = expected or (bool(recent) and recent[-1].word == "off to")
        is_listed = self.follows(Kind.BREAK, Kind.AND, Kind.CATEGORY)
        expected = expected or (is_listed and any(s.is_a(Kind.HOSPITAL) for s in self.spans[:2]))
        if not words or not words[0][0].isascii() or words[0][0].isdigit():
            return None
        is_ordinary = words[0][0] in self.lexicon.meanings or words[0][0] in clinical.CLINICAL
        spelled = [self.as_in_a_name(word, end) for word, end in words]
        match = self.hospitals.match(spelled, loosely=expected and not is_ordinary)
        if match is None:
            return None
        following = words[match.length][0] if match.length < len(words) else ""
        if following in clinical.AGENCIES and not self.names_a_unit(words[match.length :]):
            return self.span(start, words[match.length][1], Kind.WORD)
        span = self.span(start, words[match.length - 1][1], Kind.HOSPITAL, match.codes)
        span.weak = not match.exact or span.word == "u"
        return span

    def as_in_a_name(self, word: str, end: int) -> str:
        if self.hospitals.may_start(word):
            return word
        is_possessive = self.lower.endswith("'s", 0, end) and self.hospitals.may_start(word[:-1])
        return word[:-1] if is_possessive else self.lexicon.corrected(word)

    def names_a_unit(self, words: list[tuple[str, int]]) -> bool:
        return bool(
            self.numbered_unit(words[0][1] - len(words[0][0]), words[0][0].upper(), words[0][1])
        )
