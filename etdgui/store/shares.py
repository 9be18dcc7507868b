"""SQLite's locks do not hold across a network, so two desks on one shared folder would corrupt it."""

import re
import subprocess
import sys
from pathlib import Path

from etdgui.model.errors import EtdError

_NETWORK_TYPES = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|afpfs|ncpfs|webdav|davfs|ceph|fuse\.(sshfs|rclone|gvfsd-fuse|glusterfs)"
)
_DRIVE_REMOTE = 4


def mounts() -> dict[Path, str]:
    """Each mount point's file system type."""
    try:
        if sys.platform == "darwin":
            listing = subprocess.run(["/sbin/mount"], capture_output=True, text=True, check=False).stdout
            return {Path(point): kind for point, kind in re.findall(r" on (.+) \((\w+)", listing)}
        lines = Path("/proc/self/mounts").read_text(encoding="utf-8", errors="surrogateescape").splitlines()
    except OSError:
        return {}
    return {Path(point.replace("\\040", " ")): kind for _, point, kind, *_ in map(str.split, lines)}


def on_network(folder: Path) -> bool:
    folder = folder.resolve()
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(folder.anchor) == _DRIVE_REMOTE)
    known = mounts()
    nearest = next((known[each] for each in (folder, *folder.parents) if each in known), "")
    return _NETWORK_TYPES.fullmatch(nearest) is not None


def refuse_network_share(folder: Path) -> None:
    if on_network(folder):
        raise EtdError(
            f"{folder} is on a network share, where the database would be corrupted. Keep the data folder on "
            "this computer's own disk. To share the office between desks, install PostgreSQL on one of them "
            "and run `etd database set URL` (in the window: Office > Several desks)."
        )
