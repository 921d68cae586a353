"""The installed command, run as a shell would run it."""

import json
import os
import shutil
import subprocess
import sysconfig

COMMAND = shutil.which("mcitui", path=sysconfig.get_path("scripts"))


def mcitui(*arguments, stdin=b"", **environment):
    done = subprocess.run(
        [COMMAND, *arguments],
        input=stdin,
        capture_output=True,
        env=os.environ | environment,
        timeout=120,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr
    return done


def started(*arguments):
    pipe = subprocess.PIPE
    return subprocess.Popen([COMMAND, *arguments], stdin=pipe, stdout=pipe, stderr=pipe)


def status(path, **environment):
    done = mcitui("status", path, "--json", **environment)
    assert done.returncode == 0
    return json.loads(done.stdout)
