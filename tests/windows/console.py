"""A program on a Windows console, and the screen that its user would see.

Keys go in as the console's own input records. Wine's console cannot draw escape sequences, so the
output goes down a pipe to a terminal emulator.
"""

import ctypes
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from ctypes import wintypes

import pyte
import pytest

from tests.windows.bundle import TIMEOUT_SECONDS, wait_until

_KEY_EVENT, _SHIFT_PRESSED = 0x1, 0x10
_ENTER_KEY, _SHIFT_KEY, _OTHER_KEY = 0x0D, 0x10, 0xFF


class _KeyRecord(ctypes.Structure):
    _fields_ = (
        ("event", wintypes.WORD),
        ("down", wintypes.BOOL),
        ("repeats", wintypes.WORD),
        ("virtual_key", wintypes.WORD),
        ("scan_code", wintypes.WORD),
        ("character", wintypes.WCHAR),
        ("modifiers", wintypes.DWORD),
    )


def _records(character):
    """Down and up. Shift is a key of its own, with a NUL for its character."""

    def press(virtual_key, character, modifiers=0):
        return [
            _KeyRecord(_KEY_EVENT, down, 1, virtual_key, 0, character, modifiers) for down in (1, 0)
        ]

    if character.isupper() or character in '>"':
        down, up = press(_SHIFT_KEY, "\0", _SHIFT_PRESSED)
        return [down, *press(_OTHER_KEY, character, _SHIFT_PRESSED), up]
    return press(_ENTER_KEY if character == "\r" else _OTHER_KEY, character)


class Console:
    """A new console with no window, to which this process is attached."""

    def __init__(self):
        self._kernel32 = ctypes.WinDLL("kernel32", use_last_error=True)
        self._keeper = subprocess.Popen(
            [sys.executable, "-c", "print(flush=True); input()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            creationflags=subprocess.CREATE_NO_WINDOW,
        )
        self._keeper.stdout.readline()
        self._kernel32.FreeConsole()
        self._call("AttachConsole", self._keeper.pid)
        self._input = os.open("CONIN$", os.O_RDWR)
        self._screen, self._lock = pyte.Screen(80, 24), threading.Lock()
        self._program = None

    def start(self, command, **options):
        self._screen.reset()
        self._program = subprocess.Popen(
            command, stdin=self._input, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options
        )
        self._reader = threading.Thread(target=self._draw, args=[self._program.stdout], daemon=True)
        self._reader.start()

    def type(self, keys):
        """All at once, as a scanner does."""
        records = [record for character in keys for record in _records(character)]
        array, written = (_KeyRecord * len(records))(*records), wintypes.DWORD()
        self._call("WriteConsoleInputW", self._handle, array, len(array), ctypes.byref(written))

    @property
    def text(self):
        with self._lock:
            return "\n".join(line.rstrip() for line in self._screen.display)

    @property
    def input_mode(self):
        mode = wintypes.DWORD()
        self._call("GetConsoleMode", self._handle, ctypes.byref(mode))
        return mode.value

    @input_mode.setter
    def input_mode(self, mode):
        self._call("SetConsoleMode", self._handle, mode)

    def wait_until(self, holds):
        def holds_or_ended():
            ended = not self._reader.is_alive()
            return holds() or (ended and pytest.fail(f"It ended early.\n{self.text}"))

        wait_until(holds_or_ended, lambda: f"The screen:\n{self.text}")

    def wait_for(self, text):
        self.wait_until(lambda: text in self.text)

    def exit_code(self):
        code = self._program.wait(TIMEOUT_SECONDS)
        self._reader.join(TIMEOUT_SECONDS)
        return code

    def close(self):
        """End every other process on the console, since a launcher's child outlives it."""
        ids = (wintypes.DWORD * 16)()
        count = self._kernel32.GetConsoleProcessList(ids, len(ids))
        for process in set(ids[:count]) - {os.getpid()}:
            with suppress(OSError):  # it has just ended
                os.kill(process, signal.SIGTERM)
        with self._keeper:
            self._keeper.kill()
        os.close(self._input)
        self._kernel32.FreeConsole()

    @property
    def _handle(self):
        import msvcrt

        return wintypes.HANDLE(msvcrt.get_osfhandle(self._input))

    def _call(self, function, *arguments):
        if not getattr(self._kernel32, function)(*arguments):
            raise ctypes.WinError(ctypes.get_last_error())

    def _draw(self, pipe):
        stream = pyte.ByteStream(self._screen)
        with pipe:
            while output := pipe.read1():
                with self._lock:
                    stream.feed(output)
