"""Starts CSAS Planner in the folder that runs without Python."""

import os
import sys
from pathlib import Path

from csas_gui.start import main


def _cache_folder() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


if __name__ == "__main__":
    # numba stamps its cache with the executable, so the two programs would overwrite each other's.
    own_cache = _cache_folder() / "CSAS Planner" / "compiled" / Path(sys.executable).stem
    os.environ.setdefault("NUMBA_CACHE_DIR", str(own_cache))
    raise SystemExit(main())
