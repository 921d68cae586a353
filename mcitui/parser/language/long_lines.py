"""Spans are weighed against each other, so their number must be bounded for the time to be."""

import re

from mcitui.common.errors import InputError
from mcitui.parser.language.spans import Kind, Span
from mcitui.parser.lookup import tags_in

MOST_WORDS = 160  # and punctuation marks
_TAG_LIST = re.compile(r"#?\w*[0-9](?:(?:,|\.\.)#?\w*[0-9])*(?!\S)")


def shortened(line: str, spans: list[Span]) -> list[Span]:
    """In a long line, a list of tags becomes one span, and so does the middle of a description."""
    if len(spans) <= MOST_WORDS:
        return spans
    if tags := _TAG_LIST.match(line):
        rest = (span for span in spans if span.start >= tags.end())
        spans = [Span(0, tags[0], [Kind.TAG], tags_in(tags[0])), *rest]
    half = MOST_WORDS // 2
    middle = spans[half:-half]
    if not middle:
        return spans
    is_description = not any(span.is_a(Kind.TAG, Kind.OPTION, Kind.ARROW) for span in middle)
    if not (is_description and spans[0].is_a(Kind.TAG, Kind.NO_TAG)):
        advice = "Split it, put the description in quotes, or start with /log."
        raise InputError(f"That line has over {MOST_WORDS} words. {advice}")
    text = line[middle[0].start : middle[-1].end]
    return [*spans[:half], Span(middle[0].start, text, [Kind.QUOTED], text), *spans[-half:]]
