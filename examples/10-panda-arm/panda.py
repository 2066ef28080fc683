"""A Franka Panda and a bar in PyBullet, as a robot for Knack. Lengths are in metres and angles in degrees."""
from __future__ import annotations

import math
import random
from typing import Any

import knack_robotics as knack
import pybullet as bullet
import pybullet_data

ARM, FINGERS, FINGERTIPS = range(7), (9, 10), 11  # Joints and a link of the model.
SPOT, LOW, HIGH, OPEN = 0.5, 0.015, 0.12, 0.04
STEPS_PER_SECOND, MAX_NEWTONS = 120, 30


class Panda:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.resets = 0
        bullet.connect(bullet.DIRECT)
        bullet.setAdditionalSearchPath(pybullet_data.getDataPath())
        bullet.setGravity(0, 0, -9.81)
        bullet.setTimeStep(1 / STEPS_PER_SECOND)
        bullet.loadURDF("plane.urdf")
        self.arm = bullet.loadURDF("franka_panda/panda.urdf", useFixedBase=True)
        gear = bullet.createConstraint(self.arm, FINGERS[0], self.arm, FINGERS[1], bullet.JOINT_GEAR, [1, 0, 0], [0] * 3, [0] * 3)
        bullet.changeConstraint(gear, gearRatio=-1, erp=0.5, maxForce=50)  # The fingers move as one.
        self.bar = bullet.createMultiBody(0.1, bullet.createCollisionShape(bullet.GEOM_BOX, halfExtents=[0.08, 0.025, 0.015]))

    def reset(self, skill: str, state: str | None) -> None:
        self.resets += 1
        for joint, angle in zip([*ARM, *FINGERS], [0, 0.2, 0, -2.3, 0, 2.5, 0.785, OPEN, OPEN]):
            bullet.resetJointState(self.arm, joint, angle)
        spread = 0.02 if state == "taught" else 1
        x, y, yaw = (self.random.uniform(-limit, limit) * spread for limit in (0.05, 0.05, 180))
        bullet.resetBasePositionAndOrientation(self.bar, [SPOT + x, y, 0.015], orientation(0, yaw))
        self.pose = [SPOT, 0, HIGH, 0]

    def sense(self, name: str) -> dict[str, float]:
        """Stands for a camera: the bar's true pose, with noise."""
        (x, y, _), quaternion = bullet.getBasePositionAndOrientation(self.bar)
        yaw, noisy = math.degrees(bullet.getEulerFromQuaternion(quaternion)[2]), self.random.gauss
        return {"yaw": math.remainder(noisy(yaw, 1), 180), "x": noisy(x, 0.001), "y": noisy(y, 0.001)}

    def behave(self, name: str, args: dict[str, Any], trajectory: object = None) -> None:
        if name == "grasp":
            self.grasp()
        elif name == "put-back":
            self.put_back()
        else:
            self.steer(args.get("forward", 0), args.get("left", 0), args.get("degrees", 0))

    def check(self, name: str) -> bool:
        return bool(bullet.getAABB(self.bar)[0][2] > 0.05)  # Its lowest point.

    def grasp(self) -> None:
        """Blind, and always the same."""
        self.pinch(SPOT, 0, 0)
        self.move(SPOT, 0, HIGH, 0, fingers=0)

    def put_back(self) -> None:
        """Sets down what the grasp lifted. An empty hand only opens, because the bar may lie under its fingers."""
        finger = bullet.getJointState(self.arm, FINGERS[0])[0]
        if 0.005 < finger < OPEN - 0.002:  # Something keeps the fingers from closing.
            self.move(SPOT, 0, LOW, 0, fingers=0)
            self.move(SPOT, 0, LOW, 0)
        self.move(SPOT, 0, HIGH, 0)

    def steer(self, forward: float, left: float, turn: float) -> None:
        """Pinches the bar where the camera sees it, and drags or turns it on the table."""
        bar = self.sense("camera")
        x, y = bar["x"] + forward, bar["y"] + left
        if math.hypot(x - SPOT, y) > 0.25:
            raise knack.Failed("out of reach")
        yaw = bar["yaw"] + 180 * (bar["yaw"] + turn / 2 < -45)  # Of the two ways to hold the bar, the wrist can finish this one.
        self.pinch(bar["x"], bar["y"], yaw)
        self.move(x, y, LOW, yaw + turn, fingers=0)
        self.move(x, y, LOW, yaw + turn)
        self.move(x, y, HIGH, yaw + turn)

    def pinch(self, x: float, y: float, yaw: float) -> None:
        self.move(x, y, HIGH, yaw)
        self.move(x, y, LOW, yaw)
        self.move(x, y, LOW, yaw, fingers=0)

    def move(self, x: float, y: float, z: float, yaw: float, fingers: float = OPEN) -> None:
        """Takes the fingertips along a straight line, at 0.4 m/s and 180°/s at most, and lets them settle."""
        start, self.pose = self.pose, [x, y, z, yaw]
        steps = 1 + int(STEPS_PER_SECOND * max(math.dist(start[:3], (x, y, z)) / 0.4, abs(yaw - start[3]) / 180))
        reaches_down = z < start[2] and fingers == OPEN  # A grip alone would pass the force limit.
        bullet.setJointMotorControlArray(self.arm, FINGERS, bullet.POSITION_CONTROL, [fingers] * 2, forces=[20] * 2)
        for step in range(1, steps + 1):
            *position, heading = (a + (b - a) * step / steps for a, b in zip(start, self.pose))
            angles = bullet.calculateInverseKinematics(self.arm, FINGERTIPS, position, orientation(180, heading))[:7]
            bullet.setJointMotorControlArray(
                self.arm, ARM, bullet.POSITION_CONTROL, angles, forces=[87] * 4 + [12] * 3, positionGains=[0.5] * 7)
            bullet.stepSimulation()
            if reaches_down and sum(contact[9] for contact in bullet.getContactPoints(self.arm, self.bar)) > MAX_NEWTONS:
                self.move(*start)
                raise knack.Failed("a finger came down on the bar")
        for _ in range(STEPS_PER_SECOND // 8):
            bullet.stepSimulation()


def orientation(roll: float, yaw: float) -> Any:
    return bullet.getQuaternionFromEuler([math.radians(roll), 0, math.radians(yaw)])
