"""Names each unread column that seems to hold something we track."""

import re

from mcitui.intake.cells.reader import COLOR_FIELDS, TIME_FIELDS
from mcitui.intake.layout.headings import IGNORE, ListColumn, words_of
from mcitui.intake.patients.column_survey import ColumnSurvey, is_scale
from mcitui.intake.patients.headings import PATIENT_HEADINGS

# Words that mark a color column as the earlier of two.
_EARLIER = frozenset({"initial", "first", "primary", "original", "scene", "field", "ems"})


def warn_if_it_matters(survey: ColumnSurvey, column: ListColumn) -> None:
    values = survey.values[column]
    checked = survey.checked(column.heading) if values.counts else {}
    unrelated = PATIENT_HEADINGS.is_unrelated(column.heading)
    if values.are_colors:
        field = "retriage" if survey.has(*COLOR_FIELDS) else "category"
        earlier = field == "retriage" and not _EARLIER.isdisjoint(words_of(column.heading))
        things, field = "triage colors", "initial" if earlier else field
    elif is_scale(column) and values.counts and not survey.has(*COLOR_FIELDS):
        return survey.say_own_scale(column)
    elif values.are_our_tags or (values.mention_our_tags and not survey.has("tag")):
        things, field = "our tags", "other-tags" if survey.has("tag") else "tag"
    elif values.are_times and (not unrelated or values.any(lambda text: ":" in text)):
        things = "times"
        field = next((f for f in TIME_FIELDS if not survey.has(f)), "notes")
    elif values.are_hospitals and not survey.has("destination"):
        things, field = "hospitals", "destination"
    elif values.are_units and not survey.has("unit") and not survey.block.at_hospital:
        things, field = "our units", "unit"
    elif "category" in checked or (values.are_marks and _follows_color_marks(survey, column)):
        things, field = "marks for a triage category", "category"
    elif (
        values.all(lambda text: text.upper() in set("RYGB"))
        and not values.are_marks
        and not survey.has(*COLOR_FIELDS)
    ):
        things, field = "initials of colors", "category"
    else:
        return None
    return survey.say(column, f"was NOT READ, yet it holds {things}.", "warning", field, IGNORE)


def warn_of_what_is_missing(survey: ColumnSurvey) -> None:
    for column in () if survey.has("tag") else survey.block.having("name", "complaint", "notes"):
        values = survey.values[column]
        if values.mention_our_tags or values.any(re.compile(r"(?i)\btag\W*\w*[0-9]").search):
            survey.say(column, "has tags in its text. Give them a column of their own.", "warning")
    first = survey.block.columns[0]
    values = survey.values[first]
    is_grouped = values.blanks and len(values.counts) == values.counts.total() > 1
    if is_grouped and first.field in ("category", "destination", "unit") and not first.checked:
        text = "has blank cells. They are read as unknown, and not as the value above."
        survey.say(first, text, "warning")
    empty = [c for c in survey.block.having("category") if not c.checked]
    if empty and survey.lines and not survey.has(*COLOR_FIELDS):
        text = "is empty. A cell's fill color is not read, so type each color in."
        survey.say(empty[0], text, "warning")


def _follows_color_marks(survey: ColumnSurvey, column: ListColumn) -> bool:
    return any(c.checked and c.place == column.place - 1 for c in survey.block.having("category"))
