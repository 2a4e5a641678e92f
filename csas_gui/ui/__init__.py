"""The window. Its layers, from the bottom: kit, document, panels, workspaces, shell."""
