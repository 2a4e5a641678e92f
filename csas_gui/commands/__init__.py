"""One module per command of `csas_gui.cli`, each with a `run(options)`, and what they share."""
