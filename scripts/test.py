"""Sets up what is missing and runs the tests. Arguments go on to pytest."""

import sys

from environment import ROOT, prepare, run_python

if __name__ == "__main__":
    prepare(for_tests=True, for_qt=True)
    sys.exit(run_python("-m", "pytest", *sys.argv[1:], folder=ROOT))
