"""The standard streams, for the commands that use them."""

import codecs
import json
import os
import re
import sys
from collections.abc import Iterator

from mcitui.common.text import clean
from mcitui.model import MAX_LINE

_CHUNK = 131_072  # each batch is one save, which rewrites the file
_LONGEST_MARK = 4
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
_LINE_END = re.compile("\r\n|\r|\n")


def warn(*messages: object) -> None:
    for message in messages:
        for line in str(message).splitlines():
            print(clean(line), file=sys.stderr, flush=True)


def acknowledge(*lines: str) -> None:
    """Print at once. If the reader has gone, the lines yet to come must still be recorded."""
    try:
        print(*map(clean, lines), sep="\n  ", flush=True)
    except BrokenPipeError:
        give_up_output()


def give_up_output() -> None:
    """Or Python would try the failed write once more as it exits, and print a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def arriving_lines() -> Iterator[list[str]]:
    """Standard input, in batches of the lines that have come so far. It never waits for more."""
    rest, after_return = "", False
    for text in filter(None, _arriving_text()):
        *lines, rest = _LINE_END.split(rest + (text.removeprefix("\n") if after_return else text))
        rest, after_return = rest[: MAX_LINE + 1], text.endswith("\r")  # enough to be refused
        yield [_fixed(line) for line in lines]
    if rest:
        yield [_fixed(rest)]


def _arriving_text() -> Iterator[str]:
    if sys.stdin is None:  # closed
        return
    chunk = os.read(sys.stdin.fileno(), _CHUNK)
    while _may_begin_a_mark(chunk) and (more := os.read(sys.stdin.fileno(), _CHUNK)):
        chunk += more
    # PowerShell writes UTF-16. This knows it with or without a byte-order mark.
    encoding = json.detect_encoding(chunk)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    while chunk:
        yield decoder.decode(chunk)
        chunk = os.read(sys.stdin.fileno(), _CHUNK)
    yield decoder.decode(b"", final=True)


def _may_begin_a_mark(chunk: bytes) -> bool:
    return 0 < len(chunk) < _LONGEST_MARK and chunk[0] in b"\0\xef\xfe\xff"


def _fixed(line: str) -> str:
    """What is not UTF-8 came from Notepad, in the Western code page."""
    return _NOT_UTF8.sub(
        lambda bad: bad[0].encode(errors="surrogateescape").decode("cp1252", "replace"), line
    )
