"""The commands that need no screen: one module each, with a `run(options)`. `main` starts them."""
