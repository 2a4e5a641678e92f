"""Starts CSAS Planner, as the `csas` command does."""

from csas_gui.start import main

if __name__ == "__main__":
    raise SystemExit(main())
