"""Refuses a file that no plan could be, before reading it takes long or much memory.

tomllib's time and memory grow with the square of a dotted key's length, and each table costs it
about a kilobyte. Every limit here is far above what the schema allows, so no usable plan meets it.
"""

import re
import unicodedata
from itertools import groupby

from mcitui.common.errors import McituiError

MAX_BYTES = 1024 * 1024
MAX_KEY_PARTS = 4  # the schema's deepest is labels.words.red
MAX_NESTING = 12
MAX_BRACKETS = 100_000
MAX_DIGITS = 100
MAX_KEY_NAMES = 1_000
MAX_NUMBERS_IN_A_LIST = 100
MAX_ACCENTS = 1_000  # on one letter; Unicode sorts them in quadratic time

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']++|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+",
    re.DOTALL,
)
_WORD = r"[\w-]++"
_START = r"(?<![\w-])"
_LONG_KEY = re.compile(rf"{_START}{_WORD}(?:[ \t]*+\.[ \t]*+{_WORD}){{{MAX_KEY_PARTS}}}")
_NUMBER_LIST = re.compile(rf"\[(?:\s*+[0-9tfin+-][\w.:+-]*+\s*+,){{{MAX_NUMBERS_IN_A_LIST}}}")
_LONG_NUMBER = re.compile(rf"{_START}[+-]?[0-9]\w{{{MAX_DIGITS}}}")
_KEY = re.compile(rf"{_START}({_WORD}(?:[ \t]*+\.[ \t]*+{_WORD})*+)[ \t]*+=")
_HEADING = re.compile(r"(?m)^[ \t]*+\[++([\w. \t-]++)\]")


def check_text(text: str) -> None:
    outline = _outline(text)
    if found := _LONG_KEY.search(outline):
        _refuse(outline, found, f"has a key of more than {MAX_KEY_PARTS} dotted parts")
    if found := _NUMBER_LIST.search(outline):
        _refuse(outline, found, f"has a list of more than {MAX_NUMBERS_IN_A_LIST} numbers")
    if found := _LONG_NUMBER.search(outline):
        _refuse(outline, found, f"has a number of more than {MAX_DIGITS} digits")
    if outline.count("[") + outline.count("{") > MAX_BRACKETS:
        raise McituiError(_wrong_file(f"It has more than {MAX_BRACKETS:,} brackets"))
    depth = 0
    for bracket in re.findall(r"[][{}]", outline):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_NESTING:
            raise McituiError(_wrong_file(f"It has brackets nested more than {MAX_NESTING} deep"))
    if len({*_KEY.findall(outline), *_HEADING.findall(outline)}) > MAX_KEY_NAMES:
        raise McituiError(_wrong_file(f"It has more than {MAX_KEY_NAMES:,} different keys"))


def check_string(value: str) -> None:
    if len(value) > MAX_ACCENTS and not value.isascii():
        runs = groupby(value, key=lambda letter: unicodedata.category(letter)[0] in "MC")
        if any(is_mark and len(list(run)) > MAX_ACCENTS for is_mark, run in runs):
            raise McituiError(_wrong_file(f"It has over {MAX_ACCENTS:,} accents on one letter"))


def _outline(text: str) -> str:
    """The text without comments, and with a bare name in place of each string."""
    names: dict[str, str] = {}

    def name_for(match: re.Match[str]) -> str:
        token = match[0]
        if token[0] == "#":
            return ""
        if token not in names:
            names[token] = f"S{len(names)}" + "\n" * token.count("\n")
        return names[token]

    return _STRING_OR_COMMENT.sub(name_for, text)


def _refuse(outline: str, found: re.Match[str], what: str) -> None:
    line = outline.count("\n", 0, found.start()) + 1
    raise McituiError(_wrong_file(f"Line {line} {what}"))


def _wrong_file(problem: str) -> str:
    return f"{problem}, which no plan needs. Is it the right file?"
