import errno
import io
import sys

import pytest

from mcitui.cli import console


def lines_read(monkeypatch, data):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
    return [line for batch in console.arriving_lines() for line in batch]


@pytest.mark.parametrize("code_page", ["cp437", "cp1252"])
@pytest.mark.parametrize(
    "name", ["José Muñoz", "María González", "Müller", "Émile", "François", "Zoë Núñez", "PEÑA"]
)
def test_a_name_reads_the_same_from_notepad_and_from_echo(monkeypatch, name, code_page):
    assert lines_read(monkeypatch, f"1 r {name}\r\n".encode(code_page)) == [f"1 r {name}"]


@pytest.mark.parametrize("text", ["O’Brien", "fall–hip", "said “ok”…", "¡ay! 101°", "Šimon"])
def test_notepads_punctuation_is_not_taken_for_letters(monkeypatch, text):
    assert lines_read(monkeypatch, text.encode("cp1252")) == [text]


class Failing(io.TextIOWrapper):
    code = 0

    def write(self, text):
        raise OSError(self.code, "failed")


@pytest.mark.parametrize(("name", "say"), [("stdout", "acknowledge"), ("stderr", "warn")])
def test_a_closed_pipe_is_passed_over_and_a_full_disk_is_not(tmp_path, monkeypatch, name, say):
    with Failing((tmp_path / "out").open("wb")) as stream:
        monkeypatch.setattr(sys, name, stream)
        for stream.code in (errno.EPIPE, errno.EINVAL):
            getattr(console, say)("Saved")
        stream.code = errno.ENOSPC
        with pytest.raises(OSError, match="failed"):
            getattr(console, say)("Saved")
