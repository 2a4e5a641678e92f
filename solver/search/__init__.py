"""The `distance` method: a direct search on the walked distance."""
