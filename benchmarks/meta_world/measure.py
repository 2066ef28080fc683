"""Plays Meta-World's pick-place and push with more or less knowledge, and holds the result against a policy written by hand.

docs/benchmarks/knowledge.md says what it needs.
"""
from __future__ import annotations

import argparse
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import knack_robotics as knack
from sawyer import TAUGHT, Sawyer

RUNS, MOST_ACTIONS = 100, 2500

# By task, each parameter's reach to either side, and the measure that it has to follow.
OFFSETS = {
    "pick-place": {
        "pick_dx": (0.15, "ox"), "pick_dy": (0.1, "oy"),
        "place_dx": (0.15, "gx"), "place_dy": (0.1, "gy"), "place_dz": (0.15, "gz"),
    },
    "push": {"end_dx": (0.15, "gx"), "end_dy": (0.1, "gy")},
}
MEASURES = {"pick-place": ["ox", "oy", "gx", "gy", "gz"], "push": ["ox", "oy", "gx", "gy"]}


@dataclass(frozen=True)
class Case:
    """A task, and what Knack is told about it."""

    task: str
    taught: bool = True
    score: bool = False
    follows: bool = False
    one_wrong: bool = False
    rules: bool = False


CASES = {
    "untold": Case("pick-place", taught=False),
    "pick-place": Case("pick-place"),
    "push": Case("push"),
    "score": Case("pick-place", score=True),
    "follows": Case("pick-place", follows=True),
    "wrong-hint": Case("pick-place", follows=True, one_wrong=True),
    "rules": Case("pick-place", rules=True),
}


def parameters_of(case: Case, seed: int) -> dict[str, Any]:
    """With a wrong hint, the seed picks the parameter that is said to follow its neighbour's measure."""
    sources = [source for _, source in OFFSETS[case.task].values()]
    if case.one_wrong:
        sources[seed % len(sources)] = sources[(seed + 1) % len(sources)]
    taught = {"taught": 0} if case.taught else {}
    return {
        name: {"min": -reach, "max": reach, **taught, **({"follows": source} if case.follows else {})}
        for (name, (reach, _)), source in zip(OFFSETS[case.task].items(), sources)
    }


def write_project(folder: Path, case: Case, seed: int) -> None:
    reach = {"min": -0.15, "max": 0.15}
    useful = {"nudge": {"parameters": {"dx": reach, "dy": reach}}} if case.task == "push" else {}
    basic = {"name": "basic", "parameters": parameters_of(case, seed)}
    skill = {"basic": basic, "success": "done", "works-in": "taught", "max-readings": 3}
    if case.rules:
        values = ", ".join(f"{name} = {source} - {TAUGHT[source]}" for name, (_, source) in OFFSETS[case.task].items())
        (folder / "task.rules").write_text(f"Always: basic({values}).\n")
        skill["rules"] = "task.rules"
    project = {
        "behaviours": {**useful, "wave": {}, "flex-gripper": {}},
        "sensing": {"camera": {"measures": [*MEASURES[case.task], "brightness"]}},
        "skills": {"task": skill},
    }
    (folder / "knack.yaml").write_text(json.dumps(project))


def succeeds_by_hand(robot: Sawyer) -> bool:
    robot.reset("task", None)
    seen = robot.sense("camera")
    if robot.task == "push":
        robot.behave("nudge", {"dx": TAUGHT["ox"] - seen["ox"], "dy": TAUGHT["oy"] - seen["oy"]})
    robot.behave("basic", {name: seen[source] - TAUGHT[source] for name, (_, source) in OFFSETS[robot.task].items()})
    return bool(robot.judge()["success"])


def measure(name: str, seed: int, verbose: bool) -> None:
    case = CASES[name]
    robot = Sawyer(case.task, MEASURES[case.task], seed, gives_score=case.score)
    with tempfile.TemporaryDirectory() as folder:
        write_project(Path(folder), case, seed)
        with knack.Project(folder, robot=robot) as cell:
            skill = cell.play(max_actions=MOST_ACTIONS, progress=False)["task"]
            learnt = sum(cell.run("task", reset=True).success for _ in range(RUNS))
    by_hand = sum(succeeds_by_hand(robot) for _ in range(RUNS))
    print(
        f"{name}, seed {seed}: {skill.status} after {skill.actions} actions and {skill.rollouts} resets; "
        f"of {RUNS} runs it won {learnt}, and the policy by hand {by_hand}",
        flush=True,
    )
    if verbose:
        print(*skill.rules_in_words, *skill.json["findings"], sep="\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}; by default all")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5])
    parser.add_argument("--verbose", action="store_true", help="also print what was learnt")
    options = parser.parse_args()
    for unknown in set(options.cases) - set(CASES):
        parser.error(f"there is no case {unknown}")
    for name in options.cases or CASES:
        for seed in options.seeds:
            measure(name, seed, options.verbose)


if __name__ == "__main__":
    main()
