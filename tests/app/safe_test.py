"""--safe in each command, and at scale."""
import re
import subprocess
import sys
import unittest

from harness import BINARY, HEADER, NUMBERS, PATIENCE, ROOT, CommandTest, Run

PRAGMA = "{-# SAFE #-}\n"
OOPS = HEADER + "oops : True = False\noops = oops\n"
NAT = "data Nat : Type where { Zero; Succ of (Nat) }\n"


class SafeTest(CommandTest):
    def codes(self, source: str, *flags: str) -> list[str]:
        return [it["code"] for it in self.check(source, "--safe", "--format", "json", *flags).objects("diagnostic")]


class Choosing(SafeTest):
    def test_by_flag_or_pragma_in_every_dialect(self) -> None:
        for dialect in "rebound", "tutorial", "implicit":
            self.assert_accepted(self.check(OOPS, "--dialect", dialect))
            self.assertEqual(self.codes(OOPS, "--dialect", dialect), ["may_not_terminate"])
            self.assertEqual(self.check(PRAGMA + OOPS, "--dialect", dialect).status, 1)

    def test_the_classic_form(self) -> None:
        self.write("Main.pi", OOPS)
        self.assertEqual([self.command("Main.pi").status, self.command("--safe", "Main.pi").status], [0, 1])

    def test_the_pragma_of_an_import_does_not_count(self) -> None:
        self.write("Loops.pi", PRAGMA + OOPS)
        self.assert_accepted(self.check(HEADER + "import Loops\nproof = oops\n"))
        self.assert_accepted(self.check(HEADER + "import Loops\nother = True\n", "--safe"))
        self.assertEqual(self.codes(HEADER + "import Loops\nproof = oops = oops\n"), ["unsafe_use"])

    def test_what_is_only_compared_with_is_reached_too(self) -> None:
        """Inference copies the TRUSTME out of `Trusted`, which it then drops."""
        self.write("Other.pi", HEADER + "data Void : Type where {}\nTrusted = (TRUSTME : Void) = TRUSTME\n")
        source = ("import Other\nleak : [v : Void] -> (v = v -> Unit) -> Void\nleak = \\[v] _. v\n"
                  "boom : Void\nboom = leak (\\(u : Trusted). ())\n")
        self.assert_accepted(self.check(HEADER + source, "--dialect", "implicit"))
        self.assertEqual(self.codes(HEADER + source, "--dialect", "implicit"), ["unsafe_use"])

    def test_a_misplaced_pragma_is_only_warned_of(self) -> None:
        run = self.check(OOPS + PRAGMA)
        self.assertEqual(run.status, 0)
        self.assertIn("warning: this SAFE pragma has no effect", run.err)

    def test_printing_keeps_the_pragma(self) -> None:
        self.assertTrue(self.check(PRAGMA + HEADER, "--print").out.startswith(PRAGMA))


class Listing(SafeTest):
    def test_assumptions_say_what_is_unsafe(self) -> None:
        source = OOPS + "import_ : Bool\nimport_ = TRUSTME\ndata D : Type where K of (D -> D)\n"
        self.assertEqual(sorted(self.check(source, "--safe", "--assumptions").out.splitlines()),
                         ["Main.pi:3:8: `oops` may not terminate", "Main.pi:5:11: `import_` uses TRUSTME",
                          "Main.pi:6:26: `D` is not strictly positive"])
        found = self.check(OOPS, "--safe", "--assumptions", "--format", "json").objects("assumption")
        self.assertEqual([(it["reason"], it["name"]) for it in found], [("may_not_terminate", "oops")])

    def test_only_a_safe_run_says_plainly_that_there_are_none(self) -> None:
        self.assertEqual(self.check(HEADER, "--safe", "--assumptions").out, "Main.pi: no assumptions\n")
        self.assertIn("loops were not looked for: --safe", self.check(OOPS, "--assumptions").out)


class Evaluating(SafeTest):
    def test_eval_examines_the_expression(self) -> None:
        self.write("Main.pi", HEADER + "import List\nimport Nat\n")
        self.assertEqual(self.command("eval", "--safe", "Main.pi", "length [Nat] (Cons 7 Nil)"), Run(0, "1\n", ""))
        self.assert_fails(self.command("eval", "--safe", "Main.pi", "head [Nat] Nil"), 1, "`head` is not safe")
        self.assert_fails(self.command("eval", "--safe", "Main.pi", "(TRUSTME : Nat)"), 1, "this expression uses TRUSTME")

    def test_the_repl_waits_for_a_mutual_definition(self) -> None:
        entries = ("import Nat\neven : Nat -> Bool\nodd : Nat -> Bool\n"
                   "even = \\n. case n of { Zero -> True; Succ k -> odd k }\n")
        rest = "odd = \\n. case n of { Zero -> False; Succ k -> even k }\neven 4\n"
        self.assertEqual(self.command("repl", "--safe", stdin=entries + rest), Run(0, "True : Bool\n", ""))
        early = self.command("repl", "--safe", stdin=entries + "even 4\n" + rest)
        self.assertEqual((early.out, early.err.count("error")), ("True : Bool\n", 1))
        self.assertIn("`odd` is never defined", early.err)

    def test_the_repl_runs_nothing_unsafe_until_it_is_mended(self) -> None:
        run = self.command("repl", "--safe", stdin="b : Bool\nb = b\nb\n:type b\nb = True\nb\n")
        self.assertEqual((run.status, run.out), (1, "b : Bool\nTrue : Bool\n"))
        self.assertRegex(run.err, r"(?s)`b` may not terminate.*`b` is not safe")

    def test_a_loaded_file_brings_its_pragma(self) -> None:
        self.write("Main.pi", PRAGMA + NUMBERS)
        run = self.command("repl", "Main.pi", stdin="plus 1 1\nspin 1\n")
        self.assertIn("2 : Nat\n", run.out)
        self.assertIn("`spin` is not safe", run.err)


class Teaching(CommandTest):
    def test_the_grader_of_the_manual(self) -> None:
        page = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
        for text, name in re.findall(r"(?ms)^```(?:haskell|python)\n((?:--|#) (\S+)\n.*?)^```", page):
            self.write(name, text)
        self.environment["PATH"] = f"{BINARY.parent}:{self.environment['PATH']}"
        graded = subprocess.run([sys.executable, "grade.py"], cwd=self.folder, env=self.environment, text=True,
                                capture_output=True, timeout=PATIENCE, check=True)
        self.assertEqual(re.findall(r"(?s)\$ python3 grade.py\n(.*?)```", page), [graded.stdout])
        for cheat in "own_plus", "own_void", "weaker":
            self.assert_accepted(self.command("check", "--safe", f"submissions/{cheat}.pi"))


class Scale(SafeTest):
    FEW_STEPS = ("--max-steps", "1000000")

    def test_a_long_ring_of_functions(self) -> None:
        size = 2000
        ring = "".join(f"f{i} : Nat -> Nat\n" for i in range(size))
        ring += "".join(f"f{i} = \\n. f{i - 1} n\n" for i in range(1, size))
        for argument, expected in ("k", []), ("n", ["may_not_terminate"]):
            last = f"f0 = \\n. case n of {{ Zero -> 0; Succ k -> f{size - 1} {argument} }}\n"
            self.assertEqual(self.codes(HEADER + NAT + ring + last, *self.FEW_STEPS), expected)

    def test_a_chain_of_types_that_doubles_its_levels(self) -> None:
        chain = "T0 = Type\n" + "".join(f"T{i + 1} = T{i} -> T{i}\n" for i in range(200))
        self.assertEqual(self.codes(HEADER + chain + "f : T200 -> T200\nf = \\x. x\n", *self.FEW_STEPS), [])

    def test_every_order_of_many_arguments_ends_at_the_limit(self) -> None:
        names = [f"x{i}" for i in range(12)]
        swapped, turned = ["x1", "k", *names[2:]], [*names[1:], "k"]
        source = (f"f : {'Nat -> ' * len(names)}Bool\nf = \\{' '.join(names)}. case x0 of\n  Zero -> True\n"
                  f"  Succ k -> if f {' '.join(swapped)} then f {' '.join(turned)} else False\n")
        self.assertEqual(self.codes(HEADER + NAT + source, *self.FEW_STEPS), ["step_limit"])


if __name__ == "__main__":
    unittest.main()
