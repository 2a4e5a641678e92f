"""The scenario table, and the dialog that sets a scenario up."""
