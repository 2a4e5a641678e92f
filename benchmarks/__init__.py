"""Speed, memory and plan quality. Run a module with `python -m benchmarks.NAME CASES_FOLDER`."""
