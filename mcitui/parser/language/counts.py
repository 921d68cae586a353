"""Counts by color, as in `2 reds and a yellow`: of beds, of a size-up, or of untagged patients."""

from mcitui.model import Category
from mcitui.parser.language.spans import FILLERS, GLUE, Kind, Span, use

_BETWEEN = FILLERS | {Kind.MORE, Kind.NO_TAG, Kind.CAPACITY}
_BEFORE_COUNT = FILLERS | {Kind.BREAK, Kind.CAPACITY}


def take_counts(spans: list[Span], *, of_people: bool = False) -> list[tuple[Category, int]]:
    """`no reds` is a count of zero. Said of people, `yellow, about 30` is an age."""
    colors = [s for s in spans if s.is_a(Kind.CATEGORY) and isinstance(s.value, Category)]
    refused = [color for color in colors if color.before(GLUE).is_a(Kind.FULL)]  # no room for reds
    colors = [color for color in colors if color not in refused]
    use([*refused, *(color.before(GLUE) for color in refused)])
    first = next((s for s in spans if _is_count(s) or s in colors), None)
    is_color = first is not None and first in colors and not first.negated
    color_first = first and is_color and _is_count(first.after(_BEFORE_COUNT))
    counts = [(color.value, 0) for color in refused]
    for color in colors:
        before = next((s for s in color.earlier() if _is_count(s) or not s.is_a(*_BETWEEN)), color)
        after = color.after(_BEFORE_COUNT)
        if not color_first and color.next.word == ",":
            after = color  # the next count is the next color's
        choices = (after, before) if color_first else (before, after)
        if of_people and not (after.word.startswith("x") or color.next.word in (":", "=")):
            choices = (before, before) if before.is_a(Kind.COUNT) else (color, color)
        is_refused = before.word == "any" and before.previous.is_a(Kind.FULL, Kind.NOT)
        if (color.negated or is_refused) and not _is_count(before):
            choices = (before, before)
        if count := next((s for s in choices if _is_count(s) and not s.used), None):
            counts.append((color.value, count.value))
            use([color, count])
        elif color.negated or before.word == "any":
            counts.append((color.value, 0))
            use([color, before])
    return counts


def _is_count(span: Span) -> bool:
    return span.is_a(Kind.COUNT, Kind.NUMBER) and isinstance(span.value, int)
