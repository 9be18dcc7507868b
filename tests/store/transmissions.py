"""Reads transmission files without the program's own readers."""

import email
import io
import re
import zipfile
from collections import Counter


def _dcns(data):
    assert re.search(rb"0120\*\*\*\*RECAP.{106}#\Z", data), "an ETD file is cut short"
    return re.findall(rb"\[0008\](00\d{12})", data)


def _submission_ids(data):
    message = email.message_from_bytes(data)
    assert not message.defects, "a MeF file is cut short"
    start = data.index(b"PK\3\4")
    with zipfile.ZipFile(io.BytesIO(data[start : data.rindex(b"PK\5\6") + 22])) as archive:
        assert archive.testzip() is None
        return [name.removesuffix(".zip").encode() for name in archive.namelist()]


def references_in(*folders):
    """How often each DCN or submission ID stands in files that have their final names, which must all be whole."""
    found = Counter()
    for path in (path for folder in folders for path in folder.glob("[!.]*")):
        data = path.read_bytes()
        if path.suffix == ".pdf":
            assert data.rstrip().endswith(b"%%EOF")
        else:
            found.update(
                each.decode() for each in (_submission_ids if path.suffix == ".mime" else _dcns)(data)
            )
    return found
