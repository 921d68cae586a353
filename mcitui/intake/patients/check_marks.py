"""Columns of check marks, such as one for each triage color."""

import re

from mcitui.intake.cells.marks import BALLOT_CROSSES, CHECK_MARKS, CROSSES
from mcitui.intake.cells.reader import COLOR_FIELDS
from mcitui.intake.layout.headings import IGNORE, ListColumn
from mcitui.intake.patients.column_survey import ColumnSurvey

_YES = ("Y", "YES")


def find_check_marks(survey: ColumnSurvey) -> None:
    meanings = {
        column: survey.checked(column.heading)
        for column, values in survey.values.items()
        if values.are_marks or not values.counts or _is_marked_color(survey, column)
    }
    meanings = {column: found for column, found in meanings.items() if found}
    places = {column.place: found for column, found in meanings.items()}
    for column, found in meanings.items():
        neighbors = [places.get(column.place + step, {}) for step in (-1, 1)]
        if len(found) > 1 and "sex" in found:
            is_sex = any(list(other) == ["sex"] for other in neighbors)
            sides = sum("category" in other for other in neighbors)
            found.pop("category" if is_sex and sides < 2 else "sex", None)
        field = column.field if column.mapped else next(iter(found))
        alone = not any(field in other for c, other in meanings.items() if c is not column)
        # A lone `Minor` is as likely to mean a child, and a lone `D` could be anything.
        vague = len(column.heading) < 3 or column.heading.lower().startswith("minor")
        if field in found and (column.mapped or not (alone and vague)):
            column.field, column.checked = field, found[field]


def question_stray_marks(survey: ColumnSurvey) -> None:
    """X means deceased, unless the category is really several columns of check marks."""
    for column in survey.open_columns():
        values = survey.values[column]
        if column.field not in COLOR_FIELDS or not values.any(_is_a_mark):
            continue
        beside = (c for c in survey.unread() if 0 < c.place - column.place < 5)
        unnamed = [c for c in beside if re.fullmatch(r"Column \w+|.* / .*", c.heading)]
        only_marks = values.counts.total() > 1 and values.all(_is_a_mark)
        if only_marks or any(survey.values[c].any(_is_a_mark) for c in unnamed):
            column.field = IGNORE
            text = "has X, which could mean deceased or be a check mark. If it is a mark, "
            text += "head each column with its color. Otherwise,"
            survey.say(column, text, "question", "category", IGNORE)


def explain_crosses(survey: ColumnSurvey) -> None:
    for column, values in survey.values.items():
        has_checks = values.any(lambda text: text[0] in CHECK_MARKS or text.upper() in _YES)
        if column.field == "arrived":  # beside a check mark, even X means no
            column.legend |= dict.fromkeys(CROSSES if has_checks else BALLOT_CROSSES, "no")


def _is_marked_color(survey: ColumnSurvey, column: ListColumn) -> bool:
    """Under Green, people also write G or the word itself."""
    is_color = "category" in survey.checked(column.heading) and len(column.heading) > 2
    return is_color and survey.values[column].all(lambda text: text.isalpha() or len(text) < 2)


def _is_a_mark(text: str) -> bool:
    return text in CROSSES or text in CHECK_MARKS
