"""The correlated storage assignment strategy: SKUs to zones by a model, then to slots by a ranking."""
