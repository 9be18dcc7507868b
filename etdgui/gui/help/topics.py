"""Which page of the manual is about what is on the screen."""

from PySide6.QtWidgets import QWidget

START = "season"

# By the module of a widget's class, below `etdgui.gui`. The first that fits counts.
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
    "office.facts": "years",
    "office": "season#set-up",
    "home": "season#home",
    "tasks.new": "season#the-editor",
    "tasks.signing": "season#sign",
    "tasks.exporting": "season#send",
    "tasks.recording": "season#send",
    "tasks.sent_files": "season#send",
    "tasks.acknowledging": "season#acknowledgements",
}


def topic_of(widget: QWidget | None) -> str:
    """A page's name, perhaps with `#heading`. A widget can name its own in an attribute `help_topic`."""
    while widget is not None:
        if own := getattr(widget, "help_topic", ""):
            return str(own)
        module = type(widget).__module__.removeprefix("etdgui.gui.") + "."
        if topic := next((each for key, each in _BY_MODULE.items() if module.startswith(f"{key}.")), ""):
            return topic
        widget = widget.parentWidget()
    return START
