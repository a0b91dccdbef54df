"""The REPL, driven through pipes."""
import os
import re
import signal
import subprocess
import unittest
from pathlib import Path

from harness import BINARY, HEADER, HOLES, IS_SANITIZED, NUMBERS, PATIENCE, CommandTest, Run


class ScriptTest(CommandTest):
    def script(self, entries: str | bytes, source: str = NUMBERS) -> Run:
        return self.command("repl", "--max-steps", "100000", self.write("Main.pi", source), stdin=entries)

    def assert_prints(self, entries: str | bytes, output: str) -> None:
        self.assertEqual(self.script(entries), Run(0, output, ""))


class Entries(ScriptTest):
    def test_expressions(self) -> None:
        self.assert_prints("plus 1 2\n\n-- a comment\n(1 = 2)\n:type spin 0\n:n times 2 3\n:whnf plus 1 (spin 0)",
                           "3 : Nat\n1 = 2 : Type\nspin 0 : Nat\n6\nSucc (plus 0 (spin 0))\n")

    def test_quit(self) -> None:
        self.assert_prints("True\n:q\nFalse\n", "True : Bool\n")

    def test_as_windows_saves_a_script(self) -> None:
        self.assert_prints("data T : Type where\r\n  A\r\n  B\r\nB\r\n".encode("utf-8-sig"), "B : T\n")

    def test_several_lines(self) -> None:
        for entries in (
            "f : Nat ->\n  Nat\nf = \\n. case n of\n  Zero -> 0\n  -- or else\n  Succ k -> k\nf 8\n",
            "f : Nat -> Nat\nf = \\n. case n of\nZero -> 0\nSucc k -> k\n\nf 8\n",
            "plus (plus 1\n2) 4\n",
            "{- x = 1\n\n:quit\ny = 2 -}\n7\n",
            ":{\nseven = plus 3\n  4\n:}\nseven\n",
            "case True of\n  True -> 7\n  False -> 0".replace("case", "(case") + " : Nat)",
        ):
            with self.subTest(entries):
                self.assert_prints(entries, "7 : Nat\n")

    def test_an_unfinished_entry_does_not_swallow_the_next(self) -> None:
        run = self.script("x = (1\ny = 2\ny\nplus (\n:t y\n")
        self.assertEqual((run.out, run.err.count("error:")), ("2 : Nat\ny : Nat\n", 2))

    def test_imports(self) -> None:
        self.write("Flags.pi", "module Flags where\nflag = True\n")
        self.assert_prints("import Flags\nflag\n:browse Flags\n", "True : Bool\nflag : Bool\n")

    def test_no_error_loses_state(self) -> None:
        mistakes = ["x = (", "x = nothing", "plus True", "spin 0", "import Nowhere", ":load None.pi", ":load .",
                    ":load -", ":nonsense", ":type", ":holes 1", ":goal 1", ":info nothing", ":browse Nowhere",
                    "data X : Type where { X }", "module M where", "?"]
        run = self.script("x = 5\n" + "".join(f"{mistake}\n\nplus x 1\n" for mistake in mistakes))
        self.assertEqual((run.status, run.out), (3, "6 : Nat\n" * len(mistakes)))
        self.assertEqual(run.err.count("error:"), len(mistakes), run.err)

    def test_a_definition_can_be_entered_again(self) -> None:
        run = self.script("f : Nat -> Nat\nf = \\n. True\nf = \\n. PRINTME\n:holes\nf = \\n. 1\n:holes\nf 0\n"
                          "f = \\n. 2\nf 0\n")
        self.assertEqual(run.out, "1. <repl>:1:9 in `f`: Nat\nNo holes.\n1 : Nat\n2 : Nat\n")
        self.assertIn("context: n : Nat", run.err)

    def test_a_file_that_cannot_be_read_at_the_start(self) -> None:
        self.assertEqual(self.command("repl", "None.pi", stdin="True\n").status, 2)


class Endings(ScriptTest):
    def interrupted(self, entries: str) -> Run:
        """Sends one SIGINT, once the script has begun to answer. Its input stays open."""
        command = [str(BINARY), "repl", "--max-steps", str(10**15), self.write("Main.pi", NUMBERS)]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as repl:
            assert repl.stdin and repl.stdout and repl.stderr
            print(entries, end="", file=repl.stdin, flush=True)
            first = repl.stdout.readline()
            repl.send_signal(signal.SIGINT)
            try:
                return Run(repl.wait(PATIENCE), first + repl.stdout.read(), repl.stderr.read())
            finally:
                repl.kill()

    def test_sigint_ends_a_script(self) -> None:
        self.write("Slow.pi", NUMBERS + "slow : spin 0 = 0\nslow = Refl\n")
        for rest in "", "plus 1 (\n", ":{\nFalse\n", "spin 0\nFalse\n", ":load Slow.pi\nFalse\n:quit\n":
            with self.subTest(rest):
                run = self.interrupted("True\n" + rest)
                self.assertEqual((run.status, run.out, run.err.count("error: interrupted")), (3, "True : Bool\n", 1))

    def test_sigint_ends_a_print_that_nobody_reads(self) -> None:
        run = self.interrupted("data L : Type where { N; C of (L) }\nl : Nat -> L\n"
                               "l = \\n. case n of { Zero -> N; Succ k -> C (l k) }\nl 60000\nFalse\n")
        self.assert_fails(run, 3, "interrupted")
        self.assertRegex(run.out, "^C [^N]*$")

    def test_unreadable_input(self) -> None:
        for redirection in "< .", "<&-", "0> written":
            run = self.command("-c", f'"$0" repl {redirection}', str(BINARY), binary=Path("/bin/sh"))
            self.assert_fails(run, 2, "cannot read standard input")

    def test_input_that_does_not_block_is_waited_for(self) -> None:
        reader, writer = os.pipe()
        os.set_blocking(reader, False)
        with subprocess.Popen([BINARY, "repl"], stdin=reader, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as repl:
            assert repl.stdout
            os.write(writer, b"True\n")
            repl.stdout.readline()
            os.write(writer, b"wrong\n")
            os.close(writer)
            os.close(reader)
            self.assertEqual(repl.wait(PATIENCE), 1)


class Operands(ScriptTest):
    def test_a_comment_may_follow_any_command(self) -> None:
        commands = [":info plus", ":type plus 1", ":browse", ":browse Main", ":search Nat", ":load Main.pi",
                    ":load 'Main'",
                    ":reload", ":holes", ":goal", ":clear", ":edit", ":{", "1", ":}", ":help", ":quit"]
        self.environment["EDITOR"] = "echo"
        plain = self.script("\n".join(commands))
        self.assert_accepted(plain)
        for comment in " -- it's this", "\t{- that -}", " --":
            self.assertEqual(self.script("".join(f"{it}{comment}\n" for it in commands)), plain)
        self.assert_prints(":reload-- again\n", "")

    def test_ways_to_write_a_path(self) -> None:
        for name, written in [("my dir/A.pi", r"my\ dir/A.pi"), ("my dir/B.pi", "my dir/B.pi -- c"),
                              ("Bob's/A.pi", "Bob's/A -- c"),
                              ("a -- b.pi", "a -- b.pi"), ("a -- c.pi", '"a -- c.pi" -- d'),
                              ("a--d.pi", "a--d.pi -- e"),
                              ("(1).pi", r"~/\(1\).pi"), (r"a\ b.pi", r"a\ b.pi")]:
            with self.subTest(written):
                self.write(name, HEADER + "loaded = True\n")
                self.assert_prints(f":load {written}\nloaded\n", "True : Bool\n")


class Inspection(ScriptTest):
    VECTORS = NUMBERS + """
data Vec (A : Type) (n : Nat) : Type where
  Nil of [n = Zero]
  Cons of [m : Nat] (x : A) (Vec A m) [n = Succ m]
  Same of (Vec A n) [n = 1]
"""

    def test_the_type_of_a_constructor_or_datatype(self) -> None:
        for name, answer in {
            "Succ": "Succ : Nat -> Nat", "(Zero)": "Zero : Nat", "()": "() : Unit", "Left": "Left : A -> Either A B",
            "Nil": "Nil : Vec A Zero", "Cons": "Cons : [m : Nat] -> (x : A) -> Vec A m -> Vec A (Succ m)",
            "Same": "Same : Vec A n -> Vec A n  -- where n = 1", "Vec": "Vec : (A : Type) -> (n : Nat) -> Type",
        }.items():
            self.assertEqual(self.script(f":type {name}\n", self.VECTORS), Run(0, answer + "\n", ""))
        self.assert_prints("data T : Type where { Succ of (Bool) }\n:t Succ\n", "Succ : Nat -> Nat\nSucc : Bool -> T\n")
        self.assertRegex(self.script(":goal 1\n:t Succ\n", NUMBERS + "f : Bool -> Bool\nf = \\Succ. PRINTME\n").out,
                         "\nSucc : Bool\n$")

    def test_search(self) -> None:
        self.write("library/Flags.pi", "module Flags where\ndata Flag : Type where { Up of (Bool) }\n"
                   "lower : Flag -> Bool\nlower = \\f. False\n"
                   "bound : (plus : Bool) -> plus = plus\nbound = \\b. Refl\n")
        self.environment["PI_FORALL_STDLIB"] = "library"
        flags = "Up : Bool -> Flag{0}\nlower : Flag -> Bool{0}\n"
        self.assert_prints(":search Flag Bool\n", flags.format("  -- import Flags"))
        self.assert_prints("import Flags\n:s Bool Flag\n", flags.format(""))
        self.assert_prints("e : plus 1 1 = 2\n:search plus\n:search plus =\n:search plus Bool\n",
                           "e : plus 1 1 = 2\n" * 2 + "No type mentions all of that.\n")
        self.assert_fails(self.script(":search Flagg\n"), 1, "`Flagg` is neither.*did you mean `Flag`")
        self.assert_fails(self.script(":search Flag\nlower\n"), 1, "`lower` is not in scope")

    def test_search_in_the_standard_library(self) -> None:
        self.assertRegex(self.command("repl", stdin=":search List Nat\n").out, "(?m)^length : .*  -- import List$")
        self.environment["PI_FORALL_STDLIB"] = "nowhere"
        self.assertRegex(self.script(":search Nat\n").err, "(?s)library is missing.*nowhere.*PI_FORALL_STDLIB")

    def test_info(self) -> None:
        self.assert_prints(":info plus\n", "-- | Addition, by recursion on the left.\nplus : Nat -> Nat -> Nat\n"
                           "  -- at Main.pi:8:1\n")
        self.assert_prints("-- Mine.\nx = 1\n:i x\n", "-- Mine.\nx : Nat\n  -- entered here\n")
        self.assertIn("a constructor of Nat", self.script(":info Succ\n").out)
        self.assertIn("did you mean `plus`", self.script(":info plsu\n").err)

    def test_browse_lists_what_is_visible(self) -> None:
        self.assertEqual(self.script("a = ()\nb = True\nb = ()\n:browse\n", HEADER + "a = True\nc = True\n").out,
                         "c : Bool\na : Unit\nb : Unit\n")

    def test_inside_a_hole(self) -> None:
        run = self.script(":holes\n:goal 2\nplus n 1\n:t plus_zero k\n:i k\n(PRINTME : Nat)\nk\n:goal\nk\n", HOLES)
        self.assertRegex(run.out, r"^1\. Main.pi:23:11 in `plus_zero`: .*\n2\. Main.pi:24:13 .*\nHole 2 at ")
        self.assertIn("Succ (plus k 1) : Nat\nplus_zero k : plus k 0 = k\nk : Nat\n", run.out)
        self.assertEqual(run.err.count("`k` is not in scope"), 1)

    def test_holes_are_no_failure_of_a_script(self) -> None:
        self.assertEqual(self.script(":holes\n", HOLES).status, 0)


class Reloading(ScriptTest):
    def edited(self, entries: str, *versions: str) -> Run:
        """Each `:edit` saves the next version."""
        for number, version in enumerate(versions):
            self.write(f"versions/{number}", version)
        self.environment["EDITOR"] = 'mv "$(ls versions/* | head -n 1)"'
        return self.script(entries, HEADER + "a = True\n")

    def test_entries_are_checked_against_the_new_file(self) -> None:
        run = self.edited("b = a\n:edit\nb\n", HEADER + "a = False\n")
        self.assertEqual(run, Run(0, "False : Bool\n", ""))

    def test_an_entry_outlasts_a_broken_file(self) -> None:
        run = self.edited("b = a\n:edit\n:reload\n:edit\nb\n", HEADER, HEADER + "a = ()\n")
        self.assertEqual((run.out, run.err.count("`b` entered here is set aside")), ("() : Unit\n", 1))

    def test_the_file_takes_over_a_name(self) -> None:
        run = self.edited("b : Bool\nb = True\n:edit\nb\n", HEADER + "b = False\n")
        self.assertEqual(run, Run(0, "False : Bool\n", "The file's `b` replaces the one entered here.\n"))

    def test_an_editor_that_fails(self) -> None:
        self.environment["EDITOR"] = "false"
        self.assert_fails(self.script(":edit\n"), 1, "the editor `false` failed")

    def test_the_editor_starts_at_the_first_error(self) -> None:
        (self.folder / self.write("nano", '#!/bin/sh\necho "$@"\n')).chmod(0o755)
        self.environment["VISUAL"] = "./nano"
        self.assertEqual(self.script(":edit\n", HEADER + "\nx = y\n").out, "+3 Main.pi\n")

    def test_reload_retries_a_file_that_was_missing(self) -> None:
        self.write("next", HEADER + "later = True\n")
        self.environment["EDITOR"] = "mv next Later.pi; false"
        run = self.script(":load Later.pi\n:reload\nplus 1 1\n:edit\n:reload\nlater\n")
        self.assertEqual((run.out, run.err.count("cannot read Later.pi")), ("2 : Nat\nTrue : Bool\n", 2))
        self.assertEqual(self.script(":load None.pi\n:load Main.pi\n:reload\n").err.count("cannot read"), 1)

    def test_load_and_clear(self) -> None:
        self.write("my files/Other.pi", HEADER + "other = True\n")
        run = self.script('x = ()\n:load "my files/Other.pi"\nother\nx\nplus\n:clear\nx\n:l ~/Main\nplus 1 1\n')
        self.assertEqual(run.out, "True : Bool\n() : Unit\n2 : Nat\n")
        self.assertEqual(re.findall("`(.*)` is not in scope", run.err), ["plus", "x"])

    @unittest.skipIf(IS_SANITIZED, "a sanitizer holds freed memory back, and reports leaks itself")
    def test_ten_thousand_reloads_hold_memory_flat(self) -> None:
        cycle = "data Stream : Type where\n  More of (Stream)\nround : Stream\nround = More round\n"
        self.write("Main.pi", HOLES + cycle + "big : times 20 20 = 400\nbig = Refl\n")
        with subprocess.Popen([BINARY, "repl", "Main.pi"], cwd=self.folder, text=True, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as repl:

            def resident_kibibytes_after(hundreds: int) -> int:
                assert repl.stdin and repl.stdout
                for _ in range(hundreds):
                    print(":reload\n:whnf round\n" * 100, end="", file=repl.stdin, flush=True)
                    self.assertEqual({repl.stdout.readline()[:4] for _ in range(100)}, {"More"})
                return int(Path(f"/proc/{repl.pid}/status").read_text(encoding="utf-8").split("VmRSS:")[1].split()[0])

            print("x = plus 1 2", file=repl.stdin)
            early = resident_kibibytes_after(5)
            self.assertLess(resident_kibibytes_after(100) - early, 200)


if __name__ == "__main__":
    unittest.main()
