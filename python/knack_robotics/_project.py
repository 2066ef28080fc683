"""A project folder, with Knack kept running behind it."""
from __future__ import annotations

import os
import sys
import weakref
from typing import Any, Callable, Mapping, Protocol

from . import _adapter, _console
from ._adapter import Failed, Message, Responder, Stopped, robot_functions, why_no_arguments, why_not_run
from ._connection import Connection
from ._errors import InputError
from ._packing import packed
from ._results import Notice, Progress, Question, Reading, Run, Skill, parse, parse_run, parse_skills

# The connection that last moved each robot, by folder and cell.
_drivers: weakref.WeakValueDictionary[tuple[str, str | None], Connection] = weakref.WeakValueDictionary()


class _Moving(Protocol):
    def sense(self, name: str, /) -> object:
        """Returns a dictionary of measures, a state's name or a recording(), as knack.yaml declares.

        A pose is a sequence or array of x, y, z, qx, qy, qz and qw.
        """

    def behave(self, name: str, args: dict[str, Any], trajectory: dict[str, Any] | None, /) -> object:
        """Returns when the move is over. Raises Failed if it was cut short."""


class Robot(_Moving, Protocol):
    """What Knack asks of a robot. A module with these functions will do. None may be an 'async def' or a generator.

    It may also have stop(), which halts the hardware. That may be called on another thread, while a method is under way.
    """

    def reset(self, skill: str, state: str | None, /) -> object:
        """Sets up a fresh situation: the named state, or any start state if that is None."""

    def check(self, name: str, /) -> object:
        """Returns True if the skill has succeeded and False if not, or either with a score as verdict(success, score)."""


class RobotWithArguments(_Moving, Protocol):
    """A Robot for skills that have arguments. It gets their values by name, and none for a skill without any."""

    def reset(self, skill: str, state: str | None, /, arguments: dict[str, Any]) -> object:
        """Sets up a fresh situation in which the skill will be called with these arguments."""

    def check(self, name: str, /, arguments: dict[str, Any]) -> object:
        """Returns whether the skill has done what these arguments ask."""


class Project:
    """A folder with knack.yaml. It serves one call at a time, and calls the robot's methods on the thread that called it.

    An exception in one of those methods aborts the rollout and comes out of the call as it is. Ctrl-C stops the robot. After
    either, all that was finished is stored and the project can be used again. Warnings go to the logger "knack_robotics".

    robot: without one, Knack drives the robot that knack.yaml names.
    operator: returns one of a question's answers. By default the person at the terminal or notebook is asked.
    cell: this robot's name, among several on one store.

    skills lists the skills' names, and arguments gives the declarations of each skill's arguments.
    """

    def __init__(
        self,
        folder: str | os.PathLike[str] = ".",
        robot: Robot | RobotWithArguments | None = None,
        *,
        operator: Callable[[Question], str] | None = None,
        cell: str | None = None,
    ) -> None:
        _require_plain({**robot_functions(robot), "operator": operator})
        responder = Responder(robot)
        _adopt_template(responder)
        sense = responder.handlers["sense"]
        responder.handlers["sense"] = lambda params: packed(sense(params))
        arguments = ["--project", os.path.abspath(folder)] + (["--project-robot"] if robot is None else [])
        if cell is not None:
            arguments.append(f"--cell={cell}")
        if operator is not None or _console.can_ask():
            responder.handlers["ask"] = lambda params: {"answer": (operator or _console.ask)(parse(Question, params))}
            arguments.append("--operator")
        self._connection = Connection(arguments, responder)
        self._place = (os.path.realpath(folder), cell)
        self._close = weakref.finalize(self, self._connection.close)
        try:
            description = self._connection.open()
            self.skills: list[str] = description["skills"]
            self.arguments: dict[str, dict[str, Message]] = description.get("arguments", {})
            refusal = why_no_arguments(robot) if any(self.arguments.values()) else None
            if refusal is not None:
                raise InputError(refusal)
        except BaseException:
            self.close()
            raise

    def play(
        self,
        *skills: str,
        rollouts: int | None = None,
        actions: int | None = None,
        max_actions: int | None = None,
        max_resets: int | None = None,
        prove: bool = False,
        seconds: float | None = None,
        progress: bool | Callable[[Progress], object] = True,
        notice: Callable[[Notice], object] | None = None,
    ) -> dict[str, Skill]:
        """Plays the named skills, or all, until each is well-trained or stuck. Returns what show would.

        rollouts, actions: spend so many more on each skill, whatever its status.
        max_actions: end a skill's play after so many robot actions, if it is not done by then. Its diagnosis then says why not.
        max_resets: end a skill's play when it needs more resets than this. Its diagnosis then says what for.
        prove: only test each policy as it stands, with no experiment or change. The verdict is in the skill's proof.
        seconds: begin no rollout after this time.
        progress: whether to show it, or a function to call after each rollout and recording.
        notice: is called when a skill with an undo needs a reset, and when the person may leave. By default that is shown
            with the progress, or else logged.
        """
        _require_plain({"progress": progress, "notice": notice})
        self._take_over()
        line = _console.ProgressLine()
        report = progress if callable(progress) else line.show
        tell = line.tell if notice is None else notice
        params = {
            "skills": skills, "rollouts": rollouts, "actions": actions, "maxActions": max_actions, "maxResets": max_resets,
            "prove": prove, "seconds": seconds, "progress": bool(progress), "notices": notice is not None or progress is True,
        }
        listeners = {
            "progress": lambda message: report(parse(Progress, message)),
            "notice": lambda message: tell(parse(Notice, message)),
        }
        try:
            return parse_skills(self._connection.call("play", params, listeners))
        finally:
            line.finish()

    def run(
        self,
        skill: str,
        *,
        arguments: Mapping[str, object] | None = None,
        reset: bool = False,
        record: bool = False,
        holding: bool | None = None,
        basic_only: bool = False,
        seed: int | None = None,
    ) -> Run:
        """Performs a skill the best known way.

        arguments: a number or a choice for each of the skill's arguments. A wrong one raises InputError before any move.
        reset: ask the robot for a fresh situation first.
        record: store the run, so that it counts as evidence.
        holding: whether the hand holds the object now. By default it does if the last rollout or run left it so.
        basic_only: try the basic behaviour alone, for comparison.
        seed: fixes the luck of Knack's own simulators.
        """
        self._take_over()
        params = {
            "skill": skill, "arguments": arguments, "reset": reset, "record": record, "holding": holding,
            "basicOnly": basic_only, "seed": seed,
        }
        return parse_run(self._connection.call("run", params))

    def show(self, *skills: str) -> dict[str, Skill]:
        """What has been learnt of the named skills, or of all, by name."""
        return parse_skills(self._connection.call("show", {"skills": skills}))

    def read(self, skill: str, sensing: str, recording: Mapping[str, Any], previous: Mapping[str, Any] | None = None) -> Reading:
        """Classifies a recording as a run of the skill would. If it repeats one that was not sure, pass that as previous."""
        params: Message = {"skill": skill, "sensing": sensing, "recording": packed(recording), "previous": packed(previous)}
        return parse(Reading, self._connection.call("read", params))

    def cancel(self) -> None:
        """Stops the robot and makes the play or run under way raise Cancelled. Any thread may call it."""
        self._connection.cancel()

    def close(self) -> None:
        """Cancels what is under way and ends Knack."""
        self._close()

    def __enter__(self) -> Project:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _take_over(self) -> None:
        """Frees the robot from an earlier project, which a notebook's last traceback may keep open out of the user's reach."""
        earlier = _drivers.get(self._place)
        if self._connection.is_open and earlier is not self._connection:
            why = "Another Project has taken over this folder's robot. If they are different robots, give each a cell name."
            if earlier is None or earlier.close_if_idle(why):
                _drivers[self._place] = self._connection


def _require_plain(functions: Mapping[str, object]) -> None:
    refusal = why_not_run(functions)
    if refusal is not None:
        raise InputError(refusal)


def _adopt_template(responder: Responder) -> None:
    """Lets the template's robot.py serve unchanged, although it imports its own copy of the adapter."""
    template = sys.modules.get("knack_adapter")
    if template is not None:
        responder.failures = (Failed, template.Failed)
        responder.interruption = type("Stopped", (Stopped, template.Stopped), {})
        vars(template)["_reported"] = _adapter._reported
        getattr(template, "give_back_streams", lambda: None)()
