"""Runs each mistake of faults.cpp, and its right twin.

Usage: faults.py PROGRAM
"""

import subprocess
import sys

CAPTURED = "a lambda took a captured term through generic into another scope"

# What the right twin prints, and what stops the wrong one.
EXPECTED = {
    "captured_by_reference": ("(Lam [x0] (App (App #1 #1) (Lam [x1] (App (App x1 x1) (Lam [x2] (App x2 x2)))))) 3", CAPTURED),
    "captured_by_value": ("(App #0 (Lam [x0] #0))", CAPTURED),
    "kept_by_class": ("(Lam [x0] (Lam [x1] x1))", CAPTURED),
    "thrown_term": ("#0", "an exception carries a term out of its scope"),
    "thrown_term_with_base": ("derived described", "uncaught: derived"),
    "mixed_brands": ("7", "a variable is used outside its scope"),
    "term_assigned_as_view": ("Hole", "a Term was assigned through a TermView&"),
    "negative_as_unsigned": ("1", "the result of a case does not fit the type of its match"),
}


def main(program: str) -> int:
    failures = 0
    for name, (output, message) in EXPECTED.items():
        right, wrong = (
            subprocess.run([program, name, twin], capture_output=True, text=True, check=False)
            for twin in ("right", "wrong")
        )
        if right.returncode != 0 or right.stdout != output + "\n":
            print(f"{name}: the right twin gave {right}")
            failures += 1
        if wrong.returncode == 0 or wrong.stdout or message not in wrong.stderr:
            print(f"{name}: the wrong twin gave {wrong}")
            failures += 1
    return 1 if failures else 0


sys.exit(main(sys.argv[1]))
