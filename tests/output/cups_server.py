"""A private CUPS server whose printer writes to a file. The `cups` fixture starts it."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

_PATIENCE = 30

# It listens on a socket in its own folder and nowhere else, and announces nothing.
_CUPSD_CONF = """\
Listen {folder}/socket
Browsing No
BrowseLocalProtocols none
DefaultShared No
WebInterface No
<Policy default>
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
"""
_FILES_CONF = """\
ServerRoot {folder}
ServerBin {folder}/bin
StateDir {folder}/state
CacheDir {folder}/cache
RequestRoot {folder}/spool
TempDir {folder}/spool/tmp
ErrorLog {folder}/error_log
AccessLog {folder}/access_log
PageLog {folder}/page_log
Printcap {folder}/printcap
"""
# CUPS' own file device drops the jobs of a queue that has no driver, so this stands in for it.
_BACKEND = """\
#!/bin/sh
tray=${DEVICE_URI#tray:}
cat "$6" > "$tray/part" && mv "$tray/part" "$tray/job"
"""


class Cups:
    def __init__(self, folder):
        self.folder = folder

    def add_printer(self, name, *, default=False, accepting=True):
        (self.folder / name).mkdir(mode=0o700)
        enable = ["-E"] if accepting else []
        self._admin("-p", name, "-v", f"tray:{self.folder / name}", *enable)
        if default:
            self._admin("-d", name)

    def printed(self, name):
        """The file that came out of the printer, once it has."""
        job = self.folder / name / "job"
        self.wait_for(job)
        return job

    def wait_for(self, path):
        deadline = time.monotonic() + _PATIENCE
        while not path.exists():
            if time.monotonic() > deadline:
                log = self.folder / "error_log"
                pytest.fail(f"CUPS made no {path.name}:\n{log.read_text(encoding='utf-8')}")
            time.sleep(0.02)

    def _admin(self, *arguments):
        command = [_find("lpadmin"), "-h", str(self.folder / "socket"), *arguments]
        subprocess.run(command, check=True, stdin=subprocess.DEVNULL, timeout=_PATIENCE)


@pytest.fixture
def cups(monkeypatch):
    """A running server with no printer yet. `lp`, here or in a child process, talks to it alone."""
    if absent := [name for name in ("cupsd", "lpadmin", "lp") if not _find(name)]:
        reason = f"no {', '.join(absent)}: install cups-daemon and cups-client"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    # Not tmp_path, which is too long for a socket's name.
    with tempfile.TemporaryDirectory(prefix="cups") as name:
        folder = Path(name)
        _configure(folder)
        monkeypatch.setenv("CUPS_SERVER", str(folder / "socket"))
        # Hide the developer's own default printer.
        monkeypatch.setenv("CUPS_SERVERROOT", name)
        monkeypatch.setenv("HOME", name)
        monkeypatch.delenv("PRINTER", raising=False)
        monkeypatch.delenv("LPDEST", raising=False)
        options = ["-f", "-c", folder / "cupsd.conf", "-s", folder / "cups-files.conf"]
        with subprocess.Popen([_find("cupsd"), *options]) as daemon:
            try:
                server = Cups(folder)
                server.wait_for(folder / "socket")
                yield server
            finally:
                daemon.terminate()


def _configure(folder):
    for part in ("state", "cache", "spool/tmp", "bin/backend"):
        (folder / part).mkdir(parents=True)
    (folder / "cupsd.conf").write_text(_CUPSD_CONF.format(folder=folder), encoding="utf-8")
    (folder / "cups-files.conf").write_text(_FILES_CONF.format(folder=folder), encoding="utf-8")
    (folder / "error_log").touch()
    backend = folder / "bin/backend/tray"
    backend.write_text(_BACKEND, encoding="utf-8")
    backend.chmod(0o700)  # so that CUPS runs it as the owner of the folder
    # CUPS starts every backend through a helper of its own, which it looks for here.
    homes = (Path(each, "cups/daemon") for each in ("/usr/lib", "/usr/libexec"))
    (folder / "bin/daemon").symlink_to(next(home for home in homes if home.is_dir()))


def _find(program):
    return shutil.which(program) or shutil.which(program, path="/usr/sbin")
