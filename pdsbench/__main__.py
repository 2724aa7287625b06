"""The `pdsbench` command, and `python -m pdsbench`."""

import sys
from pathlib import Path

from pdsbench.packages import ROOT, refuse_shadows


def main() -> None:
    try:
        refuse_shadows("runner")
    except ImportError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)  # Bad input; runner's name for it cannot be imported here.
    from runner import cli

    cli.main(prog_name="pdsbench")


if __name__ == "__main__":
    # `-m` puts the current folder first on the path. The command does not, and both must behave alike.
    if not sys.flags.safe_path and Path(sys.path[0]).resolve() != ROOT.resolve():
        del sys.path[0]
    main()
