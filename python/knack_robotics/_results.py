"""What Knack reports. A field named json holds all that it said, as docs/commands.md describes it."""
from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from ._adapter import Message

_Result = TypeVar(
    "_Result", "Estimate", "FailedTrial", "Proof", "Origins", "Skill", "Run", "Reading", "Progress", "Notice", "Question"
)


@dataclass(frozen=True)
class Estimate:
    """A success rate from 0 to 1, with its 90% interval."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class FailedTrial:
    """A trial of an acceptance test that did not succeed. why is "missed", "declined" or "cutShort".

    state gives the named states of its first readings, and measures their numbers by sensing action. poses gives their
    poses in the same way, and arguments the values that play drew.
    """

    rollout: int
    state: str
    measures: dict[str, dict[str, float | None]]
    why: str
    reason: str | None
    score: float | None
    arguments: dict[str, float | str] = field(default_factory=dict)
    poses: dict[str, dict[str, list[float] | None]] = field(default_factory=dict)


@dataclass(frozen=True)
class Proof:
    """The result of an acceptance test, which is true if the policy passed. The verdict is "proven", "refuted" or "undecided"."""

    verdict: str
    trials: int
    successes: int
    text: str
    failures: list[FailedTrial]

    def __bool__(self) -> bool:
        return self.verdict == "proven"


@dataclass(frozen=True)
class Origins:
    """How a policy's trials divide between real resets and self-made starts. gaps says in sentences what the latter leave out."""

    real_trials: int
    real_successes: int
    made_trials: int
    made_successes: int
    gaps: list[str]


@dataclass(frozen=True)
class Skill:
    """What has been learnt of a skill. The status is "learning", "wellTrained" or "stuck".

    For a skill that senses once, policy gives the behaviours that prepare each state which sensing can find. Otherwise
    both are None. rules_in_words describes any policy.

    success means nothing until has_figure is true. It counts the share of starts that the policy refuses as failures,
    and holds for the starts that starts_covered describes.

    diagnosis says in sentences what stands in the way, if that is known. proof is the latest acceptance test, unless the
    skill has been played or changed since. rule_changes says in sentences what has become of the skill's written rules.

    resets counts those among the actions. origins is None unless the skill has an undo and its policy has been tried.

    seconds_per_run is the mean robot time of a run, if that is known. For a skill with "minimise: time", seconds_per_run_before
    is that of its first proven policy, and may_get_quicker says whether more play may shorten it.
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
    diagnosis: list[str] = field(default_factory=list)
    proof: Proof | None = None
    rule_changes: list[str] = field(default_factory=list)
    resets: int = 0
    origins: Origins | None = None
    seconds_per_run: float | None = None
    seconds_per_run_before: float | None = None
    may_get_quicker: bool = False


@dataclass(frozen=True)
class Run:
    """One run of a skill, which is true if it succeeded.

    The outcome is "success" or "failure", or "aborted" if Knack declined to move; reason then says why. score is
    the one that came with its last check, if any. seconds is the robot time that it took, without any reset.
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
    arguments: dict[str, float | str] = field(default_factory=dict)
    seconds: float = 0.0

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
    resets: int = 0


@dataclass(frozen=True)
class Notice:
    """What play tells the person who resets a skill that has an undo. The kind is "resetNeeded" or "mayLeave".

    cause says why a reset is needed, such as "deadEnd". resets_to_come are those that the check at the end will take at least.
    """

    skill: str
    kind: str
    text: str
    cause: str | None
    resets_to_come: int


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


def parse_run(run: Message) -> Run:
    return parse(Run, run, seconds=sum(step["seconds"] for step in run["steps"] if step["kind"] != "reset"))


def parse_skills(report: Message) -> dict[str, Skill]:
    return {each["name"]: _parse_skill(each) for each in report["skills"]}


def _parse_skill(skill: Message) -> Skill:
    causes = [cause["text"] for cause in (skill.get("diagnosis") or {}).get("causes", [])]
    proof = _parse_proof(skill["proof"]) if skill.get("proof") else None
    origins = parse(Origins, skill["origins"]) if skill.get("origins") else None
    return parse(Skill, skill, success=parse(Estimate, skill["success"]), diagnosis=causes, proof=proof, origins=origins)


def _parse_proof(proof: Message) -> Proof:
    return parse(Proof, proof, failures=[_parse_failure(each) for each in proof["failures"]])


def _parse_failure(failure: Message) -> FailedTrial:
    measures = {reading["name"]: reading["numbers"] for reading in failure["measures"]}
    poses = {reading["name"]: reading["poses"] for reading in failure["measures"] if "poses" in reading}
    return parse(FailedTrial, failure, measures=measures, poses=poses)
