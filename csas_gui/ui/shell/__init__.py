"""The main window and what frames the workspaces: menus, headline, first start, files and help."""
