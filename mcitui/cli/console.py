"""The standard streams, for the commands that use them."""

import codecs
import errno
import json
import os
import re
import sys
from collections.abc import Iterator
from io import BufferedReader
from typing import TextIO, cast

from mcitui.common.text import clean
from mcitui.model import MAX_LINE

_CHUNK = 131_072  # each batch is one save, which rewrites the file
_LONGEST_BOM = 4
_LINE_END = re.compile("\r\n|\r|\n")
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
# Accented letters of Command Prompt's code page, 437. Windows-1252 has symbols there that do not
# follow a letter, except that the last one, a-acute, is its no-break space.
_CP437_LETTER = re.compile(
    rb"[A-Za-z][\x81-\x84\x87-\x89\x8b\x8d\x90\xa1-\xa5]|[\x80\x90][a-z]"
    + (rb"|[A-Za-z]\xa0" if sys.platform == "win32" else b"")
)
_CP1252_LETTER = re.compile(rb"[\xc0-\xff]")


def warn(*messages: object) -> None:
    for message in messages:
        for line in str(message).splitlines():
            _print_now(clean(line), sys.stderr)


def acknowledge(*lines: str) -> None:
    _print_now("\n  ".join(map(clean, lines)), sys.stdout)


def _print_now(text: str, stream: TextIO) -> None:
    """If the reader has closed the pipe, the lines still to come must be recorded anyway."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports the second
            raise
        discard_output(stream)


def discard_output(stream: TextIO) -> None:
    """Otherwise Python retries the failed write as it exits, and prints a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def arriving_lines() -> Iterator[list[str]]:
    """Standard input, in batches of the lines that have come so far. It never waits for more."""
    rest, after_return = "", False
    for text in filter(None, _arriving_text()):
        *lines, rest = _LINE_END.split(rest + (text.removeprefix("\n") if after_return else text))
        rest, after_return = rest[: MAX_LINE + 1], text.endswith("\r")  # enough to be refused
        yield [_decode_code_page(line) for line in lines]
    if rest:
        yield [_decode_code_page(rest)]


def _arriving_text() -> Iterator[str]:
    if sys.stdin is None:  # closed
        return
    # Not os.read: on a Windows console it gives the code page, where this gives UTF-8.
    stdin = cast(BufferedReader, sys.stdin.buffer)
    chunk = stdin.read1(_CHUNK)
    while _may_begin_a_bom(chunk) and (more := stdin.read1(_CHUNK)):
        chunk += more
    # PowerShell writes UTF-16. This knows it with or without a byte-order mark.
    encoding = json.detect_encoding(chunk)
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    while chunk:
        yield decoder.decode(chunk)
        chunk = stdin.read1(_CHUNK)
    yield decoder.decode(b"", final=True)


def _may_begin_a_bom(chunk: bytes) -> bool:
    return 0 < len(chunk) < _LONGEST_BOM and chunk[0] in b"\0\xef\xfe\xff"


def _decode_code_page(line: str) -> str:
    """What is not UTF-8 came from Notepad (Windows-1252) or from Command Prompt's `echo` (437)."""
    if not _NOT_UTF8.search(line):
        return line
    data = line.encode(errors="surrogateescape")
    code_page = (
        "cp437" if _CP437_LETTER.search(data) and not _CP1252_LETTER.search(data) else "cp1252"
    )
    return _NOT_UTF8.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode(code_page, "replace"), line
    )
