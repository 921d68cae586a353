"""A hospital's name as lists write it, on top of the entry line's lookup."""

import re

from mcitui.common.text import normalize_name
from mcitui.incident import Incident
from mcitui.parser import lookup
from mcitui.parser.words import one_slip_from

_SHORTEST = 3  # letters; `M` could be anything
_ALIKE = 80  # out of 100
_GENERIC = re.compile(
    r"\b(the|and|of|hospitals?|hosp|clinics?|medical|med|center|centre|ctr|er|ed)\b", re.I
)
_CALLS_ITSELF_ONE = re.compile(r"\w.* (hospital|(medical|med|health) (center|ctr))", re.I)


class HospitalNames:
    def __init__(self, incident: Incident) -> None:
        self._incident = incident
        self._codes: dict[str, set[str]] = {}  # by the distinctive part of each name
        for code, destination in incident.hospitals.items():
            hospital = destination.hospital
            for name in (code, hospital.name, hospital.short, *hospital.aliases):
                if core := _distinctive(name):
                    self._codes.setdefault(core, set()).add(code)

    def code_or_text(self, text: str) -> str:
        """Raises InputError if it could be several."""
        if lookup.hospitals_matching(self._incident, text):
            return lookup.find_hospital(self._incident, text)
        codes = self._codes.get(_distinctive(text), set())
        return next(iter(codes)) if len(codes) == 1 else text

    def is_known(self, text: str) -> bool:
        """Stricter than a cell under Hospital, where the start of a word will do."""
        if _distinctive(text) in self._codes:
            return True
        words = set(map(normalize_name, _GENERIC.sub("", text).split()))
        return len(_distinctive(text)) > _SHORTEST and any(
            words <= set(map(normalize_name, f"{hospital.name} {hospital.short}".split()))
            for hospital in lookup.hospitals_matching(self._incident, text)
        )

    def is_hospital(self, text: str) -> bool:
        return self.is_known(text) or bool(_CALLS_ITSELF_ONE.fullmatch(text))

    def named_in(self, sentence: str) -> set[str]:
        words = _GENERIC.sub("", sentence).split()[:40]
        runs = (" ".join(words[at : at + n]) for at in range(len(words)) for n in range(1, 6))
        cores = (core for run in runs if len(core := _distinctive(run)) >= _SHORTEST)
        return {code for core in cores for code in self._codes.get(core, ())}

    def unknown(self, written: str) -> str:
        """What to tell the user, with a guess if one is near."""
        from rapidfuzz import fuzz, process

        core = _distinctive(written)
        near = process.extractOne(core, list(self._codes), scorer=fuzz.ratio, score_cutoff=_ALIKE)
        best = near[0] if near else len(core) > _SHORTEST and one_slip_from(core, self._codes)
        text = f'"{written}" is not a known hospital. It is kept as written.'
        if not best:
            return text
        code = min(self._codes[best])
        return f"{text} Did you mean {self._incident.hospital_label(code)} ({code})?"


def _distinctive(name: str) -> str:
    """The name without the words that any hospital's may have."""
    return normalize_name(_GENERIC.sub("", re.sub(r"\bsaint\b", "st", name, flags=re.I)))
