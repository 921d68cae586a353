"""The first stage: label each span of a line, longest match first."""

import re
from collections.abc import Iterable, Iterator
from datetime import timedelta
from functools import cache

from mcitui.incident import Incident
from mcitui.model import Category
from mcitui.parser import unit_names, vocabulary
from mcitui.parser.details import is_option
from mcitui.parser.hospital_names import HospitalNames
from mcitui.parser.language import clinical, patterns
from mcitui.parser.language.lexicon import lexicon
from mcitui.parser.language.mark_names import NameMarker
from mcitui.parser.language.spans import Kind, Span
from mcitui.parser.language.tag_numbers import shape
from mcitui.parser.lookup import is_known_tag, latest_tag
from mcitui.parser.result import ParseContext
from mcitui.parser.times import as_typed
from mcitui.parser.tokens import Token
from mcitui.parser.words import as_tag

_LONGEST_PHRASE = 8  # words
_UNTAGGED = re.compile(r"\?(?:x([0-9]{1,6})(?!\S))?")
_TAG_WORD = re.compile(r"[^\s,;()>]+")
_RUN_TOGETHER = re.compile(
    r"([0-9]{3,9}(?=(?:[rygb]|red|yel|yellow|green|grn|black|blk)(?:[0-9]{1,2}[fm]?)?$"
    r"|(?:[a-z]{3,}|rd|s)$)"
    r"|(?:tag|pt)(?=[0-9]{3}))"
)
_COLOR = re.compile("(?:red|yellow|yel|green|grn|black|blk|[rygb])(?=[0-9]{1,2}[fm]?$)")
_WHOLE_TALLY = re.compile("([0-9]+)(red|yel|yellow|grn|green|black|[ryg])[0-9]{1,2}[fm]")
_OWN_COLOR = re.compile(r"(?<=[0-9][a-z]),? (?:red|yellow|green|black)\b")
_COLORS = {"r": Category.RED, "y": Category.YELLOW, "g": Category.GREEN}
_SYMBOLS = {
    "\N{FEMALE SIGN}": (Kind.PROFILE, vocabulary.Profile(sex="F")),
    "\N{MALE SIGN}": (Kind.PROFILE, vocabulary.Profile(sex="M")),
    "\N{LARGE RED CIRCLE}": (Kind.CATEGORY, Category.RED),
    "\N{LARGE YELLOW CIRCLE}": (Kind.CATEGORY, Category.YELLOW),
    "\N{LARGE GREEN CIRCLE}": (Kind.CATEGORY, Category.GREEN),
}
_KEYS = frozenset({"triage", "cat", "category", "color", "priority"})
_SIGNS = {"&": Kind.AND, "+": Kind.AND, "@": Kind.AT, "#": Kind.TAG_WORD, "~": Kind.ESTIMATE}


def mark(context: ParseContext, line: str) -> list[Span]:
    return _Marker(context, line).mark()


def is_plain_text(incident: Incident, words: Iterable[str]) -> bool:
    """Whether each word is a known word of description that can start nothing else here."""
    hospitals, categories = HospitalNames(incident), incident.plan.category_words()
    return all(
        word in _plain_words()
        and not (hospitals.may_start(word) or word in categories)
        and not unit_names.is_unit_word(incident, word.upper())
        for word in words
    )


@cache
def _plain_words() -> frozenset[str]:
    usual = lexicon(tuple(vocabulary.CATEGORIES.items()))
    acting = {
        word
        for phrase in usual.meanings
        if Kind.WORD not in usual.meanings[phrase].kinds
        for word in phrase.split()[:1]
    }
    words = clinical.CLINICAL | clinical.CARE
    return (words - acting - clinical.COLORED_THINGS - clinical.DURATIONS - {"name"}) | {"cut"}


class _Marker(NameMarker):
    """Everything else: phrases, values, signs and plain words."""

    def mark(self) -> list[Span]:
        place = 0
        while place < len(self.line):
            if self.line[place].isspace():
                place += 1
                continue
            self.spans += (
                self.aside(place)
                or self.whole_token(place)
                or self.sign(place)
                or self.words(place)
            )
            place = self.spans[-1].end
        return self.spans

    def aside(self, start: int) -> list[Span]:
        """Who is calling whom, or the `'s` after a tag."""
        if not self.spans and (call := patterns.RADIO_CALL.match(self.lower)):
            return [self.span(start, call.end(), Kind.FILLER)]
        if len(self.spans) < 3 and (called := patterns.CALLED.match(self.lower, start)):
            return [self.span(start, called.end(), Kind.FILLER)]
        possessive = patterns.POSSESSIVE.match(self.lower, start)
        return [self.span(start, possessive.end(), Kind.FILLER)] if possessive else []

    def whole_token(self, start: int) -> list[Span]:
        """A quotation, `key=value`, `+flag` or `@time`."""
        token = self.tokens.get(start)
        if token is None:
            return []
        end = start + len(token.raw)
        if is_option(self.incident.plan, token):
            token.check_quotes()
            return [self.span(start, end, Kind.OPTION, token)]
        if token.quoted and not token.key:
            return [self.span(start, end, Kind.QUOTED, token.text)]
        if token.key in ("unit", "to", "hospital", "dest"):
            return [self.span(start, start + len(token.key) + 1, Kind.GOING)]
        if token.key in _KEYS and token.text.lower().strip(",;.") in vocabulary.CATEGORIES:
            return [self.span(start, start + len(token.key) + 1, Kind.FILLER)]
        if token.key or re.fullmatch(r"[+-][^\W\d]\S*", token.raw):
            return [self.span(start, end, Kind.WORD)] if self.is_text(token) else []
        if re.match("@[0-9]", token.raw):
            typed = token.raw.rstrip(",.;")
            return [self.span(start, start + len(typed), Kind.TIME, typed)]
        return []

    def is_text(self, token: Token) -> bool:
        """`bp=90` and `+loc` are a medic's text, but `red=2` is a count."""
        word = token.key or token.bare[1:]
        return vocabulary.CATEGORIES.get(word) is None and word != "tag"

    def sign(self, start: int) -> list[Span]:
        sign, is_first = self.line[start], not self.spans
        if sign.isalnum() or (is_first and sign in "*]" and patterns.CODE.match(self.lower, start)):
            return []
        if arrow := patterns.ARROW.match(self.line, start):
            return [self.span(start, arrow.end(), Kind.ARROW)]
        stands_apart = is_first or self.line[start - 1] in " >,"
        if stands_apart and (untagged := _UNTAGGED.match(self.lower, start)):
            return [self.span(start, untagged.end(), Kind.NO_TAG, int(untagged[1] or 1))]
        if sign == "#" and (word := _TAG_WORD.match(self.line, start + 1)):
            typed = word[0].rstrip(".:")
            is_placed = is_first or self.line[start - 1] == "," or len(typed) > 3
            if is_placed and as_tag(typed) and not self.is_run(typed):
                return [self.span(start, start + 1 + len(typed), Kind.TAG, [as_tag(typed)])]
        if self.line.startswith("..", start):
            return [self.span(start, start + 2, Kind.BREAK)]
        if sign == "*" and self.spans and self.line.count("*") == 1:  # as in a text message
            return [self.span(start, start + 1, Kind.CORRECTION)]
        if sign in _SYMBOLS:
            return [self.span(start, start + 1, *_SYMBOLS[sign])]
        if sign == "~" and (age := self.age(start)):
            return [age]
        return [self.span(start, start + 1, _SIGNS.get(sign, Kind.BREAK))]

    def is_run(self, typed: str) -> bool:
        """`#568-570`, where the tags in use look like 568."""
        example = shape(latest_tag(self.incident))
        return shape(typed) == f"{example}-{example}" and not is_known_tag(self.incident, typed)

    def words(self, start: int) -> list[Span]:
        if tag := self.known_tag(start):
            return [tag]
        if counts := list(self.bed_counts(start)):
            return counts
        words = self.words_from(start)
        found = [
            self.unit(start, words),
            self.hospital(start, words),
            self.phrase(start, words),
            age := self.age(start),
            *self.values(start),
            self.other(start),
        ]
        candidates = [span for span in found if span]
        if found[0] and self.lower.startswith("'s ", found[0].end):  # the helicopter's away
            return [found[0]]
        if words and candidates[-1].end < words[0][1] and not age:  # words typed with no space
            return candidates[-1:]
        best = max(candidates, key=lambda span: span.end)
        # `m12` may be a unit or a boy, `ac` a unit or a vein: the words around it will tell.
        for rival in candidates:
            if rival is not best and rival.end == best.end and not rival.is_text:
                if best.is_a(Kind.UNIT) and rival.is_a(Kind.PROFILE):
                    best.kinds |= rival.kinds
                elif best.weak and (best.is_a(Kind.HOSPITAL) or rival.is_a(Kind.HOSPITAL)):
                    best = rival  # Marengo is the hospital, though Marengo 81 is a unit
        return [best]

    def words_from(self, start: int) -> list[tuple[str, int]]:
        """The next few words, each with its end, for as long as they could be one phrase."""
        words: list[tuple[str, int]] = []
        match = patterns.NEXT_WORD.match(self.lower, start)
        while match and len(words) < _LONGEST_PHRASE:
            words.append((re.sub(r"(?<=we)'re|(?<=\bu)'s|'", "", match[1]), match.end()))
            match = patterns.NEXT_WORD.match(self.lower, match.end())
        return words

    def known_tag(self, start: int) -> Span | None:
        """Short ones wait for their context, since `12` is many things."""
        for match in (_TAG_WORD.match(self.line, start), patterns.CODE.match(self.lower, start)):
            if match and len(match[0]) > 3 and is_known_tag(self.incident, match[0]):
                return self.span(
                    start, match.end(), Kind.TAG, [as_tag(match[0]) or match[0].upper()]
                )
        return None

    def bed_counts(self, start: int) -> Iterator[Span]:
        """`2r 4y 12g` or `R5 Y10`."""
        match = patterns.BED_COUNTS.match(self.lower, start)
        is_untagged = (
            not self.spans and match and re.match("un ?tag|no tag", self.lower[match.end() :])
        )
        if (
            match
            and (self.spans or is_untagged)
            and not self.follows(Kind.TAG, Kind.NUMBER, Kind.ARROW)
        ):
            parts = list(re.compile("[0-9]+|[ryg]").finditer(self.lower, start, match.end()))
            is_poll = self.follows(Kind.HOSPITAL, Kind.CAPACITY) and not any(
                s.is_a(Kind.TAG, Kind.NUMBER, Kind.ARROW) for s in self.spans
            )
            for part in parts if parts[2:] or is_poll or is_untagged else ():
                if part[0].isdigit():
                    yield self.span(*part.span(), Kind.COUNT, int(part[0]))
                else:
                    yield self.span(*part.span(), Kind.CATEGORY, _COLORS[part[0]])

    def phrase(self, start: int, words: list[tuple[str, int]]) -> Span | None:
        found, phrase = None, ""
        for word, end in words:
            if phrase and ". " in self.line[start:end]:
                break
            phrase = f"{phrase} {self.lexicon.corrected(word)}".lstrip()
            if meaning := self.lexicon.meanings.get(phrase):
                text = self.line[start:end]
                found = Span(start, text, meaning.kinds, meaning.value, weak=meaning.weak)
                found.word = phrase
            if phrase not in self.lexicon.openings:
                break
        if found and len(found.word) == 1:
            return self.letter(found)
        return found

    def letter(self, span: Span) -> Span | None:
        """`w/` is a word, `r/o` and `g-tube` are text, and `m` may be Minor or male."""
        rest = self.lower[span.end :]
        if span.word == "w" and re.match(r"/(?!o\b)", rest):
            return self.span(span.start, span.end + 1, Kind.WITH)
        is_placed = self.follows(Kind.TAG, Kind.NUMBER, Kind.NO_TAG, Kind.PROFILE, Kind.COUNT)
        if (
            span.word == "i"
            and re.match(" [a-z]{2}", rest)
            and not (is_placed or self.context.scanned)
        ):
            return self.span(span.start, span.end, Kind.FILLER)
        if joined := re.match(r"[-/&'][a-z]+", rest):
            in_a_row = self.line[: span.start].endswith(rest[0])  # 4869/r/f/chest
            return span if in_a_row else self.span(span.start, span.end + joined.end(), Kind.WORD)
        return span

    def age(self, start: int) -> Span | None:
        if found := patterns.match_age(self.lower, start):
            end, profile, weak = found
            text = self.line[start:end]
            is_tag = text[:3].isdigit() and weak and " " in text  # `101 m`
            if ((profile.age or 0) <= vocabulary.OLDEST and not is_tag) or (
                self.spans and text[0].isdigit() and " " not in text
            ):
                return Span(start, text, [Kind.PROFILE], profile, weak=weak)
        return None

    def values(self, start: int) -> Iterator[Span]:
        lower, now = self.lower, self.context.now
        if not lower[start].isdigit() and (match := patterns.SPOKEN_TAG.match(lower, start)):
            digits = patterns.spoken_digits(match[0])
            if self.follows(Kind.AT, Kind.DIED) and patterns.MILITARY_TIME.fullmatch(digits):
                yield self.span(start, match.end(), Kind.TIME, f"@{digits}")
            is_ours = len(digits) == 3 == len(latest_tag(self.incident) or digits) and (
                "-" in match[0] or self.follows_word("tag", "patient", "number")
            )
            is_long = len(digits) > 3 or len(match[0].split()) > 2
            if is_long or is_ours or is_known_tag(self.incident, digits):
                yield self.span(start, match.end(), Kind.TAG, [digits])
        if tag := self.spaced_tag(start):
            yield tag
        if match := patterns.NO_TAG.match(lower, start):
            yield self.span(start, match.end(), Kind.NO_TAG)
        has_tag = self.context.scanned or any(
            s.is_a(Kind.TAG, Kind.NUMBER, Kind.NO_TAG) for s in self.spans
        )
        if (match := patterns.BAND.match(lower, start)) and (has_tag or not self.spans):
            option = Token(match[0], match[1].upper(), "band")
            yield self.span(start, match.end(), Kind.OPTION, option)
        if match := patterns.NAME.match(self.line, start):
            yield self.span(
                start, match.end(), Kind.OPTION, Token(match[0], match[1], "name", True)
            )
        if match := patterns.AGO.match(lower, start):
            moment = now - timedelta(minutes=patterns.minutes_in(match))
            yield self.span(start, match.end(), Kind.TIME, as_typed(moment, now))
        if match := patterns.CLOCK.match(lower, start):
            yield self.span(start, match.end(), Kind.TIME, f"@{patterns.clock_time(match)}")
        if (match := patterns.ETA.match(lower, start)) and not self.is_leaving(match):
            eta = self.span(start, match.end(), Kind.ETA, patterns.minutes_in(match))
            eta.weak = not re.search("eta|out|away", match[0])
            yield eta
        is_after_tag = self.follows(Kind.TAG, Kind.NUMBER, Kind.ARROW)
        if (match := patterns.TIMES.match(lower, start)) and " " in lower and not is_after_tag:
            yield self.span(start, match.end(), Kind.COUNT, int(match[1] or match[2] or 6))
        if (match := patterns.ROAD.match(lower, start)) and not is_after_tag:
            yield self.span(start, match.end(), Kind.WORD)
        if (match := patterns.TEN_CODE.match(lower, start)) and len(latest_tag(self.incident)) != 2:
            yield self.span(start, match.end(), Kind.WORD)
        if match := patterns.NUMBER.match(lower, start):
            yield self.span(start, match.end(), Kind.NUMBER, vocabulary.as_number(match[0]))

    def is_leaving(self, eta: re.Match[str]) -> bool:
        """`82 out` opens a line about unit 82, and the `34m out` after a color is a man."""
        number, *rest = eta[0].split()
        is_unit = not self.spans and unit_names.units_called(self.incident, number)
        return rest == ["out"] and bool(is_unit or self.follows(Kind.CATEGORY))

    def spaced_tag(self, start: int) -> Span | None:
        """Groups of digits that together look like the tags in use."""
        match = patterns.SPACED_DIGITS.match(self.lower, start)
        example = latest_tag(self.incident) if match else ""
        if not match or len(example) < 4 or self.follows(Kind.HOSPITAL, Kind.CAPACITY):
            return None
        digits = ""
        for group in re.finditer("[0-9]+", match[0]):
            digits += group[0]
            if len(digits) == len(example) and digits[:2] == example[:2]:
                return self.span(start, start + group.end(), Kind.TAG, [digits])
        return None

    def other(self, start: int) -> Span:
        """A word that no table holds, a number, or a code such as `AB-1234` or `80/40`."""
        code, word = patterns.CODE.match(self.lower, start), patterns.WORD.match(self.lower, start)
        # `4869b yellow`, or `4869 is really 4869b`.
        is_suffix = word and (
            _OWN_COLOR.match(self.lower, word.end()) or word[0][:-1] in (s.text for s in self.spans)
        )
        tally = _WHOLE_TALLY.fullmatch(self.lower)
        is_typed = " " in self.line or (
            tally and (tally[2][1:] or len(tally[1]) == len(latest_tag(self.incident)))
        )
        if word and (first := _RUN_TOGETHER.match(word[0])) and is_typed and not is_suffix:
            is_number = first[1].isdigit()  # `4869red34f`, or else `tag4869`
            kind, value = (Kind.NUMBER, int(first[1])) if is_number else (Kind.TAG_WORD, None)
            return self.span(start, start + len(first[1]), kind, value)
        is_joined = bool(self.spans) and self.spans[-1].end == start
        is_placed = is_joined or (self.follows(Kind.NUMBER) and word and word[0][-1] in "fm")
        if word and is_placed and (color := _COLOR.match(word[0])):
            return self.span(
                start, start + len(color[0]), Kind.CATEGORY, vocabulary.CATEGORIES[color[0]]
            )
        if word and (joined := re.match("[0-9]{1,3}[ym]o[wbh]?[fm]", word[0])):  # 34YOMFELL
            return self.span(start, start + joined.end(), Kind.NUMBER)
        if word and (joined := re.match("[a-z]{4,}(?=[0-9]{1,3}[ym]o[fm]$)", word[0])):  # FELL9YOF
            return self.span(start, start + joined.end(), Kind.WORD)
        if code and re.search("[0-9]", code[0]) and not self.is_several_things(code[0]):
            word = code
        end = word.end() if word else start + 1
        text = self.lower[start:end]
        if re.search("[0-9]", text):
            return self.span(start, end, Kind.NUMBER, vocabulary.as_number(text.rstrip("*")))
        span = self.span(start, end, Kind.WORD)
        span.word += "g" * (text.endswith("in") and f"{text}g" in clinical.DESCRIPTION)  # helpin
        return span

    def is_several_things(self, code: str) -> bool:
        """`4869-red-34f` and `12/uihc` are, though a scanned tag is never taken apart."""
        parts = re.split("[-/.:]", code)
        if len(parts) < 2 or ".." in code or parts[0] == "w":
            return parts[0] == "w" and "/" in code
        is_whole_line = len(code) == len(self.line) and not (
            code.count("/") > 2 and parts[1] in _COLORS
        )
        words = [
            part for part in parts if len(part) > 2 or (not is_whole_line and part is not parts[0])
        ]
        has_fields = re.search("[0-9][/.][a-z]{3}|^[fm]/[0-9]+/", code) and not re.search(
            "[a-z][0-9]", parts[0]
        )
        if has_fields and (not is_whole_line or code.count("/") > 1):
            return True
        return any(
            (part.isalpha() and (part in self.lexicon.meanings or self.hospitals.may_start(part)))
            or re.fullmatch("[0-9]{1,3}(yo[wbh]?)?[fm]", part)
            for part in words
        )
