"""Starts the command. Ctrl-C can come before the command line has been imported to handle it."""

import sys


def main() -> None:
    try:
        from structcli import cli

        cli.main()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
