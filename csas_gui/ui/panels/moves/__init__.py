"""The move list window: a scenario's batches, and saving against moves."""
