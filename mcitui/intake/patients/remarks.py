"""Warns of free text that may change the record: a row's notes, or a line that was passed over."""

import re
from collections.abc import Iterator, Sequence

from mcitui.incident import Incident
from mcitui.intake.cells.hospitals import HospitalFinder
from mcitui.intake.cells.statuses import denies_arrival
from mcitui.intake.layout.finder import Layout
from mcitui.intake.notes import Note, about_column, excerpt
from mcitui.intake.patients.row import PatientRow
from mcitui.model import Category, Status
from mcitui.parser.language.clinical import BODY_PARTS, COLORED_THINGS
from mcitui.parser.vocabulary import CATEGORIES, RELEASES

_COLOR = re.compile(rf"\b({'|'.join(w for w in CATEGORIES if len(w) > 2)})\b(?= ?(\w*))")
_DESCRIBED = COLORED_THINGS | BODY_PARTS | {"injuries", "cuts"}  # as in `red shirt`
_AGE_UNIT = re.compile(
    r"^(?=.*\b(?:age[sd]?|old|all in)\b).*?\b(months?|mos?|mths|weeks?|wks|days)\b", re.S
)
_AGE_FIELDS = {"m": "age-months", "w": "age-weeks", "d": "age-days"}
_RELEASE = re.compile(rf"\b({'|'.join(RELEASES.keys() - {'treated'})}|released|went home)\b")
_TOPICS = {
    "an age unit": _AGE_UNIT,
    "a change of category": re.compile(r"\b(up|down)graded?\b|\bre-?triaged?\b"),
    "a correction": re.compile(r"\b(correct(ion|ed)|disregard|ignore|delete|remove|mistake)\b"),
    "a movement": re.compile(
        r"\b(transported|transferred|departed|arrived|gone|went|taken|sent(?! from|:)|moved|flown"
        r"|returned|loaded|eloped|walked (off|away)"
        r"|left (at|with|in|by|for|on|scene|the|yet|\d+))\b"
        r"|\b(not|never|has|have|already|just)(n't)? (left|leave|go)\b|\bstill (here|waiting)"
    ),
}
# `Intubated on scene` and `missing teeth` are about the patient's care.
_CARE = re.compile(r"(?<=\w) (on|at) (the )?scene|(?<=\w) en ?route|missing (?=\w)|due to", re.I)


def without_care(text: str) -> str:
    is_whereabouts = re.search(r"\b(still|is|are|remains?) (on|at|en)", text, re.I)
    return text if is_whereabouts else _CARE.sub(" ", text)


def words_with_digits(text: str) -> list[str]:
    return re.findall(r"(?<![\w/:])[A-Z]*-?[0-9]\w*(?![/:][0-9])", text.upper())


class RemarkChecker:
    def __init__(self, incident: Incident, rows: Sequence[PatientRow]) -> None:
        self._incident = incident
        self._hospitals = HospitalFinder(incident)
        self._tags = {tag for row in rows for tag in row.tags}

    def check_passed_over(self, layout: Layout) -> None:
        """Raises the note about such a line to a warning."""
        for block in layout.blocks:
            for aside in block.asides:
                if topic := self._topic(aside.text):
                    text = f"NOT READ, yet it mentions {topic}: {excerpt(aside.text)}"
                    warning = aside.note._replace(text=text, level="warning")
                    layout.notes = [warning if n == aside.note else n for n in layout.notes]
                unit = _AGE_UNIT.match(aside.text.lower())
                for column in block.having("age"):
                    if unit and not column.mapped:
                        text = f"may not be in years, as the list says {excerpt(aside.text)}."
                        fields = (_AGE_FIELDS[unit[1][0]], "age")
                        layout.notes.append(about_column(column.heading, text, "question", *fields))

    def warnings(self, row: PatientRow) -> Iterator[Note]:
        for column in () if row.block.is_own_log else row.block.free_text:
            text = column.of(row.record.line)
            if text and (topic := self._topic(text, row)):
                problem = f"mentions {topic}, which was not acted on: {excerpt(text)}"
                yield row.note(f'"{column.heading}" {problem}', "warning")

    def _topic(self, text: str, row: PatientRow | None = None) -> str:
        """What it mentions, leaving out what the row's other cells already say."""
        lower = text.lower()
        for word in words_with_digits(text):
            is_tag = word in self._tags or self._incident.find(word)
            is_marked = len(word) > 2 or re.search(rf"(?i)(tag|#|pt|patient) ?{word}\b", text)
            if is_tag and is_marked and not (row and word in row.tags):
                return f"tag {word}"
        colors = {CATEGORIES[w] for w, after in _COLOR.findall(lower) if after not in _DESCRIBED}
        if re.search(r"\b(died|pronounced|morgue)\b", lower):
            colors.add(Category.BLACK)
        if colors - {*((row.category, *row.earlier) if row else ())}:
            return "a triage category"
        if _RELEASE.search(lower) and not (row and (row.release or row.status is Status.RELEASED)):
            return "a release"
        if row and row.doubt:  # which is reported where it takes effect
            return ""
        if denies_arrival(without_care(text)):
            return "a denial or a delay"
        places = self._hospitals.named_in(text) if re.search(r"\b(to|at) ", lower) else set()
        if row and (others := places - {row.destination}):
            return min(others)
        return next((topic for topic, words in _TOPICS.items() if words.search(lower)), "")
