"""Sorts the lines under the headings into records, section rows, and what is passed over."""

import re
from collections import Counter
from collections.abc import Sequence

from mcitui.intake.files.tables import Line
from mcitui.intake.layout.blocks import Aside, Block, ListItem
from mcitui.intake.layout.headings import IGNORE
from mcitui.intake.layout.list_kind import ListKind
from mcitui.intake.notes import BadRow, Level, Note, excerpt

FOOTNOTE_MARKS = "*\u2020\u2021"

_TOO_MANY_TO_SWAY = 500  # lines, among which a few footers make no difference

_RULE = re.compile(r"[-=_+|:*~`.\s\u2013\u2014\u2500-\u257f]*")
_TOTAL = re.compile(
    r"((grand|sub|\w+)[- ]?)?(totals?|count|summary|tally)"
    r"( (of |by )?(patients|pts|victims|count|transported|tags|rows|records|hospitals|color"
    r"|category|red|yellow|green|black))?[\s:=-]*(\(?\d+( \w+)?\)?)?"
    r"|totals?\b.*[:=].*|\(?\d+ (patients?|pts|rows?|records?|total)\b.*|sum",
    re.I,
)
# Whatever follows one of these is a signature or small print, until the next record with a key.
_CLOSING = re.compile(
    r"(thanks?|thank you|thx|(best|kind|warm) regards|regards|sincerely|respectfully|v/r|cheers"
    r"|best(?=,|$)|sent from|get outlook|end of (report|list)|legend|key(?=:)|signature|signed"
    r"|[a-z]+ed by|confidential\w*|disclaimer|let (me|us) know|please (call|let|contact)"
    r"|(\w+ ){1,2}(officer|supervisor|leader|commander)(?=:|$)|charge (nurse|rn))\b.*|date",
    re.I,
)
_SMALL_PRINT = re.compile(
    r"(page \d|printed|print (date|name)|generated|run (date|time|on|by)|report (run|date|id)"
    r"|(last )?updated|as of|continued|cont'?d|rev(ised|\.)|source\b|hics \d|ics[- ]\d).*"
    r"|[^\W\d][\w /#.'-]{1,30}:( .*|\d.*)?|\S+@\S+|\d{3}\)?[-. ]\d{3}[-.]\d{4}",
    re.I,
)
_MESSAGE = re.compile(r"\W*(notes?|n\.?b|p\.?s|fyi|update|important|attention)\W*:.+", re.I)
_EXAMPLE = re.compile(r"\(?(example|sample|e\.g\.|ex[.:])(?![a-z]).*", re.I)
_DISCLAIMER = re.compile(r"intended recipient|received this .*in error", re.I)
_COUNT = re.compile(r"\(?(n ?= ?)?[0-9]{1,3}(\.0)?( (patients?|pts?))?\)?", re.I)
_FOOTNOTE = re.compile(rf"[{FOOTNOTE_MARKS}]+[^{FOOTNOTE_MARKS}]+")
_ORNAMENT = re.compile(r"^(\W+|\d{1,2}[.)] )+")


def footer_kind(line: Line) -> str:
    """`a total`, `a closing`, `small print` or `an example`, if the line's words say so."""
    cells = [_ORNAMENT.sub("", cell) for cell in line.cells if cell]
    if _TOTAL.fullmatch(cells[0]) or any(cell.lower() in ("total", "count") for cell in cells):
        return "a total"
    kinds = (("an example", _EXAMPLE), ("a closing", _CLOSING), ("small print", _SMALL_PRINT))
    return next((kind for kind, pattern in kinds if pattern.fullmatch(cells[0])), "")


class RowSorter:
    """Fills in a block's records, and accounts for every other line."""

    def __init__(self, block: Block, kind: ListKind, sheet_label: dict[str, str]) -> None:
        self.notes: list[Note] = []
        self.bad: list[BadRow] = []
        self._block = block
        self._kind = kind
        self._sheet_label = sheet_label
        self._section: dict[str, str] = {}
        self._section_used = False
        self._closed = False
        self._under = ""
        self._read = [column for column in block.columns if column.field != IGNORE]
        self._keys = block.having(kind.key)
        full = [line for line in block.body if _filled(line) > 1]
        self._mostly_full = bool(full) and len(self._read) > 1
        self._end = max((line.number for line in block.body), default=0)
        self._last_full = next((line.number for line in reversed(full) if self._is_record(line)), 0)

    def sort(self) -> None:
        block = self._block
        for line in block.above:
            is_title = line is block.above[-1] and _filled(line) == 1
            if not (is_title and self._start_section(line)):
                self._pass_over(line, "above the headings")
        tallies = self._tallies()
        previous, after_gap = None, False
        for line in block.body:
            gap = previous is not None and line.number > previous.number + 1
            after_gap = line.number > self._last_full and (gap or after_gap)
            if line.number in tallies:  # one alone might be a patient with no tag
                self._pass_over(line, "a total", "note" if len(tallies) > 1 else "warning")
            else:
                self._sort(line, after_gap)
            previous = line

    def _sort(self, line: Line, after_gap: bool) -> None:
        if self._closed and self._as_tally(line) and not self._is_about_someone(line):
            self._pass_over(line, "a total")
        elif _filled(line) > 1 and self._has_key(line) and not _is_example(line):
            self._keep(line)
        elif _RULE.fullmatch("".join(line.cells)) and len(_text(line)) > 1:
            return
        elif self._is_bare_count(line):
            self._pass_over(line, "a total")
        elif self._is_footnote(line):
            self._pass_over(line, "a footnote", "warning")
        elif line.number < self._end and self._is_section(line) and self._start_section(line):
            return
        elif self._is_footer(line):
            why = footer_kind(line)
            is_summary = why == "a total" and not re.search("[0-9]", _text(line))
            self._closed |= why == "a closing" or is_summary
            matters = why == "an example" or _MESSAGE.fullmatch(_text(line))
            if why == "small print" and _text(line).endswith(":"):
                self._section, self._under = {}, _text(line)
            self._pass_over(line, why, "warning" if matters else "note")
        elif not any(column.of(line) for column in self._read):
            if not "".join(line.cells).rstrip(".").isdigit():  # a form's numbered blank line
                self._pass_over(line, "empty in every column that is read")
        elif self._closed and not (self._is_about_someone(line) or self._is_in_a_short_list(line)):
            self._pass_over(line, "part of the closing", "warning" if _filled(line) > 2 else "note")
        elif _filled(line) == 1 and self._mostly_full:
            self._sort_lone_cell(line, after_gap)
        elif self._is_apart(line, after_gap) and not self._is_about_someone(line):
            self._closed = True
            self._pass_over(line, "text below the table", "warning")
        else:
            self._keep(line)

    def _sort_lone_cell(self, line: Line, after_gap: bool) -> None:
        column = next(column for column in self._read if column.of(line))
        apart = self._is_apart(line, after_gap)
        is_code = re.fullmatch("[A-Za-z][0-9]", _text(line)) and not self._is_in_series(_text(line))
        is_next_section = is_code and (self._section or self._under)  # as P0 after P1
        if self._has_key(line) and not is_next_section:
            self._keep(line)
        elif not apart and self._kind.could_stand_alone(column, _text(line)):
            self._keep(line)
            text = f"Read as one of the {self._kind.noun}, though it holds only"
            self._note(line, f"{text} {excerpt(*line.cells)}.", "warning")
        else:
            ended = " The section above ends here." if self._section and not apart else ""
            self._closed, self._section, self._under = apart, {}, _text(line)
            text = f"Passed over, as it holds only {excerpt(*line.cells)}.{ended}"
            self._note(line, text, "warning")
            self._block.asides.append(Aside(_text(line), self.notes[-1]))

    def _keep(self, line: Line) -> None:
        if cause := self._misshapen(line):
            self.bad.append(BadRow(line.number, "", cause, self._block.sheet))
        else:
            self._block.records.append(
                ListItem(line, self._sheet_label | self._section, self._under)
            )
        self._section_used, self._closed = True, False

    def _is_apart(self, line: Line, after_gap: bool) -> bool:
        """Below the last sure record, and set off from it by an empty line or by its shape."""
        is_narrow = self._block.tab.delimiter and len(line.cells) < max(2, self._block.width - 1)
        return line.number > self._last_full > 0 and bool(after_gap or is_narrow)

    def _is_record(self, line: Line) -> bool:
        return self._has_key(line) if self._keys else self._is_about_someone(line)

    def _is_footer(self, line: Line) -> bool:
        return bool(footer_kind(line)) and not self._is_a_surname(line)

    def _is_footnote(self, line: Line) -> bool:
        """As opposed to a section row with a bullet: some cell ends with its mark."""
        if not _FOOTNOTE.fullmatch(text := _text(line)) or self._is_about_someone(line):
            return False
        return any(cell.endswith(text[0]) for other in self._block.body for cell in other.cells)

    def _is_a_surname(self, line: Line) -> bool:
        """Best, Count and Sample are names, when a category stands beside them."""
        first = next(filter(None, line.cells))
        colors = (self._kind.group_of(column.of(line)) for column in self._block.having("category"))
        is_name = any(c.of(line) == first for c in self._block.having("name", "last-name"))
        return (
            is_name
            and first.isalpha()
            and any(colors)
            and not re.match("(?i).*total|example", first)
        )

    def _has_key(self, line: Line) -> bool:
        return any(self._kind.is_key(column.of(line)) for column in self._keys)

    def _is_about_someone(self, line: Line) -> bool:
        columns = self._block.having("category", "age", "dob", "sex")
        return any(c.of(line) and self._kind.could_stand_alone(c, c.of(line)) for c in columns)

    def _is_in_a_short_list(self, line: Line) -> bool:
        return not self._mostly_full and self._has_key(line)

    def _is_section(self, line: Line) -> bool:
        """A label out of its own column, alone or with a count or other labels."""
        first, *rest = filter(None, line.cells)
        column = next(column for column in self._block.columns if column.of(line))
        label = self._kind.label(first)
        if not label or (rest and column.field != self._kind.key):
            return False
        if column.field in label:
            others = (other for other in self._block.body if _filled(other) > 1)
            return self._mostly_full and not any(map(column.of, others))
        if self._kind.is_key(first) and (not self._mostly_full or self._is_in_series(first)):
            return False
        return all(_COUNT.fullmatch(cell) or self._kind.label(cell) for cell in rest)

    def _is_in_series(self, text: str) -> bool:
        """Beside tags P4 and P5, P1 is a tag and not a priority."""
        stem = text.rstrip("0123456789")
        tags = (c.of(line) for line in self._block.body if _filled(line) > 1 for c in self._keys)
        return any(tag.rstrip("0123456789") == stem for tag in tags)

    def _start_section(self, line: Line) -> bool:
        """Sections nest when one label directly follows another, as a unit under a hospital."""
        label = {f: v for cell in line.cells if cell for f, v in self._kind.label(cell).items()}
        if not label:
            return False
        fields = list(self._section)
        depth = next((at for at, field in enumerate(fields) if field in label), None)
        if depth is None:
            depth = 0 if self._section_used else len(fields)
        self._section = {field: self._section[field] for field in fields[:depth]} | label
        self._section_used, self._under = False, ""
        self._note(
            line, f"{excerpt(*line.cells)} gives the {' and '.join(label)} of the rows below."
        )
        return True

    def _tallies(self) -> set[int]:
        """The lines at the foot that count the rows above, as in `Red, 3`."""
        body, found = self._block.body, dict[int, tuple[str, int]]()
        start = len(body)
        while start:
            line = body[start - 1]
            if (tally := self._as_tally(line)) and tally[0] not in dict(found.values()):
                found[line.number] = tally
            elif self._has_key(line) or (_filled(line) > 1 and not self._is_footer(line)):
                break
            start -= 1
        if not found or not start:
            return set()
        counts = Counter(
            self._kind.group_of(column.checked or column.of(line))
            for column in self._block.having("category", "destination")
            for line in body[:start]
            if column.of(line)
        )
        agree = all(counts[meaning] == count for meaning, count in found.values())
        apart = min(found) > body[start - 1].number + 1
        totaled = any(footer_kind(line) == "a total" for line in body[start:])
        keyless = not any(self._has_key(line) for line in body[start:] if line.number in found)
        if agree and (len(found) > 1 or apart or (totaled and keyless)):
            return set(found)
        if apart and keyless and self._last_full and (totaled or len(found) > 1):
            text = "The counts from here down differ from the rows above. Are they patients?"
            self.notes.append(Note(min(found), text, "warning", sheet=self._block.sheet))
            return set(found)
        return set()

    def _as_tally(self, line: Line) -> tuple[str, int] | None:
        cells = [cell for cell in line.cells if cell]
        if len(cells) < 2 or not all(_COUNT.fullmatch(cell) for cell in cells[1:]):
            return None
        meaning = "" if cells[0].isdigit() else self._kind.group_of(cells[0])
        return (meaning, int(re.findall("[0-9]+", cells[-1])[0])) if meaning else None

    def _is_bare_count(self, line: Line) -> bool:
        count = str(len(self._block.records))
        return self._mostly_full and line is self._block.body[-1] and _text(line) == count

    def _misshapen(self, line: Line) -> str:
        """In a text file, a stray delimiter or quote puts values under the wrong headings."""
        delimiter, width = self._block.tab.delimiter, self._block.width
        if delimiter and any(line.cells[width:]):
            advice = f"Put quotes around any text with {delimiter!r} in it."
            return f"It has more cells than there are headings. {advice}"
        if delimiter and any("\n" in c and c.count(delimiter) >= width - 1 for c in line.cells):
            return "A stray quotation mark joins it to the rows below. Take the mark out."
        return ""

    def _pass_over(self, line: Line, why: str, level: Level = "note") -> None:
        if not _RULE.fullmatch("".join(line.cells)):
            self._note(line, f"Passed over, as {why}: {excerpt(*line.cells)}", level)
            if why != "a total" and not _DISCLAIMER.search(_text(line)):
                self._block.asides.append(Aside(_text(line), self.notes[-1]))

    def _note(self, line: Line, text: str, level: Level = "note") -> None:
        self.notes.append(Note(line.number, text, level, sheet=self._block.sheet))


def likely_records(lines: Sequence[Line]) -> list[Line]:
    """Enough of the lines to judge the columns by, before it is known which are records."""
    if len(lines) > _TOO_MANY_TO_SWAY:
        return list(lines)
    plain = [line for line in lines if not footer_kind(line)]
    return [line for line in plain if _filled(line) > 1 or _text(line).isdigit()] or plain


def _text(line: Line) -> str:
    return " ".join(filter(None, line.cells))


def _is_example(line: Line) -> bool:
    return bool(_EXAMPLE.fullmatch(line.cells[0]))


def _filled(line: Line) -> int:
    return len(line.cells) - line.cells.count("")
