"""The `cutapp` command.

Each subcommand imports what it needs when it runs, to keep start-up short.
"""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from cutapp import i18n
from cutapp.cli import pairing, plan, serve, start, storage, sweep, worker
from cutapp.cli.common import BAD_INPUT, FAILED, INTERRUPTED, Failure
from cutapp.environment import BadSetting
from cutapp.order.problems import InputError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cutapp", description="Plans how to cut bars and sheets with the least waste."
    )
    parser.add_argument("--version", action="version", version=version("cutapp"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (start, serve, plan, sweep, pairing, worker, storage):
        module.register(commands)
    return parser


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls it an invalid argument."""
    invalid = os.name == "nt" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or invalid


def main(arguments: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its old code page, which lacks most signs.
            stream.reconfigure(encoding="utf-8" if os.name == "nt" else None, errors="replace")
    language = getattr(args, "lang", None) or i18n.of_terminal()
    try:
        with i18n.speaking(language):
            status = int(args.run(args))
            sys.stdout.flush()
            return status
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except (Failure, BadSetting) as failure:
        print(failure, file=sys.stderr)
        return FAILED
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        # The reader has gone, as after `| head`. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
