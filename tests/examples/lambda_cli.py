"""The `lambda` program from outside: its output, messages and exit status."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = sys.argv.pop(1)


def run(*arguments: str, text: str = "") -> tuple[int, str, str]:
    done = subprocess.run([PROGRAM, *arguments], input=text, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout, done.stderr


class Lambda(unittest.TestCase):
    def test_reduces_a_file(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "terms.lam")
            path.write_text("\\x.(\\y.y) x\ntrue\n")
            self.assertEqual(run("nf", str(path)), (0, "\\x0.x0\nTrue\n", ""))
            self.assertEqual(run("eval", str(path)), (0, "\\x0.(\\x1.x1) x0\nTrue\n", ""))

    def test_locates_bad_input(self) -> None:
        self.assertEqual(run("nf", "-", text="true\n x"), (1, "", "-:2:2: error: 'x' is not in scope\n"))

    def test_gives_up_on_an_endless_term(self) -> None:
        message = "-:2:1: error: no result within 1000 steps; --max-steps sets the limit\n"
        for command in ("nf", "eval"):
            self.assertEqual(
                run(command, "-", "--max-steps", "1000", text="true\n(\\x.x x) (\\x.x x)"), (3, "True\n", message)
            )

    def test_handles_deep_terms(self) -> None:
        depth = 50_000
        numeral = "\\x0.\\x1." + "x0 (" * depth + "x0 x1" + ")" * depth + "\n"
        self.assertEqual(run("nf", "-", text=numeral), (0, numeral, ""))

    def test_refuses_bad_usage(self) -> None:
        for arguments in ("", "nf", "whnf -", "--fast nf -", "--max-steps=-1 nf -"):
            status, output, message = run(*arguments.split())
            self.assertEqual((status, output), (2, ""))
            self.assertIn("lambda --help", message)
        self.assertIn("Usage: lambda", run("--help")[1])

    def test_refuses_an_unreadable_file(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            for path in (folder, f"{folder}/missing.lam"):
                status, _, message = run("nf", path)
                self.assertEqual(status, 2)
                self.assertIn(f"cannot read {path}", message)


unittest.main()
