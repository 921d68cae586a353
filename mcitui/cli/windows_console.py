"""The Windows console's modes. Elsewhere, all of this does nothing."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

_MOUSE_INPUT, _QUICK_EDIT, _EXTENDED_FLAGS = 0x10, 0x40, 0x80  # modes of input
_ESCAPE_SEQUENCES = 0x4  # a mode of output

LEGACY_ADVICE = (
    "This console cannot draw the app. Right-click its title bar, choose Properties, "
    'uncheck "Use legacy console" and start mcitui again.'
)


@contextmanager
def prepared() -> Iterator[None]:
    """Set the console up for mcitui, and put it back afterward.

    With QuickEdit on, a click starts a selection that blocks all output until a key is pressed,
    and swallows that key. Escape sequences go on early because Rich uses full color only if it
    finds them on.
    """
    with ExitStack() as restore:
        if (mode := _get_mode(sys.stdin)) is not None:
            restore.callback(_set_mode, sys.stdin, mode)
            _set_mode(sys.stdin, (mode | _EXTENDED_FLAGS) & ~(_QUICK_EDIT | _MOUSE_INPUT))
        if (mode := _get_mode(sys.stdout)) is not None:
            restore.callback(_set_mode, sys.stdout, mode)
            _set_mode(sys.stdout, mode | _ESCAPE_SEQUENCES)
        yield


def is_terminal(stream: IO[str] | None) -> bool:
    """On Windows, `isatty` is also true of NUL, from which no key will ever come."""
    if sys.platform == "win32":
        return _get_mode(stream) is not None
    return stream is not None and stream.isatty()


def is_legacy() -> bool:
    """Whether the console refused escape sequences, and so cannot draw the app."""
    mode = _get_mode(sys.stdout)
    return mode is not None and not mode & _ESCAPE_SEQUENCES


def _get_mode(stream: IO[str] | None) -> int | None:
    """None unless the stream is a Windows console."""
    if sys.platform == "win32" and stream and stream.isatty():
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        if ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)):
            return mode.value
    return None


def _set_mode(stream: IO[str], mode: int) -> None:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        ctypes.windll.kernel32.SetConsoleMode(handle, mode)
