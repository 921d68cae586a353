"""The one table of commands."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib import import_module

from mcitui.parser.commands.spec import Command
from mcitui.parser.words import one_slip_from

# In the order that help shows them. Neighbors with one title share a heading.
_MODULES = (
    *("patients", "triage", "outcomes", "undoing", "editing", "corrections", "hospitals", "units"),
    *("resources", "scene", "jobs", "paperwork", "disagreements", "imports", "screen", "drill"),
)


class _Commands(Mapping[str, Command]):
    """By name. They are imported at first use, since the first screen needs none of them."""

    @cached_property
    def _by_name(self) -> dict[str, Command]:
        modules = (import_module(f"{__name__}.{name}") for name in _MODULES)
        return {command.name: command for module in modules for command in module.GROUP}

    def __getitem__(self, name: str) -> Command:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)


COMMANDS = _Commands()


def commands_about(typed: str) -> list[Command]:
    """The commands that a plain word or two finds, the likeliest first."""
    wanted = typed.lower().split()

    def rank(command: Command) -> int | None:
        fields = (command.name, f"{command.name} {command.keywords}", command.help.lower())
        for place in range(len(fields)):
            words = " ".join(fields[: place + 1]).split()
            if all(any(word.startswith(start) for word in words) for start in wanted):
                return place if command.name != typed.lower() else -1
        return None

    ranked = [(place, c) for c in COMMANDS.values() if (place := rank(c)) is not None]
    if not ranked and (near := one_slip_from(typed.lower(), COMMANDS)):
        return [COMMANDS[near]]
    return [command for _, command in sorted(ranked, key=lambda pair: pair[0])]
