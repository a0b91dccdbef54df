"""The benchmark programs, their false twins, and the examples."""

import random
import unittest
from typing import NamedTuple

from checker import DIALECTS, ROOT, CheckerTest

PROGRAMS = ROOT / "bench" / "programs"


class Twin(NamedTuple):
    """A program with one mistake put in."""

    program: str
    right: str
    wrong: str
    blamed: str = ""  # the start of the line of the first error, if that is not the changed line


TWINS = [
    Twin("AVL", "(lean_left [A] left) key", "left key", "double_rotation_right = Refl"),
    Twin("AVL", "Same -> join [A] left right", "Same -> left", "removing_the_root = Refl"),
    Twin("DepAVL", "[Succ l] LeftHeavy key", "[Succ l] Even key"),
    Twin("DepAVL", "(Leaf [above]) (Leaf [below])", "(Leaf [below]) (Leaf [above])"),
    Twin("Compiler", "(compile [Bool] [Stack] operand)", "(Negate [Stack])"),
    Twin("Compiler", "operator left right) [Rest]", "operator right left) [Rest]", "sample_compiled = Refl"),
    Twin("Lennart", "(add two three)", "(add two two)", "claim = Refl"),
    Twin("CompCk", "40320", "40321", "is_factorial_of_eight = Refl"),
]


def as_list(keys: list[int]) -> str:
    return "".join(f"(Cons {key} " for key in keys) + "Nil" + ")" * len(keys)


def random_history(program: str, start: str, keys: int, claims: str) -> str:
    """A module that adds and removes random keys. `claims` is filled in with each set and its keys."""
    generator = random.Random(1962)
    model: set[int] = set()
    lines = ["module History where", "import List", "import Nat", f"import {program}", start]
    for step in range(1, 301):
        key = generator.randrange(keys)
        operation = generator.choice(["add", "remove"])
        model = model | {key} if operation == "add" else model - {key}
        lines.append(f"set{step} = {operation} {key} set{step - 1}")
        lines.append(claims.format(set=f"set{step}", keys=as_list(sorted(model))))
    return "\n".join(lines) + "\n"


class Programs(CheckerTest):
    def test_benchmarks_are_accepted_in_both_dialects(self) -> None:
        for program in sorted(PROGRAMS.glob("*.pi")):
            for dialect in DIALECTS:
                with self.subTest(program=program.name, dialect=dialect):
                    self.assert_proved(program, "--dialect", dialect)

    def test_all_but_lennart_are_safe(self) -> None:
        for name in "AVL", "DepAVL", "Compiler", "CompCk":
            for dialect in DIALECTS:
                with self.subTest(program=name, dialect=dialect):
                    self.assert_proved(PROGRAMS / f"{name}.pi", "--safe", "--dialect", dialect)

    def test_false_twins_are_rejected_at_the_right_line(self) -> None:
        self.assertEqual({twin.program for twin in TWINS}, {path.stem for path in PROGRAMS.glob("*.pi")})
        for twin in TWINS:
            with self.subTest(twin=twin):
                text = (PROGRAMS / f"{twin.program}.pi").read_text(encoding="utf-8")
                self.assertEqual(text.count(twin.right), 1)
                line = text.count("\n", 0, text.index(twin.blamed or twin.right)) + 1
                path = self.write("Twin.pi", text.replace(twin.right, twin.wrong))
                self.assert_rejected_at(path, line, "-I", PROGRAMS)

    def test_avl_trees_stay_balanced_and_hold_the_right_keys(self) -> None:
        claims = (
            "{set}_keys = (Refl : to_list [Nat] {set} = {keys})\n"
            "{set}_balance = (Refl : is_balanced [Nat] {set} = True)"
        )
        history = random_history("AVL", "set0 = (Leaf : Set)", 40, claims)
        self.assert_proved(self.write("History.pi", history), "-I", PROGRAMS)

    def test_dependent_avl_trees_hold_the_right_keys(self) -> None:
        claims = "{set}_keys = (Refl : to_list {set} = {keys})"
        history = random_history("DepAVL", "set0 = empty", 10, claims)
        self.assert_proved(self.write("History.pi", history), "-I", PROGRAMS)

    def test_examples_are_accepted(self) -> None:
        examples = sorted((ROOT / "examples").glob("*.pi"))
        self.assertIn("Hello.pi", [example.name for example in examples])
        for example in examples:
            with self.subTest(example=example.name):
                self.assert_proved(example)


if __name__ == "__main__":
    unittest.main()
