"""Bytes to text, however Notepad or Excel saved them."""

import codecs
import re

from mcitui.common.errors import McituiError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Western text has an accented letter here and there. Other scripts have whole words of them.
_OTHER_SCRIPT = re.compile(rb"[\xc0-\xff]{4}|(?:[\x81-\x9f][\x80-\xff]){2}")
_DOUBTFUL = re.compile(rb"[\x80-\xff]{3}|(?<![A-Za-z])[\xa1-\xff]{2}(?![A-Za-z])")
_SAMPLE = 65_536
_ADVICE = "Save it again as UTF-8 text."


def decode(data: bytes) -> str:
    """The text, with no byte-order mark and with `\\n` at the end of each line.

    Raises McituiError if it is damaged or is not text. The caller adds the file's name.
    """
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise McituiError(f"Line {line} is damaged or cut short. {_ADVICE}") from error
    if "\0" in text:
        raise McituiError(f"It is not text, or it is damaged: it holds NUL bytes. {_ADVICE}")
    # DOS programs end a file with Ctrl+Z.
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def guessed_encoding(data: bytes) -> str | None:
    """The encoding that `decode` uses, where the bytes give cause to doubt it."""
    encoding = _encoding(data)
    doubtful = not encoding.startswith("utf") and _DOUBTFUL.search(data)
    return encoding if doubtful else None


def _encoding(data: bytes) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    return marked or _unmarked_utf16(data[:_SAMPLE]) or _eight_bit(data)


def _unmarked_utf16(sample: bytes) -> str | None:
    """In UTF-16 every comma, digit and line end has a zero byte, always on the same side."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(4 * min(even, odd), len(sample) // 20):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _eight_bit(data: bytes) -> str:
    text = data.decode("utf-8", "ignore")
    bad_bytes = len(data) - len(text.encode())
    good_letters = len(text) - len(text.encode("ascii", "ignore"))
    # Mostly UTF-8 is damaged UTF-8: a code page would garble every accent without a word.
    if bad_bytes <= good_letters:
        return "utf-8"
    if other := _OTHER_SCRIPT.search(data):
        from charset_normalizer import from_bytes

        start = data.rfind(b"\n", 0, other.start()) + 1
        end = data.find(b"\n", start + _SAMPLE)
        if guess := from_bytes(data[start : end if end > 0 else None]).best():
            return guess.encoding
    return "cp1252"
