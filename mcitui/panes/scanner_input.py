"""Takes each burst from a scanner as one piece of input, apart from whatever is half typed."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy

from textual.events import Key

from mcitui.common.text import clean
from mcitui.model import Patient
from mcitui.panes.controller import ScreenController
from mcitui.panes.footer import Message
from mcitui.panes.input.burst import SCANNER_GAP_SECONDS, Burst, scanned_character
from mcitui.panes.input.form import InputForm
from mcitui.panes.sheet_view import SheetView
from mcitui.panes.toolkit.keystrokes import character_of, renamed
from mcitui.parser import barcodes
from mcitui.parser.drivers_license import Cardholder, read_license, starts_license

_AGE_GUESS_YEARS = 15  # how far a responder's guess at an age may be off


class _Before:
    """What the user was doing when a burst began."""

    def __init__(self, controller: ScreenController, view: SheetView) -> None:
        self._controller, self._view = controller, view
        self._line, self._refusal = controller.input_line.draft(), controller.refusal
        self._deferred = len(controller.input_line.deferred)
        self._cursor, self._form = view.cursor, controller.form
        self._field = self._form.fields[self._form.place] if self._form else None
        self._typed = (copy(self._field.editor), self._field.untouched) if self._field else None
        picked = view.picked.patient if view.cursor is not None and view.picked else ""
        shown = controller.selection.about if controller.selection.name == "history" else ""
        self.selected_tag = picked or controller.session.builder.scanned or shown

    @property
    def is_typing(self) -> bool:
        return bool(self._form or self._line.text.strip())

    @property
    def awaits_tag(self) -> bool:
        """Whether a scanned tag belongs where the caret is."""
        if self._field:
            return bool(re.fullmatch(r"\S*[0-9]{3}\S*", self._field.param.example))
        left = self._line.text[: self._line.caret]
        is_command = left.startswith("/") and left.endswith(" ") and not self._line.refused
        at_start = not left and self._line.text.startswith(" ")
        return at_start or is_command or left.endswith(("=", ",", "..", "@", "#"))

    def restore(self) -> None:
        controller = self._controller
        controller.input_line.resume(self._line)
        while len(controller.input_line.deferred) > self._deferred:
            controller.input_line.deferred.pop()
        controller.refusal, controller.form = self._refusal, self._form
        self._view.cursor = self._cursor
        if self._field and self._typed:
            self._field.editor, self._field.untouched = self._typed


class ScannerInput:
    """Every key passes through here on its way to `dispatch`."""

    def __init__(
        self, controller: ScreenController, view: SheetView, dispatch: Callable[[Key], None]
    ) -> None:
        self._controller, self._view, self._dispatch = controller, view, dispatch
        self._burst: Burst | None = None
        self._before = _Before(controller, view)
        self._last_key_at = float("-inf")
        self._cuts_in = False  # as opposed to going on with the keys before it

    @property
    def due(self) -> float | None:
        """When to call `finish`, if a scan is under way."""
        burst = self._burst
        return burst.ends_at if burst and (burst.held or burst.from_scanner) else None

    def press(self, key: Key) -> None:
        if self._burst and key.time >= self._burst.ends_at:
            self.finish()
        gap, self._last_key_at = key.time - self._last_key_at, key.time
        if not scanned_character(key):
            self.interrupt()
            self._dispatch(key)
            return
        if self._burst is None:
            self._burst, self._before = Burst(gap), _Before(self._controller, self._view)
            self._cuts_in = gap >= SCANNER_GAP_SECONDS
        self._burst.add(key)
        if self._burst.held:
            return
        is_prefix = self._burst.text in ("\x02", "\t") and not self._controller.form
        if not (character_of(key) or is_prefix):
            self._burst = None
        self._dispatch(key)

    def interrupt(self) -> None:
        """Other input has come, so text with no suffix is still being typed."""
        if self._burst and self._burst.held:
            self.finish()
        self._burst = None

    def finish(self) -> None:
        burst, self._burst = self._burst, None
        if burst is None or not (burst.held or burst.from_scanner):
            return
        before, lines = self._before, barcodes.lines_of(burst.text)
        is_tag = bool(lines) and barcodes.is_tag_barcode(lines[0])
        stands_alone = self._cuts_in or not before.is_typing
        if starts_license(burst.text) or (stands_alone and barcodes.is_other_barcode(burst.text)):
            before.restore()
            self._take_barcode(burst.text, before.selected_tag)
        elif is_tag and stands_alone and not before.awaits_tag:
            before.restore()
            with self._typing_set_aside():
                self._replay(burst.keys[burst.text.startswith("\t") :])
                if self._holds_tag():  # it had no suffix
                    self._dispatch(renamed(burst.keys[-1], "enter"))
        elif is_tag and stands_alone and (form := self._controller.form):
            before.restore()
            self._fill_field(form, lines)
        elif burst.held:
            if not before.is_typing:  # a barcode is never details of the patient before it
                self._controller.session.builder.scanned = ""
            self._replay(burst.held)

    def paste(self, text: str) -> bool:
        """Some scanners paste. True if the text was a barcode, and has been dealt with."""
        self.interrupt()
        before = _Before(self._controller, self._view)
        is_one_word = len(text.split()) == 1 and not before.is_typing
        if starts_license(text) or (is_one_word and barcodes.is_other_barcode(text)):
            self._take_barcode(text, before.selected_tag)
            return True
        return False

    def _fill_field(self, form: InputForm, tags: list[str]) -> None:
        """A scan saves the form if only the time is left. A list of tags takes many scans."""
        field = form.fields[form.place]
        if field.param.name == "tags":
            field.editor.set(",".join(filter(None, [field.value, *tags])))
            field.untouched = False
            return
        form.type(tags[0])
        is_last = all(later.param.name == "@" for later in form.fields[form.place + 1 :])
        self._dispatch(Key("enter" if is_last else "tab", None))

    def _take_barcode(self, text: str, selected_tag: str) -> None:
        controller = self._controller
        if not starts_license(text):
            controller.session.builder.scanned = ""
            if tag := barcodes.tag_within(text):
                self._offer(tag, f"That barcode is not a tag, but it holds {tag}. Enter adds it.")
            else:
                self._refuse("That barcode is not a triage tag. Scan the tag, or type its number.")
        elif holder := read_license(text, controller.session.now().date()):
            self._take_license(holder, controller.session.incident.find(selected_tag))
        else:
            self._refuse('That license could not be read. Type it, as in 4869 name="Ana Ruiz".')

    def _take_license(self, holder: Cardholder, patient: Patient | None) -> None:
        if patient is None:
            question = f"Which patient is {holder.name}? Scan the tag, or type it and press Enter."
            self._offer(f" {holder.details}", question)
            return
        line = f"{patient.tag} {holder.details}"
        if differs := _difference(patient, holder):
            self._offer(line, f"{patient.tag} is recorded as {differs}. Enter uses the license.")
        elif not holder.certain:
            self._offer(line, "The scanner ran the fields together. Check the name, then Enter.")
        else:
            with self._typing_set_aside():
                self._controller.input_line.remember(line)
                self._controller.submit(line)
            self._controller.session.builder.scanned = "" if self._is_typing() else patient.tag

    def _offer(self, line: str, message: str) -> None:
        controller = self._controller
        self._refuse(message)
        if self._is_typing():
            controller.input_line.deferred.append(line)
        else:
            self._view.cursor = None
            controller.input_line.refuse(line)
            controller.input_line.offered = True
            controller.refusal = Message(f"Not recorded. {message}", tone="attention")

    def _refuse(self, message: str) -> None:
        self._controller.set_status(clean(f"Not recorded. {message}"), tone="attention")

    def _is_typing(self) -> bool:
        return bool(self._controller.form or self._controller.input_line.text.strip())

    @contextmanager
    def _typing_set_aside(self) -> Iterator[None]:
        controller, line = self._controller, self._controller.input_line
        draft, form, scanned = line.draft(), controller.form, controller.session.builder.scanned
        was_typing = self._is_typing()
        line.set("")
        controller.form = controller.refusal = None
        try:
            yield
        finally:
            if draft.refused:  # it comes back once the keys stop, with what is wrong with it
                line.deferred.append(draft.text)
            elif was_typing:
                line.deferred += [line.text] if line.text else []
                line.resume(draft)
                controller.form, controller.refusal = form, None
                controller.session.builder.scanned = scanned  # the draft may have left out its tag

    def _replay(self, keys: list[Key]) -> None:
        for key in keys:
            is_plain = character_of(key) or scanned_character(key) in "\r\n"
            if not is_plain and self._holds_tag():  # Tab or ETX stands for Enter
                self._dispatch(renamed(key, "enter"))
            elif is_plain or key.key == "tab":
                self._dispatch(key)

    def _holds_tag(self) -> bool:
        return barcodes.is_tag_barcode("".join(barcodes.lines_of(self._controller.input_line.text)))


def _difference(patient: Patient, holder: Cardholder) -> str:
    """What is recorded that the card contradicts. It may be a relative's card."""
    if not set(patient.name.casefold().split()) <= set(holder.name.casefold().split()):
        return patient.name
    other_sex = patient.sex and holder.sex and patient.sex != holder.sex
    gap = abs(patient.age - holder.age) if patient.age is not None and holder.age else 0
    return patient.profile if other_sex or gap > _AGE_GUESS_YEARS else ""
