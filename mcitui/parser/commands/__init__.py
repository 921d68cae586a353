"""The one table of commands."""

from mcitui.parser.commands import (
    corrections,
    disagreements,
    drill,
    editing,
    hospitals,
    imports,
    jobs,
    outcomes,
    paperwork,
    patients,
    resources,
    scene,
    screen,
    triage,
    undoing,
    units,
)
from mcitui.parser.commands.spec import Command
from mcitui.parser.words import one_slip_from

# In the order that help shows them. Neighbors with one title share a heading.
_MODULES = (
    patients,
    triage,
    outcomes,
    undoing,
    editing,
    corrections,
    hospitals,
    units,
    resources,
    scene,
    jobs,
    paperwork,
    disagreements,
    imports,
    screen,
    drill,
)

COMMANDS: dict[str, Command] = {
    command.name: command for module in _MODULES for command in module.GROUP
}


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
