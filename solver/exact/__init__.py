"""The true walked distance as a linear model, for small warehouses and small parts of large ones."""
