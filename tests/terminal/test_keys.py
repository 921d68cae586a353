"""No key is dropped, merged or reordered, however fast it comes."""

from itertools import cycle

import pytest

from mcitui import store
from tests.parser.test_drivers_license import card
from tests.terminal.driver import BACKSPACE, CTRL_U, ENTER, F, patients_in


def lines_in(file):
    return [entry.line for entry in store.read(file).entries]


def test_a_thousand_scanned_lines_arrive_whole_and_in_order_with_any_line_ending(app, file):
    lines = [f"E{10_000_000 + 7 * n}" + ("", " r", " y 34f")[n % 3] for n in range(1000)]
    for first, ending in zip(range(0, 1000, 50), cycle(["\r", "\n", "\r\n"])):
        app.type("".join(line + ending for line in lines[first : first + 50]))
        app.wait_for(f" {first + 50} in all")
    assert lines_in(file) == lines


@pytest.mark.parametrize("ending", ["\r", "\n", "\r\n"], ids=["CR", "LF", "CRLF"])
def test_a_line_refused_in_a_burst_comes_back_and_spoils_no_other(app, file, ending):
    lines = ["4870 r", "4871 > xqzw", "4872 y", "4873 g"]
    app.type("".join(line + ending for line in lines))
    app.wait_for("3 in all", "> 4871 > xqzw", "Not recorded")
    assert lines_in(file) == ["4870 r", "4872 y", "4873 g"]
    app.enter(BACKSPACE * 4 + "m12 uihc", "4 in all")
    assert patients_in(file)["4871"]["destination"] == "UIHC"


def test_a_paste_records_its_whole_lines_and_leaves_the_rest_to_be_finished(app, file):
    app.paste('4870 r\r\n4871 > xqzw\n\n4872 y name="Nguyễn [/]"\r4873 g')
    app.wait_for("Saved 2 lines", "> 4873 g", "1 more line NOT RECORDED")
    app.enter(" 19f", "3 in all", "> 4871 > xqzw")
    assert lines_in(file) == ["4870 r", '4872 y name="Nguyễn [/]"', "4873 g 19f"]


def test_letters_do_not_overtake_editing_keys_or_a_change_of_pane(app, file):
    keys = f"junk{CTRL_U}4870 y{BACKSPACE}r{ENTER}48{F[3]}71 g{F[2]}{ENTER}4872{BACKSPACE}3 y"
    app.enter(keys, "3 in all")
    assert lines_in(file) == ["4870 r", "4871 g", "4873 y"]


def _application_mode(character):
    return "\x1bO" + chr(ord(character) + 64)


def _kitty_protocol(character):
    keypad = "0123456789./*-+\r"
    return f"\x1b[{57399 + keypad.index(character)}u"


@pytest.mark.parametrize("encode", [_application_mode, _kitty_protocol])
def test_the_keypad_types_what_is_printed_on_it(app, file, encode):
    def keypad(characters):
        return "".join(map(encode, characters))

    app.type(keypad("01234-56789") + " r bp " + keypad("90/60") + " t " + keypad("38.5\r"))
    app.wait_for("1 in all")
    assert lines_in(file) == ["01234-56789 r bp 90/60 t 38.5"]


def test_a_tag_straight_after_escape_keeps_its_first_digit(app, file):
    app.type("mistake\x1b4869 r\r")
    app.wait_for("1 in all")
    assert lines_in(file) == ["4869 r"]


@pytest.mark.parametrize("shift", ["\x1b[57441;2u", "\0"], ids=["kitty", "old console"])
def test_shift_pressed_alone_does_not_join_a_scan_to_a_half_typed_line(app, file, shift):
    app.type("102 y leg")
    app.wait_for("> 102 y leg")
    app.settle(0.5)
    app.enter(f"{shift}A{shift}C12345", "1 in all", "> 102 y leg")
    app.type("s\x1b[127;2u\x1b[13;2u")  # Backspace and Enter, with Shift still down
    app.wait_for("2 in all")
    assert lines_in(file) == ["AC12345", "102 y leg"]


def test_a_scanners_control_characters_reach_the_app_as_part_of_the_scan(app, file):
    app.type("\x027301\x03")
    app.wait_for("1 in all")
    app.type(card())
    app.wait_for("Saved", "Lee Park")
    assert [line.split(" age=")[0] for line in lines_in(file)] == ["7301", '7301 name="Lee Park"']
