"""Sets up what is missing and starts CSAS Planner. Arguments go on to `csas`."""

import sys

from environment import ROOT, prepare, run_python

if __name__ == "__main__":
    arguments = sys.argv[1:]
    prepare(for_tests=False, for_qt=not arguments or arguments[0].lower().endswith(".csas"))
    sys.exit(run_python(str(ROOT / "main.py"), *arguments))
