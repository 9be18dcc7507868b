"""ZIP archives, read within limits and never unpacked onto a disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from etdgui.efile.mef.documents import Malformed
from etdgui.model.errors import EtdError

ENTRY_LIMIT = 50_000
SIZE_LIMIT = 500_000_000  # of all that one file unpacks to
NESTING_LIMIT = 3

# The guide lets a submission's own folders begin with a slash.
_OUTSIDE = re.compile(r"(^|/)\.\.(/|$)|^[A-Za-z]:|^/(?!(manifest|xml|attachment|irs)/)", re.IGNORECASE)
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.DS_Store$|\._[^/]*$|Thumbs\.db$|desktop\.ini$)")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)

_MOST_WRITTEN = 2_000_000_000  # below this no reader needs the ZIP64 extension
_LEVEL = 1  # the quickest. A return is only 3% smaller at the usual level


class ZipMember(NamedTuple):
    name: str
    data: bytes
    compressed: bool = False
    sized_ahead: bool = True  # its size and CRC32 stand before it, and not after

    @property
    def is_folder(self) -> bool:
        return self.name.endswith(("/", "\\"))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_clutter(name: str) -> bool:
    """What a file manager adds."""
    return bool(_CLUTTER.search(name))


def write_zip(files: Iterable[tuple[str, bytes]], at: datetime, *, compress: bool) -> bytes:
    """Sizes and CRC32 stand ahead of the data (X0000-030), since the archive is written where it can seek."""
    content, method = io.BytesIO(), zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    stamp = (at.year, at.month, at.day, at.hour, at.minute, at.second)
    with zipfile.ZipFile(content, "w") as archive:
        for count, (name, data) in enumerate(files):
            if content.tell() + len(data) > _MOST_WRITTEN or count >= ENTRY_LIMIT:
                raise EtdError(
                    "These submissions and their PDFs are too large for one file. Choose fewer at a time."
                )
            archive.writestr(zipfile.ZipInfo(name, stamp), data, method, _LEVEL)
    return content.getvalue()


class Unpacker:
    """Reads the archives of one file, and counts them all against the limits."""

    def __init__(self) -> None:
        self._entries = 0
        self._size = 0

    def _count(self, entries: int, size: int) -> None:
        self._entries += entries
        self._size += size
        if self._entries > ENTRY_LIMIT:
            raise EtdError(f"This holds more than {ENTRY_LIMIT:,} files, which is the limit.")
        if self._size > SIZE_LIMIT:
            raise EtdError(f"This unpacks to more than {SIZE_LIMIT // 1_000_000} MB, which is the limit.")

    def entries(self, data: bytes, what: str, endings: tuple[str, ...] = ("",)) -> list[ZipMember]:
        """An archive's entries as they stand, or those whose names have one of the endings."""
        if (listed := data.count(b"PK\x01\x02")) > ENTRY_LIMIT:  # before the slow reading of their list
            self._count(listed, 0)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                infos = archive.infolist()
                if infos and all(info.header_offset for info in infos):
                    raise zipfile.BadZipFile  # this is the end of an inner archive, so the outer is cut short
                if any(_OUTSIDE.search(info.filename.replace("\\", "/")) for info in infos):
                    raise EtdError(f"{what} has a path that leads outside its folder, so it is refused.")
                wanted = [info for info in infos if info.filename.lower().endswith(endings)]
                self._count(len(infos), sum(info.file_size for info in wanted))
                return [_entry(archive, info, what) for info in wanted]
        except _DAMAGE:
            raise Malformed(f"{what} is damaged or cut short, or is not a ZIP archive.") from None

    def files(
        self, data: bytes, what: str, endings: tuple[str, ...] = ("",), depth: int = 1
    ) -> Iterator[ZipMember]:
        """The files of an archive and of those within it, without what a file manager adds."""
        if depth > NESTING_LIMIT:
            raise EtdError(f"{what} has ZIP archives more than {NESTING_LIMIT} deep, which is the limit.")
        for entry in self.entries(data, what, (*endings, ".zip")):
            name = entry.name.replace("\\", "/")
            if entry.is_folder or is_clutter(name):
                continue
            if is_zip(entry.data):
                inner = self.files(entry.data, what, endings, depth + 1)
                yield from (each._replace(name=f"{name}/{each.name}") for each in inner)
            else:
                yield entry._replace(name=name)

    def folder(self, folder: Path, endings: tuple[str, ...] = ("",)) -> Iterator[ZipMember]:
        """The files below a folder, named from it."""
        paths = []
        for path in folder.rglob("*"):
            self._count(1, 0)
            if path.name.lower().endswith(endings) and path.is_file():
                self._count(0, path.stat().st_size)
                paths.append(path)
        for path in sorted(paths):
            if not is_clutter(name := path.relative_to(folder).as_posix()):
                yield ZipMember(name, path.read_bytes())


def _entry(archive: zipfile.ZipFile, info: zipfile.ZipInfo, what: str) -> ZipMember:
    if info.flag_bits & 1:
        raise Malformed(f"{what} has a password. Unzip it, and use the files inside.")
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Malformed(
            f"{what} uses an unsupported compression method. Zip it again as a plain ZIP archive."
        )
    with archive.open(info) as file:
        data = file.read(info.file_size + 1)  # whatever it claims, no more is unpacked
    return ZipMember(info.filename, data, info.compress_type != zipfile.ZIP_STORED, not info.flag_bits & 8)
