"""Where a list says that a patient is. The same word can mean the scene or a waiting room."""

import re
from typing import Any

from mcitui.common.errors import InputError
from mcitui.model import Category, Status
from mcitui.parser import vocabulary
from mcitui.parser.language.clinical import CLINICAL

Said = dict[str, Any]  # by the names of PatientRow's fields

# The letters that the HICS 254 form prints over its Disposition column.
HICS_DISPOSITIONS = {"D": "discharge", "A": "admit", "S": "surgery", "T": "transfer", "M": "morgue"}

_WHEN = re.compile(r"(\b(at|on) |@ ?)?(\d+/\d+(/\d+)?|\d\d?:\d\d(:\d\d)?( ?[ap]m)?|\b\d{3,4}\b)")
_ON_THE_WAY = re.compile(
    r"\b(eta|expect(ed|ing)|inbound|incoming|en ?route|in ?route|in transit|on (the|their) way"
    r"|otw|due|arriving|coming|pre ?(arriv\w*|reg\w*|e[rd]|adm\w*)"
    r"|min(ute)?s? (out|away)|(pending|awaiting) arrival)\b"
)
_DENIAL = re.compile(
    r"\b((not|never|n'?t|\w+n'?t)( \w+){0,2} (here|arriv\w*|receiv\w*|seen|found|located|present"
    r"|show\w*|c[ao]me|registered|ours|confirmed|in (our|the)|at (our|this))"
    r"|no[- ](show|record|sign|arrival|such)|divert\w*|re-?rout\w*|redirect\w*|turned away"
    r"|cancel\w*|missing|unaccounted|unconfirmed|(unable to|cannot) (locate|find|confirm)"
    r"|(none|nobody|no one)( \w+){0,4} (here|arriv\w*|receiv\w*|seen|show\w*|c[ao]me)|yet to \w+"
    r"|void|duplicate|in error|wrong hospital|(went|sent|taken) elsewhere"
    r"|(still )?(on|at) (the )?scene)\b"
)
_UNDECIDED = re.compile(
    r"tb[ad]|pending|undecided|unassigned|no|no unit|not? yet|none yet|not assigned"
)
_WAITING = re.compile(
    r"(still )?((a?waiting|(on|at) ?scene|in treatment|not (yet )?transported|no transport)\b.*"
    r"|scene|here|wait|treatment( area)?|(ready for|pending) transport|needs? .*)"
)
# Only a hospital says these.
_INPATIENT = re.compile(
    r"admit(ted)?|adm|admission|inpatient|surgery|operating|or|[a-z]?icu|pacu|ccu|ed|er|obs"
    r"|observation|ct|mri|xray|ray|imaging|radiology|floor|ward|roomed|lwbs|lwot|boarding|cath"
)
# From a hospital, these too mean that the patient got there.
_IN_THE_BUILDING = re.compile(
    r"arrived|received|here|present|reg(istered)?|checked|triaged?|waiting|treat(ment|ing|ed)"
    r"|room|rm|bed|bedded|bay|hall(way)?|lobby|seen|exam|eval(uation)?|discharged?|disch|dcd?|home"
    r"|released|ama|eloped|morgue|resus|progress|process|provider|results|delivered|confirmed"
)
_CONNECTING = re.compile(
    r"in|to|at|for|the|and|with|being|now|ready|a?waiting|pt|patient|trauma|scan|x|lab"
    r"|unit|area"
    r"|care|self|hospital|md|rn|by|med|surg|peds|burn|main|north|south|east|west"
    r"|yes|after|up|[a-z]?\d+[a-z]?"
)
_NOT_YET = re.compile(
    r"waiting (for )?(the )?(pt|patient)|\b(here|present) (in|by) \d|ready$|^to (e[dr]|hosp)"
)
_CARE_WORDS = CLINICAL | {
    *("l", "r", "left", "right", "bilateral", "open", "closed", "minor", "mild", "severe", "back"),
    *("denies", "critical", "serious", "fair", "good", "intubated", "sutured", "splinted", "tube"),
}
_WARD = re.compile(
    r"([a-z]?icu|pacu|ccu|ed|er|or|obs|ct|peds|tele\w*|med ?surg|step ?down|burn unit|emergency"
    r"( (room|dept|department))?|surgery|radiology|floor|ward|room|rm|bed|resus|hall(way)?|lobby"
    r"|waiting room|fast track|trauma( bay)?)( ?[a-z]?\d*[a-z]?)"
    r"|\d+ ?(north|south|east|west|[nsew])"
)


def plain(text: str) -> str:
    """As the vocabulary spells its keys."""
    return " ".join(re.sub(r"[^\w&'?]+|_", " ", text.lower().replace("\u2019", "'")).split())


def read_status(text: str, *, at_hospital: bool) -> Said:
    """`doubt` holds the words, whenever they deny or put off an arrival."""
    words = _without_times(text)
    if _ON_THE_WAY.search(words) and not (words in ("en route", "enroute") and not at_hospital):
        return {"status": Status.EN_ROUTE, "doubt": text}
    said = _at_hospital(words, text) if at_hospital else _at_scene(words)
    if said is not None:
        return said
    if denies_arrival(words):
        return {"doubt": text} | ({"status": Status.EN_ROUTE} if words == "not arrived" else {})
    choices = "on scene, en route, arrived, released, refused or morgue"
    raise InputError(f'"{text}" is not a status. Use {choices}.')


def denies_arrival(text: str) -> bool:
    words = plain(text)
    return bool(_DENIAL.search(words) or _ON_THE_WAY.search(words))


def is_about_care(text: str) -> bool:
    """Whether every word of a comment is about an injury, its care or a place in the hospital."""
    words = _without_times(re.sub(r"(?i)\b(r/o|c/o|s/p|h/o)", " ", text))
    words = re.sub(r"\bno (\w+)", lambda no: no[1] if no[1] in CLINICAL else no[0], words)
    rest = " ".join(word for word in words.split() if word not in _CARE_WORDS)
    is_known = all(_CONNECTING.fullmatch(word) for word in rest.split()) and rest != words
    return is_known or _is_made_of(rest, _INPATIENT, _IN_THE_BUILDING) or is_ward(rest)


def only_a_hospital_says(text: str) -> bool:
    return _is_made_of(_without_times(text), _INPATIENT)


def is_ward(text: str) -> bool:
    return bool(_WARD.fullmatch(plain(text)))


def instead_of_a_ride(text: str) -> Said | None:
    """What a unit or destination cell means if it names neither, as `waiting` or `refused`."""
    words = plain(text)
    if _UNDECIDED.fullmatch(words):
        return {}
    return {"waiting": True} if _WAITING.fullmatch(words) else _outcome(words)


def _without_times(text: str) -> str:
    return plain(_WHEN.sub(" ", text.lower().replace("d/c", "dc")))


def _at_scene(words: str) -> Said | None:
    if words == "not arrived":
        return None
    if outcome := _outcome(words):
        return outcome
    if words in vocabulary.STATUSES:
        return {"status": vocabulary.STATUSES[words]}
    if _WAITING.fullmatch(words):
        return {"status": Status.ON_SCENE}
    return {"status": Status.ARRIVED} if _is_made_of(words, _INPATIENT) else None


def _at_hospital(words: str, text: str) -> Said | None:
    if words == "morgue":
        return {"status": Status.MORGUE, "present": True}
    if _is_death(words) or words in ("died", "death"):
        return {"retriage": Category.BLACK, "present": True}
    if vocabulary.STATUSES.get(words) is Status.ARRIVED and words != "admitted":
        return {"status": Status.ARRIVED}
    left_early = re.fullmatch(r"left (ama|against .*|without being seen|before treatment.*)", words)
    if left_early or _is_made_of(words, _INPATIENT, _IN_THE_BUILDING) or is_ward(words):
        return {"status": Status.ARRIVED, "notes": f"hospital: {text}"}
    if re.fullmatch(r"(transfer(red)?|xfer)\b[^?]*", words):  # onward, or before they ever came
        return {"unclear": text, "notes": f"hospital: {text}"}
    if vocabulary.STATUSES.get(words) is Status.EN_ROUTE:
        return {"status": Status.EN_ROUTE, "doubt": text}
    return None


def _outcome(words: str) -> Said | None:
    if release := vocabulary.RELEASES.get(re.sub(r"^(treat\w*) (?=release)", r"\1 and ", words)):
        return {"release": release}
    if (status := vocabulary.STATUSES.get(words)) in (Status.MORGUE, Status.RELEASED):
        return {"status": status}
    return {"category": Category.BLACK} if _is_death(words) else None


def _is_death(words: str) -> bool:
    is_black = vocabulary.CATEGORIES.get(words) is Category.BLACK
    return is_black and words not in ("b", "x", "blk", "black")


def _is_made_of(words: str, *telling: re.Pattern[str]) -> bool:
    """Every word must be known, so that no `not`, `maybe` or other hospital slips by."""
    known = (*telling, _IN_THE_BUILDING, _CONNECTING)
    parts = words.replace("&", "and").split()
    if not all(any(pattern.fullmatch(part) for pattern in known) for part in parts):
        return False
    if _NOT_YET.search(words):
        return False
    return any(pattern.fullmatch(part) for pattern in telling for part in parts)
