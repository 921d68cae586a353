"""The working screen's state, and what becomes of a line once Enter is pressed."""

import re
from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from msgspec.structs import replace

from mcitui.common.errors import InputError, McituiError, NotReady, NotSaved
from mcitui.panes.footer import Message
from mcitui.panes.input.form import InputForm
from mcitui.panes.input.form_conflicts import check_form
from mcitui.panes.input.forms import CommandForm, CorrectionForm
from mcitui.panes.input.input_line import InputLine
from mcitui.panes.input.question import OpenQuestion
from mcitui.panes.preview import receipt
from mcitui.panes.selection import PaneSelection
from mcitui.parser import Action, AmbiguousInput, MissingArgument, NeedsAnswer, ParsedLine
from mcitui.parser.times import as_typed
from mcitui.rules.triage import method_choices
from mcitui.session import IncidentSession
from mcitui.worksheets.formatting import line as compose_line
from mcitui.worksheets.sheet import Row, Sheet

T = TypeVar("T")

_RECALLED = 200  # lines from before this start that Up can bring back


class Host(Protocol):
    """What the controller needs of the app."""

    jobs: int

    def in_background(self, work: Callable[[], T], done: Callable[[T], None]) -> None: ...

    def act(self, action: Action) -> None: ...

    def use_theme(self, name: str) -> None: ...

    def exit(self) -> None: ...


class ScreenController:
    def __init__(self, session: IncidentSession, host: Host, hint: str = "") -> None:
        self.session = session
        self.host = host
        own = session.incident.ledger.by_station.get(session.builder.station_id, [])
        self.input_line = InputLine(entry.line for entry in own[-_RECALLED:])
        self.selection = PaneSelection()
        self.form: InputForm | None = None
        self.question: OpenQuestion | None = None
        self.row_typed_on: Row | None = None  # the row that was picked when this line was begun
        self.status = Message(hint, tone="key")  # the outcome of the last line
        self.refusal: Message | None = None  # of the line now in the entry, until it is changed
        self.last_was_saved = True  # whether the last line that the user entered was
        self.not_saved = ""
        self.asked_to_quit = False  # until the next key; the status says what would be lost
        self.notice = Message()  # stays in the header until Esc, since the user may be typing
        self._file_notice = ""
        self.touched: list[str] = []  # tags that the tally has yet to scroll to

    @property
    def palette(self) -> str | None:
        """The word that commands are being looked up by."""
        entry = self.input_line
        browsing = not (self.form or entry.selected or entry.recalling)
        return entry.text[1:] if browsing and re.fullmatch(r"/\S*", entry.text) else None

    @property
    def search(self) -> str | None:
        """The words of a search that is still being typed."""
        command, space, words = self.input_line.text.partition(" ")
        return words.strip() if command.lower() == "/find" and space else None

    @property
    def shown(self) -> PaneSelection:
        return replace(self.selection, find=self.search) if self.search else self.selection

    @property
    def entries_from_others(self) -> int:
        ledger = self.session.incident.ledger
        return len(ledger.entries) - len(ledger.by_station.get(self.session.builder.station_id, ()))

    @property
    def can_go_back(self) -> bool:
        """Whether Esc has a banner, a search or an inner pane to leave."""
        return bool(self.notice.text or self.selection.find or not self.selection.pane.key)

    @property
    def can_restore(self) -> bool:
        busy = self.input_line.text or self.form or self.question
        return bool(self.input_line.deferred) and not busy

    def show(self, name: str, about: str = "") -> None:
        self.leave_form()
        if name == "jobs" and not about:
            _, about = self.session.builder.recorder()
        before = self.selection
        origin = before.name if before.pane.key else before.opened_from
        self.selection = PaneSelection(name, about, order=before.order)
        if not self.selection.pane.key:
            self.selection = replace(self.selection, opened_from=origin)

    def show_sheet(self, sheet: Sheet) -> None:
        self.leave_form()
        self.selection = PaneSelection(sheet.name, order=self.selection.order, sheet=sheet)

    def find(self, words: str) -> None:
        self.selection = replace(self.selection, find=words)

    def set_status(self, text: str, *warnings: str, tone: str = "plain") -> None:
        self.status = Message(text, warnings, tone)

    def dismiss_warning(self) -> None:
        """So that the picked row's preview shows again."""
        if self.status.tone == "attention":
            self.status = Message()

    def show_banner(self, text: str, tone: str = "key") -> None:
        self.notice = Message(text, tone=tone)
        if self.status.tone == "quiet":
            self.status = Message()

    def show_file_notice(self) -> None:
        """Tell, once, what recovery did or what is wrong with the last good copy."""
        if self.session.file.notice not in ("", self._file_notice):
            self.show_banner(self.session.file.notice, "alarm")
        self._file_notice = self.session.file.notice

    def meant_by(self, typed: str) -> str:
        """The line itself, unless it answers the open question or the row that it was typed on."""
        if self.question and (line := self.question.line_for(typed)):
            return line
        is_digit = re.fullmatch("[1-9]", typed.strip())
        if is_digit and self.input_line.deferred and not self.session.incident.find(is_digit[0]):
            # Typed over a refusal, by someone who expected a question.
            raise InputError(f"No question is waiting for {typed}. For a tag, type #{typed}.")
        row = self.row_typed_on
        if row and row.edit.startswith("/answer ") and typed[:1].isalpha():
            outcome = self._outcome(typed)
            if typed.lower() in ("y", "n") or isinstance(outcome, InputError) or not outcome.tags:
                return compose_line("/answer", row.key, typed.strip())
        return typed

    def submit_typed(self, typed: str) -> None:
        try:
            line = self.meant_by(typed)
        except InputError as error:
            self.set_status(f"Not recorded. {error}", tone="attention")
            return
        question = self.question
        is_answer = bool(question and question.line_for(typed))
        if is_answer or (question and self._does_a_reading(line)):
            self.question = None
        if question and is_answer and self._is_overtaken(question, line):
            self.input_line.refuse(line)
            self.set_status(
                "Not recorded yet: a later line bears on this. Enter confirms it.", tone="attention"
            )
        else:
            self.submit(line)

    def _is_overtaken(self, question: OpenQuestion, answer: str) -> bool:
        """Whether entries made since the question was asked give its answer a new warning."""
        outcome = self._outcome(answer)
        now = outcome.warnings if isinstance(outcome, ParsedLine) else []
        return not set(now) <= set(question.warnings.get(answer, now))

    def _does_a_reading(self, line: str) -> bool:
        """Whether the user has answered the question by saying the same thing another way."""
        readings = self.question.readings if self.question else ()
        typed, *offered = map(self._outcome, [line, *(reading.line for reading in readings)])
        texts = (outcome.text for outcome in offered if isinstance(outcome, ParsedLine))
        return isinstance(typed, ParsedLine) and typed.text in texts

    def submit(self, line: str) -> None:
        """A line from the entry. If it is not recorded, it goes back there."""
        try:
            self.record(line)
        except NeedsAnswer as question:
            self._ask(question)
        except MissingArgument:
            self.open_form(line)
        except McituiError as error:
            self.last_was_saved = False
            self.refuse(line, error)
        except Exception:
            self.input_line.refuse(line)
            raise

    def submit_all(self, lines: Iterable[str]) -> None:
        """Pasted lines, in one save. Those refused wait their turn in the entry."""
        typed = [line for line in lines if line.strip()]
        try:
            outcomes = self.session.enter_all(typed)
        except NotSaved as error:
            self._note_not_saved(error)
            self.input_line.deferred += typed
            return
        saved = [parsed for parsed in outcomes if isinstance(parsed, ParsedLine)]
        for line, outcome in zip(typed, outcomes, strict=True):
            self.input_line.remember(line)
            self.input_line.deferred += [line] if isinstance(outcome, InputError) else []
        if saved:
            self._saved(saved[-1])
        if len(saved) > 1:
            warnings = (warning for parsed in saved for warning in parsed.warnings)
            self.set_status(
                f"Saved {len(saved)} lines, the last: {saved[-1].text}", *list(warnings)[:3]
            )

    def record(self, line: str) -> None:
        try:
            parsed = self.session.enter(line)
            if parsed.action:
                self.host.act(parsed.action)
            else:
                self._saved(parsed)
        except NotSaved as error:
            self._note_not_saved(error)
            raise

    def refuse(self, line: str, error: McituiError) -> None:
        self.session.builder.scanned = ""
        if isinstance(error, AmbiguousInput) and error.readings:
            if self.question and self.question.line != line:
                self.input_line.defer(self.question.line)
            outcomes = {reading.line: self._outcome(reading.line) for reading in error.readings}
            warnings = {k: v.warnings for k, v in outcomes.items() if isinstance(v, ParsedLine)}
            self.question = OpenQuestion(line, str(error), error.readings, warnings)
            self.status = Message()
            return
        if isinstance(error, NotReady):
            self.set_status(f"Not done. {error}", tone="attention")
            return
        self.input_line.refuse(line)
        word = error.word if isinstance(error, InputError) else ""
        text = "NOT SAVED. Enter tries again." if isinstance(error, NotSaved) else str(error)
        lead = "Not recorded. " if isinstance(error, InputError) else ""
        self.refusal = Message(lead + text, tone="attention", fault=word)

    def restore_deferred(self) -> None:
        """Bring back a deferred line, with what is wrong with it."""
        if self.can_restore:
            line = self.input_line.deferred.popleft()
            if isinstance(outcome := self._outcome(line), InputError):
                self.refuse(line, outcome)
                if self.refusal and self.status.text and self.status.tone != "quiet":
                    self.refusal = replace(
                        self.status,
                        warnings=[*self.status.warnings, f"Earlier line: {self.refusal.text}"],
                        fault=self.refusal.fault,
                    )
            else:
                self.input_line.refuse(line)

    def open_form(self, line: str) -> None:
        """A command with nothing to fill in goes to the entry line, to be confirmed there."""
        from mcitui.parser.line import bind

        context, incident = self.session.builder.context(self.session.now()), self.session.incident
        command, values = bind(context, line)
        outcome = self._outcome(line)
        if isinstance(outcome, NeedsAnswer):
            self.input_line.clear()
            self._ask(outcome)
        elif not command.shown:
            self.propose(line)
        elif isinstance(outcome, MissingArgument) and outcome.values.keys() - values.keys():
            self.open(CorrectionForm(command, outcome.values, incident))
        else:
            time = as_typed(context.timed, context.now)[1:] if context.timed else ""
            self.open(CommandForm(command, values, incident, time))

    def open(self, form: InputForm) -> None:
        form.entries_seen = len(self.session.file.entries)
        self.form, self.status = form, Message()

    def submit_form(self, form: InputForm) -> None:
        if line := form.advised_line:
            self.form = None
            self.submit(line)
        elif self.save_form(form) and self.form is form and not form.advance():
            self.form = None

    def save_form(self, form: InputForm) -> bool:
        line = form.line
        try:
            check_form(self.session, form)
            if line := form.line:
                self.record(line)
        except (AmbiguousInput, NeedsAnswer):  # these are answered on the entry line
            self.form = None
            self.input_line.clear()
            self.submit(line)
        except InputError as error:
            if isinstance(error, MissingArgument) and not (error.field or form.saves_as_it_goes):
                self.open_form(line)
            (self.form or form).mark(error)
            self.status = Message()
        else:
            self.input_line.remember(line)
            form.mark_saved()
            return True
        return False

    def leave_form(self) -> None:
        if self.form and any(field.changed for field in self.form.fields):
            self.input_line.remember(self.form.line)
            self.set_status(f"Not recorded: {self.form.line}. Up brings it back.", tone="quiet")
        self.form = None

    def _ask(self, question: NeedsAnswer) -> None:
        """The line is left ready for the answer. A method that is only offered is taken as read."""
        following = self._outcome(question.line)
        if isinstance(following, NeedsAnswer) and following.line != question.line:
            choices = method_choices(self.session.incident.plan)
            self.set_status(f"Or change the method: {choices}.", tone="key")
            question = following
        self.input_line.set(question.line)

    def _outcome(self, line: str) -> ParsedLine | InputError:
        try:
            return self.session.preview(line)
        except InputError as error:
            return error

    def propose(self, line: str) -> None:
        """Put a line in the entry. Whatever was half typed there is one Up away."""
        self.input_line.set_aside()
        self.refusal = None
        self.input_line.clear()
        self.input_line.set(line)

    def _saved(self, parsed: ParsedLine) -> None:
        self.status, self.touched = receipt(parsed), list(parsed.tags)
        if parsed.entry:
            self.not_saved, self.last_was_saved = "", True
            if parsed.tags and not self.form:
                self.find("")  # the patient may not be among the results

    def _note_not_saved(self, error: NotSaved) -> None:
        self.not_saved = f"NOT SAVED. {error} Fix that, or continue in another file: /saveas FILE"
