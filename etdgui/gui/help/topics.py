"""Which page of the manual is about what is on the screen."""

from PySide6.QtWidgets import QWidget

START = "season"

# By the module of a widget's class, or that which made a plain dialog, below `etdgui.gui`. The first that fits counts.
_BY_MODULE = {
    "sheets": "sheets",
    "paper": "printing",
    "preview": "printing",
    "selffiler": "filing-for-yourself",
    "inspector.srf": "srf",
    "inspector": "inspector",
    "safety.upkeep": "safekeeping",
    "safety.places": "safekeeping",
    "safety.history": "safekeeping",
    "safety": "security",
    "mef": "mef",
    "features.new_york_codes": "new-york",
    "features.certificates": "w4",
    "office.facts": "years",
    "office": "season#set-up",
    "home": "season#home",
    "tasks.new": "season#the-editor",
    "tasks.signing": "signing",
    "tasks.exporting": "season#send",
    "tasks.recording": "clocks",
    "tasks.certificates": "w4",
    "tasks.sent_files": "season#send",
    "tasks.acknowledging": "season#acknowledgements",
}


def _of_module(name: str) -> str:
    found = (topic for key, topic in _BY_MODULE.items() if f"{name}.".startswith(f"etdgui.gui.{key}."))
    return next(found, "")


def topic_of(widget: QWidget | None) -> str:
    """A page's name, perhaps with `#heading`. A widget can name its own in an attribute `help_topic`."""
    while widget is not None:
        if own := getattr(widget, "help_topic", ""):
            return str(own)
        if topic := _of_module(type(widget).__module__) or _of_module(getattr(widget, "made_in", "")):
            return topic
        widget = widget.parentWidget()
    return START
