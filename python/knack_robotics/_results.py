"""What Knack reports. A field named json holds all that it said, as docs/commands.md describes it."""
from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from ._adapter import Message

_Result = TypeVar("_Result", "Estimate", "Skill", "Run", "Reading", "Progress", "Question")


@dataclass(frozen=True)
class Estimate:
    """A success rate from 0 to 1, with its 90% interval."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Skill:
    """What has been learnt of a skill. The status is "learning", "wellTrained" or "stuck".

    For a skill that senses once, policy gives the behaviours that prepare each state which sensing can find. Otherwise
    both are None. rules_in_words describes any policy.

    success means nothing until has_figure is true. It counts the share of starts that the policy refuses as failures,
    and holds for the starts that starts_covered describes.
    """

    name: str
    status: str
    well_trained: bool
    success: Estimate
    rollouts: int
    actions: int
    sensing: str | None
    policy: dict[str, list[str]] | None
    rules_in_words: list[str]
    warnings: list[str]
    json: Message = field(repr=False)
    has_figure: bool = True
    refused: float = 0.0
    starts_covered: str | None = None


@dataclass(frozen=True)
class Run:
    """One run of a skill, which is true if it succeeded.

    The outcome is "success" or "failure", or "aborted" if Knack declined to move; reason then says why. score is
    the one that came with its last check, if any.
    """

    success: bool
    outcome: str
    reason: str | None
    sensing: str
    state: str
    preparation: list[str]
    actions: int
    json: Message = field(repr=False)
    score: float | None = None

    def __bool__(self) -> bool:
        return self.success


@dataclass(frozen=True)
class Reading:
    """The state that a recording shows. Sense again unless it is sure, and do not move unless it is familiar."""

    state: str
    confidence: float
    familiar: bool
    sure: bool
    reason: str | None


@dataclass(frozen=True)
class Progress:
    """What play has spent on the skill that it is at."""

    skill: str
    rollouts: int
    recordings: int
    actions: int
    text: str


@dataclass(frozen=True)
class Question:
    """A question to the operator. The kind is "verdict", "reset" or "confirmation"."""

    kind: str
    text: str
    answers: list[str]


def parse(kind: type[_Result], message: Message, **converted: Any) -> _Result:
    """Takes each field from the key of the same name in camel case."""

    def key(name: str) -> str:
        first, *rest = name.split("_")
        return first + "".join(word.title() for word in rest)

    values: Message = {each.name: message if each.name == "json" else message.get(key(each.name)) for each in fields(kind)}
    return kind(**{**values, **converted})


def parse_skills(report: Message) -> dict[str, Skill]:
    return {each["name"]: parse(Skill, each, success=parse(Estimate, each["success"])) for each in report["skills"]}
