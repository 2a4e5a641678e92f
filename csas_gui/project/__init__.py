"""The project, its scenarios, figures and moves, and edits to its floor. Nothing here needs Qt."""
