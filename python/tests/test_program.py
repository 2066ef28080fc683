"""KNACK_PROGRAM may name the package's own command."""
from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from box import PATIENCE, ProjectTest

import knack_robotics as knack
from knack_robotics._program import program


class OwnCommand(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        self.package = self.folder / "knack_robotics"
        shutil.copytree(Path(knack.__file__).parent, self.package, ignore=shutil.ignore_patterns("runtime"))
        self.command = self.folder / "knack"
        self.command.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m knack_robotics "$@"\n')
        self.command.chmod(0o755)

    def check(self) -> subprocess.CompletedProcess[str]:
        variables = {**os.environ, "PYTHONPATH": str(self.folder), "KNACK_PROGRAM": str(self.command)}
        return subprocess.run(
            [str(self.command), "check"], cwd=self.folder, env=variables, capture_output=True, text=True, timeout=PATIENCE
        )

    def test_the_tool_inside_the_package_starts(self) -> None:
        (self.package / "runtime").mkdir()
        (self.package / "runtime" / "Knack.Cli").symlink_to(program())

        self.assertEqual("The project is in order.\n", self.check().stdout)

    def test_a_package_without_a_tool_says_what_the_variable_must_name(self) -> None:
        self.assertIn("not this package's own knack command", self.check().stderr)
