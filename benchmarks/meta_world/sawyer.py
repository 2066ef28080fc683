"""Meta-World's Sawyer arm in MuJoCo, as a robot for Knack. Lengths are in metres.

Each task's basic behaviour is blind. It follows waypoints that were taught with the part and the goal in the middle of their
ranges, shifted by its parameters. Starts and verdicts are Meta-World's own.
"""
from __future__ import annotations

from typing import Any

import knack_robotics as knack
import mujoco
import numpy as np
from metaworld.env_dict import ALL_V3_ENVIRONMENTS

OPEN, SHUT = -1, 1
CAMERA_NOISE = 0.003
STEP_LENGTH, SETTLING_STEPS = 0.008, 12
LOW, HIGH = 0.06, 0.18  # The hand's height at the part, and above it.
TAUGHT = {"ox": 0.0, "oy": 0.65, "gx": 0.0, "gy": 0.85, "gz": 0.175}  # Where the part and the goal were.
PLACE_IN_OBSERVATION = {"ox": 4, "oy": 5, "gx": -3, "gy": -2, "gz": -1}


class Sawyer:
    def __init__(self, task: str, measures: list[str], seed: int, gives_score: bool = False) -> None:
        self.task, self.measures, self.gives_score = task, measures, gives_score
        self.random = np.random.default_rng([seed, 1])
        self.env = ALL_V3_ENVIRONMENTS[f"{task}-v3"]()
        self.env._partially_observable = False
        self.env._set_task_called = True
        self.env.seeded_rand_vec = True
        self.env._freeze_rand_vec = False
        self.env.seed(seed)
        self.env.reset()

        # Homing takes most of a reset's time, so the arm does it once and is then put back there.
        self.home_joints = self.env.data.qpos.copy()
        self.home = self.env.data.mocap_pos[0].copy()
        self.env._reset_hand = lambda: None
        self.target, self.fingers = self.home, OPEN

    def reset(self, skill: str, state: str | None) -> None:
        env = self.env
        env._freeze_rand_vec = state == "taught"
        env._last_rand_vec = (env._random_reset_space.low + env._random_reset_space.high) / 2
        mujoco.mj_resetData(env.model, env.data)
        env.data.qpos[:] = self.home_joints
        env.data.mocap_pos[:] = self.home
        env.data.mocap_quat[:] = (1, 0, 1, 0)
        mujoco.mj_forward(env.model, env.data)
        env.reset_model()
        mujoco.mj_forward(env.model, env.data)
        self.target, self.fingers = self.home, OPEN

    def sense(self, name: str) -> dict[str, float]:
        true = self.env._get_obs()
        seen = {each: true[PLACE_IN_OBSERVATION[each]] + self.random.normal(0, CAMERA_NOISE) for each in self.measures}
        return {**seen, "brightness": self.random.uniform(80, 160)}

    def behave(self, name: str, args: dict[str, Any], trajectory: object = None) -> None:
        x, y, z = self.target
        if name == "wave":
            self.move(x, y, z + 0.05, settling=0)
            self.move(x, y, z)
        elif name == "flex-gripper":
            self.move(x, y, z, SHUT)
            self.move(x, y, z, OPEN)
        elif name == "nudge":
            self.nudge(args["dx"], args["dy"])
        elif self.task == "push":
            self.pick(TAUGHT["ox"], TAUGHT["oy"])
            self.move(TAUGHT["gx"] + args["end_dx"], TAUGHT["gy"] + args["end_dy"], LOW)
        else:
            self.pick(TAUGHT["ox"] + args["pick_dx"], TAUGHT["oy"] + args["pick_dy"])
            hand_above_part = 0.04
            height = TAUGHT["gz"] + hand_above_part + args["place_dz"]
            self.move(TAUGHT["gx"] + args["place_dx"], TAUGHT["gy"] + args["place_dy"], height)

    def check(self, name: str) -> object:
        found = self.judge()
        return knack.verdict(bool(found["success"]), -float(found["obj_to_target"]) if self.gives_score else None)

    def judge(self) -> Any:
        """What Meta-World says of the scene, after one step without a move."""
        self.env.curr_path_length = 0
        return self.env.step(np.array([0, 0, 0, self.fingers], float))[4]

    def nudge(self, dx: float, dy: float) -> None:
        """Finds the part by itself, drags it, and lets go."""
        x, y = self.env._get_obs()[4:6]
        self.pick(x, y)
        self.move(x + dx, y + dy, LOW + 0.005)
        self.move(x + dx, y + dy, LOW + 0.005, OPEN)
        self.move(x + dx, y + dy, HIGH)

    def pick(self, x: float, y: float) -> None:
        self.move(x, y, HIGH, OPEN)
        self.move(x, y, LOW)
        self.move(x, y, LOW, SHUT)

    def move(self, x: float, y: float, z: float, fingers: int | None = None, settling: int = SETTLING_STEPS) -> None:
        """Goes along a straight line, and rests."""
        env, start = self.env, self.target
        self.target = np.clip([x, y, z], env.mocap_low, env.mocap_high)
        self.fingers = self.fingers if fingers is None else fingers
        env.data.ctrl[:] = (self.fingers, -self.fingers)
        steps = int(np.linalg.norm(self.target - start) / STEP_LENGTH) + 1
        for step in range(1, steps + settling + 1):
            wanted = start + (self.target - start) * min(1, step / steps)

            # The hand hangs softly on its target, so the target is set beyond the place where the hand is wanted.
            lag = wanted - env.data.body("hand").xpos
            env.data.mocap_pos[0] = wanted + (2 * lag).clip(-0.04, 0.04)
            mujoco.mj_step(env.model, env.data, env.frame_skip)
