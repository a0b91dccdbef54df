"""Running the pi-forall command as a user would, in a folder of the test's own."""
import json
import os
import resource
import shutil
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("PI_FORALL", ROOT / "build/pi-forall")).resolve()
IS_SANITIZED = os.environ.get("PI_FORALL_SANITIZED") == "1"
PATIENCE = 120  # seconds; only a hang takes this long

HEADER = "module Main where\n"
NUMBERS = HEADER + r"""
data Nat : Type where
  Zero
  Succ of (Nat)

-- | Addition, by recursion on the left.
plus : Nat -> Nat -> Nat
plus = \m n. case m of
  Zero -> n
  Succ k -> Succ (plus k n)

times : Nat -> Nat -> Nat
times = \m n. case m of
  Zero -> Zero
  Succ k -> plus n (times k n)

spin : Nat -> Nat
spin = \n. spin n
"""
HOLES = NUMBERS + r"""
plus_zero : (n : Nat) -> plus n 0 = n
plus_zero = \n. case n of
  Zero -> PRINTME
  Succ k -> PRINTME
"""


@dataclass
class Run:
    status: int
    out: str
    err: str

    def objects(self, kind: str) -> list[dict[str, Any]]:
        return [it for it in map(json.loads, self.out.splitlines()) if it["kind"] == kind]


class CommandTest(unittest.TestCase):
    maxDiff = 4000

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, self.folder)
        inherited = {name: os.environ[name] for name in ("PATH", "ASAN_OPTIONS", "UBSAN_OPTIONS") if name in os.environ}
        self.environment = {**inherited, "HOME": str(self.folder), "TERM": "xterm"}

    def write(self, name: str, content: str | bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def command(self, *arguments: str, stdin: str | bytes = "", address_space: int | None = None,
                binary: Path = BINARY) -> Run:
        """The output must be UTF-8, and the end no signal and no finding of a sanitizer."""

        def limit() -> None:
            if address_space is not None:
                resource.setrlimit(resource.RLIMIT_AS, (address_space, address_space))

        done = subprocess.run([binary, *arguments], input=stdin.encode() if isinstance(stdin, str) else stdin,
                              cwd=self.folder, env=self.environment, capture_output=True, timeout=PATIENCE,
                              preexec_fn=limit, check=False)
        run = Run(done.returncode, done.stdout.decode(), done.stderr.decode())
        self.assertIn(run.status, range(4), run.err[:2000])
        self.assertNotRegex(run.err, "Sanitizer|runtime error:")
        return run

    def check(self, source: str | bytes, *flags: str, address_space: int | None = None) -> Run:
        run = self.command("check", *flags, self.write("Main.pi", source), address_space=address_space)
        if run.status == 0 and address_space is None:
            self.assertNotEqual(self.command("check", "--recheck", *flags, "Main.pi").status, 1, "the kernel refuses it")
        return run

    def assert_accepted(self, run: Run) -> None:
        self.assertEqual((run.status, run.err[:2000]), (0, ""))

    def assert_fails(self, run: Run, status: int, pattern: str) -> None:
        self.assertEqual(run.status, status, run.err[:2000])
        self.assertRegex(run.err, pattern)
