"""Check marks, yes and no, and the ways of writing that a cell has nothing to say."""

import re

from mcitui.common.errors import InputError

CHECK_MARKS = frozenset("\u2713\u2714\u2611\u2612\u2705\u221a\u25cf\u2022\u25a0\xfc\xfe")
BALLOT_CROSSES = frozenset("\u2717\u2718")
CROSSES = BALLOT_CROSSES | frozenset("xX\xd7")

_YES = frozenset(
    {"y", "yes", "true", "1", "1.0", "xx", "v", "/", "*", "ok", "checked", "[x]", "(x)"}
)
_NO = frozenset({"n", "no", "false", "0", "0.0", "not yet", "unchecked", "[]", "[ ]"})
_EMPTY_BOXES = frozenset("\u2610\u25a1\u25cb\u274c")
_NOTHING = re.compile(
    r"[-?._\u2013\u2014\s]*|n/?a|none|null|nil|unk\.?|unkn|unknown|tbd|no tag|untagged|not tagged"
    r"|not (recorded|given|known|stated|documented|applicable)|\(blank\)",
    re.I,
)


def says_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(text))


def as_yes_or_no(text: str) -> bool | None:
    word = text.lower().strip(" .\ufe0f")
    if word in _YES or word in CHECK_MARKS or word in CROSSES:
        return True
    return False if word in _NO or word in _EMPTY_BOXES else None


def yes_or_no(text: str, field: str = "") -> bool:
    if (answer := as_yes_or_no(text)) is None:
        raise InputError(f'"{text}" should be yes or no.', field=field)
    return answer
