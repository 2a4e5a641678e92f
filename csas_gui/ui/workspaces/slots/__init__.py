"""The Slots workspace: see where SKUs lie, and move them by hand."""
