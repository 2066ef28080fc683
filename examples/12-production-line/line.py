"""A pretend station. A part arrives at any angle, and has to be turned straight and pushed to one of six slots."""
from __future__ import annotations

import math
import random
from typing import Any

import knack_robotics as knack

PITCH = 0.05  # metres from one slot to the next
TOPPLES_ABOVE = 0.8  # of full speed


class Station:
    def __init__(self, seed: int) -> None:
        self.luck = random.Random(seed)

    def reset(self, skill: str, state: str | None, arguments: dict[str, Any]) -> None:
        knack.took(3)
        self.x, self.upright = 0.0, True
        self.yaw = 0.0 if state == "taught" else self.luck.uniform(-180, 180)

    def sense(self, name: str) -> dict[str, list[float]]:
        knack.took(0.2)
        position = [self.luck.gauss(true, 0.001) for true in (self.x, 0.3, 0.02)]
        half = math.radians(self.luck.gauss(self.yaw, 1)) / 2
        sign = self.luck.choice([-1, 1])  # Both signs mean the same orientation, and trackers give either.
        return {"part": [*position, 0, 0, sign * math.sin(half), sign * math.cos(half)]}

    def behave(self, name: str, args: dict[str, Any], trajectory: object) -> None:
        if name == "turn":
            knack.took(1)
            self.yaw = (self.yaw + args["degrees"] + 180) % 360 - 180
        elif name == "push":
            knack.took(4 / args["speed"])
            self.x += self.luck.gauss(args["distance"], 0.002)
            self.upright = args["speed"] <= TOPPLES_ABOVE

    def check(self, name: str, arguments: dict[str, Any]) -> bool:
        knack.took(0.1)
        return self.upright and abs(self.yaw) < 20 and bool(abs(self.x - PITCH * arguments["slot"]) < 0.02)
