"""Plausible lines of every kind, over so few names that they keep meeting each other."""

import re

from mcitui.parser import COMMANDS

PATIENT_LINES = [
    "{tag}",
    "{color} {profile}",
    "{tag} {color}",
    "{tag} {color} {profile} {text}{force}",
    "? {color} {profile}",
    "4869..4872 {color}{force}",
    "{tag} name={text} family=ruiz band=W1 {flag}",
    "{tags} > {unit}",
    "{tags} > {hospital}",
    "{tags} > {unit} {hospital}",
    "{tags} > {unit} ?",
    "{tag} {color} > {unit} {hospital} eta={n}",
    "{tag} eta={n}",
]

# What follows each command's name.
ARGUMENTS = {
    "patient": ["{tag} category={color} age={n} sex=m complaint={text} {flag}"],
    "send": ["{tags} {unit}", "{tags} {unit} {hospital} eta={n}"],
    "triage": ["{tag} start walk=no rr=36", "? jumpstart walk=yes"],
    "arrived": ["{tags}", "{unit}", "{tag} at={hospital}"],
    "release": ["{tag} ama", "{tags} treated", "{tag} uninjured", "{unit}", "all"],
    "morgue": ["{tag}!", "{tag} {text}"],
    "undo": ["", "", "{entry}"],
    "redo": [""],
    "strike": ["{entry}", "{entry}!", "{tag}"],
    "restore": ["{entry}", "{tag}"],
    "zone": [""],
    "keep": ["patient {tag} status a1", "hospital {hospital} status C3"],
    "together": ["{tags} {hospital}"],
    "edit": [
        "{tag} category={color} age= notes={text}",
        "{tag} unit={unit} to={hospital} left={time}",
        "{tag} to=",
        "{tag} unit= eta={n}",
    ],
    "retag": ["{tag} {tag}"],
    "same": ["{tag} {tag}"],
    "return": ["{tag}"],
    "settle": ["{tag} category={color} age={n} sex=f", "{tag} to={hospital}"],
    "split": ["{tag} a1", "{tag} b2"],
    "dismiss": ["pair:481:0481"],
    "beds": ["{hospital} {beds} {beds} {beds}"],
    "divert": ["{hospital}"],
    "closed": ["{hospital}"],
    "open": ["{hospital}"],
    "self": ["{hospital} {n}"],
    "hospital": ["GEN {text} trauma={n} +helipad", "GYM Gym +shelter", "{hospital} minutes={n}"],
    "liaison": ["{hospital} {text}"],
    "wave": [""],
    "unit": ["{unit}", "{unit} {kind} agency={text}", "{unit} {kind} eta={n}"],
    "crew": ["{unit} {kind} phone={text}"],
    "rehab": ["{unit}"],
    "request": ["{n} {kind} eta={n}", "{n} {text} from={text}"],
    "amend": ["{n} count={n} eta={n}"],
    "filled": ["{n}", "{n} {n}"],
    "cancel": ["{n}"],
    "supply": ["{n} {text} to={text}"],
    "estimate": ["20 red={n}", "0"],
    "mci": ["declared", "potential", "cancelled", "terminated"],
    "alarm": ["", "{option}"],
    "set": ["{option} {text}", "type medical", "name -"],
    "box": ["{n}"],
    "called": ["{option}", "{text}"],
    "unavailable": ["{option}"],
    "notified": ["{option}", "{text}"],
    "benchmark": ["{option}"],
    "assign": ["{option} {text}"],
    "vacate": ["{option}", "transport"],
    "me": ["{text}", "{text} position=triage"],
    "tick": ["{option} {n}"],
    "untick": ["{option} {n}"],
    "count": ["{color} {n}"],
    "area": ["{color} manager={text} needs={text}"],
    "report": ["{option}", "{option} {hospital}", "{option} {tag}"],
    "log": ["{text}", "{text} replaces={entry}"],
    "period": [""],
    "answer": ["{option} {text}", "{option} y"],
    "lesson": ["{text} owner={text}"],
    "close": [""],
    "close!": ["{text}"],
    "wrapup": [""],
    "all-found": [""],
    "reopen": [""],
}

_TAGS = ["4869", "4870", "4871", "E10004869", "0481", "481", "U1", "U2", "U1-A1"]
_WORDS = {
    "tag": _TAGS,
    "tags": [*_TAGS, "4869,4870", "4870..4872", "U1,4871"],
    "color": ["r", "y", "g", "b", "gray"],
    "profile": ["34f", "7m", "6mo", "f"],
    "flag": ["+ped", "+burn", "+unstable", "-unstable", "+decon"],
    "force": ["", "!"],
    "unit": ["m12", "M-12", "m14", "air1", "pd", "walk", "?"],
    "kind": ["als", "bls", "air", "bus"],
    "beds": ["0", "1", "any", "?"],
    "n": ["1", "2", "3"],
    "text": ["chest", '"GSW [left leg] [/]"', '"#panic() =1+1"', "Nguyễn", '"a ""b"" > c"'],
    "time": ["1355", "1400", "1403"],
}


def patient_line(incident, choose):
    return _filled(choose(PATIENT_LINES), incident, choose)


def command_line(incident, choose, name):
    params = COMMANDS[name].params
    options = [f'"{each}"' for each in params[0].options(incident)] if params else []
    return _filled(f"/{name} {choose(ARGUMENTS[name])}", incident, choose, options)


def any_line(incident, choose):
    """Mostly about patients, as in the field."""
    often = ["undo", "redo", "same", "retag", "arrived", "release", "edit", "unit", "beds"]
    names = choose([None, None, often, list(ARGUMENTS)])
    if names is None:
        return patient_line(incident, choose)
    return command_line(incident, choose, choose(names))


def _filled(template, incident, choose, options=()):
    words = _WORDS | {
        "hospital": [*list(incident.hospitals)[:3], "GEN", "GYM"],
        "entry": list(incident.ledger.entries)[-5:] or ["none"],
        "option": options or ["none"],
    }
    when = choose(["", "", "", "@{time} "])
    return re.sub(r"\{(\w+)\}", lambda blank: choose(words[blank[1]]), when + template)
