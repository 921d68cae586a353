"""Ages, times and other values that are written in too many ways to list."""

import re
from collections.abc import Iterable

from mcitui.parser.vocabulary import AGE_UNITS, NUMBERS, SEXES, Profile, as_number


def _any_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


_END = r"(?![^\W_])"
_TENS = _any_of(word for word, number in NUMBERS.items() if number >= 20)
_ONES = _any_of(word for word, number in NUMBERS.items() if 0 < number < 10)
_DIGIT = _any_of([*(word for word, number in NUMBERS.items() if number < 10), "oh"])
SPOKEN_NUMBER = rf"(?:(?:{_TENS})[ -](?:{_ONES})|{_any_of(NUMBERS)}){_END}"

WORD = re.compile(r"[^\W_]+(?:(?<![0-9]{3})'[^\W\d_]+)?")
NEXT_WORD = re.compile(rf"(?:\.? ?&? ?|[-/])({WORD.pattern})")
NUMBER = re.compile(SPOKEN_NUMBER)
# A tag read out: `four eight six nine`, or `forty-eight sixty-nine`.
SPOKEN_TAG = re.compile(
    rf"(?:(?:{_DIGIT})[ -]){{2,}}(?:{_DIGIT}){_END}|{SPOKEN_NUMBER}(?: oh)? {SPOKEN_NUMBER}"
)
# Digits and letters with punctuation inside: a tag, a run, a blood pressure, a phone number.
CODE = re.compile(r"(?:\][a-z][0-9a-z])?\*?[^\W_]+(?:(?:\.\.+|[-/.:_$+%])[^\W_]+)*\*?")
# A tag typed as it was read out: `7-0-5-2-0`, `604 267`.
SPACED_DIGITS = re.compile(rf"[0-9]{{1,3}}(?:[ -][0-9]{{1,3}}{_END})+")
TEN_CODE = re.compile(rf"10-[0-9]{{2}}{_END}(?=,? (?![rygb]\b|red|yel|green|black|>))")
ROAD = re.compile(rf"(?:us-|(?:i|hwy|sr|mm)[- ])[0-9]{{1,3}}{_END}|(?:i|hwy|mm)[0-9]{{2,3}}{_END}")
_POSITION = (
    r"(?:transport|triage|treatment|staging|command|ic|ops|dispatch|decon|med(?:ical)? control)"
)
# Who is calling whom, which opens a radio message and says nothing of a patient.
RADIO_CALL = re.compile(
    rf"(?:{_POSITION} (?:to|from) {_POSITION}|transport (?:from|this is)|{_POSITION}(?=, | be adv)"
    rf"|{_POSITION} (?:just )?(?:says|said|advises|advised|advs?|reports|radioed|called|calling)"
    r"|wait(?= (?:no |[0-9]|[a-z]+ ?[0-9]))(?! (?:on|for|to))"
    r"|(?:can|could|would) (?:you|u)(?= (?:add|put|make|move|mark|change|show|log|send)))"
    rf"{_END}[,:]?"
)
CALLED = re.compile(rf"to {_POSITION}[,:]")
# `no tags`, `none of them tagged`, `nobody's gotten tags`.
NO_TAG = re.compile(
    r"(?:no|not|none|nobody(?:'?s)?|neither|without|w/?o|(?:do|does|have|has|is|are)n'?t)"
    r"(?: (?:one|of|them|yet|has|have|is|are|been|got|gotten|a|any))* tag(?:s|ged)?"
    rf"{_END}(?! #?[0-9]{{3}})"
)
POSSESSIVE = re.compile(r"(?<=[0-9]{3})s(?= )|(?<=\w)'s(?= )")
ARROW = re.compile(r"[-=]*>+|\u2192")
RUN = re.compile(r" ?(?:-|\.\.|\u2013|to|thru|through) ?")
BED_COUNTS = re.compile(r"(?:(?:[0-9]{1,2}[ryg]|[ryg][:=-]?[0-9]{1,2})(?:[ ,/-]+|$|(?=[;.])))+")
TIMES = re.compile(
    rf"x ?([0-9]{{1,2}}){_END}(?! ?yo)|([0-9]{{1,2}})x(?= )|(?:a )?half (?:a )?dozen"
)
CLOCK = re.compile(
    r"(?P<hour>[01]?[0-9]|2[0-3])(?::(?P<minute>[0-5][0-9])(?::[0-5][0-9])?|(?= ?[ap]m))"
    rf" ?(?P<half>[ap]m)?(?: ?(?:hrs|hours))?{_END}"
    rf"|(?P<military>(?:[01][0-9]|2[0-3])[0-5][0-9]) ?(?:hrs|hours|h){_END}"
)
MILITARY_TIME = re.compile("(?:[01][0-9]|2[0-3])[0-5][0-9]")
_MINUTES = r" ?(?:minutes?|mins?|m)"
_COUNT = rf"([0-9]{{1,3}}|{SPOKEN_NUMBER})"
ETA = re.compile(
    rf"eta[ :~]*(?:(?:is|of|about|approx) )*{_COUNT}(?:{_MINUTES})?(?: out)?{_END}(?!:)"
    rf"|(?![0-9]{{3}} [oa]){_COUNT}(?:{_MINUTES})? (?:out|away|eta){_END}"
    rf"|(?:in )?{_COUNT} ?(?:minutes?|mins?){_END}"
)
BAND = re.compile(rf"(?:wrist ?)?band(?: number| is|:)? #?([a-z]{{0,3}}-?[0-9]{{3,}}){_END}")
_CAPITALIZED = r"(?:[A-Z]['\u2019])?[^\W\d_a-z](?:[^\W\d_]|-(?=[A-Z]))*[^\W\d_A-Z]"
NAME = re.compile(rf"(?:[Hh](?:is|er) )?[Nn]ame(?: is|d|:)? ({_CAPITALIZED}(?: {_CAPITALIZED})+)\b")
AGO = re.compile(rf"{_COUNT}{_MINUTES} ago{_END}")

_SEX = _any_of(SEXES)
_OLD = r"(?:[ ./-]*(?:old|ol|of age|oa|o|0))?"
_RACE = (
    r"(?:(?:white|wh|asian|hisp|hispanic|cauc|caucasian|african american|aa) "
    r"|[wbhac][/ ]?(?=(?:[fm]|fm)\b))?"
)
_AGE = re.compile(
    rf"(?:(?:y/?o/?)?(?P<first>[fm])(?:[/-]?|(?<=o[fm]) )(?=[0-9])"
    r"|(?P<aged>aged?[ :]*(?:is |of )?))?~?"
    r"(?P<hundred>(?:one[ -])?hundred[ -](?:and[ -])?)?"
    rf"(?P<number>(?:0?[0-9]|[1-9][0-9]{{1,2}})(?:\.[0-9])?(?![0-9])|{SPOKEN_NUMBER}"
    r"|a(?= year old))"
    r"(?P<half> and a half| 1/2)?(?P<rough>(?<=0)'?s|-?ish)?"
    rf"(?:[ -]*(?:(?P<years>(?:years?|yrs?|yeard|yers?|y){_OLD}|oy)"
    rf"|(?P<months>(?:months?|mnths?|mths?|mons?|mos?|mn){_OLD}"
    r"|m[./]o|m[ -]old|(?<=[0-9])m(?=f\b|m (?:fell|was|with|c/o|pt|has)\b))"
    rf"|(?P<weeks>(?:weeks?|wks?){_OLD}|(?<=[0-9])wo|wo(?=[fm]\b)|w/o(?= ?[fm]\b))"
    rf"|(?P<days>days?{_OLD}|(?<! )do|d/?o(?= ?[fm]\b))))?"
    # Charts run words together, as in 34YOMFELL.
    rf"(?:[ ,./-]*{_RACE}(?P<last>{_SEX}){_END}(?!/[a-z]\b)"
    r"|(?:(?<=yo)|(?<=[0-9]mo)(?!nth))(?P<joined>[fm])(?!ale|em)"
    rf"|{_END}(?![:%]|[./][0-9]))"
)
_UNITS = {"years": "y", "months": "mo", "weeks": "wk", "days": "day"}


def match_age(text: str, start: int) -> tuple[int, Profile, bool] | None:
    """Where an age ends, the age, and whether it could as well be a measure: `15 m`, `6 weeks`."""
    match = _AGE.match(text, start)
    if not match:
        return None
    unit = next((name for name in _UNITS if match[name]), None)
    sex = match["first"] or match["last"] or match["joined"]
    if not (unit or sex or match["aged"] or match["rough"]) or (match["first"] and match["last"]):
        return None
    if match["years"] == "y" and not sex and " " in match[0]:  # `34 y` is a yellow
        return None
    number = match["number"]
    if match[0].startswith("one wo") or (number == "one" and not unit):  # one woman
        return None
    years = float(number) if number[0].isdigit() else as_number(number) or int(number == "a")
    years += 100 * bool(match["hundred"])
    age = round((years + 0.5 * bool(match["half"])) / AGE_UNITS[_UNITS[unit or "years"]], 4)
    says_old = re.search("old|y[ ./-]?o|age", match[0]) or (unit and sex)
    plain = says_old or (sex and (" " not in match[0] or len(sex) > 1) and years > 9)
    return match.end(), Profile(age, SEXES.get(sex or "")), not plain


def spoken_digits(text: str) -> str:
    """`four eight six nine` and `forty-eight sixty-nine` are both 4869."""
    numbers = re.findall(rf"{SPOKEN_NUMBER}|oh", text)
    return "".join(str(as_number(number) or 0) for number in numbers)


def clock_time(match: re.Match[str]) -> str:
    if match["military"]:
        return match["military"]
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    return f"{hour:02}{match['minute'] or '00'}"


def minutes_in(match: re.Match[str]) -> int:
    return as_number(next(filter(None, match.groups()))) or 0
