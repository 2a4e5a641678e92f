"""The open project with its undo stack, and the work that runs beside the window."""
