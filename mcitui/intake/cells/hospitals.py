"""Hospitals named in cells, titles and sheet names, by the entry line's own lookup."""

import re

from mcitui.incident import Incident
from mcitui.parser import lookup
from mcitui.parser.hospital_names import HospitalNames, name_words

_SHORTEST = 3  # letters; `U` or `VA` in a sentence could be anything
_MOST_WORDS = 40  # of a sentence that are searched
_ANY_HOSPITALS_ENDING = re.compile(
    r"( (and|&|hospitals?|hosp|clinics?|medical|med|center|centre|ctr|er|ed)\b\.?){1,5}$", re.I
)
_CALLS_ITSELF_ONE = re.compile(r"\w.* (hospital|(medical|med|health) (center|ctr))", re.I)


class HospitalFinder:
    def __init__(self, incident: Incident) -> None:
        self._incident = incident
        self._names = HospitalNames(incident)

    def code_or_text(self, text: str) -> str:
        """Raises InputError if it could be several."""
        for name in (text, _ANY_HOSPITALS_ENDING.sub("", text)):
            if lookup.hospitals_matching(self._incident, name):
                return lookup.find_hospital(self._incident, name)
        return text

    def is_known(self, text: str) -> bool:
        """Stricter than a cell under Hospital, where the start of a word will do."""
        words = name_words(_ANY_HOSPITALS_ENDING.sub("", text))[:_MOST_WORDS]
        match = self._names.match(words) if len(text) > 1 else None
        return match is not None and match.length == len(words)

    def is_hospital(self, text: str) -> bool:
        return self.is_known(text) or bool(_CALLS_ITSELF_ONE.fullmatch(text))

    def named_in(self, sentence: str) -> set[str]:
        """Those that it names beyond doubt: not by one word that a town or a person shares."""
        words = name_words(sentence)[:_MOST_WORDS]
        return {
            match.codes[0]
            for at in range(len(words))
            if (match := self._names.match(words[at:])) and match.exact and len(match.codes) == 1
            if len("".join(words[at : at + match.length])) >= _SHORTEST
        }

    def unknown(self, written: str) -> str:
        """What to tell the user, with a guess if one is near."""
        text = f'"{written}" is not a known hospital. It is kept as written.'
        words = name_words(written)
        near = self._names.match(words, loosely=True) if words else None
        if near is None or len(near.codes) > 1 or 2 * near.length < len(words):
            return text
        [code] = near.codes
        return f"{text} Did you mean {self._incident.hospital_label(code)} ({code})?"
