"""The errors that a user is meant to read. Any other exception is a bug."""


class McituiError(Exception):
    """Something went wrong, and the message says what and how to fix it."""


class InputError(McituiError):
    """Input that cannot be read, or could be read two ways. Nothing was recorded."""

    def __init__(self, message: str, *, word: str = "", field: str = "") -> None:
        super().__init__(message)
        self.word = word  # as typed, for the entry line to mark
        self.field = field  # the command's parameter, for a form to mark


class NotReady(InputError):
    """A line that was understood, but other things must be done first. It holds no news to lose."""


class NotSaved(McituiError):
    """The disk would not take an entry. The file is as it was before."""
