"""A project, its scenarios and its file. Nothing here needs Qt."""
