"""The floor plan: its picture, and the view that workspaces add layers and tools to."""
