"""One module per command of `csas_gui.cli`, each with a `run(options)`, their flags, and what they share."""
