"""The terminal's window is resized or closed while a line is half typed."""

from tests.terminal.driver import MCITUI, READY, Terminal, mcitui, patients_in


def test_a_half_typed_line_outlives_any_resize(app, file):
    app.enter("4869 r 34f", "Saved")
    app.type("4870 y 61m fem")
    app.wait_for("> 4870 y 61m fem")
    app.resize(160, 50)
    app.wait_for("> 4870 y 61m fem", "Hospital", "4869")
    app.resize(12, 5)
    app.type("u")
    app.wait_until(str.strip)
    app.resize(80, 24)
    app.wait_for("> 4870 y 61m femu", "Esc clear")
    app.enter("r", "2 in all")
    assert patients_in(file)["4870"]["complaint"] == "femur"


def test_closing_the_window_ends_the_app_frees_the_file_and_loses_nothing_saved(app, file):
    close_mid_line(app, file)


def test_the_app_ends_with_its_window_even_where_no_signal_tells_it(launch, file):
    with Terminal("sh", "-c", 'trap "" HUP; exec "$@"', "sh", MCITUI, "open", file) as app:
        app.wait_for(READY)
        close_mid_line(app, file)


def close_mid_line(app, file):
    app.enter("4869 r 34f", "Saved")
    app.type("4870 y 61m fem")
    app.wait_for("> 4870 y 61m fem")
    app.hang_up()
    app.exit_code()
    assert mcitui("enter", file, "4871 g").startswith("Saved")
    assert list(patients_in(file)) == ["4869", "4871"]
