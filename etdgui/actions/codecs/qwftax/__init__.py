"""The quarterly file of 1998 Forms W-4."""

from etdgui.actions.codecs.qwftax.reader import QwftaxReader
from etdgui.actions.codecs.qwftax.writer import QwftaxWriter

READER = QwftaxReader()
WRITER = QwftaxWriter()
