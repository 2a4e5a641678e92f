"""The four workspaces, which do not import each other. `base` has what they share."""
