"""``python -m seobnrv6ehm run -- PROGRAM ...`` starts a program with libseobnrv6ehm_lal.so in front of LAL."""

import argparse
import os
import signal
import sys

from ._c.library import companion_path


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m seobnrv6ehm")
    run = parser.add_subparsers(required=True).add_parser("run", help="start a program whose LAL knows SEOBNRv6EHM")
    run.add_argument("program")
    run.add_argument("arguments", nargs=argparse.REMAINDER)
    command, companion = parser.parse_args(), companion_path()
    # The loader would skip it, and some programs would then take the name for EOBNR.
    if set(companion) & set(" :$"):
        sys.exit(f"{companion!r}: LD_PRELOAD cannot hold a space, a colon or a dollar sign; install to another folder")
    os.environ["LD_PRELOAD"] = ":".join(filter(None, [os.environ.get("LD_PRELOAD"), companion]))
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    try:
        os.execvp(command.program, [command.program, *command.arguments])
    except OSError as error:
        sys.exit(f"{command.program!r} cannot be started: {error.strerror}")


if __name__ == "__main__":
    main()
