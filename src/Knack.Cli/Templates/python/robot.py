"""Your robot, as Knack sees it. Replace the bodies of reset, sense, behave and check, and that of stop if you can.

print() goes to the log. An exception aborts the rollout, and nothing is learnt from it.

If a skill has `arguments`, add a last parameter named arguments to reset and to check. It is a dictionary of their values.
A simulator that runs faster or slower than life calls knack_adapter.took(seconds) in each function.
"""
from knack_adapter import Failed, recording, serve  # first, so that no other import can print into the protocol

import math
import random

# The pretend world: a book with one of its edges towards the hand.
EDGES = ["spine", "head", "pages", "tail"]
luck = random.Random(0)
book = {"edge": 0, "held": False}


def reset(skill, state):
    """Set up a fresh situation: the named state, or any start state if state is None."""
    book["edge"] = luck.randrange(len(EDGES)) if state is None else EDGES.index(state)
    book["held"] = False


def sense(name):
    """Perform a sensing action. Return a recording, unless knack.yaml declares something else for it.

    With `reports`, return the state's name. With `measures`, return a dictionary such as {"yaw": 31.5, "x": None}.
    A measure of `type: pose` is a list or array [x, y, z, qx, qy, qz, qw].
    """
    if name != "slide":
        raise ValueError(f"there is no sensing action {name!r}")
    times = [step / 100 for step in range(100)]
    friction = 1 + book["edge"]
    rows = [[friction * math.sin(math.pi * t) + luck.gauss(0, 0.2), 5 + luck.gauss(0, 0.2)] for t in times]
    return recording(["fx", "fz"], times, rows)


def behave(name, args, trajectory):
    """Perform a behaviour, and return when it is over. Raise Failed("force limit") if it was cut short.

    args holds the behaviour's `args` from knack.yaml and its chosen `parameters`. trajectory is None except for a taught motion.
    """
    if name.startswith("rotate-"):
        if book["held"]:
            raise Failed("the hand is full")
        book["edge"] = (book["edge"] + args["degrees"] // 90) % len(EDGES)
    elif name == "lift-book":
        book["held"] = EDGES[book["edge"]] == "spine"
    else:
        raise ValueError(f"there is no behaviour {name!r}")


def check(name):
    """Return whether the skill has succeeded.

    If you can tell how near it came, return a pair with a score, such as (False, -distance). The higher, the nearer.
    """
    if name != "book-held":
        raise ValueError(f"there is no check {name!r}")
    return book["held"]


def stop():
    """Halt the hardware. This runs on another thread, while the function that was under way is being interrupted."""
    print("told to stop")


if __name__ == "__main__":
    serve(reset, sense, behave, check, stop)
