"""The Layout workspace: drawing the floor."""
