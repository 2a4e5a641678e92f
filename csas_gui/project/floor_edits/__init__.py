"""Building and editing layouts. Each edit takes a layout and returns a new one. Nothing here needs Qt."""
