# PyInstaller's recipe for the folder that runs without Python. scripts/bundle.py runs it.
import sys
from pathlib import Path

ROOT = Path(SPECPATH).parent.parent
PACKAGES = "sim", "solver", "csas_gui"

# Workspaces and commands are imported by name, so every module is listed.
modules = [
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in PACKAGES
    for file in (ROOT / package).rglob("*.py")
]
found = Analysis(
    [str(ROOT / "scripts" / "bundling" / "launch.py")],
    pathex=[str(ROOT)],
    hiddenimports=modules,
    datas=[
        (str(ROOT / "docs"), "csas_gui/docs"),
        (str(ROOT / "resources"), "csas_gui/resources"),
        (str(ROOT / "LICENSE"), "."),
    ],
    excludes=["tkinter", "pytest", "_pytest", "hypothesis", "mypy", "pygments", "setuptools", "matplotlib"],
    # numba finds a kernel's cache by its source file.
    module_collection_mode={"sim": "py", "solver": "py"},
)
archive = PYZ(found.pure)
programs = [
    EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, upx=False)
    for name, console in (("CSAS Planner", False), ("csas", True))
]
folder = COLLECT(*programs, found.binaries, found.datas, name="CSAS Planner", upx=False)
if sys.platform == "darwin":
    BUNDLE(folder, name="CSAS Planner.app", info_plist={"LSBackgroundOnly": False})
