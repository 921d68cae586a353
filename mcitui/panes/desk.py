"""The working screen's state, and what becomes of a line once Enter is pressed."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from msgspec.structs import replace

from mcitui.entry import Action, Doubt, Incomplete, Question, Reading
from mcitui.entry.line import bind
from mcitui.entry.times import as_typed
from mcitui.errors import McituiError, NotSaved, Refusal
from mcitui.panes.blanks import Form
from mcitui.panes.canvas import cut
from mcitui.panes.catalog import Showing
from mcitui.panes.entry_line import EntryLine
from mcitui.panes.footer import Message
from mcitui.panes.forms import CommandForm, CorrectionForm
from mcitui.post import Post
from mcitui.rules.triage import METHOD_CHOICE

T = TypeVar("T")

_RECALLED = 200  # lines from before this start that Up can bring back


class Host(Protocol):
    """What the desk needs of the app."""

    jobs: int

    def in_background(self, work: Callable[[], T], done: Callable[[T], None]) -> None: ...

    def act(self, action: Action) -> None: ...

    def use_theme(self, name: str) -> None: ...

    def exit(self) -> None: ...


class Desk:
    def __init__(self, post: Post, host: Host, hint: str = "") -> None:
        self.post = post
        self.host = host
        own = post.incident.ledger.by_station.get(post.station.id, [])
        self.entry = EntryLine(each.line for each in own[-_RECALLED:])
        self.showing = Showing()
        self.form: Form | None = None
        self.said = Message(hint, tone="key")  # the outcome of the last line
        self.refusal: Message | None = None  # of the line now in the entry, until it is changed
        self.not_saved = ""
        self.asked_to_quit = False
        self.notice = Message()  # stays in the header until Esc, since the user may be typing
        self._file_notice = ""
        self.touched: list[str] = []  # tags that the tally has yet to scroll to

    def show(self, name: str, about: str = "") -> None:
        self.leave_form()
        if name == "jobs" and not about:
            _, about = self.post.station.recorder()
        self.showing = Showing(name, about, order=self.showing.order)

    def find(self, words: str) -> None:
        self.showing = replace(self.showing, find=words)

    def say(self, text: str, *warnings: str, tone: str = "plain") -> None:
        self.said = Message(text, warnings, tone)

    def announce(self, text: str, tone: str = "key") -> None:
        self.notice = Message(f"{text} (Esc hides this.)", tone=tone)
        if self.said.tone == "quiet":
            self.said = Message()

    def heed_file(self) -> None:
        """Tell, once, what recovery did or what is wrong with the last good copy."""
        if self.post.file.notice not in ("", self._file_notice):
            self.announce(self.post.file.notice, "alarm")
        self._file_notice = self.post.file.notice

    def submit(self, line: str) -> None:
        """A line from the entry. If it is not recorded, it goes back there."""
        try:
            self.record(line)
        except Question as question:
            self._ask(question)
        except Incomplete:
            self.open_form(line)
        except McituiError as error:
            self.refuse(line, error)
        except Exception:
            self.entry.refuse(line)
            raise

    def submit_all(self, lines: Iterable[str]) -> None:
        """Pasted lines, in one save. Those refused wait their turn in the entry."""
        typed = [line for line in lines if line.strip()]
        try:
            outcomes = self.post.enter_all(typed)
        except NotSaved as error:
            self._note_not_saved(error)
            self.entry.held += typed
            return
        saved = [each for each in outcomes if isinstance(each, Reading)]
        for line, outcome in zip(typed, outcomes, strict=True):
            self.entry.remember(line)
            self.entry.held += [line] if isinstance(outcome, Refusal) else []
        if saved:
            self._saved(saved[-1])
        if len(saved) > 1:
            warnings = (warning for each in saved for warning in each.warnings)
            self.say(f"Saved {len(saved)} lines, the last: {saved[-1].text}", *list(warnings)[:3])

    def record(self, line: str) -> None:
        try:
            reading = self.post.enter(line)
            if reading.action:
                self.host.act(reading.action)
            else:
                self._saved(reading)
        except NotSaved as error:
            self._note_not_saved(error)
            raise

    def refuse(self, line: str, error: McituiError) -> None:
        self.post.station.scanned = ""
        self.entry.refuse(line)
        word = error.word if isinstance(error, Refusal) else ""
        text = "NOT SAVED. Enter tries again." if isinstance(error, NotSaved) else str(error)
        lead = "Not recorded. " if isinstance(error, Refusal) else ""
        self.refusal = Message(lead + text, tone="attention", fault=word)

    def restore_held(self) -> None:
        """Bring back a line that was stepped past, with what is wrong with it."""
        if self.entry.held and not (self.entry.text or self.form):
            line = self.entry.held.popleft()
            if isinstance(outcome := self._outcome(line), Refusal):
                self.refuse(line, outcome)
            else:
                self.entry.refuse(line)

    def open_form(self, line: str) -> None:
        """A command with nothing to fill in goes to the entry line, to be confirmed there."""
        context, incident = self.post.station.context(self.post.now()), self.post.incident
        command, values = bind(context, line)
        outcome = self._outcome(line)
        if isinstance(outcome, Question):
            self.entry.clear()
            self._ask(outcome)
        elif not command.shown:
            self.propose(line)
        elif isinstance(outcome, Incomplete) and outcome.values.keys() - values.keys():
            self.form = CorrectionForm(command, outcome.values, incident)
        else:
            time = as_typed(context.timed, context.now)[1:] if context.timed else ""
            self.form = CommandForm(command, values, incident, time)

    def submit_form(self, form: Form) -> None:
        if self.save_form(form) and self.form is form and not form.carries_on():
            self.form = None

    def save_form(self, form: Form) -> bool:
        line = form.line
        try:
            if line:
                self.record(line)
        except (Doubt, Question):  # these are answered on the entry line
            self.form = None
            self.entry.clear()
            self.submit(line)
        except Refusal as refusal:
            if isinstance(refusal, Incomplete) and not (refusal.field or form.saves_as_it_goes):
                self.open_form(line)
            (self.form or form).mark(refusal)
        else:
            self.entry.remember(line)
            form.mark_saved()
            return True
        return False

    def leave_form(self) -> None:
        if self.form and any(each.changed for each in self.form.blanks):
            self.entry.remember(self.form.line)
            self.say(f"Not recorded: {self.form.line}. Up brings it back.", tone="quiet")
        self.form = None

    def _ask(self, question: Question) -> None:
        """The line is left ready for the answer. A method that is only offered is taken as read."""
        following = self._outcome(question.line)
        if isinstance(following, Question) and following.line != question.line:
            self.say(f"The method is in the line: {METHOD_CHOICE}.", tone="key")
            question = following
        self.entry.set(question.line)

    def _outcome(self, line: str) -> Reading | Refusal:
        try:
            return self.post.preview(line)
        except Refusal as refusal:
            return refusal

    def propose(self, line: str) -> None:
        """Put a line in the entry. Whatever was half typed there is one Up away."""
        self.entry.clear()
        self.entry.set(line)

    def _saved(self, reading: Reading) -> None:
        self.said = Message(cut(reading.receipt, 220), reading.warnings)
        self.touched = list(reading.tags)
        if reading.entry:
            self.not_saved = ""

    def _note_not_saved(self, error: NotSaved) -> None:
        self.not_saved = f"NOT SAVED. {error} Mend that, or carry on elsewhere: /saveas FILE"
