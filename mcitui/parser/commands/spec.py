"""What a command is. Declared once, it gives the parser, the form, the help and completion."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from mcitui.common.errors import InputError
from mcitui.common.text import quote
from mcitui.incident import Incident
from mcitui.parser.result import MissingArgument, ParseContext, ParsedLine
from mcitui.parser.tokens import Token
from mcitui.plans.schema import Plan

T = TypeVar("T")
Choices = Callable[[Incident], Iterable[str]]


class Param(Struct, frozen=True):
    """Of the kinds, "name" may run to several words, and "prose" is free text, kept as typed."""

    name: str
    label: str
    example: str
    kind: Literal["word", "name", "prose", "key", "flag"] = "word"
    optional: bool = False
    choices: Choices | Sequence[str] = ()
    hidden: bool = False  # carried along by a form, and never asked for

    @property
    def positional(self) -> bool:
        return self.kind not in ("key", "flag")

    @property
    def required(self) -> bool:
        return self.positional and not self.optional

    @property
    def usage(self) -> str:
        spelled = {"key": f"{self.name}=", "flag": f"+{self.name}"}.get(
            self.kind, self.name.upper()
        )
        return spelled if self.required else f"[{spelled}]"

    def options(self, incident: Incident) -> list[str]:
        return list(self.choices(incident) if callable(self.choices) else self.choices)


def key(name: str, label: str, example: str, choices: Choices | Sequence[str] = ()) -> Param:
    return Param(name, label, example, "key", choices=choices)


def flag(name: str, label: str) -> Param:
    return Param(name, label, "yes", "flag", choices=("yes", "no"))


class Values(dict[str, str]):
    """What was typed for each parameter. A flag is `yes` or `no`."""

    def read(self, name: str, reader: Callable[[str], T]) -> T:
        try:
            return reader(self[name])
        except InputError as refusal:
            refusal.field = name
            raise

    def maybe(self, name: str, reader: Callable[[str], T]) -> T | None:
        return self.read(name, reader) if self.get(name) else None


Reader = Callable[[ParseContext, Values], ParsedLine]


class Command(Struct, frozen=True):
    name: str
    help: str
    example: str
    params: Sequence[Param] = ()
    reader: Reader | None = None  # without one, the app acts on it
    keywords: str = ""  # plain words that find it in the palette
    group: str = ""

    @property
    def shown(self) -> list[Param]:
        return [param for param in self.params if not param.hidden]

    @property
    def usage(self) -> str:
        return " ".join([f"/{self.name}", *(param.usage for param in self.shown)])

    def under(self, plan: Plan) -> "Command":
        """A command that takes a patient's flags takes the plan's own too."""
        flags = plan.flag_names()
        if not (plan.flags and any(p.kind == "flag" and p.name == "decon" for p in self.params)):
            return self
        taken = {param.name for param in self.params}
        own = [flag(name, label) for name, label in flags.items() if name not in taken]
        return replace(self, params=[*self.params, *own])

    def bind(self, context: ParseContext, words: Sequence[Token]) -> Values:
        values, loose = Values(), list[Token]()
        slots = [param for param in self.params if param.positional]
        has_prose = bool(slots) and slots[-1].kind == "prose"
        for word in words:
            is_prose = has_prose and len(loose) >= len(slots) - 1
            if self._take_option(values, word, is_prose):
                continue
            if word.bare.startswith("@") and not (has_prose and len(loose) >= len(slots)):
                context.take_time(word.raw)
                continue
            if not is_prose:
                word.check_quotes()
            loose.append(word)
        for param in slots:
            spare = len(loose) - len(slots[slots.index(param) :])
            count = 1 + max(0, spare) if param.kind in ("name", "prose") else 1
            taken, loose = loose[:count], loose[count:]
            if text := _text_of(taken, as_typed=param.kind == "prose"):
                values[param.name] = text
        if loose:
            raise self.refusal(f'"{loose[0].raw}" is one word too many.', loose[0].raw)
        return values

    def check_complete(self, values: Values) -> None:
        for param in self.params:
            if param.required and param.name not in values:
                message = f"{param.label} is missing, as in {self.example}."
                incomplete = MissingArgument(message, self.name, values)
                incomplete.field = param.name
                raise incomplete

    def compose(self, values: Mapping[str, str]) -> str:
        """The line that `bind` would read as these values."""
        slots = [quote(values.get(param.name, "")) for param in self.params if param.positional]
        while slots and slots[-1] == quote(""):
            slots.pop()
        options = [
            f"{param.name}={quote(values[param.name])}"
            if param.kind == "key"
            else f"{'-' if values[param.name] in ('', 'no') else '+'}{param.name}"
            for param in self.params
            if not param.positional and param.name in values
        ]
        return " ".join([f"/{self.name}", *slots, *options])

    def refusal(self, what: str, word: str) -> InputError:
        if not self.shown:
            return InputError(f"{what} Type /{self.name} alone.", word=word)
        example = "" if self.example == f"/{self.name}" else f", as in {self.example}"
        return InputError(f"{what} Type {self.usage}{example}.", word=word)

    def _take_option(self, values: Values, word: Token, is_prose: bool) -> bool:
        kinds = {param.name: param.kind for param in self.params}
        sign = word.bare[:1]
        if kinds.get(word.key) == "key":
            word.check_quotes()
            name, value = word.key, word.text
        elif sign in ("+", "-") and kinds.get(word.bare[1:]) == "flag":
            name, value = word.bare[1:], "yes" if sign == "+" else "no"
        elif (word.key or sign == "+") and not is_prose:
            raise self.refusal(f'/{self.name} does not take "{word.raw}".', word.raw)
        else:
            return False
        if values.setdefault(name, value) != value:
            raise InputError(f"{name} is given twice. Keep one.", word=word.raw, field=name)
        return True


class Group(list[Command]):
    """The commands of one topic, in the order that help shows them."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = title

    def command(
        self, example: str, help: str, *params: Param, keywords: str = ""
    ) -> Callable[[Reader], Reader]:
        def declare(reader: Reader) -> Reader:
            self.append(
                Command(_name(example), help, example, params, reader, keywords, self.title)
            )
            return reader

        return declare

    def action(self, example: str, help: str, *params: Param, keywords: str = "") -> None:
        self.append(Command(_name(example), help, example, params, None, keywords, self.title))


def _name(example: str) -> str:
    return example.split()[0].removeprefix("/")


def _text_of(words: Sequence[Token], as_typed: bool) -> str:
    if as_typed and len(words) > 1:
        return " ".join(word.raw for word in words)
    return " ".join(word.prose for word in words).strip()
