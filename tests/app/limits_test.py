"""Each limit from both sides, and inputs far larger than real ones."""
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import BINARY, HEADER, IS_SANITIZED, NUMBERS, CommandTest, Run

MEBIBYTE = 1 << 20
LISTS = NUMBERS + r"""
data List : Type where
  Nil
  Cons of (Bool) (List)

falses : Nat -> List
falses = \n. case n of
  Zero -> Nil
  Succ k -> Cons False (falses k)

-- Builds the whole list before it returns any of it.
onto : Nat -> List -> List
onto = \n rest. case n of
  Zero -> rest
  Succ k -> onto k (Cons False rest)

-- Calls itself n deep.
even : Nat -> Bool
even = \n. case n of
  Zero -> True
  Succ k -> if even k then False else True
"""


def claim(equation: str) -> str:
    return LISTS + f"claim : {equation}\nclaim = Refl\n"


def long_lists(length: int) -> str:
    return claim(f"onto {length} Nil = falses {length}")


def parentheses(depth: int) -> str:
    return HEADER + "x = " + "(" * depth + "True" + ")" * depth + "\n"


def constructors(depth: int) -> str:
    return NUMBERS + f"x : {'Succ (' * depth}Zero{')' * depth} = plus {depth} 0\nx = Refl\n"


def lets(count: int) -> str:
    return HEADER + "x : Bool\nx = let a0 = True in\n" + "".join(
        f" let a{i + 1} = a{i} in\n" for i in range(count - 1)) + f" a{count - 1}\n"


class LimitTest(CommandTest):
    def assert_limit(self, run: Run, flag: str) -> None:
        self.assert_fails(run, 3, rf"(?s)^[^:\n]+:\d+:\d+: error: .*{flag}")
        self.assert_fits_a_screen(run)

    def assert_fits_a_screen(self, run: Run) -> None:
        self.assertLessEqual(run.err.count("\n"), 24)
        self.assertLess(max(map(len, run.err.splitlines())), 160)


class Flags(LimitTest):
    def test_steps_are_counted_exactly_and_for_each_declaration(self) -> None:
        source = claim("times 100 100 = 10000")
        costs = self.check(source, "--stats", "--format", "json").objects("declaration")
        [steps] = [it["steps"] for it in costs if it["name"] == "claim"]
        twice = source + "again : times 100 100 = 10000\nagain = Refl\n"
        self.assert_accepted(self.check(twice, "--max-steps", str(steps)))
        run = self.check(source, "--max-steps", str(steps - 100))
        self.assert_limit(run, "`claim`.*unfolded most: `plus`.*--max-steps")
        self.assertEqual(self.check(source, "--max-steps", str(steps - 100)), run)

    def test_fail_does_not_take_a_limit_for_a_rejection(self) -> None:
        self.assert_limit(self.check(NUMBERS + "fail x = (Refl : spin 0 = 0)\n", "--max-steps", "9999"), "--max-steps")

    def test_memory(self) -> None:
        self.assert_accepted(self.check(long_lists(20000), "--max-memory", "8"))
        self.assert_limit(self.check(long_lists(500000), "--max-memory", "8"), "`claim`.*8 MiB.*--max-memory")
        self.assert_accepted(self.check(long_lists(500000), "--max-memory", "256"))

    def test_the_stack_follows_the_memory(self) -> None:
        self.assert_limit(self.check(claim("even 500000 = True"), "--max-memory", "8"), "--max-memory")
        # With ASan's frames the kernel would run out of stack, and ASan loses track of so deep a throw.
        self.assert_accepted(self.check(claim(f"even {100000 if IS_SANITIZED else 500000} = True")))

    def test_nesting(self) -> None:
        self.assert_accepted(self.check(parentheses(99), "--max-nesting", "100"))
        self.assert_limit(self.check(parentheses(101), "--max-nesting", "100"), "--max-nesting")

    def test_file_size(self) -> None:
        full = HEADER.ljust(MEBIBYTE)
        self.assert_accepted(self.check(full, "--max-file-size", "1"))
        self.assert_limit(self.check(full + " ", "--max-file-size", "1"), "--max-file-size")
        self.assert_accepted(self.command("check", "--max-file-size", "1", "-", stdin=full))
        self.assert_limit(self.command("check", "--max-file-size", "1", "-", stdin=full + " "), "--max-file-size")
        self.write("Big.pi", full + " ")
        self.assert_limit(self.check(HEADER + "import Big\n", "--max-file-size", "1"), "--max-file-size")
        self.assert_limit(self.command("check", "/dev/zero"), "64 MiB")

    def test_length_of_a_line_in_a_script(self) -> None:
        self.assert_accepted(self.command("repl", "--max-file-size", "1", stdin="True".ljust(MEBIBYTE)))
        self.assert_fails(self.command("repl", "--max-file-size", "1", stdin=" " * (MEBIBYTE + 1)), 3, "1 MiB")

    def test_numerals(self) -> None:
        for number in 1000000000, 2**64 - 1:
            self.assert_accepted(self.check(claim(f"{number} = Succ {number - 1}"), "--max-steps", "1000"))
            self.assertEqual(self.command("eval", "Main.pi", f"plus 0 {number}").out, f"{number}\n")
        self.assert_fails(self.check(claim("1000000000 = 1000000001"), "--max-steps", "1000"), 1, "`Refl` needs")
        self.assert_fails(self.check(claim(f"{2**64} = 0")), 1, "too large")
        self.assert_fails(self.check(claim(f"Succ {2**64 - 1} = 0")), 1, f"Succ {2**64 - 1}")

    def test_length_of_a_list_of_variables(self) -> None:
        def function(count: int) -> str:
            return HEADER + f"T : Type\nT = Bool -> T\nf : T\nf = \\{' _' * count}. f\n"

        self.assert_accepted(self.check(function(65535)))
        self.assert_limit(self.check(function(65536)), "65535")


class Sizes(LimitTest):
    def test_nested_constructors(self) -> None:
        self.assert_accepted(self.check(constructors(10000), "--print"))

    def test_nested_lets(self) -> None:
        self.assert_accepted(self.check(lets(100000)))

    def test_a_million_parentheses(self) -> None:
        self.assert_limit(self.check(parentheses(1000000)), "--max-nesting")

    def test_deep_values_are_compared_and_freed(self) -> None:
        self.write("Deep.pi", long_lists(2000000) + "kept = onto 2000000 Nil\nforced : kept = falses 2000000\nforced = Refl\n")
        self.assert_accepted(self.command("check", "Deep.pi", self.write("Last.pi", HEADER)))

    def test_deep_values_are_printed(self) -> None:
        depth = 100000 if IS_SANITIZED else 2000000  # a sanitizer's frames are many times larger
        run = self.command("eval", "-", f"falses {depth}", stdin=LISTS)
        self.assert_accepted(run)
        self.assertEqual((run.out.count("Cons"), run.out.count("Nil")), (depth, 1))
        self.assertEqual(self.command("eval", "-", "times 1000 2000", stdin=LISTS).out, "2000000\n")

    def test_messages_abbreviate(self) -> None:
        for source in claim("onto 100000 Nil = falses 100001"), constructors(10000).replace("plus 10000", "plus 9999"):
            run = self.check(source)
            self.assertEqual(run.status, 1)
            self.assert_fits_a_screen(run)


@unittest.skipIf(IS_SANITIZED, "a sanitizer reserves terabytes of address space")
class AddressSpace(LimitTest):
    SPACE = 2000000 * 1024

    def test_works(self) -> None:
        for source in lets(100000), constructors(10000), long_lists(2000000):
            self.assert_accepted(self.check(source, address_space=self.SPACE))

    def test_refuses_cleanly(self) -> None:
        for source in long_lists(1000000000), claim("even 1000000000 = True"), parentheses(1000000):
            self.assert_limit(self.check(source, address_space=self.SPACE), "--max-")

    def test_any_small_space_gives_a_verdict_or_a_refusal(self) -> None:
        for mebibytes in 16, 24, 48, 80, 128:
            for source in lets(100000), long_lists(3000000):
                self.assertIn(self.check(source, "--print", address_space=mebibytes * MEBIBYTE).status, (0, 3))

    def test_a_workspace_is_freed_however_little_memory_is_left(self) -> None:
        """Only a file that is not the last is freed, and looking for cycles among its constants takes memory."""
        self.write("Many.pi", HEADER + "".join(f"c{i} = True\n" for i in range(40000)))
        self.write("Last.pi", HEADER)
        statuses = {self.command("check", "Many.pi", "Last.pi", address_space=mebibytes * MEBIBYTE).status
                    for mebibytes in range(24, 100, 4)}
        self.assertEqual(statuses, {0, 3})

    def test_an_endless_value_leaves_the_repl_working(self) -> None:
        script = "all : Bool -> List\nall = \\b. Cons b (all b)\nall True\nall False\nplus 1 2\n"
        run = self.command("repl", self.write("Main.pi", LISTS), stdin=script, address_space=256 * MEBIBYTE)
        self.assertEqual((run.status, run.out, run.err.count("error:")), (3, "3 : Nat\n", 2))


def can_mount_privately() -> bool:
    command = ["unshare", "-Urm", "sh", "-c", "mount -t tmpfs none /sys/fs/cgroup && mount -t tmpfs none /proc"]
    return bool(shutil.which("unshare")) and subprocess.run(command, capture_output=True, check=False).returncode == 0


@unittest.skipIf(IS_SANITIZED or not can_mount_privately(), "needs a /proc of its own making")
class Container(LimitTest):
    """The command sees made-up control groups, in a mount namespace of its own."""

    def limit_under(self, groups: str, limits: dict[str, int | str]) -> int:
        shutil.rmtree(self.folder / "groups", ignore_errors=True)
        self.write("proc/self/cgroup", groups)
        for name, limit in limits.items():
            self.write(f"groups/{name}", f"{limit * MEBIBYTE if isinstance(limit, int) else limit}\n")
        script = 'mount --bind groups /sys/fs/cgroup && mount --bind proc /proc && exec "$@"'
        run = self.command("-Urm", "sh", "-c", script, "sh", str(BINARY), "check", "--max-memory", "32",
                           self.write("Main.pi", long_lists(1000000000)), binary=Path("unshare"))
        self.assert_limit(run, "--max-memory")
        return int(re.findall(r"the (\d+) MiB allowed", run.err)[0])

    def test_v2(self) -> None:
        self.assertEqual(self.limit_under("0::/\n", {"memory.max": 94}), 10)
        self.assertEqual(self.limit_under("0::/a/b\n",
                                          {"a/b/memory.max": "max", "a/memory.max": 100, "c/memory.max": 70}), 12)
        self.assertEqual(self.limit_under("0::/a/b\n", {"a/b/memory.max": 88, "a/memory.max": 100}), 8)

    def test_v1(self) -> None:
        groups = "5:cpu,cpuacct:/other\n4:{}:/docker/a:b\n0::/\n"
        self.assertEqual(self.limit_under(groups.format("memory"), {"memory/memory.limit_in_bytes": 94}), 10)
        own = "memory/docker/a:b/memory.limit_in_bytes"
        self.assertEqual(self.limit_under(groups.format("pids,memory"), {own: 100}), 12)

    def test_no_limit_or_nonsense_lowers_nothing(self) -> None:
        self.assertEqual(self.limit_under("4:memory:/\n", {"memory/memory.limit_in_bytes": "9223372036854771712"}), 32)
        for groups, limit in ("0::/\n", "max"), ("", "-1"), ("what\n0::a\n", ""), ("0::/" + "x" * 9000, "9" * 40):
            self.assertEqual(self.limit_under(groups, {"memory.max": limit}), 32)


if __name__ == "__main__":
    unittest.main()
