"""A real GNOME keyring, on a session bus and in a home folder of the test's own."""

import os
import shutil
import subprocess
import sys

import pytest

from etdgui.store import Credentials, NeedsCredentials, open_store
from tests.store.support import need

SESSION = """
import subprocess, sys, time
from pathlib import Path
from etdgui.store import Credentials, open_store, vault
from tests.store.support import filings_in, fill

daemon = subprocess.Popen(
    ["gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets"],
    stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
)
try:
    daemon.stdin.write(b"login password")
    daemon.stdin.close()
    ask = "dbus-send --session --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.ListNames"
    while b"org.freedesktop.secrets" not in subprocess.check_output(ask.split()):
        time.sleep(0.05)
    store = open_store(Path(sys.argv[1]), Credentials())
    fill(store, 1)
    print(len(filings_in(store)), store.new_recovery_code)
finally:
    daemon.terminate()
    daemon.wait()
"""


def test_the_keyring_holds_the_key_from_one_login_to_the_next(tmp_path, kept, pytestconfig):
    need(shutil.which("gnome-keyring-daemon") and shutil.which("dbus-run-session"), "gnome-keyring and dbus")
    home, folder = tmp_path / "home", tmp_path / "data"
    home.mkdir(mode=0o700)
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "XDG_RUNTIME_DIR": str(home)}

    def log_in():
        command = ["dbus-run-session", "--", sys.executable, "-c", SESSION, folder]
        done = subprocess.run(
            command, env=environment, cwd=pytestconfig.rootpath, capture_output=True, text=True, timeout=60
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    count, recovery_code = log_in()
    assert count == "1"
    assert log_in() == ["2", "None"]
    with pytest.raises(NeedsCredentials, match="not in the system keyring"):
        open_store(folder, Credentials())
    assert kept(open_store(folder, Credentials(recovery_code=recovery_code))).recovered
