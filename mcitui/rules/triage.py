"""START, JumpSTART and the secondary score. No clinician has reviewed these rules."""

from collections.abc import Callable, Iterable, Mapping

from msgspec import Struct

from mcitui.common.errors import InputError
from mcitui.model import Category

JUMPSTART_UP_TO = 8  # years
METHOD_CHOICE = f"start, jumpstart (age {JUMPSTART_UP_TO} or under) or sort"

_YES_NO = ("yes", "no")
_SHORT = {"y": "yes", "n": "no"}


class Finding(Struct, frozen=True):
    question: str
    answers: tuple[str, ...] = ()
    between: tuple[int, int] = (0, 0)  # where the answer is a number

    @property
    def hint(self) -> str:
        return "|".join(self.answers) or "{}-{}".format(*self.between)


FINDINGS = {
    "walk": Finding("Can they walk?", (*_YES_NO, "never")),
    "rr": Finding("How many breaths a minute? (0 if not breathing)", between=(0, 150)),
    "airway": Finding("Open the airway. Do they breathe now?", _YES_NO),
    "pulse": Finding("Is there a pulse? (radial, for an adult)", _YES_NO),
    "refill": Finding("How many seconds is capillary refill?", between=(0, 30)),
    "obeys": Finding("Do they obey simple commands?", _YES_NO),
    "breaths": Finding("Give five rescue breaths. Do they breathe now?", _YES_NO),
    "irregular": Finding("Is the breathing irregular?", _YES_NO),
    "avpu": Finding(
        "Alert, to Voice, to Pain, wrongly to pain (px), or Unresponsive?",
        ("a", "v", "p", "px", "u"),
    ),
    "injury": Finding("Is there a significant injury?", _YES_NO),
    "gcs": Finding("What is the Glasgow Coma Scale?", between=(3, 15)),
    "sbp": Finding("What is the systolic pressure?", between=(0, 350)),
}


class Verdict(Struct, frozen=True):
    category: Category
    rule: str


class MissingFinding(InputError):
    """The algorithm cannot go on without this finding, and will not guess it."""

    def __init__(self, finding: str) -> None:
        asked = FINDINGS[finding]
        super().__init__(f"{asked.question} Add {finding}={asked.hint}", field=finding)


def triage(method: str, findings: Mapping[str, str]) -> Verdict:
    if method.lower() not in METHODS:
        raise InputError(f'"{method}" is no triage method. Use {", ".join(METHODS)}.', word=method)
    return METHODS[method.lower()](_Findings(findings))


def read_findings(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Check each `key=value`, and refuse what is impossible."""
    findings: dict[str, str] = {}
    for typed_key, typed in pairs:
        key, value = typed_key.lower(), _SHORT.get(typed.lower(), typed.lower())
        word = f"{typed_key}={typed}"
        if key not in FINDINGS:
            raise InputError(f'"{typed_key}" is no finding. Use {", ".join(FINDINGS)}.', word=word)
        if not _is_possible(key, value):
            hint = FINDINGS[key].hint
            raise InputError(f'"{word}" is not possible. Use {key}={hint}.', word=word, field=key)
        if findings.setdefault(key, value) != value:
            raise InputError(f"{key} is given twice, with two values. Keep one.", word=word)
    if findings.get("walk") == "yes" and float(findings.get("rr", 1)) == 0:
        message = "walk=yes and rr=0 cannot both be true. Look again, and change one."
        raise InputError(message, word="rr=0", field="rr")
    return findings


def _is_possible(key: str, value: str) -> bool:
    finding = FINDINGS[key]
    if finding.answers:
        return value in finding.answers
    digits = value.replace(".", "", 1) if key == "refill" else value
    low, high = finding.between
    return digits.isascii() and digits.isdigit() and low <= float(value) <= high


class _Findings(dict[str, str]):
    def __missing__(self, key: str) -> str:
        raise MissingFinding(key)

    def yes(self, key: str) -> bool:
        return self[key] == "yes"

    def number(self, key: str) -> float:
        return float(self[key])


def _start(found: _Findings) -> Verdict:
    if found.yes("walk"):
        return Verdict(Category.GREEN, "walks")
    if found.number("rr") == 0:
        if found.yes("airway"):
            return Verdict(Category.RED, "breathes only once the airway is opened")
        return Verdict(Category.BLACK, "not breathing with the airway open")
    if found.number("rr") > 30:
        return Verdict(Category.RED, "over 30 breaths a minute")
    if "refill" in found and found.number("refill") > 2:
        return Verdict(Category.RED, "capillary refill over 2 seconds")
    if ("pulse" in found or "refill" not in found) and not found.yes("pulse"):
        return Verdict(Category.RED, "no radial pulse")
    if not found.yes("obeys"):
        return Verdict(Category.RED, "does not obey commands")
    return Verdict(Category.YELLOW, "cannot walk; breathing, perfusion and mental status pass")


def _jumpstart(found: _Findings) -> Verdict:
    if found.yes("walk"):
        return Verdict(Category.GREEN, "walks")
    if found.get("irregular") == "yes" and found.get("rr") is None:
        return Verdict(Category.RED, "irregular breathing")
    rate = found.number("rr")
    if rate == 0:
        return _child_not_breathing(found)
    if rate < 15:
        return Verdict(Category.RED, "under 15 breaths a minute")
    if rate > 45:
        return Verdict(Category.RED, "over 45 breaths a minute")
    if found.get("irregular") == "yes":
        return Verdict(Category.RED, "irregular breathing")
    if not found.yes("pulse"):
        return Verdict(Category.RED, "no pulse")
    if found["avpu"] in ("px", "u"):
        return Verdict(Category.RED, "unresponsive, or responds wrongly to pain")
    if found["walk"] == "never" and not found.yes("injury"):
        return Verdict(Category.GREEN, "never walks, and has no significant injury")
    return Verdict(Category.YELLOW, "cannot walk; breathing, pulse and response pass")


def _child_not_breathing(found: _Findings) -> Verdict:
    if found.yes("airway"):
        return Verdict(Category.RED, "breathes only once the airway is opened")
    if not found.yes("pulse"):
        return Verdict(Category.BLACK, "not breathing, and no pulse")
    if found.yes("breaths"):
        return Verdict(Category.RED, "breathes after five rescue breaths")
    return Verdict(Category.BLACK, "not breathing after five rescue breaths")


# The Triage Revised Trauma Score's bands: the least value of each, and its code.
_BANDS = {
    "gcs": ((13, 4), (9, 3), (6, 2), (4, 1), (0, 0)),
    "rr": ((30, 3), (10, 4), (6, 2), (1, 1), (0, 0)),
    "sbp": ((90, 4), (76, 3), (50, 2), (1, 1), (0, 0)),
}


def _sort(found: _Findings) -> Verdict:
    codes = {
        key: next(code for least, code in bands if found.number(key) >= least)
        for key, bands in _BANDS.items()
    }
    score = sum(codes.values())
    category = {12: Category.GREEN, 11: Category.YELLOW}.get(score, Category.RED)
    parts = ", ".join(f"{key} {code}" for key, code in codes.items())
    return Verdict(category, f"score {score} ({parts})")


METHODS: dict[str, Callable[[_Findings], Verdict]] = {
    "start": _start,
    "jumpstart": _jumpstart,
    "sort": _sort,
}
METHOD_NAMES = {"start": "START", "jumpstart": "JumpSTART", "sort": "secondary score"}
