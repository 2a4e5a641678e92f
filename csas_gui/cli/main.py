"""Runs the command that the arguments name, and turns how it ends into an exit code."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module

BAD_INPUT, INTERRUPTED = 2, 130


def run_command(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A console's code page may lack a SKU's letters.
    try:
        return _run(arguments)
    except BaseException as error:
        if not _comes_of_ctrl_c(error):
            raise
        print("csas: Interrupted.", file=sys.stderr)
        return INTERRUPTED


def _run(arguments: Sequence[str]) -> int:
    # Loading takes a second, in which Ctrl+C must end as plainly as later.
    from csas_gui.cli.parser import command_parser
    from sim import InputError

    try:
        options = command_parser().parse_args(arguments)
        import_module(f"csas_gui.cli.{options.command}").run(options)
        print(end="", flush=True)
    except InputError as error:
        print(f"csas: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        sys.stdout = io.StringIO()  # Or Python tries to write the rest again on leaving.
        if not isinstance(error, BrokenPipeError):  # There the reader, such as `head`, has seen enough.
            print(f"csas: The command could not finish: {error}.", file=sys.stderr)
            return BAD_INPUT
    return 0


def _comes_of_ctrl_c(error: BaseException | None) -> bool:
    """Compiled code passes a KeyboardInterrupt on as the cause of another error."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None
