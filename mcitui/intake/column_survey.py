"""Settles what each column of a patient list holds, from its heading and its values together.

A column is read where both agree, or where the values leave no doubt. Any other that seems to
hold something we track is named in a warning. The user's own mapping is never changed.
"""

import re
from collections.abc import Callable

from mcitui.incident import Incident
from mcitui.intake import statuses
from mcitui.intake.blocks import Block
from mcitui.intake.cells import COLOR_FIELDS, TIME_FIELDS, CellReader
from mcitui.intake.column_values import ColumnValues
from mcitui.intake.headings import IGNORE, Column, words_of
from mcitui.intake.marks import BALLOT_CROSSES, CHECK_MARKS, CROSSES, says_nothing
from mcitui.intake.notes import Level, Note, about_column
from mcitui.intake.patient_headings import HOSPITAL_WORDS, PATIENT_HEADINGS, SCALE_WORDS
from mcitui.intake.sections import likely_records
from mcitui.intake.tables import Line
from mcitui.parser.vocabulary import AGE_UNITS

_NAMES = ("name", "first-name", "last-name")
_BARE_TIME = re.compile(r"(date[ /&]*(and )?)?time(stamp)?\W*(\(.*\))?", re.I)
_AGE_FIELDS = {1: "age", 12: "age-months", 52: "age-weeks", 365: "age-days"}
_YES = ("Y", "YES")
_MANY_OF = ("complaint", "notes")  # fields that several columns may add to
# Words that tell which of several color columns came first or last.
_EARLIER = frozenset({"initial", "first", "primary", "original", "scene", "field", "ems"})
_OF_A_PATIENT = frozenset({"patient", "pt", "pat", "victim", "casualty", "person", "id"})
_OF_A_NAME = frozenset({"name", "who", "full", "if", "known", "last", "first", "or", "description"})
_CHANGES_THE_MEANING = {
    "arrived": "scene est estimated expected not eta from",
    "status": "marital code lab order mental decon family",
    "age": "group range months days",
}


class ColumnSurvey:
    def __init__(
        self,
        block: Block,
        incident: Incident,
        cells: CellReader,
        checked: Callable[[str], dict[str, str]],
        label: dict[str, str],
    ) -> None:
        self._block = block
        self._checked = checked
        self._label = label
        self._lines = likely_records(block.body)
        self._values = {c: ColumnValues(c, self._lines, incident, cells) for c in block.columns}
        self._notes: list[Note] = []
        self._explained: set[Column] = set()

    def settle(self) -> list[Note]:
        self._find_check_marks()
        self._question_stray_marks()
        self._find_age_units()
        for column in self._open():
            self._overrule_heading(column)
        self._find_tags()
        for column in self._unread():
            self._follow_hint(column)
        for column in self._unread():
            self._follow_values(column)
        self._tell_whose_list()
        for column in self._unread():
            if _BARE_TIME.fullmatch(column.heading):
                self._place_bare_time(column)
        for column in () if self._has("arrived") else self._block.having("date"):
            if "arrived" in column.guesses and not column.mapped:  # Arrival Date, with no time
                column.field = "arrived"
        for column in self._unread():
            self._warn_if_it_matters(column)
        self._explain_crosses()
        self._warn_of_what_is_missing()
        return self._notes

    def _open(self) -> list[Column]:
        return [c for c in self._block.columns if not c.mapped and not c.checked]

    def _unread(self) -> list[Column]:
        return [c for c in self._open() if c.field == IGNORE and c not in self._explained]

    def _has(self, *fields: str) -> bool:
        return any(self._values[column].counts for column in self._block.having(*fields))

    def _say(self, column: Column, text: str, level: Level, *fields: str) -> None:
        self._notes.append(about_column(column.heading, text, level, *fields))
        self._explained.add(column)

    def _find_check_marks(self) -> None:
        meanings = {
            column: self._checked(column.heading)
            for column, values in self._values.items()
            if values.are_marks or not values.counts or self._is_marked_color(column)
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

    def _is_marked_color(self, column: Column) -> bool:
        """Under Green, people also write G or the word itself."""
        is_color = "category" in self._checked(column.heading) and len(column.heading) > 2
        return is_color and self._values[column].all(lambda text: text.isalpha() or len(text) < 2)

    def _question_stray_marks(self) -> None:
        """X means deceased, unless the category is really several columns of check marks."""
        for column in self._open():
            values = self._values[column]
            if column.field not in COLOR_FIELDS or not values.any(_is_a_mark):
                continue
            beside = (c for c in self._unread() if 0 < c.place - column.place < 5)
            unnamed = [c for c in beside if re.fullmatch(r"Column \w+|.* / .*", c.heading)]
            only_marks = values.counts.total() > 1 and values.all(_is_a_mark)
            if only_marks or any(self._values[c].any(_is_a_mark) for c in unnamed):
                column.field = IGNORE
                text = "has X, which could mean deceased or be a check mark. If it is a mark, "
                text += "head each column with its color. Otherwise,"
                self._say(column, text, "question", "category", IGNORE)

    def _find_age_units(self) -> None:
        for column in self._open():
            values, words = self._values[column], words_of(column.heading)
            units = {AGE_UNITS[word] for word in words if word in AGE_UNITS and len(word) > 1}
            if column.field in (IGNORE, "unit", "age") and values.are_age_units:
                column.field = "age-unit"
            elif column.field in (IGNORE, "age") and "age" in words and len(units) == 1:
                column.field = _AGE_FIELDS[units.pop()] if values.fit("age") else column.field

    def _explain_crosses(self) -> None:
        for column, values in self._values.items():
            has_checks = values.any(lambda text: text[0] in CHECK_MARKS or text.upper() in _YES)
            if column.field == "arrived":  # beside a check mark, even X means no
                column.legend |= dict.fromkeys(CROSSES if has_checks else BALLOT_CROSSES, "no")

    def _overrule_heading(self, column: Column) -> None:
        values = self._values[column]
        if column.field in ("tag", "status") and values.are_colors:
            column.field = "category"
        elif column.field in COLOR_FIELDS and values.all(
            lambda text: len(text) > 2 and text.isdigit()
        ):
            column.field = "tag" if not self._has("tag") and not values.are_times else IGNORE
        elif column.field in ("unit", "destination") and values.are_wards:
            self._block.at_hospital = True
            text = "was NOT READ, as it seems to hold a hospital's wards. If that is wrong,"
            self._say(column, text, "warning", column.field)
            column.field = IGNORE
        elif column.field in ("arrived", "left") and values.are_hospitals:
            column.field = "destination"
        elif column.field in ("arrived", "left") and values.fit("unit"):
            column.field = "unit"
        elif column.field == "arrived" and values.mostly(_is_a_way_to_come):
            column.field = IGNORE
        elif column.field == "name" and not self._block.having("tag") and values.fit("tag"):
            column.field, column.guesses = IGNORE, ("tag",)
        elif column.field == "date" and values.are_times and not self._has(*TIME_FIELDS):
            column.field = IGNORE

    def _find_tags(self) -> None:
        """A plain ID column gives way to a triage tag, and to a column that holds our tags."""
        tags = self._block.having("tag")
        for column in tags if any(column.mapped for column in tags) else ():
            column.field = "tag" if column.mapped else IGNORE
        if self._has("tag"):
            return
        unread = [c for c in self._unread() if self._values[c].fit("tag")]
        related = [c for c in unread if not PATIENT_HEADINGS.is_unrelated(c.heading)]
        ours = [c for c in related if self._values[c].are_our_tags and not _names_time(c)]
        hinted = [c for c in related if "tag" in c.guesses and not _names_time(c)]
        sure = [c for c in hinted if _names_a_tag(c.heading)]
        if len(chosen := ours or sure) == 1:
            chosen[0].field = "tag"
            if chosen[0] not in sure:
                self._say(chosen[0], "was read as the tag, since it holds ours.", "note")
            return
        likely = chosen or hinted or [c for c in related if self._could_be_tags(c)]
        if likely:
            found = ", ".join(
                dict.fromkeys(c.field for c in self._block.columns if c.field != IGNORE)
            )
            text = f"may hold the triage tags: no tag column was found{found and ', only '}{found}."
            can_do_without = self._has(*_NAMES) or self._values[likely[0]].are_row_numbers
            level: Level = "warning" if can_do_without and not chosen else "question"
            self._say(likely[0], text, level, "tag", IGNORE)

    def _could_be_tags(self, column: Column) -> bool:
        values = self._values[column]
        is_other = values.are_row_numbers or values.are_ages or column.guesses
        return not is_other and values.mostly(lambda text: len(text) > 2)

    def _follow_hint(self, column: Column) -> None:
        values = self._values[column]
        if _BARE_TIME.fullmatch(column.heading) or not values.counts:
            return
        for field in column.guesses:
            taken = self._has(*{"name": _NAMES, "category": COLOR_FIELDS}.get(field, (field,)))
            if field == "tag" or (taken and field not in _MANY_OF) or not values.fit(field):
                continue
            if _hint_is_enough(field, column, values):
                column.field = field
                return

    def _follow_values(self, column: Column) -> None:
        values = self._values[column]
        if PATIENT_HEADINGS.is_unrelated(column.heading) and not _is_scale(column):
            return
        for field, taken, things, holds in (
            ("category", COLOR_FIELDS, "triage colors", values.are_colors),
            ("destination", ("destination",), "hospitals", values.are_hospitals),
            ("sex", ("sex",), "M and F", values.are_sexes),
            ("age", ("age", "dob"), "ages", values.are_ages),
            ("status", ("status",), "statuses", values.are_statuses),
        ):
            if holds and not self._has(*taken) and not self._label.get(field):
                column.field = field
                text = f"was read as the {field}, since it holds {things}. If that is wrong,"
                self._say(column, text, "warning", IGNORE)
                return

    def _tell_whose_list(self) -> None:
        block = self._block
        headings = " ".join(word for c in block.columns for word in words_of(c.heading))
        has_ride = self._has("destination", "unit") and not self._has("arrived")
        outcomes = [self._values[c] for c in block.having("status", "disposition")]
        block.at_hospital |= not has_ride and any(
            f" {w} " in f" {headings} " for w in HOSPITAL_WORDS
        )
        block.at_hospital |= not self._has("destination", "unit", "left") and any(
            values.any(statuses.only_a_hospital_says) for values in outcomes
        )
        if not block.at_hospital:
            return
        for column in self._open():
            values = self._values[column]
            if (
                column.field == "disposition"
                and not column.legend
                and "time" in words_of(column.heading)
            ):
                column.legend = statuses.HICS_DISPOSITIONS
            if column.field == "category" and values.all(_is_on_a_scale_of_five):
                if values.any(lambda text: text[0] in "45") or self._has_other_colors(column):
                    column.field = IGNORE
                    self._say_own_scale(column)
            elif column.field == "left" and self._has("arrived") and not self._has("unit"):
                column.field = IGNORE  # it is when they left the hospital

    def _has_other_colors(self, column: Column) -> bool:
        return any(v.are_colors for other, v in self._values.items() if other is not column)

    def _place_bare_time(self, column: Column) -> None:
        """`Time` is of whatever the list records: a departure, an arrival or a triage."""
        before = next((c for c in self._block.columns if c.place == column.place - 1), None)
        rides = self._block.having("unit", "destination")
        timed = [line for line in self._lines if not says_nothing(column.of(line))]
        unridden = [line for line in timed if not any(_gives_a_ride(c, line) for c in rides)]
        after = before.field if before and self._values[before].are_marks else ""
        if before and before.field == "date" and "arrived" in before.guesses:
            after = "arrived"
        if after in ("arrived", "left"):
            column.field = after
        elif self._block.at_hospital and not self._has("arrived"):
            column.field = "arrived"
            self._say(column, "was read as the arrival. If that is wrong,", "warning", IGNORE)
        elif self._block.at_hospital:
            return
        elif not self._has("left") and (
            not unridden or self._label.keys() & {"unit", "destination"}
        ):
            column.field = "left" if rides or self._label else "tallied"
        elif not self._has("left") and rides and self._values[column].blanks:
            column.field = "left"
            text = "was read as the departure, even with no unit or hospital. If that is wrong,"
            self._say(column, text, "warning", "tallied")
        elif not self._has("tallied"):
            column.field = "tallied"
            text = "was read as the time of triage. If it is the departure,"
            self._say(column, text, "warning", "left")

    def _warn_if_it_matters(self, column: Column) -> None:
        values = self._values[column]
        checked = self._checked(column.heading) if values.counts else {}
        unrelated = PATIENT_HEADINGS.is_unrelated(column.heading)
        if values.are_colors:
            field = "retriage" if self._has(*COLOR_FIELDS) else "category"
            earlier = field == "retriage" and not _EARLIER.isdisjoint(words_of(column.heading))
            things, field = "triage colors", "initial" if earlier else field
        elif _is_scale(column) and values.counts and not self._has(*COLOR_FIELDS):
            return self._say_own_scale(column)
        elif values.are_our_tags or (values.mention_our_tags and not self._has("tag")):
            things, field = "our tags", "other-tags" if self._has("tag") else "tag"
        elif values.are_times and (not unrelated or values.any(lambda text: ":" in text)):
            things = "times"
            field = next((f for f in TIME_FIELDS if not self._has(f)), "notes")
        elif values.are_hospitals and not self._has("destination"):
            things, field = "hospitals", "destination"
        elif values.are_units and not self._has("unit") and not self._block.at_hospital:
            things, field = "our units", "unit"
        elif "category" in checked:
            things, field = "marks for a triage category", "category"
        elif (
            values.all(lambda text: text.upper() in set("RYGB"))
            and not values.are_marks
            and not self._has(*COLOR_FIELDS)
        ):
            things, field = "initials of colors", "category"
        else:
            return None
        return self._say(column, f"was NOT READ, yet it holds {things}.", "warning", field, IGNORE)

    def _say_own_scale(self, column: Column) -> None:
        text = "was not read, as it may be a hospital's own scale. If it is field triage,"
        self._say(column, text, "note", "category")

    def _warn_of_what_is_missing(self) -> None:
        for column in () if self._has("tag") else self._block.having("name", *_MANY_OF):
            values = self._values[column]
            if values.mention_our_tags or values.any(re.compile(r"(?i)\btag\W*\w*[0-9]").search):
                self._say(
                    column, "has tags in its text. Give them a column of their own.", "warning"
                )
        first = self._block.columns[0]
        values = self._values[first]
        is_grouped = values.blanks and len(values.counts) == values.counts.total() > 1
        if is_grouped and first.field in ("category", "destination", "unit") and not first.checked:
            text = "has blank cells. They are read as unknown, and not as the value above."
            self._say(first, text, "warning")
        empty = [c for c in self._block.having("category") if not c.checked]
        if empty and self._lines and not self._has(*COLOR_FIELDS):
            text = "is empty. A cell's fill color is not read, so type each color in."
            self._say(empty[0], text, "warning")


def _hint_is_enough(field: str, column: Column, values: ColumnValues) -> bool:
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


def _names_time(column: Column) -> bool:
    return "time" in words_of(column.heading)


def _is_scale(column: Column) -> bool:
    return not SCALE_WORDS.isdisjoint(words_of(column.heading))


def _is_a_mark(text: str) -> bool:
    return text in CROSSES or text in CHECK_MARKS


def _is_on_a_scale_of_five(text: str) -> bool:
    return bool(re.match(r"[1-5]\b", text))


def _is_a_way_to_come(text: str) -> bool:
    return bool(re.match(r"(?i)ambulance|ems|walk|pov|car|private|police|helicopter|air|bus", text))


def _gives_a_ride(column: Column, line: Line) -> bool:
    text = column.of(line)
    return not says_nothing(text) and statuses.instead_of_a_ride(text) is None
