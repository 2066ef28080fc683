from __future__ import annotations

import contextlib
import io

from box import PROJECT, Box, ProjectTest

import knack_robotics as knack


class EmptiedBox(Box):
    """Notes each reset and move. The cube can be taken out again."""

    def __init__(self) -> None:
        super().__init__()
        self.heard: list[str] = []

    def reset(self, skill: str, state: str | None) -> None:
        self.heard.append("reset")
        super().reset(skill, state)

    def behave(self, name: str, args: dict[str, object], trajectory: object) -> None:
        self.heard.append(name)
        super().behave(name, args, trajectory)
        self.in_box &= name != "take-out"


class WithoutResets(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        self.box = EmptiedBox()
        self.write(PROJECT.replace("basic: drop", "basic: drop, undo: take-out"))

    def test_play_tells_when_to_leave_and_where_the_trials_began(self) -> None:
        notices: list[knack.Notice] = []
        progress: list[knack.Progress] = []

        skill = self.open(self.box).play(progress=progress.append, notice=notices.append)["place"]

        self.assertTrue(skill.well_trained)
        self.assertEqual([self.box.heard.count("reset")] * 2, [skill.resets, progress[-1].resets])
        self.assertEqual(("resetNeeded", "survey"), (notices[0].kind, notices[0].cause))
        self.assertGreater(next(each for each in notices if each.kind == "mayLeave").resets_to_come, 0)
        self.assertGreater(min(skill.origins.real_trials, skill.origins.made_trials), 0)

    def test_a_limit_on_resets_gives_a_diagnosis(self) -> None:
        skill = self.open(self.box).play(max_resets=1, progress=False, notice=lambda _: None)["place"]

        self.assertEqual(1, self.box.heard.count("reset"))
        self.assertIn("The limit of 1 reset came first.", skill.diagnosis[-1])

    def test_a_notice_is_shown_with_the_progress_or_else_logged(self) -> None:
        cell = self.open(self.box)

        with contextlib.redirect_stderr(io.StringIO()) as shown:
            cell.play(rollouts=1)
        with self.assertLogs("knack_robotics") as logged:
            cell.play(rollouts=1, progress=False)
            cell.close()

        self.assertIn("'place' needs a reset to see what real starts look like", shown.getvalue())
        self.assertIn("'place' needs a reset to see what real starts look like", "".join(logged.output))

    def test_the_operator_confirms_every_move_and_is_not_told_to_leave(self) -> None:
        self.write((self.folder / "knack.yaml").read_text() + "operator: {confirm: true}")
        questions: list[str] = []
        notices: list[knack.Notice] = []

        def allow(question: knack.Question) -> str:
            questions.append(question.text)
            return "yes"

        skill = self.open(self.box, operator=allow).play(rollouts=25, progress=False, notice=notices.append)["place"]

        self.assertLess(skill.resets, 25)
        self.assertEqual(skill.actions, len(questions))
        self.assertEqual({"resetNeeded"}, {each.kind for each in notices})

    def test_the_operator_rebuilds_only_before_a_reset(self) -> None:
        self.write((self.folder / "knack.yaml").read_text() + "operator: {rebuild: true}")
        self.box.check = lambda name: self.box.drops % 4 != 1 and self.box.in_box

        def rebuild(question: knack.Question) -> str:
            self.box.heard.append(question.text)
            return "done"

        skill = self.open(self.box, operator=rebuild).play(rollouts=25, progress=False, notice=lambda _: None)["place"]

        after = [then for first, then in zip(self.box.heard, self.box.heard[1:]) if "failed since the last reset" in first]
        self.assertLess(skill.resets, 25)
        self.assertEqual({"reset"}, set(after))
