"""What a line is read against, and what comes of reading it."""

from collections.abc import Mapping, Sequence
from datetime import datetime, tzinfo
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import hhmm
from mcitui.incident import Incident
from mcitui.incident.events import AnyEvent
from mcitui.incident.record import Entry
from mcitui.model import Patient
from mcitui.parser.times import read_time


class Action(Struct, frozen=True):
    """A command that works the screen or the printer, and records nothing."""

    name: str
    values: Mapping[str, str]


class ParsedLine(Struct):
    """What Enter will do. The same words tell of it once it is done."""

    text: str
    events: Sequence[AnyEvent] = ()
    tags: Sequence[str] = ()  # the patients touched
    warnings: list[str] = []
    line: str = ""  # the shortest way to type it
    scanned: str = ""  # the tag that the next line may leave out
    action: Action | None = None
    entry: Entry | None = None  # ready to save, unless there is nothing to record
    is_answer: bool = False  # the line was a question, and `text` answers it

    @property
    def receipt(self) -> str:
        if self.is_answer:
            return self.text
        return f"Saved {hhmm(self.entry.typed) if self.entry else 'already'}: {self.text}"


class ParseContext(Struct):
    incident: Incident
    draft_entry: Entry  # the entry that this line would become, as yet with no events
    zone: tzinfo | None = None
    scanned: str = ""
    forced: bool = False  # the line ends in `!`
    timed: datetime | None = None  # its `@TIME`
    ids_issued: int = 0  # to untagged patients, by this line so far
    previewed: dict[str, tuple[str, Patient]] = {}  # by tag: keys and patients after earlier steps
    arrived: set[str] = set()  # ids of those whom earlier steps confirmed at a hospital

    def copy(self) -> "ParseContext":
        return replace(self, previewed=dict(self.previewed), arrived=set(self.arrived))

    @property
    def now(self) -> datetime:
        return self.draft_entry.typed

    @property
    def at(self) -> datetime:
        return self.timed or self.now

    def time(self, word: str) -> datetime:
        return read_time(word, self.now, self.incident.header.started, self.zone)

    def take_time(self, word: str) -> None:
        moment = self.time(word)
        if self.timed not in (None, moment):
            raise InputError(f"{word} is the line's second time. Keep one.", word=word)
        self.timed = moment

    def doubt(self, word: str, question: str, if_forced: str, otherwise: str) -> None:
        """Refuse a line that could be read two ways, unless it ends in `!`."""
        if not self.forced:
            raise AmbiguousInput(f"{question} End with ! {if_forced}. {otherwise}.", word=word)

    def entry_of(self, events: Sequence[AnyEvent], line: str = "") -> Entry:
        entry = replace(self.draft_entry, at=self.at, events=tuple(events), line=line)
        return self.incident.placed(entry)

    def preview_patient(self, key: str, events: Sequence[AnyEvent]) -> Patient:
        """The patient as they will stand once these events of theirs are recorded."""
        return self.incident.preview_patient(key, self.entry_of(events))

    def patient_label(self, patient: Patient) -> str:
        color = self.incident.plan.distinct_label(patient.category)
        return f"{'UNINJURED' if patient.uninjured else color} {patient.tag}"


class Reading(NamedTuple):
    """One thing that a line could mean."""

    meaning: str  # in a few words
    line: str  # a line that means only that


class AmbiguousInput(InputError):
    """A line that could mean several things. The message is the question, without its readings."""

    def __init__(self, question: str, readings: Sequence[Reading] = (), *, word: str = "") -> None:
        super().__init__(question, word=word)
        self.readings = readings  # at most nine, so that one digit answers


class MissingArgument(InputError):
    """A command that lacks something. The app opens its form with these values."""

    def __init__(self, message: str, command: str, values: Mapping[str, str]) -> None:
        super().__init__(message)
        self.command = command
        self.values = values


class NeedsAnswer(InputError):
    """A line that needs one more answer. The app puts `line` in the entry to be finished."""

    def __init__(self, message: str, line: str) -> None:
        super().__init__(message)
        self.line = line
