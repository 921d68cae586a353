import pytest

from tests.terminal.driver import ENTER, ESCAPE, F

EVERY_KEY = "".join(F.values()) + "\x05\x06\x0e\x0f\x1a\x1b[5~\x1b[6~"


@pytest.fixture
def doctor(launch, tmp_path):
    """With nothing on its path, so that it asks no print system of the developer's."""

    def start(*options, size=(200, 40), **env):
        return launch("doctor", *options, size=size, env={"PATH": str(tmp_path), **env})

    return start


def report_of(terminal, code=0):
    assert terminal.exit_code() == code
    return " ".join(terminal.text.split())


def test_a_good_terminal_keyboard_and_scanner_pass(doctor):
    terminal = doctor()
    terminal.wait_for("Press each of these keys")
    terminal.enter(f"{EVERY_KEY}]C0e10004869", "All arrived", "It read tag E10004869")
    terminal.type(ESCAPE)
    report = report_of(terminal)
    assert "ok Terminal It is 200x40. ok Terminal It shows color" in report
    assert "ok Terminal It shows Unicode text. ok Keys Every key arrives. ok Scanner" in report


def test_a_key_that_never_comes_and_a_scanner_set_up_wrongly_are_told(doctor):
    terminal = doctor()
    terminal.wait_for("Press each of these keys")
    terminal.type(EVERY_KEY.replace(F[1], "") + f"'_-ç{ENTER}")  # 4869, on a French keyboard
    terminal.wait_for("is not a tag", "keyboard layout")
    terminal.type(ESCAPE)
    report = report_of(terminal)
    assert "fix Keys Not seen: F1. Hold Fn" in report
    assert "is not a tag" in report


def test_a_narrow_colorless_terminal_is_told_what_to_change(doctor):
    report = report_of(doctor("--no-keys", size=(70, 60), NO_COLOR="1", LC_ALL="C"))
    assert "fix Terminal It is 70x60. Make it at least 80x24." in report
    assert "fix Terminal NO_COLOR is set" in report
    assert "fix Terminal It is not set to UTF-8" in report


def test_a_terminal_that_cannot_draw_stops_an_incident(doctor):
    assert "STOP Terminal It cannot draw the app" in report_of(doctor(TERM="dumb"), code=1)
