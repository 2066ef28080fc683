"""Draws panda.gif: the Panda example plays from nothing, and one of its rollouts is shown. Needs Pillow and NumPy.

Call it in that example's folder, whose own history it leaves alone:

    PYTHONPATH=. python3 ../../docs/images/draw_panda.py
"""
from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

import knack_robotics as knack
import numpy
import pybullet as bullet
from panda import ARM, FINGERS, STEPS_PER_SECOND, Panda
from PIL import Image, ImageDraw

WIDTH, HEIGHT, BANNER, FRAMES_PER_SECOND = 480, 320, 48, 12
JOINTS = [*ARM, *FINGERS]
PHASES = {"undo": "1  Put back", "start": "2  Make a start", "behave": "3  Prepare", "basic": "4  Lift"}


@dataclass
class Still:
    """Rendering is slow, so play is filmed as poses and only the chosen part is drawn."""

    angles: list[float]
    bar: Any


@dataclass
class Clip:
    """One behaviour. Only the history knows its phase, since the robot is not told why it moves."""

    caption: str
    stills: list[Still]
    phase: str = ""


class FilmedPanda(Panda):
    def __init__(self) -> None:
        super().__init__(seed=1)
        self.clips: list[Clip] = []
        self.steps = 0
        self.simulate, bullet.stepSimulation = bullet.stepSimulation, self.step
        bullet.changeVisualShape(self.bar, -1, rgbaColor=[0.95, 0.45, 0.1, 1])

    def behave(self, name: str, args: dict[str, Any], trajectory: object = None) -> None:
        amounts = [f"{round(size)}°" if key == "degrees" else f"{key} {round(1000 * size)} mm" for key, size in args.items()]
        self.clips.append(Clip(f"{name} {', '.join(amounts)}", []))
        super().behave(name, args)

    def step(self) -> None:
        self.simulate()
        self.steps += 1
        if self.steps % (STEPS_PER_SECOND // FRAMES_PER_SECOND) == 0:
            angles = [state[0] for state in bullet.getJointStates(self.arm, JOINTS)]
            self.clips[-1].stills.append(Still(angles, bullet.getBasePositionAndOrientation(self.bar)))

    def draw(self, still: Still, clip: Clip) -> Image.Image:
        for joint, angle in zip(JOINTS, still.angles):
            bullet.resetJointState(self.arm, joint, angle)
        bullet.resetBasePositionAndOrientation(self.bar, *still.bar)
        view = bullet.computeViewMatrix([1.05, -0.62, 0.55], [0.36, 0, 0.2], [0, 0, 1])
        lens = bullet.computeProjectionMatrixFOV(48, WIDTH / HEIGHT, 0.1, 10)
        pixels = bullet.getCameraImage(WIDTH, HEIGHT, view, lens, lightDirection=[2, -1, 3])[2]
        frame = Image.new("RGB", (WIDTH, HEIGHT + BANNER), "white")
        frame.paste(Image.fromarray(numpy.array(pixels, numpy.uint8).reshape(HEIGHT, WIDTH, 4)[..., :3]))
        pen = ImageDraw.Draw(frame)
        for column, (phase, words) in enumerate(PHASES.items()):
            middle = (column + 0.5) * WIDTH / len(PHASES)
            pen.text((middle, HEIGHT + 14), words, "black" if phase == clip.phase else "silver", anchor="mm", font_size=16)
        pen.text((WIDTH / 2, HEIGHT + 36), clip.caption, "black", anchor="mm", font_size=14)
        return frame


def phases(rollout: dict[str, Any]) -> Iterator[str]:
    """The phase of each behaviour that the robot was asked for."""
    for step in rollout["steps"]:
        if step["kind"] == "start":
            yield from ("start" for inner in step["steps"] if inner["kind"] == "behave")
        elif step["kind"] in PHASES:
            yield step["kind"]


def play(robot: FilmedPanda) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy("knack.yaml", folder)
        with knack.Project(folder, robot=robot) as cell:
            assert cell.play()["pick"].well_trained
        command = [sys.executable, "-m", "knack_robotics", "history", "--steps", "--json", "--project", folder]
        return list(json.loads(subprocess.check_output(command)))


def is_typical(rollout: dict[str, Any]) -> bool:
    return rollout["outcome"] == "success" and set(phases(rollout)) == set(PHASES)


def choose(rollouts: list[dict[str, Any]], clips: list[Clip]) -> list[Clip]:
    """One rollout, from a lifted bar to a lifted bar so that the picture loops. It has few moves, and those are large."""
    all_phases = [phase for rollout in rollouts for phase in phases(rollout)]
    assert len(all_phases) == len(clips)
    for clip, phase in zip(clips, all_phases):
        clip.phase = phase
    ends = list(accumulate(len(list(phases(rollout))) for rollout in rollouts))
    stretches = [
        clips[ends[first] - 1 : ends[first + 1] - 1]
        for first in range(len(rollouts) - 1)
        if all(map(is_typical, rollouts[first : first + 2]))
    ]
    return min(stretches, key=lambda stretch: (len(stretch), -sum(len(clip.stills) for clip in stretch)))


robot = FilmedPanda()
frames = [robot.draw(still, clip) for clip in choose(play(robot), robot.clips) for still in clip.stills]
palette = frames[-1].quantize(48, Image.Quantize.MAXCOVERAGE)
first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
first.save(Path(__file__).with_name("panda.gif"), save_all=True, append_images=rest, duration=1000 // FRAMES_PER_SECOND, loop=0)
