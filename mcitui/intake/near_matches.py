"""Which of our patients a row might be, when its tag is not quite any of ours."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from mcitui.common.text import normalize_name
from mcitui.intake.cells.names import name_keys
from mcitui.intake.patients.row import PatientRow
from mcitui.model import Patient

_FEWEST_DIGITS = 3


class NearMatches:
    """Indexed, since comparing every tag with every other is slow in a large incident."""

    NAME = "the same name"
    SLIP = "one slip in the tag"

    def __init__(self, patients: Iterable[Patient]) -> None:
        self._index: dict[tuple[str, str], list[Patient]] = defaultdict(list)
        for patient in patients:
            tags = [normalize_name(tag) for tag in (patient.tag, *patient.other_tags)]
            keys = {("name", pair) for pair in name_keys(patient.name)}
            keys |= {("band", normalize_name(band)) for band in patient.bands}
            for tag in tags:
                keys |= {("tag", tag), ("digits", tag.lstrip("0"))}
                keys |= {("ending", tag[at:]) for at in range(1, len(tag) - _FEWEST_DIGITS + 1)}
                keys |= {("lacking", part) for part in _lacking_one(tag)}
                keys |= {("masked", mask) for mask in _masking_one(tag)}
            for key in keys:
                if key[1]:
                    self._index[key].append(patient)

    def of(self, row: PatientRow) -> Iterator[tuple[int, Patient, str]]:
        """Each with the weakness of its reason (0 is the strongest), and that reason."""
        tag = normalize_name(row.tag)
        endings = (tag[at:] for at in range(1, len(tag) - _FEWEST_DIGITS))
        typos = [("lacking", tag), *(("masked", mask) for mask in _masking_one(tag))]
        typos += [("tag", near) for near in (*_lacking_one(tag), *_swapping_two(tag))]
        text = "" if tag else f"{row.name} {row.complaint} {row.notes}".upper()
        mentioned = re.findall(r"\w*[0-9]{3}\w*", text)
        reasons = {
            "the same band": [("band", normalize_name(row.band)), ("band", tag)],
            "the same tag but for zeros or dashes": [("digits", tag.lstrip("0"))],
            "our tag in its text": [("tag", word) for word in mentioned],
            "the same last digits": [("ending", tag), *(("tag", near) for near in endings)],
            self.NAME: [("name", pair) for pair in name_keys(row.name)],
            self.SLIP: typos if len(tag) >= _FEWEST_DIGITS else [],
        }
        seen = set()
        for weakness, (why, keys) in enumerate(reasons.items()):
            for patient in (patient for key in keys for patient in self._index.get(key, ())):
                if patient.id not in seen:
                    seen.add(patient.id)
                    yield weakness, patient, why


def _lacking_one(tag: str) -> Iterator[str]:
    return (tag[:at] + tag[at + 1 :] for at in range(len(tag)))


def _masking_one(tag: str) -> Iterator[str]:
    return (f"{tag[:at]}?{tag[at + 1 :]}" for at in range(len(tag)))


def _swapping_two(tag: str) -> Iterator[str]:
    return (tag[:at] + tag[at + 1] + tag[at] + tag[at + 2 :] for at in range(len(tag) - 1))
