from __future__ import annotations

import functools
from types import SimpleNamespace
from typing import Any

import numpy
from box import Box, ProjectTest

import knack_robotics as knack

PROJECT = """
sensing: {camera: {measures: {part: {type: pose, taught: [0, 0, 0, 1]}, gone: {type: pose}}}}
skills:
  place:
    arguments: {slot: {min: 1, max: 6, step: 1}, depth: {min: 0, max: 2}, tool: {choices: [soft, hard]}}
    basic: {name: push, parameters: {taps: {min: 1, max: 6, step: 1}, grip: {choices: [wide, narrow]}}}
    success: in-slot
    rules: place.rules
"""
GIVEN = {"slot": 3, "depth": 1, "tool": "hard"}


class Rack:
    """Notes what it hears. A push with the narrow grip is cut short."""

    def __init__(self) -> None:
        self.heard: list[tuple[str, Any]] = []

    def reset(self, skill: str, state: str | None, arguments: dict[str, Any]) -> None:
        knack.took(10)
        self.heard.append(("reset", arguments))

    def sense(self, name: str) -> dict[str, Any]:
        knack.took(numpy.float32(0.25))
        return {"part": numpy.array([0.5, 0, 0, 0, 0, -0.6, -0.8]), "gone": (0, 0, 0, 0, 0, 0, 1)}

    def behave(self, name: str, args: dict[str, Any], trajectory: object) -> None:
        knack.took(1)
        knack.took(2)
        self.heard.append((name, args))
        if args["grip"] == "narrow":
            raise knack.Failed("jammed")

    def check(self, name: str, arguments: dict[str, Any]) -> bool:
        knack.took(0)
        self.heard.append(("check", arguments))
        return True


class Arguments(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        self.rack = Rack()
        self.write(PROJECT)
        (self.folder / "place.rules").write_text(
            "If tool is soft: push(taps = 1, grip = narrow)\nOtherwise: push(taps = slot + 2 * part_x, grip = wide)"
        )

    def test_reset_and_check_hear_each_kind_of_value_as_its_own_type(self) -> None:
        cell = self.open(self.rack)

        run = cell.run("place", arguments={**GIVEN, "slot": numpy.int64(3)}, reset=True)

        heard = {"slot": 3, "depth": 1.0, "tool": "hard"}
        self.assertEqual(repr([("reset", heard), ("push", {"taps": 4, "grip": "wide"}), ("check", heard)]), repr(self.rack.heard))
        self.assertEqual((True, GIVEN), (run.success, run.arguments))
        self.assertEqual(["soft", "hard"], cell.arguments["place"]["tool"]["choices"])
        self.assertEqual([0.5, 0, 0, 0, 0, -0.6, -0.8], run.json["measures"][0]["poses"]["part"])

    def test_reported_seconds_add_up_and_count_for_a_move_that_fails(self) -> None:
        cell = self.open(self.rack)

        done = cell.run("place", arguments=GIVEN, reset=True)
        jammed = cell.run("place", arguments={**GIVEN, "tool": "soft"})

        self.assertEqual([10, 0.25, 3, 0], [step["seconds"] for step in done.json["steps"]])
        self.assertEqual((3.25, False, 3), (done.seconds, jammed.success, jammed.seconds))

    def test_a_wrong_argument_is_refused_before_any_move(self) -> None:
        cell = self.open(self.rack)

        for wrong in (None, {**GIVEN, "slot": 2.5}, {**GIVEN, "tool": 1}, {**GIVEN, "depth": float("nan")}, {**GIVEN, "z": 1}):
            with self.subTest(wrong), self.assertRaises(knack.InputError):
                cell.run("place", arguments=wrong, reset=True)

        self.assertEqual([], self.rack.heard)

    def test_a_robot_that_cannot_hear_them_is_refused_and_told_what_to_write(self) -> None:
        half = SimpleNamespace(reset=self.rack.reset, check=lambda name, tolerance=0.1: True)

        with self.assertRaisesRegex(knack.InputError, r"Write reset\(skill, state, arguments\) and check\(name, arguments\)"):
            self.open(Box())
        with self.assertRaisesRegex(knack.InputError, r"Write check\(name, arguments\)"):
            self.open(half)

    def test_any_way_of_taking_them_by_name_will_do(self) -> None:
        checks = [
            lambda name, /, *, arguments: arguments == GIVEN,
            lambda name, arguments, /: arguments == GIVEN,
            lambda name, tolerance=1, arguments=None: (tolerance, arguments) == (1, GIVEN),
            functools.partial(lambda *usual, **named: named == {"arguments": GIVEN}, "first"),
        ]
        cell = self.open(self.rack)

        for check in checks:
            self.rack.check = check
            self.assertTrue(cell.run("place", arguments=GIVEN))

    def test_a_skill_without_arguments_gives_none_unless_a_function_insists(self) -> None:
        self.write("skills: {drop: {basic: void, success: fallen}}")
        checks = [
            lambda name, arguments: arguments == {},
            lambda name, arguments="its own": arguments == "its own",
            lambda *usual, **named: (usual, named) == (("fallen",), {}),
            lambda arguments: arguments == "fallen",
        ]
        cell = self.open(self.rack)

        for check in checks:
            self.rack.check = check
            self.assertTrue(cell.run("drop", basic_only=True))
