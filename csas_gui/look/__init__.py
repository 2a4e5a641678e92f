"""One spacing scale, one icon set and one palette, for every view."""
