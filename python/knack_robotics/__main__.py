"""The knack command."""
import os
import signal
import subprocess
import sys

from ._errors import KnackError
from ._program import program


def main() -> None:
    try:
        command = [program(), *sys.argv[1:]]
    except KnackError as error:
        sys.exit(f"knack: {error}")
    # The variable may lead back to this command, even through a wrapper. The second time round, the package's tool starts.
    os.environ.pop("KNACK_PROGRAM", None)
    if os.name == "posix":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C reaches the tool by itself, which needs time to stop the robot.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
