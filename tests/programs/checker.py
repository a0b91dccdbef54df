"""Runs the executable that the variable PI_FORALL names, or else the one in build/."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXECUTABLE = Path(os.environ.get("PI_FORALL", ROOT / "build" / "pi-forall")).resolve()
DIALECTS = ("rebound", "tutorial")


def run(folder: Path, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    """Runs pi-forall in a folder. Both of its output streams are in `stdout`."""
    return subprocess.run(
        [EXECUTABLE, *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
        check=False,
    )


class CheckerTest(unittest.TestCase):
    """A test with an empty working directory."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def assert_proved(self, path: Path, *flags: str | Path) -> None:
        """The file is accepted with no warning and no assumption, and the kernel confirms it."""
        result = run(self.folder, "check", "--assumptions", *flags, path)
        is_safe = "--safe" in flags or "{-# SAFE #-}" in path.read_text(encoding="utf-8")
        caveat = "" if is_safe else ", but loops were not looked for: --safe does that"
        self.assertEqual((result.returncode, result.stdout), (0, f"{path}: no assumptions{caveat}\n"))
        rechecked = run(self.folder, "check", "--recheck", *flags, path)
        self.assertEqual((rechecked.returncode, rechecked.stdout), (0, ""))

    def assert_rejected_at(self, path: Path, line: int, *flags: str | Path) -> None:
        """The file is rejected, and its first error is on this line."""
        result = run(self.folder, "check", *flags, path)
        self.assertEqual(result.returncode, 1, result.stdout)
        self.assertRegex(result.stdout, rf"\A[^\n]*{path.name}:{line}:\d+: error: ")
