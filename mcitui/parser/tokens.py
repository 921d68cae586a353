"""A typed line, cut into words."""

import re
from collections.abc import Iterator

from msgspec import Struct

from mcitui.common.errors import InputError

# A quote opens only at the start of a word or a value, so `3" cut` is plain text.
_WORD = re.compile(r'(?:([A-Za-z]+)=)?(?:"((?:[^"]|"")*)"(?!\S)|(\S+)|(?<==))')


class Token(Struct, frozen=True):
    raw: str  # as typed
    text: str  # without its key and its quotes
    key: str = ""  # in lower case, for `key=value`
    quoted: bool = False

    @property
    def bare(self) -> str:
        """In lower case, or nothing for a word that can only be text or a value."""
        return "" if self.quoted or self.key else self.text.lower()

    @property
    def prose(self) -> str:
        """The word as part of a sentence."""
        return self.raw if self.key else self.text

    def check_quotes(self) -> None:
        if not self.quoted and self.text.startswith('"'):
            example = 'as in name="Ana Ruiz"'
            raise InputError(f"The quote in {self.raw} is not closed, {example}.", word=self.raw)


def positions(line: str) -> Iterator[tuple[int, Token]]:
    """Each word, after the place where it starts."""
    for match in _WORD.finditer(line):
        if match[0]:
            quoted = match[2] is not None
            text = match[2].replace('""', '"').strip() if quoted else match[3] or ""
            yield match.start(), Token(match[0], text, (match[1] or "").lower(), quoted)


def split(line: str) -> list[Token]:
    return [token for _, token in positions(line)]
