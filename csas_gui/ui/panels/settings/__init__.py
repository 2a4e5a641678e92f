"""The dialogs for a project's settings."""
