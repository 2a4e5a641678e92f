"""Sets up what is missing and starts CSAS Planner. Arguments go on to `csas`."""

import sys

from environment import ROOT, open_window, prepare, run_python

if __name__ == "__main__":
    arguments = sys.argv[1:]
    is_window = not arguments or arguments[0].lower().endswith(".csas")
    prepare(for_tests=False, for_qt=is_window)
    sys.exit((open_window if is_window else run_python)(str(ROOT / "main.py"), *arguments))
