"""Icons and the recipe of the sample project."""
