"""The end of a patient line: the unit and the hospital after `>`."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.incident import Incident
from mcitui.parser import lookup
from mcitui.parser.result import ParseContext
from mcitui.parser.tokens import Token, split
from mcitui.parser.words import as_tag, is_call_sign, read_unit_name

UNKNOWN = "?"


class TransportClause(Struct, frozen=True):
    """Each name may be UNKNOWN, or empty where the line does not say."""

    unit: str = ""
    hospital: str = ""
    left: datetime | None = None  # where a form times the departure, and nothing else


def split_at_arrow(
    context: ParseContext, words: list[Token]
) -> tuple[list[Token], list[Token] | None]:
    """The words before the last `>`, and those after it."""
    if arrows := [index for index, word in enumerate(words) if word.bare == ">"]:
        for index in arrows[:-1]:
            _check_earlier_arrow(context, words[index + 1])
        return words[: arrows[-1]], words[arrows[-1] + 1 :]
    for index, word in enumerate(words):
        left, arrow, right = word.text.rpartition(">")
        if not (word.bare and arrow):
            continue
        after = [*split(right), *words[index + 1 :]]
        if _lacks_a_space(context.incident, index, left, after):
            left = left.removesuffix("-")
            spaced = f"{left} > {right}".strip()
            question = f"Is a space missing in {word.raw}?"
            otherwise = f'For text, type "{word.raw}" in quotes'
            context.doubt(word.raw, question, f"or type {spaced} to send", otherwise)
            return [*words[:index], *split(left)], after
    return words, None


def _check_earlier_arrow(context: ParseContext, target: Token) -> None:
    """`rr > 30 > m12` is plain, but `> m12 > uihc` would put the unit in the complaint."""
    if _is_target(context.incident, target.bare):
        question = f'The line has two ">". Is "> {target.raw}" text?'
        otherwise = "To send, keep one, as in 4869 > m12 uihc"
        context.doubt(target.raw, question, "if it is", otherwise)


def read_carriage(incident: Incident, words: Sequence[Token]) -> TransportClause:
    if not words:
        raise InputError("Name a unit, a hospital or both after >, as in > m12 uihc.", word=">")
    first, *rest = (word.prose for word in words)
    whole = " ".join([first, *rest])
    if rest and rest[0].isdigit() and is_call_sign(first + rest[0]):
        spaced, after = first + rest[0], " ".join(rest[1:])  # `medic 12`
        if lookup.is_known_unit(incident, spaced) or _is_hospital(incident, after):
            first, rest = spaced, rest[1:]
    if first != UNKNOWN and not lookup.is_known_unit(incident, first):
        coded = lookup.hospital_coded(incident, whole)
        if coded or (not is_call_sign(first) and _is_hospital(incident, whole)):
            return TransportClause(hospital=lookup.find_hospital(incident, whole))
        lookup.read_unit(incident, first)
        if not is_call_sign(first) and not _is_hospital(incident, " ".join(rest)):
            raise _neither(incident, first, whole)
    unit = first if first == UNKNOWN else read_unit_name(first)
    return TransportClause(unit, _read_hospital(incident, rest))


def _read_hospital(incident: Incident, words: Sequence[str]) -> str:
    typed = " ".join(words)
    if typed in ("", UNKNOWN):
        return typed
    if not _is_hospital(incident, typed) and _is_hospital(incident, words[0]):
        advice = "A complaint goes before >, a time is @1402, and minutes are eta=15."
        raise InputError(f'"{" ".join(words[1:])}" follows the hospital. {advice}', word=words[-1])
    return lookup.find_hospital(incident, typed)


def _is_hospital(incident: Incident, typed: str) -> bool:
    return bool(lookup.hospitals_matching(incident, typed))


def _is_target(incident: Incident, word: str) -> bool:
    """Whether a `>` before this word is likely to mean a send."""
    if lookup.is_known_unit(incident, word) or is_call_sign(word):
        return not word.isdigit()
    return word.upper() in incident.hospitals or (len(word) > 2 and _is_hospital(incident, word))


def _lacks_a_space(incident: Incident, index: int, left: str, after: list[Token]) -> bool:
    """`4869>m12` may be a send, but `rr>30` is a medic's text."""
    after_the_tag = index == 0 and as_tag(left.rpartition(",")[2]) is not None
    return after_the_tag or _is_target(incident, after[0].bare if after else "")


def _neither(incident: Incident, first: str, whole: str) -> InputError:
    if first[:1].isdigit():
        advice = f"Text takes no spaces (rr>{first}); a unit checks in with /unit {first}."
    elif is_call_sign(whole):
        advice = f"A new unit's name is one word, as in {whole.replace(' ', '')}."
    else:
        advice = f"{lookup.hospital_advice(incident, first)} A unit checks in with /unit."
    return InputError(f'"{whole}" is no unit or hospital. {advice}', word=first)
