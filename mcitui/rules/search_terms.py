"""What the words of a search mean. Each becomes a term that scores a patient."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial

from mcitui.incident import Incident
from mcitui.model import Category, Hospital, Patient, Sex, Status
from mcitui.rules.similar_names import are_similar, slips

EXACT, CLOSE, UNKNOWN, NO = 1.0, 0.7, 0.3, 0.0

Term = Callable[[Patient], float]

# Letters that are not a plain letter with an accent, so Unicode does not decompose them.
_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "\u0131": "i"}
)
_APOSTROPHES = re.compile("['`\u00b4\u2018\u2019\u02bb\u02bc]")
_FILLER = """a about an and any anybody anyone approx approximately are around at by called did do
    does find for from go going has have he her his in is last little my name named number of old on
    or our patient patients pt s sent she tag that the their there to unit was we went where
    wheres who whos with years young"""
_ONES = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
    fifteen sixteen seventeen eighteen nineteen"""
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBERS = {word: n for n, word in enumerate(_ONES.split())}
_NUMBERS |= {word: 10 * n for n, word in enumerate(_TENS.split(), 2)}
_AGE = re.compile(
    r"\b(?:aged? (?P<stated>\d{1,3})|(?P<decade>[1-9]0)s"
    r"|(?P<count>\d{1,3}) ?(?P<unit>y o|yo|y|yrs?|years?|mos?|months?|wks?|weeks?|days?)"
    r"(?P<sex>[mf])?|(?P<years>\d{1,2}) ?(?P<sex_after>[mf]))\b"
)
# In `Mai Tran's daughter`, only the last name may be the patient's.
_RELATIVE_OF = re.compile(
    r"(?i)(?:\b[^\W\d]+\W+)?\b([^\W\d]+)['\u2019]s"
    r"(?= (?:daughter|son|kid|child|baby|wife|husband|mom|mother|dad|father|sister|brother)\b)"
)
_IN_A_YEAR = {"y": 1, "m": 12, "w": 52, "d": 365}
_TELLING = 5  # letters, from which the start of a word stands for it
_MOST_WORDS = 20
_ADULT = 18
_ANY_AGE = 200

# Words for people: the sex, the youngest age and the first age that is too old.
_KINDS_OF_PEOPLE: dict[str, tuple[Sex | None, int, int]] = {
    "f female females daughter sister niece granddaughter": ("F", 0, _ANY_AGE),
    "m male males son brother nephew grandson": ("M", 0, _ANY_AGE),
    "girl girls": ("F", 0, _ADULT),
    "boy boys": ("M", 0, _ADULT),
    "woman women lady mrs ms wife mother mom aunt grandmother grandma": ("F", 16, _ANY_AGE),
    "man men mr guy husband father dad uncle grandfather grandpa": ("M", 16, _ANY_AGE),
    "child children kid kids ped peds pediatric": (None, 0, _ADULT),
    "baby babies infant infants": (None, 0, 2),
    "toddler toddlers": (None, 1, 4),
    "teen teens teenage teenager": (None, 13, 20),
    "adult adults": (None, _ADULT, _ANY_AGE),
    "elderly senior older": (None, 60, _ANY_AGE),
}
_PEOPLE = {word: kind for words, kind in _KINDS_OF_PEOPLE.items() for word in words.split()}

_STATES: dict[str, Callable[[Patient], object]] = {
    "waiting": lambda patient: patient.waiting,
    "scene here": lambda patient: patient.status is Status.ON_SCENE,
    "gone left departed transported": lambda patient: patient.legs,
    "en route enroute inbound": lambda patient: patient.status is Status.EN_ROUTE,
    "arrived": lambda patient: patient.status is Status.ARRIVED,
    "released": lambda patient: patient.status is Status.RELEASED,
    "refused refusal refusals ama": lambda patient: patient.release == "ama",
    "treated": lambda patient: patient.release == "treated",
    "uninjured": lambda patient: patient.uninjured,
    "morgue": lambda patient: patient.status is Status.MORGUE,
    "dead deceased": lambda patient: patient.category is Category.BLACK,
    "unnamed unidentified": lambda patient: not patient.name,
}


def read_terms(incident: Incident, query: str) -> list[Term]:
    words = list(words_of(_RELATIVE_OF.sub(r"\1", query))[:_MOST_WORDS])
    terms = [*_take_phrases(incident, words)]
    rest = " ".join(_with_digits(words))
    for age in _AGE.finditer(rest):
        terms += _age_terms(age)
    left, filler = _AGE.sub("", rest).split(), _FILLER.split()
    # Filler alone may be a name, such as Young or Do.
    meant = [word for word in left if word not in filler] or ([] if terms else left)
    return [*terms, *(_word_term(incident, word) for word in meant)]


@lru_cache(maxsize=1 << 15)
def words_of(text: str) -> tuple[str, ...]:
    """In lower case, without accents, apostrophes or punctuation."""
    bare = unicodedata.normalize("NFKD", _APOSTROPHES.sub("", text).casefold().translate(_LETTERS))
    words = re.findall(r"[^\W_]+", "".join(c for c in bare if not unicodedata.combining(c)))
    return tuple("st" if word == "saint" else word for word in words)


@lru_cache(maxsize=1 << 15)
def _runs(text: str) -> tuple[str, ...]:
    """The text from each word on, without spaces, so that `vanderberg` finds Van der Berg."""
    words = words_of(text)
    return tuple("".join(words[start:]) for start in range(len(words)))


def _with_digits(words: Sequence[str]) -> list[str]:
    spelled: list[str] = []
    for before, word in zip(["", *words], words, strict=False):
        if before in _TENS.split() and 0 < _NUMBERS.get(word, 0) < 10:
            spelled[-1] = str(_NUMBERS[before] + _NUMBERS[word])
        else:
            spelled.append(str(_NUMBERS.get(word, word)))
    return spelled


def _take_phrases(incident: Incident, words: list[str]) -> Iterator[Term]:
    """Names that run to several words, as `medic 12`, `u of i` and `de la cruz` do."""
    names = {name for place in incident.hospitals.values() for name in _names_of(place.hospital)}
    whole = {"".join(words_of(name)) for name in (*names, *incident.units)}
    whole.update(word for patient in incident.patients for word in words_of(patient.name))
    for length in (5, 4, 3, 2):
        for start in range(len(words) - length, -1, -1):
            phrase = words[start : start + length]
            run = "".join(_with_digits(phrase))
            if len(phrase) == length and (run in whole or _units_called(incident, run)):
                del words[start : start + length]
                yield _word_term(incident, run)


def _age_terms(age: re.Match[str]) -> Iterator[Term]:
    if age["decade"]:
        yield partial(_person, None, int(age["decade"]), int(age["decade"]) + 10)
    else:
        count = int(age["stated"] or age["count"] or age["years"])
        in_a_year = _IN_A_YEAR[(age["unit"] or "y")[0]]
        yield partial(_person, None, (count - 0.01) / in_a_year, (count + 0.99) / in_a_year)
    if sex := age["sex"] or age["sex_after"]:
        yield partial(_person, *_PEOPLE[sex])


def _person(sex: Sex | None, youngest: float, too_old: float, patient: Patient) -> float:
    if sex and patient.sex not in (sex, None):
        return NO
    by_sex = EXACT if sex in (patient.sex, None) else UNKNOWN
    if (youngest, too_old) == (0, _ANY_AGE):
        return by_sex
    if patient.age is None:
        return by_sex if patient.child and (youngest, too_old) == (0, _ADULT) else UNKNOWN
    if youngest <= patient.age < too_old:
        return by_sex
    slack = max(2, patient.age / 7)  # ages on a scene are guesses
    return min(by_sex, CLOSE) if youngest - slack <= patient.age < too_old + slack else NO


def _word_term(incident: Incident, word: str) -> Term:
    """A word may be meant any way: `green` finds the greens, and Mrs. Green."""
    meaning, units = _meaning(incident, word), _units_called(incident, word)
    has_digits = any(map(str.isdigit, word))

    is_similar = cache(partial(are_similar, word))

    @cache
    def in_text(text: str, is_name: bool = False) -> float:
        words, runs = words_of(text), _runs(text)
        if meaning or word.isdigit():
            return EXACT if word in words or word in runs else NO
        if any(run.startswith(word) for run in runs):
            # Ana is not anaphylaxis, and Luke is not St. Luke's.
            whole = word in words or word in runs
            return EXACT if is_name or whole or len(word) >= _TELLING else CLOSE
        return CLOSE if not has_digits and any(map(is_similar, (*words, *runs[:1]))) else NO

    def in_code(code: str) -> float:
        bare = "".join(words_of(code))
        if word == bare or (has_digits and word in bare):
            return EXACT
        return CLOSE if has_digits and len(word) > 2 and slips(word, bare) <= 1 else NO

    hospitals = {
        code: max(map(in_text, _names_of(place.hospital)))
        for code, place in incident.hospitals.items()
    }

    def score(patient: Patient) -> float:
        texts = (patient.complaint, patient.notes, *patient.flags)
        places = filter(None, (patient.assigned, *(leg.hospital for leg in patient.legs)))
        return max(
            meaning(patient) if meaning else NO,
            *(in_code(code) for code in (patient.tag, *patient.other_tags, patient.band) if code),
            *(in_text(name, True) for name in (patient.name, patient.family)),
            *map(in_text, texts),
            *(hospitals[code] if code in hospitals else in_text(code) for code in places),
            *(EXACT for leg in patient.legs if leg.unit in units or leg.unit == word.upper()),
        )

    return score


def _meaning(incident: Incident, word: str) -> Term | None:
    if word in _PEOPLE:
        return partial(_person, *_PEOPLE[word])
    if word.isdecimal() and len(word) < 3:
        return partial(_person, None, int(word), int(word) + 1)
    names = {c: (c.value, f"{c}s", *words_of(incident.plan.label(c))) for c in Category}
    if categories := [c for c in Category if word in names[c]]:
        return lambda patient: float(patient.category in categories and not patient.uninjured)
    holds = next((test for words, test in _STATES.items() if word in words.split()), None)
    return (lambda patient: float(bool(holds(patient)))) if holds else None


def _units_called(incident: Incident, word: str) -> set[str]:
    """`m12`, `medic12`, `medic` and `12` all fit Medic 12; `m1` does not."""
    letters, number = _letters_and_number(word.upper())

    def fits(unit: str) -> bool:
        its_letters, its_number = _letters_and_number(unit)
        if not number:
            return len(letters) > 2 and letters in its_letters
        alike = its_letters.startswith(letters) or letters.startswith(its_letters or "?")
        return number == its_number and alike

    named = {unit for unit in incident.units if "".join(words_of(unit)) == word}
    return named or set(filter(fits, incident.units))


def _letters_and_number(name: str) -> tuple[str, str]:
    letters = name.rstrip("0123456789")
    return letters, name[len(letters) :]


def _names_of(hospital: Hospital) -> tuple[str, ...]:
    return (hospital.code, hospital.name, hospital.short, *hospital.aliases)
