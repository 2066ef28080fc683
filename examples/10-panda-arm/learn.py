"""Learns to pick the bar with hardly a reset, and compares the result with the blind grasp and a policy written by hand."""
import contextlib
import sys

import knack_robotics as knack
from panda import SPOT, Panda

seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
robot = Panda(seed)


def without_knack(prepare: bool) -> bool:
    robot.reset("pick", None)
    with contextlib.suppress(knack.Failed):
        if prepare:
            bar = robot.sense("camera")
            robot.behave("turn", {"degrees": -bar["yaw"]})
            robot.behave("drag", {"forward": SPOT - bar["x"], "left": -bar["y"]})
        robot.behave("grasp", {})
    return robot.check("lifted")


with knack.Project(".", robot=robot) as cell:
    skill = cell.play()["pick"]
    resets = robot.resets
    print(f"{skill.status} after {resets} resets and {skill.actions} robot actions", *skill.rules_in_words, sep="\n")
    learnt = sum(cell.run("pick", reset=True).success for _ in range(100))

blind, by_hand = (sum(without_knack(prepare) for _ in range(100)) for prepare in (False, True))
print(f"Of 100: the grasp alone {blind}, learnt {learnt}, by hand {by_hand}")
# It takes 8 resets, or 12 if one of the trials from them fails by chance.
assert blind < 20 and learnt >= 95 and resets <= 12 and skill.actions <= 1000
