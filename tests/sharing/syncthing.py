"""Two real Syncthing instances that can reach each other and nothing else."""

import os
import signal
import socket
import subprocess
from xml.sax.saxutils import quoteattr

# By default Syncthing listens on every address and calls on public servers for discovery, relays,
# STUN, upgrades and reports. Each of those is switched off here, before it first starts.
_CONFIG = """\
<configuration version="35">
  <folder id="mci" path={folder} type="sendreceive" rescanIntervalS="10"
          fsWatcherEnabled="true" fsWatcherDelayS="1">
    <device id="{own.id}"/>
    <device id="{peer.id}"/>
    <minDiskFree unit="%">0</minDiskFree>
    <maxConflicts>10</maxConflicts>
  </folder>
  <device id="{own.id}"><address>{own.address}</address></device>
  <device id="{peer.id}">
    <address>{dial}</address>
    <allowedNetwork>127.0.0.1/32</allowedNetwork>
  </device>
  <gui enabled="false"><address>127.0.0.1:0</address></gui>
  <options>
    <listenAddress>{own.address}</listenAddress>
    <globalAnnounceEnabled>false</globalAnnounceEnabled>
    <localAnnounceEnabled>false</localAnnounceEnabled>
    <announceLANAddresses>false</announceLANAddresses>
    <relaysEnabled>false</relaysEnabled>
    <natEnabled>false</natEnabled>
    <stunKeepaliveStartS>0</stunKeepaliveStartS>
    <autoUpgradeIntervalH>0</autoUpgradeIntervalH>
    <releasesURL></releasesURL>
    <urAccepted>-1</urAccepted>
    <urURL></urURL>
    <crashReportingEnabled>false</crashReportingEnabled>
    <crashReportingURL></crashReportingURL>
    <startBrowser>false</startBrowser>
    <setLowPriority>false</setLowPriority>
    <reconnectionIntervalS>5</reconnectionIntervalS>
    <minHomeDiskFree unit="%">0</minHomeDiskFree>
  </options>
</configuration>
"""


class Syncthing:
    def __init__(self, root):
        self.home, self.folder, self.log = root / "syncthing", root / "shared", root / "log"
        (self.folder / ".stfolder").mkdir(parents=True)
        # Nothing is inherited: a proxy or an ST... variable would override the configuration.
        self._environment = {"PATH": os.environ["PATH"], "HOME": str(root)}
        self._process = None
        self._run("generate", "--no-default-folder", "--skip-port-probing")
        (self.home / "config.xml").unlink()  # only the keys are wanted
        self.id = self._run("serve", "--device-id").strip()
        with socket.create_server(("127.0.0.1", 0)) as spare:
            self.address = f"tcp4://127.0.0.1:{spare.getsockname()[1]}"

    def pair_with(self, peer, *, dials):
        """Only one should dial: two calls that cross can stall both for 20 seconds."""
        dial = peer.address if dials else "dynamic"  # with discovery off, that is no address
        config = _CONFIG.format(own=self, peer=peer, dial=dial, folder=quoteattr(str(self.folder)))
        (self.home / "config.xml").write_text(config, encoding="utf-8")

    def start(self):
        assert (self.home / "config.xml").exists(), "with none, it would start on its defaults"
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                self._command("serve", "--no-browser", "--no-restart", "--no-upgrade"),
                env=self._environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,  # it runs as two processes, and both must end
            )

    def is_listening(self):
        return "TCP listener" in self.log.read_text(encoding="utf-8")

    def stop(self):
        process, self._process = self._process, None
        if process is None or process.poll() is not None:
            return
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def _command(self, *words):
        return ["syncthing", *words, f"--home={self.home}"]

    def _run(self, *words):
        return subprocess.check_output(self._command(*words), env=self._environment, text=True)
