"""The `sbfem` command. Each of its commands is a module with `HELP`, `add_options` and `run`."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import sys
from collections.abc import Sequence

from sbfem_gui.cli import check, dispersion, import_drawing, render, signal, solve
from sbfem_gui.cli.common import BAD_INPUT, FAILED, say
from sbfem_gui.model.problems import InputError
from sbfem_gui.render.errors import RenderError

COMMANDS = {
    "solve": solve,
    "render": render,
    "check": check,
    "dispersion": dispersion,
    "import": import_drawing,
    "signal": signal,
}


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    options = _parser().parse_args(arguments)
    try:
        return options.run(options)
    except InputError as error:
        say("\n".join(f"error: {line}" for line in str(error).splitlines()))
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (OSError, RenderError) as error:
        say(f"error: {error}")
    except MemoryError:
        say("error: the machine ran out of memory.")
    except KeyboardInterrupt:
        say("Stopped.")
    except Exception as error:
        if os.environ.get("SBFEM_DEBUG"):
            raise
        say(f"error: unexpected {error!r}. Set SBFEM_DEBUG=1 to see where.")
    return FAILED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="sbfem", description="Vibration and waves in 2D solids and unbounded ground.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        command = commands.add_parser(name, help=module.HELP, description=module.HELP, allow_abbrev=False)
        command.set_defaults(run=module.run)
        module.add_options(command)
    return parser
