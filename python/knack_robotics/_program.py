"""Finds the knack tool."""
import os
import shutil
from pathlib import Path

from ._errors import KnackError


def program() -> str:
    """The tool inside this package, unless the variable KNACK_PROGRAM names another."""
    inside = Path(__file__).with_name("runtime") / ("Knack.Cli.exe" if os.name == "nt" else "Knack.Cli")
    wanted = os.environ.get("KNACK_PROGRAM") or str(inside)
    found = shutil.which(wanted)
    if found is None:
        raise KnackError(
            f"There is no program {wanted}. Install knack-robotics with pip, "
            "or name the tool in KNACK_PROGRAM: the program Knack.Cli, and not this package's own knack command."
        )
    return found
