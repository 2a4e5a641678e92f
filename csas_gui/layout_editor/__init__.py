"""The Layout workspace: drawing the floor, and the dialogs that build one from numbers or codes."""
