"""The bundle, unzipped and run as its user would. This runs on Windows, or under Wine."""

import json
import os
import subprocess
import time
import zipfile

TIMEOUT_SECONDS = 180  # only a failure waits this long


def wait_until(holds, describe):
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not holds():
        assert time.monotonic() < deadline, f"Timed out. {describe()}"
        time.sleep(0.05)


class Bundle:
    def __init__(self, archive, stick):
        self.archive, self.stick = archive, stick
        self.unzip()

    @property
    def program(self):
        return self.stick / "mcitui-program"

    @property
    def data(self):
        return self.stick / "mcitui-data"

    @property
    def python(self):
        """mcitui with no cmd.exe around it, for a test that kills it."""
        return [str(self.program / "python" / "python.exe"), "-m", "mcitui"]

    @property
    def environment(self):
        """A laptop with no Python on its PATH, and another Python's variables left behind."""
        system = os.path.expandvars(r"%SystemRoot%\system32")
        inherited = {name: value for name, value in os.environ.items() if name != "MCITUI_HOME"}
        stale = {"PYTHONHOME": r"C:\Python27", "PYTHONPATH": r"C:\Python27\Lib"}
        return inherited | stale | {"PATH": system, "COLUMNS": "80", "LINES": "24"}

    def unzip(self):
        with zipfile.ZipFile(self.archive) as archive:
            archive.extractall(self.stick)

    def command_line(self, *words, launcher="mcitui.cmd"):
        quoted = " ".join(f'"{word}"' for word in (self.program / launcher, *words))
        return f'cmd.exe /d /s /c "{quoted}"'

    def run(self, *words, stdin="", code=0, **options):
        done = subprocess.run(
            self.command_line(*words, **options),
            input=stdin.encode(),
            capture_output=True,
            env=self.environment,
            timeout=TIMEOUT_SECONDS,
        )
        output = (done.stdout + done.stderr).decode(errors="replace")
        assert done.returncode == code, output
        assert "Traceback" not in output
        return output

    def patients(self, file):
        status = json.loads(self.run("status", file, "--json"))
        return {patient["tag"]: patient for patient in status["patients"]}
