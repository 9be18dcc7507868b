"""New York's state records for Form IT-370, and its acknowledgements."""

from etdgui.actions.codecs.nys.reader import NewYorkReader
from etdgui.actions.codecs.nys.writer import NewYorkWriter

READER = NewYorkReader()
WRITER = NewYorkWriter()
