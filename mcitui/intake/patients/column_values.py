"""What a column's values look like, whatever its heading says."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from mcitui.incident import Incident
from mcitui.intake.cells import statuses
from mcitui.intake.cells.marks import as_yes_or_no, says_nothing
from mcitui.intake.cells.reader import COLOR_FIELDS, TIME_FIELDS, CellReader
from mcitui.intake.files.tables import Line
from mcitui.intake.layout.headings import ListColumn
from mcitui.parser import lookup, vocabulary, words

_SAMPLED = 40  # of the commonest values
_CLOCK = re.compile(r"\b[0-2]?[0-9]:[0-5][0-9]\b|T[0-9]{2}:")
_PLAIN_STATUS = re.compile(
    r"(not (yet )?)?(arrived|here|received|transported)|en ?route|on scene|expected|admitted"
)
_NAME = re.compile(r"[^\W\d_][^\d]+")
_AGE_WITH_MORE = re.compile(r"[0-9]{1,3} ?/?(f|m|y/?o|y\.o\.|yrs?|years|mos?|months)\b.*", re.I)


class ColumnValues:
    def __init__(
        self, column: ListColumn, lines: Sequence[Line], incident: Incident, cells: CellReader
    ) -> None:
        counts = Counter(map(column.of, lines))
        self.blanks = sum(counts.pop(text) for text in list(counts) if says_nothing(text))
        self.counts = counts
        self._sample = [
            (column.legend.get(text.upper(), text), count)
            for text, count in counts.most_common(_SAMPLED)
        ]
        self._incident = incident
        self._cells = cells

    def mostly(self, test: Callable[[str], object]) -> bool:
        passed = sum(count for text, count in self._sample if test(text))
        return 2 * passed > sum(count for _, count in self._sample)

    def all(self, test: Callable[[str], object]) -> bool:
        return bool(self._sample) and all(test(text) for text, _ in self._sample)

    def any(self, test: Callable[[str], object]) -> bool:
        return any(test(text) for text, _ in self._sample)

    @property
    def are_marks(self) -> bool:
        return self.mostly(lambda text: as_yes_or_no(text) is not None)

    @property
    def are_colors(self) -> bool:
        """In words, since `M` or `2` could be anything."""
        return self.fit("category") and self.any(
            lambda text: (
                self._cells.try_read("category", text)
                and re.search(r"(?i)[a-z]{3}|^p[123]$", text)
                and statuses.instead_of_a_ride(text) is None
            )
        )

    @property
    def are_hospitals(self) -> bool:
        is_known = self._cells.hospitals.is_known
        return self.any(is_known) and self.mostly(lambda text: is_known(text) or _is_no_ride(text))

    @property
    def are_our_tags(self) -> bool:
        """A hospital's list also has strangers, so a third is enough. Short tags prove nothing."""
        ours = sum(len(text) > 2 and self._is_our_tag(text) for text, _ in self._sample)
        return ours > 0 and 3 * ours >= len(self._sample)

    @property
    def mention_our_tags(self) -> bool:
        found = (re.findall(r"\w*[0-9]{3}\w*", text) for text, _ in self._sample)
        return any(self._is_our_tag(word) for numbers in found for word in numbers)

    @property
    def are_times(self) -> bool:
        def is_time(text: str) -> object:
            is_military = re.fullmatch("[0-9]{3,4}", text) and self._cells.try_read("left", text)
            return _CLOCK.search(text) or is_military

        return self.mostly(is_time)

    @property
    def are_units(self) -> bool:
        return self.mostly(lambda text: lookup.is_known_unit(self._incident, text))

    @property
    def are_sexes(self) -> bool:
        return self.all(lambda text: text.lower() in vocabulary.SEXES) and self.any(
            lambda text: text.lower() != "m"
        )

    @property
    def are_ages(self) -> bool:
        return self.mostly(_AGE_WITH_MORE.fullmatch) and self.fit("age")

    @property
    def are_age_units(self) -> bool:
        return self.mostly(lambda text: self._cells.try_read("age-unit", text)) and self.any(
            lambda text: len(text) > 1 and self._cells.try_read("age-unit", text)
        )

    @property
    def are_statuses(self) -> bool:
        return self.any(lambda text: _PLAIN_STATUS.fullmatch(statuses.plain(text)))

    @property
    def are_wards(self) -> bool:
        return self.any(statuses.is_ward) and self.mostly(
            lambda text: statuses.is_ward(text) or _is_no_ride(text)
        )

    @property
    def are_row_numbers(self) -> bool:
        numbers = [text.rstrip(".") for text in self.counts]
        return numbers == [str(number) for number in range(1, len(numbers) + 1)]

    def fit(self, field: str) -> bool:
        """Whether they bear out a heading that only hints at this field."""
        if field in ("complaint", "notes"):
            return not self.are_marks and not self.are_times and self.mostly(_NAME.search)
        if field == "name":
            return self.mostly(_NAME.fullmatch) and not (self.are_marks or self.are_colors)
        if field == "destination":
            return self.are_hospitals
        if field == "unit":
            return self.any(words.is_call_sign) and self.mostly(
                lambda text: words.is_call_sign(text) or _is_no_ride(text)
            )
        if field == "tag":
            distinct = 2 * len(self.counts) > self.counts.total()
            return distinct and self.mostly(words.as_tag) and not self.any(_CLOCK.search)
        if field in ("status", "disposition"):
            return not self.are_marks
        if field in COLOR_FIELDS and self.all(lambda text: as_yes_or_no(text) is not None):
            return False
        if field in TIME_FIELDS and self.are_times:
            return True
        return self.mostly(lambda text: self._cells.try_read(field, text))

    def _is_our_tag(self, text: str) -> bool:
        return self._incident.find(text.upper()) is not None


def _is_no_ride(text: str) -> bool:
    return statuses.instead_of_a_ride(text) is not None
