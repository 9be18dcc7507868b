# PyInstaller's recipe for a folder that holds `etdgui` (the window) and `etd` (the command line).
# packaging/build.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from etdgui.model.version import __version__

ICON = {"win32": ROOT / "build/etdgui.ico", "darwin": ROOT / "build/etdgui.icns"}.get(sys.platform)

# Editions, formats, commands and features are found by name at run time, so no import leads to them.
modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in (ROOT / "etdgui").rglob("*.py")
    if path.stem != "__main__"
]
analysis = Analysis(
    [str(ROOT / "packaging/launch.py")],
    pathex=[str(ROOT)],
    datas=[
        *((str(ROOT / folder), f"etdgui/_data/{folder}") for folder in ("forms", "resources", "docs")),
        (str(ROOT / "etdgui/store/migrations"), "etdgui/store/migrations"),  # Alembic reads them as files
        *collect_data_files("anyascii"),
        *collect_data_files("tzdata"),
        *collect_data_files("holidays"),
        *copy_metadata("holidays"),
        *copy_metadata("keyring"),
    ],
    hiddenimports=[
        *modules,
        *collect_submodules("anyascii"),
        *collect_submodules("keyring.backends"),
        "_rl_accel",
        "psycopg_binary",
        "sqlalchemy.dialects.postgresql.psycopg",
    ],
    excludes=["tkinter", "pandas", "numpy", "pytest", "mypy", "hypothesis", "setuptools", "openpyxl"],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=ICON and str(ICON))
    for name, console in (("etd", True), ("etdgui", False))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="etdgui")

if sys.platform == "darwin":  # untried
    BUNDLE(
        folder,
        name="etdgui.app",
        icon=str(ICON),
        bundle_identifier="org.etdgui.etdgui",
        version=__version__,
        info_plist={
            "CFBundleExecutable": "etdgui",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "NSRequiresAquaSystemAppearance": False,
        },
    )
