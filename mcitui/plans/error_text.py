"""How an error in a plan file is worded: where, what, and the fix."""

from collections.abc import Iterable, Iterator

from mcitui.common.text import clean, listed

_LONGEST = 60  # characters of the writer's own text in one message


def place(table: str, number: int, name: object = "") -> str:
    """One of a list of tables, as in `[[hospitals]] 3 ("MMH")`."""
    return f"[[{table}]] {number}" + (f" ({shown(name)})" if name != "" else "")


def empty_lists(where: str, **lists: tuple[object, ...]) -> Iterator[str]:
    return (f"{where}: {key} is empty. List one or more." for key in lists if not lists[key])


def shown(value: object) -> str:
    """A value, written about as it is in the file."""
    match value:
        case bool():
            return str(value).lower()
        case list() | tuple():
            return "a list"
        case dict():
            return "a table"
        case int() if abs(value) > 10**_LONGEST:
            return "a huge number"
    text = clean(str(value)[: 10 * _LONGEST])
    text = text if len(text) <= _LONGEST else text[:_LONGEST] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def nearest(word: str, choices: Iterable[str]) -> str | None:
    from rapidfuzz import fuzz, process, utils

    found = process.extractOne(
        word[: 2 * _LONGEST],
        list(choices),
        scorer=fuzz.ratio,
        processor=utils.default_process,
        score_cutoff=70,
    )
    return found[0] if found else None


def suggest_value(word: str, choices: Iterable[str]) -> str:
    """Suggest the closest choice, or else list the choices."""
    every = list(dict.fromkeys(choices))
    if near := nearest(word, every):
        return f"Did you mean {shown(near)}?"
    return f"Use one of: {listed(every, 40)}." if every else "The plan has none: remove it."
