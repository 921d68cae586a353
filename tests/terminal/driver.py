"""A program in a real pseudo-terminal, and the screen that its user would see.

Textual's own test pilot waits after every key, which hides the faults that a scanner brings out.
"""

import errno
import json
import os
import select
import signal
import subprocess
import sysconfig
import time
from pathlib import Path

import pexpect
import pyte

MCITUI = os.environ.get("MCITUI_UNDER_TEST") or Path(sysconfig.get_path("scripts"), "mcitui")
READY = "Ctrl+F find"  # a hint in the empty entry line
PATIENCE = 90  # seconds; only a failure waits this long

ENTER, ESCAPE, BACKSPACE, CTRL_Q, CTRL_U = "\r", "\x1b", "\x7f", "\x11", "\x15"
UP, DOWN, RIGHT = "\x1b[A", "\x1b[B", "\x1b[C"
_F_KEYS = ("OP", "OQ", "OR", "OS", "[15~", "[17~", "[18~", "[19~", "[20~")
F = {number: f"\x1b{code}" for number, code in enumerate(_F_KEYS, 1)}

# Each would change what the program draws.
_OVERRIDES = ("COLUMNS", "LINES", "NO_COLOR", "TERM_PROGRAM", "TEXTUAL")


def mcitui(*words, **options):
    """Run a command that needs no terminal, and return what it printed."""
    done = subprocess.run([MCITUI, *words], capture_output=True, encoding="utf-8", **options)
    if done.returncode:
        raise AssertionError(f"mcitui {words[0]} ended with {done.returncode}: {done.stderr}")
    return done.stdout


def patients_in(file):
    """By tag, as another process finds them on disk."""
    return {each["tag"]: each for each in json.loads(mcitui("status", file, "--json"))["patients"]}


class Terminal:
    def __init__(self, *command, size=(80, 24), cwd=None, env=None):
        columns, rows = size
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_OVERRIDES)}
        usual = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LC_ALL": "C.UTF-8"}
        self._screen = pyte.Screen(columns, rows)
        self._stream = pyte.ByteStream(self._screen)
        self._undrawn = []  # output, each piece with the time at which it came
        self._ended = False
        self.last_act = time.perf_counter()  # the launch, and later the last key
        self._child = pexpect.spawn(
            str(command[0]),
            [str(word) for word in command[1:]],
            dimensions=(rows, columns),
            cwd=cwd,
            env=inherited | usual | (env or {}),
        )
        self.pid, self._fd = self._child.pid, self._child.child_fd
        os.set_blocking(self._fd, False)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self._screen.display)

    def type(self, keys):
        """All at once, as a scanner does."""
        unsent, deadline = keys.encode(), time.monotonic() + PATIENCE
        self.last_act = time.perf_counter()
        while unsent:
            self._check(deadline, "it to take the keys")
            if select.select([self._fd], [self._fd], [], 1)[1]:
                unsent = unsent[os.write(self._fd, unsent) :]
            self._read(0)  # or both sides would wait on a full buffer

    def paste(self, text):
        self.type(f"\x1b[200~{text}\x1b[201~")

    def enter(self, line, *expected):
        self.type(line + ENTER)
        self.wait_for(*expected)

    def wait_for(self, *words, quiet=0.0):
        """Until all the words are on the screen. Returns the seconds since the last key."""
        return self.wait_until(lambda text: all(each in text for each in words), words, quiet)

    def wait_until(self, holds, what="a change", quiet=0.0):
        """Output is drawn only after a `quiet` spell, so that drawing it delays nothing timed."""
        deadline, came = time.monotonic() + PATIENCE, self.last_act
        while not holds(self.text):
            while not self._undrawn:
                self._check(deadline, what)
                self._read(1)
                while time.monotonic() < deadline and self._read(quiet):
                    pass
            came, output = self._undrawn.pop(0)
            self._stream.feed(output)
        return came - self.last_act

    def settle(self, quiet):
        """Draw all that comes, until nothing has for so many seconds."""
        while self._read(quiet):
            pass
        self._draw()

    def resize(self, columns, rows):
        self.settle(0)
        self._screen.reset()  # so that whatever shows from now on was drawn for the new size
        self._screen.resize(rows, columns)
        self._child.setwinsize(rows, columns)

    def quit(self):
        self.type(CTRL_Q)
        return self.exit_code()

    def hang_up(self):
        """Close the window: the kernel sends SIGHUP, and every read and write fails."""
        with Path(os.devnull).open("rb") as nothing:
            os.dup2(nothing.fileno(), self._fd)  # closes it, and leaves pexpect one to close
        self._ended = True

    def exit_code(self):
        """Wait for the end. A signal's number is negative."""
        deadline = time.monotonic() + PATIENCE
        while self._child.isalive():
            if time.monotonic() > deadline:
                raise AssertionError(f"It is still running:\n{self.text}")
            if not self._read(0.02):
                time.sleep(0.005)
        self.settle(0)
        return -self._child.signalstatus if self._child.signalstatus else self._child.exitstatus

    def kill(self):
        if not self._child.closed:
            self._child.kill(signal.SIGKILL)
            self._child.wait()
            self._child.ptyproc.delayafterclose = 0
            self._child.close()

    def _read(self, timeout):
        if self._ended or not select.select([self._fd], [], [], timeout)[0]:
            return False
        try:
            output = os.read(self._fd, 1 << 16)
        except OSError as error:
            if error.errno != errno.EIO:  # how Linux says that the other side has gone
                raise
            output = b""
        self._undrawn.append((time.perf_counter(), output))
        self._ended = not output
        return not self._ended

    def _draw(self):
        self._stream.feed(b"".join(output for _, output in self._undrawn))
        self._undrawn.clear()

    def _check(self, deadline, what):
        if self._ended or time.monotonic() > deadline:
            self._draw()
            why = "It ended" if self._ended else "Time ran out"
            raise AssertionError(f"{why} while waiting for {what}. The screen:\n{self.text}")
