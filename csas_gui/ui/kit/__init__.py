"""The theme, small widgets, charts and the floor view. They know no document."""
