from __future__ import annotations

import numpy
from box import PROJECT, Box, ProjectTest

import knack_robotics as knack


class ScoringBox(Box):
    """Gives NumPy's own scalars as verdict and score."""

    jammed = False

    def behave(self, name: str, args: dict[str, object], trajectory: object) -> None:
        if not (self.jammed and name == "toggle"):
            super().behave(name, args, trajectory)

    def check(self, name: str) -> object:
        return knack.verdict(numpy.bool_(self.in_box), numpy.float32(0 if self.in_box else -0.5))


class Proving(ProjectTest):
    def test_a_limit_gives_a_diagnosis_and_a_test_gives_a_verdict_with_the_failed_starts(self) -> None:
        box = ScoringBox()
        cell = self.open(box)

        cut = cell.play(max_actions=10, progress=False)["place"]
        cell.play(max_actions=5000, progress=False)
        proven = cell.play(prove=True, progress=False)["place"].proof
        box.jammed = True
        refuted = cell.play(prove=True, progress=False)["place"].proof

        self.assertIn("The limit of 10 robot actions came first.", cut.diagnosis[-1])
        self.assertIsNone(cut.proof)
        self.assertTrue(proven)
        self.assertFalse(refuted)
        self.assertEqual("refuted", refuted.verdict)
        self.assertEqual({("closed", "missed", -0.5)}, {(each.state, each.why, each.score) for each in refuted.failures})

    def test_a_run_has_the_score_of_its_check(self) -> None:
        box = ScoringBox()

        self.assertEqual(-0.5, self.open(box).run("place", basic_only=True).score)

    def test_contradictory_options_are_refused(self) -> None:
        with self.assertRaisesRegex(knack.InputError, "use 'max-actions'"):
            self.open(Box()).play(prove=True, actions=5)

    def test_play_tells_what_became_of_written_rules(self) -> None:
        (self.folder / "place.rules").write_text("drop\n")
        self.write(PROJECT.replace("basic: drop", "basic: drop, rules: place.rules"))

        skill = self.open(Box()).play(progress=False)["place"]

        self.assertTrue(skill.well_trained)
        self.assertIn("As written they succeeded in", skill.rule_changes[0])

    def test_an_edit_to_the_rules_asks_for_the_project_to_be_opened_again(self) -> None:
        rules = self.folder / "place.rules"
        rules.write_text("1. Always: drop.\n")
        self.write(PROJECT.replace("basic: drop", "basic: drop, rules: place.rules"))
        cell = self.open(Box())
        rules.write_text("1. Always: toggle, drop.\n")

        with self.assertRaisesRegex(knack.InputError, "place.rules: It has changed"):
            cell.play(prove=True)
