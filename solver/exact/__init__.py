"""Walking or labour as a linear model, for small warehouses and small parts of large ones."""
