"""Modernized e-File, for the current editions of Forms 4868, 2350, 9465 and 56."""

from etdgui.actions.codecs.mef.reading import MefReader
from etdgui.actions.codecs.mef.writing import MefWriter

WRITER = MefWriter()
READER = MefReader()
