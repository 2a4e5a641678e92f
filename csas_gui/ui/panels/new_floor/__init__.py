"""The dialogs that build a floor from a few numbers, or from location codes."""
