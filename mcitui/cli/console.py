"""Standard input and standard error, for the commands that use them."""

import codecs
import os
import re
import sys
from collections.abc import Iterator

from mcitui.model import MAX_LINE
from mcitui.text import clean

_CHUNK = 16_384
_LINE_END = re.compile("\r\n|\r|\n")
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def warn(*messages: object) -> None:
    for message in messages:
        for line in str(message).splitlines():
            print(clean(line), file=sys.stderr, flush=True)


def arriving_lines() -> Iterator[list[str]]:
    """Standard input, in batches of the lines that have come so far. It never waits for more."""
    rest, after_return = "", False
    for text in _arriving_text():
        *lines, rest = _LINE_END.split(rest + (text.removeprefix("\n") if after_return else text))
        rest, after_return = rest[: MAX_LINE + 1], text.endswith("\r")  # enough to be refused
        yield [_mended(line) for line in lines]
    if rest:
        yield [_mended(rest)]


def _arriving_text() -> Iterator[str]:
    chunk = os.read(sys.stdin.fileno(), _CHUNK)
    encoding = "utf-16" if chunk.startswith(_UTF16) else "utf-8-sig"
    errors = "replace" if encoding == "utf-16" else "surrogateescape"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    while chunk:
        yield decoder.decode(chunk)
        chunk = os.read(sys.stdin.fileno(), _CHUNK)
    yield decoder.decode(b"", final=True)


def _mended(line: str) -> str:
    """What is not UTF-8 came from Notepad, in the Western code page."""
    if not re.search("[\udc80-\udcff]", line):
        return line
    return line.encode(errors="surrogateescape").decode("cp1252", "replace")
