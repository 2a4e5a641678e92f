"""How long the window takes to be on screen after the command. Needs a screen, or Xvfb.

python -m benchmarks.start
"""

import os
import statistics
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

STARTS = 5

# The real start-up, ended by the first page's first painting.
_UNTIL_PAINTED = """
import os
from csas_gui.ui.shell.welcome import Welcome
from csas_gui.start import main

Welcome.paintEvent = lambda *_: os._exit(0)
main([])
"""


def main() -> None:
    seconds = []
    with TemporaryDirectory() as folder:
        settings = os.environ | {"XDG_CONFIG_HOME": folder, "XDG_DATA_HOME": folder}
        for _ in range(STARTS):
            began = time.perf_counter()
            subprocess.run([sys.executable, "-c", _UNTIL_PAINTED], check=True, env=settings)
            seconds.append(time.perf_counter() - began)
    print("| Command to first painting | Seconds |\n|---|---:|")
    print(f"| Median of {STARTS} | {statistics.median(seconds):.2f} |\n| Slowest | {max(seconds):.2f} |")


if __name__ == "__main__":
    main()
