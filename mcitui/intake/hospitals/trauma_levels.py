"""A hospital's trauma designation, as lists word it."""

import re
from typing import NamedTuple

_NUMBERS = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5} | {str(n): n for n in range(1, 6)}
_LEVEL = r"\b(?:L|LEVEL|LVL)?[ -]?(?P<level>IV|V|I{1,3}|[1-5])(?:\.0)?\b"
_WHO = r"\b(?P<who>ADULTS?|PA?ED\w*|CHILD\w*|REHAB\w*|BURN|STROKE|STEMI|NICU)\b"
_TOKEN = re.compile(f"{_LEVEL}|{_WHO}")
_NOT_HELD = re.compile(
    r"PURSU|SEEKING|PENDING|APPLI|APPLY|FORMER|PREVIOUS|EXPIRED|LAPSED|SUSPEND|REVOKED|WITHDR"
    r"|CANDIDATE|PLANNED|PROPOSED|WORKING|IN PROCESS|NO LONGER|\bNOT\b|\bNON\b|\bLOST\b|\bWAS\b|\?"
)


class TraumaLevels(NamedTuple):
    adult: int | None
    pediatric: int | None
    mentions_children: bool


def trauma_levels(text: str) -> TraumaLevels:
    """From `Level I, Level II Pediatric` or `Adult III Peds I`. A level only sought is none."""
    adult, pediatric = [], []
    for part in re.split(r"[,;]|\((?=[^)]*(?:LEVEL|\bI+\b))", text.upper()):
        for level, groups in [] if _NOT_HELD.search(part) else _levels_with_groups(part):
            if any(group.startswith(("P", "CHILD")) for group in groups):
                pediatric.append(level)
            if not groups or any(group.startswith("ADULT") for group in groups):
                adult.append(level)
    if re.fullmatch(f"{_LEVEL} ?/ ?PEDIATRIC", text.upper()):  # HIFLD's way to say both
        adult = pediatric
    mentions = bool(re.search(r"\bPA?ED", text, re.I)) and not _NOT_HELD.search(text.upper())
    return TraumaLevels(min(adult, default=None), min(pediatric, default=None), mentions)


def _levels_with_groups(text: str) -> list[tuple[int, list[str]]]:
    """Whom each level is for. Those words all come before their levels, or all after."""
    levels: list[tuple[int, list[str]]] = []
    for piece in _pieces(text):
        tokens = list(_TOKEN.finditer(piece))
        if tokens and tokens[0]["who"] and tokens[-1]["level"]:
            tokens.reverse()
        found: list[tuple[int, list[str]]] = []
        leading: list[str] = []
        for token in tokens:
            if token["level"]:
                found.append((_NUMBERS[token["level"]], [] if found else leading))
            else:
                (found[-1][1] if found else leading).append(token["who"])
        levels += found
    return levels


def _pieces(text: str) -> list[str]:
    """Split at `/`, `&` or `and`, unless it only joins two groups, as in `Adult and Pediatric`."""
    pieces = re.split(r"/|&|\bAND\b", text)
    return pieces if all(re.search(_LEVEL, piece) for piece in pieces) else [text]
