"""Knack teaches a robot, by playing, to make a narrow skill work from everywhere.

    with knack_robotics.Project("cell", robot=my_robot) as cell:
        cell.play()
        cell.run("pick", reset=True)
"""
from ._adapter import Failed, Stopped, recording, serve, took, verdict
from ._errors import Cancelled, InputError, KnackError, RobotFault
from ._project import Project, Robot, RobotWithArguments
from ._results import Estimate, FailedTrial, Notice, Origins, Progress, Proof, Question, Reading, Run, Skill

__all__ = [
    "Cancelled", "Estimate", "Failed", "FailedTrial", "InputError", "KnackError", "Notice", "Origins", "Progress", "Project",
    "Proof", "Question", "Reading", "Robot", "RobotFault", "RobotWithArguments", "Run", "Skill", "Stopped",
    "recording", "serve", "took", "verdict",
]
