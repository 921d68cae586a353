"""The bundle's app on Textual's Windows driver, with keys from a console."""

import ctypes
import shutil

from pypdf import PdfReader

from mcitui import store

ENTER, CTRL_Q, CTRL_V, CTRL_Z = "\r", "\x11", "\x16", "\x1a"
READY = "DRILL"  # on the start screen, and on every screen of a drill
QUICK_EDIT, EXTENDED_FLAGS = 0x40, 0x80
UNICODE_TEXT = 13


def enter(console, file, keys, entries=1):
    """Type, and wait until the file has so many more entries."""
    wanted = len(store.read(file).entries) + entries
    console.type(keys)
    console.wait_until(lambda: len(store.read(file).entries) >= wanted)


def test_a_typed_patient_a_scanner_burst_and_an_export(bundle, incident, console, tmp_path):
    console.start(bundle.command_line("open", incident), env=bundle.environment, cwd=tmp_path)
    console.wait_for(READY)
    enter(console, incident, f'4869 r 34f chest wound name="José Muñoz"{ENTER}')
    console.wait_for("Saved")
    enter(console, incident, f"4869 > m12 uihc{ENTER}")
    tags = [f"AC{number}" for number in range(12340, 12350)]
    enter(console, incident, "".join(tag + ENTER for tag in tags), entries=len(tags))

    console.type(f"/export tracking{ENTER}")
    console.wait_until(lambda: any(pdf.stat().st_size for pdf in tmp_path.glob("exports/*.pdf")))
    console.type(CTRL_Q * 2)  # the first only warns if the export has not yet reported back
    assert console.exit_code() == 0

    patients = bundle.patients(incident)
    assert patients.keys() == {"4869", *tags}
    assert (patients["4869"]["name"], patients["4869"]["unit"]) == ("José Muñoz", "M12")
    assert tags[-1] in PdfReader(next(tmp_path.glob("exports/*.pdf"))).pages[0].extract_text()


def copy_to_clipboard(text):
    user32, kernel32 = ctypes.WinDLL("user32"), ctypes.WinDLL("kernel32")
    kernel32.GlobalAlloc.restype = ctypes.c_void_p
    data = f"{text}\0".encode("utf-16-le")
    memory = ctypes.c_void_p(kernel32.GlobalAlloc(0, len(data)))
    ctypes.memmove(memory, data, len(data))
    assert user32.OpenClipboard(None)
    user32.EmptyClipboard()
    assert user32.SetClipboardData(UNICODE_TEXT, memory)
    user32.CloseClipboard()


def test_ctrl_v_pastes(bundle, incident, console):
    console.start(bundle.command_line("open", incident), env=bundle.environment)
    console.wait_for(READY)
    copy_to_clipboard('4869 r name="José Muñoz"\r\n4870 y\r\n')
    enter(console, incident, CTRL_V, entries=2)
    assert bundle.patients(incident)["4869"]["name"] == "José Muñoz"


def test_a_double_click_resumes_after_an_upgrade_on_another_drive(bundle, console):
    def double_click_and_enter(plan=""):
        console.start(bundle.command_line(), env=bundle.environment)
        console.wait_for(READY)
        console.type(ENTER)
        if plan:  # the first start asks for one
            console.wait_for("Whose plan")
            console.type(plan + ENTER)
        console.wait_for("F2")

    def save_and_quit(line):
        (file,) = bundle.data.glob("incidents/*.json")
        enter(console, file, line + ENTER)
        console.type(CTRL_Q)
        assert console.exit_code() == 0
        return file

    double_click_and_enter("polk")
    save_and_quit("4869 r")
    shutil.rmtree(bundle.program)
    bundle.stick = bundle.stick.rename(bundle.stick.with_name("Drive F, Añasco"))
    bundle.unzip()
    double_click_and_enter()
    assert bundle.patients(save_and_quit("4870 y")).keys() == {"4869", "4870"}


def test_practice_opens_the_demo(bundle, console):
    console.start(bundle.command_line(launcher="Practice.cmd"), env=bundle.environment)
    console.wait_for(READY)
    console.type(CTRL_Q)
    assert console.exit_code() == 0
    assert any(bundle.data.glob("incidents/demos/*.json"))


def test_accents_typed_at_the_console_are_saved_with_quickedit_off(bundle, incident, console):
    console.input_mode = before = console.input_mode | QUICK_EDIT | EXTENDED_FLAGS
    console.start([*bundle.python, "enter", incident])
    enter(console, incident, f'4869 r name="José Muñoz Nguyễn"{ENTER}')
    assert not console.input_mode & QUICK_EDIT
    console.type(CTRL_Z + ENTER)
    assert console.exit_code() == 0
    assert console.input_mode == before
    assert bundle.patients(incident)["4869"]["name"] == "José Muñoz Nguyễn"
