"""Settles what each column of a patient list holds, from its heading and its values together.

A column is read where both agree, or where the values leave no doubt. The user's own mapping is
never changed.
"""

import re

from mcitui.intake.cells import statuses
from mcitui.intake.cells.marks import says_nothing
from mcitui.intake.cells.reader import COLOR_FIELDS, TIME_FIELDS
from mcitui.intake.files.tables import Line
from mcitui.intake.layout.headings import IGNORE, ListColumn, words_of
from mcitui.intake.notes import Level, Note
from mcitui.intake.patients.check_marks import (
    explain_crosses,
    find_check_marks,
    question_stray_marks,
)
from mcitui.intake.patients.column_survey import ColumnSurvey, is_scale
from mcitui.intake.patients.column_values import ColumnValues
from mcitui.intake.patients.column_warnings import warn_if_it_matters, warn_of_what_is_missing
from mcitui.intake.patients.headings import HOSPITAL_WORDS, PATIENT_HEADINGS
from mcitui.parser.vocabulary import AGE_UNITS

_NAMES = ("name", "first-name", "last-name")
_BARE_TIME = re.compile(r"(date[ /&]*(and )?)?time(stamp)?\W*(\(.*\))?", re.I)
_COLOR_NAME = re.compile("red|yellow|green|delayed|minor", re.I)  # ESI 1 is Immediate too
_AGE_FIELDS = {1: "age", 12: "age-months", 52: "age-weeks", 365: "age-days"}
_MANY_OF = ("complaint", "notes")  # fields that several columns may add to
_OF_A_PATIENT = frozenset({"patient", "pt", "pat", "victim", "casualty", "person", "id"})
_OF_A_NAME = frozenset({"name", "who", "full", "if", "known", "last", "first", "or", "description"})
_CHANGES_THE_MEANING = {
    "arrived": "scene est estimated expected anticipated projected planned sched not eta from",
    "status": "marital code lab order mental decon family",
    "age": "group range months days",
}


def settle_columns(survey: ColumnSurvey) -> list[Note]:
    find_check_marks(survey)
    question_stray_marks(survey)
    _find_age_units(survey)
    for column in survey.open_columns():
        _overrule_heading(survey, column)
    _find_tags(survey)
    for column in survey.unread():
        _follow_hint(survey, column)
    for column in survey.unread():
        _follow_values(survey, column)
    _tell_whose_list(survey)
    times = [column for column in survey.unread() if _BARE_TIME.fullmatch(column.heading)]
    for column in times:
        if len(times) == 1:
            _place_bare_time(survey, column)
        else:
            text = "is one of several times, and does not say of what."
            survey.say(column, text, "question", *TIME_FIELDS, IGNORE)
    for column in () if survey.has("arrived") else survey.block.having("date"):
        if "arrived" in column.guesses and not column.mapped:  # Arrival Date, with no time
            column.field = "arrived"
    for column in survey.unread():
        warn_if_it_matters(survey, column)
    explain_crosses(survey)
    warn_of_what_is_missing(survey)
    return survey.notes


def _find_age_units(survey: ColumnSurvey) -> None:
    for column in survey.open_columns():
        values, words = survey.values[column], words_of(column.heading)
        units = {AGE_UNITS[word] for word in words if word in AGE_UNITS and len(word) > 1}
        if column.field in (IGNORE, "unit", "age") and values.are_age_units:
            column.field = "age-unit"
        elif column.field in (IGNORE, "age") and "age" in words and len(units) == 1:
            column.field = _AGE_FIELDS[units.pop()] if values.fit("age") else column.field


def _overrule_heading(survey: ColumnSurvey, column: ListColumn) -> None:
    values = survey.values[column]
    if column.field in ("tag", "status") and values.are_colors:
        column.field = "category"
    elif column.field in COLOR_FIELDS and values.all(lambda text: len(text) > 2 and text.isdigit()):
        column.field = "tag" if not survey.has("tag") and not values.are_times else IGNORE
    elif column.field in ("unit", "destination") and values.are_wards:
        survey.block.at_hospital = True
        text = "was NOT READ, as it seems to hold a hospital's wards. If that is wrong,"
        survey.say(column, text, "warning", column.field)
        column.field = IGNORE
    elif column.field in ("arrived", "left") and values.are_hospitals:
        column.field = "destination"
    elif column.field in ("arrived", "left") and values.fit("unit"):
        column.field = "unit"
    elif column.field == "arrived" and values.mostly(_is_a_way_to_come):
        column.field = IGNORE
    elif column.field == "name" and not survey.block.having("tag") and values.fit("tag"):
        column.field, column.guesses = IGNORE, ("tag",)
    elif column.field == "date" and values.are_times and not survey.has(*TIME_FIELDS):
        column.field = IGNORE


def _find_tags(survey: ColumnSurvey) -> None:
    """A plain ID column gives way to a triage tag, and to a column that holds our tags."""
    tags = survey.block.having("tag")
    for column in tags if any(column.mapped for column in tags) else ():
        column.field = "tag" if column.mapped else IGNORE
    if survey.has("tag"):
        return
    unread = [c for c in survey.unread() if survey.values[c].fit("tag")]
    related = [c for c in unread if not PATIENT_HEADINGS.is_unrelated(c.heading)]
    ours = [c for c in related if survey.values[c].are_our_tags and not _names_time(c)]
    hinted = [c for c in related if "tag" in c.guesses and not _names_time(c)]
    sure = [c for c in hinted if _names_a_tag(c.heading)]
    if len(chosen := ours or sure) == 1:
        chosen[0].field = "tag"
        if chosen[0] not in sure:
            survey.say(chosen[0], "was read as the tag, since it holds ours.", "note")
        return
    likely = chosen or hinted or [c for c in related if _could_be_tags(survey, c)]
    if likely:
        found = ", ".join(dict.fromkeys(c.field for c in survey.block.columns if c.field != IGNORE))
        text = f"may hold the triage tags: no tag column was found{found and ', only '}{found}."
        can_do_without = survey.has(*_NAMES) or survey.values[likely[0]].are_row_numbers
        level: Level = "warning" if can_do_without and not chosen else "question"
        survey.say(likely[0], text, level, "tag", IGNORE)


def _could_be_tags(survey: ColumnSurvey, column: ListColumn) -> bool:
    values = survey.values[column]
    is_other = values.are_row_numbers or values.are_ages or column.guesses
    return not is_other and values.mostly(lambda text: len(text) > 2)


def _follow_hint(survey: ColumnSurvey, column: ListColumn) -> None:
    values = survey.values[column]
    if _BARE_TIME.fullmatch(column.heading) or not values.counts:
        return
    for field in column.guesses:
        taken = survey.has(*{"name": _NAMES, "category": COLOR_FIELDS}.get(field, (field,)))
        if field == "tag" or (taken and field not in _MANY_OF) or not values.fit(field):
            continue
        if _hint_is_enough(field, column, values):
            column.field = field
            return


def _follow_values(survey: ColumnSurvey, column: ListColumn) -> None:
    values = survey.values[column]
    is_field_triage = is_scale(column) and values.any(_COLOR_NAME.match)
    if PATIENT_HEADINGS.is_unrelated(column.heading) and not is_field_triage:
        return
    for field, taken, things, holds in (
        ("category", COLOR_FIELDS, "triage colors", values.are_colors),
        ("destination", ("destination",), "hospitals", values.are_hospitals),
        ("sex", ("sex",), "M and F", values.are_sexes),
        ("age", ("age", "dob"), "ages", values.are_ages),
        ("status", ("status",), "statuses", values.are_statuses),
    ):
        if holds and not survey.has(*taken) and not survey.label.get(field):
            column.field = field
            text = f"was read as the {field}, since it holds {things}. If that is wrong,"
            survey.say(column, text, "warning", IGNORE)
            return


def _tell_whose_list(survey: ColumnSurvey) -> None:
    block = survey.block
    headings = " ".join(word for c in block.columns for word in words_of(c.heading))
    has_ride = survey.has("destination", "unit") and not survey.has("arrived")
    outcomes = [survey.values[c] for c in block.having("status", "disposition")]
    block.at_hospital |= not has_ride and any(f" {w} " in f" {headings} " for w in HOSPITAL_WORDS)
    block.at_hospital |= not survey.has("destination", "unit", "left") and any(
        values.any(statuses.only_a_hospital_says) for values in outcomes
    )
    if not block.at_hospital:
        return
    for column in survey.open_columns():
        values = survey.values[column]
        if column.field == "disposition" and not column.legend and _names_time(column):
            column.legend = statuses.HICS_DISPOSITIONS
        if column.field == "category" and values.all(_is_on_a_scale_of_five):
            if values.any(lambda text: text[0] in "45") or _has_other_colors(survey, column):
                column.field = IGNORE
                survey.say_own_scale(column)
        elif column.field == "left" and survey.has("arrived") and not survey.has("unit"):
            column.field = IGNORE  # it is when they left the hospital


def _has_other_colors(survey: ColumnSurvey, column: ListColumn) -> bool:
    return any(v.are_colors for other, v in survey.values.items() if other is not column)


def _place_bare_time(survey: ColumnSurvey, column: ListColumn) -> None:
    """`Time` is of whatever the list records: a departure, an arrival or a triage."""
    before = next((c for c in survey.block.columns if c.place == column.place - 1), None)
    rides = survey.block.having("unit", "destination")
    timed = [line for line in survey.lines if not says_nothing(column.of(line))]
    unridden = [line for line in timed if not any(_gives_a_ride(c, line) for c in rides)]
    after = before.field if before and survey.values[before].are_marks else ""
    if before and before.field == "date" and "arrived" in before.guesses:
        after = "arrived"
    if after in ("arrived", "left"):
        column.field = after
    elif survey.block.at_hospital and not survey.has("arrived"):
        column.field = "arrived"
        survey.say(column, "was read as the arrival. If that is wrong,", "warning", IGNORE)
    elif survey.block.at_hospital:
        return
    elif not survey.has("left") and (not unridden or survey.label.keys() & {"unit", "destination"}):
        column.field = "left" if rides or survey.label else "tallied"
    elif not survey.has("left") and rides and survey.values[column].blanks:
        column.field = "left"
        text = "was read as the departure, even with no unit or hospital. If that is wrong,"
        survey.say(column, text, "warning", "tallied")
    elif not survey.has("tallied"):
        column.field = "tallied"
        text = "was read as the time of triage. If it is the departure,"
        survey.say(column, text, "warning", "left")


def _hint_is_enough(field: str, column: ListColumn, values: ColumnValues) -> bool:
    words = set(words_of(column.heading))
    if field == "category":
        return values.are_colors or (bool(words & {"triage", "priority"}) and not values.are_marks)
    if field == "name":  # not `Unit name` or `Incident name`
        return words <= _OF_A_PATIENT | _OF_A_NAME
    if field == "left":
        return any(word.startswith(("depart", "left")) for word in words)
    return words.isdisjoint(_CHANGES_THE_MEANING.get(field, "").split())


def _names_a_tag(heading: str) -> bool:
    words = set(words_of(heading)) - {"no", "number", "num"}
    is_patient_id = {"id"} < words <= _OF_A_PATIENT | {"name"}
    return is_patient_id or not words.isdisjoint({"tag", "tags", "barcode"})


def _names_time(column: ListColumn) -> bool:
    return "time" in words_of(column.heading)


def _is_on_a_scale_of_five(text: str) -> bool:
    return bool(re.match(r"[1-5]\b", text))


def _is_a_way_to_come(text: str) -> bool:
    return bool(re.match(r"(?i)ambulance|ems|walk|pov|car|private|police|helicopter|air|bus", text))


def _gives_a_ride(column: ListColumn, line: Line) -> bool:
    text = column.of(line)
    return not says_nothing(text) and statuses.instead_of_a_ride(text) is None
