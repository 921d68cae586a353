from mcitui.common import settings


def test_a_home_that_moves_resumes_its_own_incident(tmp_path, monkeypatch):
    settings.remember(last_incident=str(settings.incidents_folder().resolve() / "bus.json"))
    moved = settings.config_folder().rename(tmp_path / "another drive")
    monkeypatch.setenv("MCITUI_HOME", str(moved))
    settings.remember(theme="daylight")
    assert settings.load().last_incident == str(moved.resolve() / "incidents" / "bus.json")


def test_an_incident_outside_the_home_keeps_its_path(tmp_path):
    settings.remember(agency="Amana EMS")
    assert settings.load().last_incident == ""
    settings.remember(last_incident=str(tmp_path / "bus.json"))
    assert settings.load().last_incident == str(tmp_path / "bus.json")
