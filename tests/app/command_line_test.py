"""Commands, flags, formats and exit statuses."""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import BINARY, HEADER, HOLES, IS_SANITIZED, NUMBERS, PATIENCE, CommandTest, Run

WRONG = HEADER + "x : Bool\nx = (() : Unit)\n"
NEEDS_TUTORIAL = HEADER + "p : (f : [b : Bool] -> Bool) -> f [True] = f [False]\np = \\f. Refl\n"
NEEDS_REBOUND = HEADER + "f : [x : Bool] -> Bool\nf = \\[x]. x\n"


class Usage(CommandTest):
    def test_help_and_version(self) -> None:
        self.assertRegex(self.command("--version").out, r"^pi-forall \d+\.\d+\.\d+\n$")
        for arguments, word in (["--help"], "repl"), (["check", "--help"], "--stats"), (["eval", "-h"], "EXPR"):
            run = self.command(*arguments)
            self.assert_accepted(run)
            self.assertIn(word, run.out)

    def test_mistakes(self) -> None:
        self.write("A.pi", HEADER)
        for line, complaint in {
            "": "Usage:",
            "check": "FILE is required",
            "eval A.pi": "EXPR is required",
            "repl A.pi A.pi": "not expected",
            "check --colour A.pi": "--colour",
            "check --printer A.pi": "--printer",
            "eval --stats A.pi True": "--stats",
            "check --dialect old A.pi": "`implicit`, `rebound` or `tutorial`",
            "check --format xml A.pi": "`text` or `json`",
            "check --max-steps=-1 A.pi": "whole number",
            "check --max-steps 1e9 A.pi": "whole number",
            "check --max-memory 0 A.pi": "whole number",
            "check --max-nesting 99999999999999999999999 A.pi": "whole number",
            "chekc A.pi": "did you mean `check`",
            "--flat-patterns check A.pi": "goes first",
        }.items():
            with self.subTest(line):
                self.assert_fails(self.command(*line.split()), 2, complaint)

    def test_spellings_of_options(self) -> None:
        self.write("a/A.pi", "module A where\na = True\n")
        self.write("b/B.pi", "module B where\nb = True\n")
        self.write("-odd.pi", HEADER + "import A\nimport B\n")
        self.write("Main.pi", HEADER + "import A\nimport B\n")
        for line in "-I a -I b Main.pi", "-Ia Main.pi -Ib --dialect=tutorial Main.pi", "-I a -I b -- -odd.pi":
            self.assert_accepted(self.command("check", *line.split()))
        self.assert_fails(self.command("check", "-I", "a", "Main.pi"), 1, "no module `B`")


class Check(CommandTest):
    def test_an_accepted_file_prints_nothing(self) -> None:
        self.assertEqual(self.check(NUMBERS), Run(0, "", ""))

    def test_verbose_ends_with_the_verdict(self) -> None:
        self.assertEqual(self.check(NUMBERS, "--verbose"), Run(0, "Main.pi: accepted\n", ""))
        self.assertEqual(self.check(HOLES + "x = y\n", "--verbose").out, "Main.pi: rejected, 1 error, 2 holes\n")
        self.assertEqual(self.check(HOLES, "--verbose", "--format", "json").objects("verdict"), [
            {"kind": "verdict", "file": "Main.pi", "verdict": "rejected", "errors": 0, "holes": 2, "warnings": 0}])

    def test_a_name_in_square_brackets_is_no_list(self) -> None:
        self.write("A.pi", HEADER)
        self.write("[in]/B.pi", HEADER)
        for name in "[A.pi]", "[A.pi,A.pi]", "[]":
            self.assert_fails(self.command("check", name), 2, re.escape(f"cannot read {name}: no such"))
            self.write(name, WRONG)
            for arguments in ["check", name], ["check", "A.pi", "--", name], ["eval", name, "True"]:
                self.assert_fails(self.command(*arguments), 1, "^" + re.escape(name) + ":3:5")
        self.assert_accepted(self.check(HEADER + "import B\n", "-I", "[in]"))

    def test_every_file_is_checked_and_the_greatest_status_counts(self) -> None:
        good, bad = self.write("Good.pi", NUMBERS), self.write("Bad.pi", WRONG)
        self.assert_fails(self.command("check", bad, good), 1, "^Bad.pi:3:5: error: ")
        self.assert_fails(self.command("check", "None.pi", bad), 2, "(?s)cannot read None.pi.*Bad.pi:3:5")

    def test_a_shared_import_is_blamed_once(self) -> None:
        self.write("Bad.pi", WRONG)
        run = self.command("check", *(self.write(name, HEADER + "import Bad\n") for name in ("A.pi", "B.pi")))
        self.assertEqual((run.status, run.err.count("error:")), (1, 1))

    def test_a_flood_is_cut_short_but_for_holes_and_json(self) -> None:
        source = HEADER + "".join(f"x{i} = y{i}\n" for i in range(80)) + "z : Bool\nz = PRINTME\n"
        run = self.check(source)
        self.assertEqual(run.err.count("not in scope"), 50)
        self.assertRegex(run.err, "(?s)goal: Bool.*and 30 more")
        self.assertEqual(len(self.check(source, "--format", "json").objects("diagnostic")), 81)

    def test_print_gives_a_module_that_checks_and_prints_the_same(self) -> None:
        printed = self.check(NUMBERS, "--print").out
        self.assertIn("plus : Nat -> Nat -> Nat\n", printed)
        self.assertEqual(self.check(printed, "--print"), Run(0, printed, ""))
        self.assertEqual(self.check(NUMBERS, "--print", "--format", "json").objects("module")[0]["text"], printed)
        self.assertEqual(self.check(WRONG, "--print").out, "")

    def test_assumptions(self) -> None:
        self.write("Axioms.pi", "module Axioms where\nused : Bool\nused = TRUSTME\nunused : Bool\nunused = TRUSTME\n")
        source = HEADER + "import Axioms\nnever : Bool\nopen : Bool\nopen = if used then PRINTME else never\n"
        self.assertEqual(self.check(source, "--assumptions").out, "Main.pi:3:1: `never` is never defined\n"
                         "Main.pi:5:21: `open` has a hole\nAxioms.pi:3:8: `used` uses TRUSTME\n")
        found = self.check(source, "--assumptions", "--format", "json").objects("assumption")
        self.assertEqual([it["reason"] for it in found], ["undefined", "hole", "trustme"])
        self.assertEqual(self.check(NUMBERS, "--assumptions").out,
                         "Main.pi: no assumptions, but loops were not looked for: --safe does that\n")
        self.assertEqual(self.check(WRONG, "--assumptions").out, "")

    def test_statistics(self) -> None:
        source = NUMBERS + "big : times 300 300 = 90000\nbig = Refl\n"
        run = self.check(source, "--stats", "--format", "json")
        declarations, phases, [total] = map(run.objects, ("declaration", "phase", "total"))
        self.assertCountEqual([it["name"] for it in declarations], ["Nat", "plus", "times", "spin", "big"])
        seconds = [it["seconds"] for it in declarations]
        self.assertEqual(seconds, sorted(seconds, reverse=True))
        self.assertEqual([it["name"] for it in declarations if it["steps"] > 90000], ["big"])
        self.assertEqual([it["phase"] for it in phases], ["parsing", "scope_checking", "type_checking"])
        self.assertEqual(sum(it["allocated_bytes"] for it in phases), total["allocated_bytes"])
        self.assertGreater(total["peak_bytes"], 1 << 20)
        self.assertRegex(self.check(source, "--stats").out, r"(?s)big \(Main.pi:20:1\).*scope checking.*peak memory")

    @unittest.skipIf(IS_SANITIZED, "a sanitizer has its own operator new, so the heap is not counted")
    def test_statistics_count_the_heap(self) -> None:
        parsing = self.check(HEADER + "-- padding\n" * 100000, "--stats", "--format", "json").objects("phase")[0]
        self.assertGreater(parsing["allocated_bytes"], 1100000)

    def test_json(self) -> None:
        run = self.check(WRONG, "--format", "json")
        [error] = run.objects("diagnostic")
        self.assertEqual((run.status, run.err), (1, ""))
        self.assertEqual([error[key] for key in ("severity", "code", "file", "line", "column", "end_column")],
                         ["error", "type_mismatch", "Main.pi", 3, 5, 16])
        self.assertEqual((error["mismatch"]["expected"], error["mismatch"]["found"]), ("Bool", "Unit"))
        self.assertEqual(error["labels"][0]["line"], 2)
        goal = self.check(HOLES, "--format", "json").objects("diagnostic")[1]["goal"]
        self.assertEqual(([it["name"] for it in goal["context"]], goal["learned"]), (["n", "k"], ["n = Succ k"]))
        self.assertEqual(self.command("check", "--format", "json", "No.pi").objects("unreadable")[0]["file"], "No.pi")


class Dialects(CommandTest):
    def test_flag_and_pragma(self) -> None:
        pragma = "{-# DIALECT tutorial #-}\n" + NEEDS_TUTORIAL
        self.assert_fails(self.check(NEEDS_TUTORIAL), 1, "add --dialect tutorial")
        self.assert_accepted(self.check(NEEDS_TUTORIAL, "--dialect", "tutorial"))
        self.assert_accepted(self.check(pragma))
        self.assert_fails(self.check(pragma, "--dialect", "rebound"), 1, "add --dialect tutorial")
        self.assert_accepted(self.command("eval", "Main.pi", "True"))
        self.assert_accepted(self.command("repl", "Main.pi"))

    def test_suggestion_where_the_only_errors_are_holes(self) -> None:
        for source in HOLES, HEADER + "f : [A : Type] -> A\nf = \\[A]. PRINTME\n":
            for run in self.check(source), self.command("eval", "Main.pi", "True"):
                self.assertEqual((run.status, run.err.count("--dialect tutorial")), (1, 1))
            self.assertEqual(self.check(source, "--dialect", "tutorial").status, 0)

    def test_the_environment_sets_the_default_of_every_command(self) -> None:
        self.write("Main.pi", NEEDS_TUTORIAL)
        for dialect, status in ("tutorial", 0), ("rebound", 1), ("old", 2):
            self.environment["PI_FORALL_DIALECT"] = dialect
            for line in "check Main.pi", "eval Main.pi True", "repl Main.pi", "Main.pi":
                self.assertEqual(self.command(*line.split()).status, status, (dialect, line))
        self.assert_fails(self.command("lsp"), 2, "PI_FORALL_DIALECT is `implicit`, `rebound` or `tutorial`, not `old`")
        self.environment["PI_FORALL_DIALECT"] = "rebound"
        self.assert_accepted(self.check(NEEDS_TUTORIAL, "--dialect", "tutorial"))
        self.assert_accepted(self.check("{-# DIALECT tutorial #-}\n" + NEEDS_TUTORIAL))

    def test_no_suggestion_where_it_would_not_help(self) -> None:
        hole = HEADER + "f : [A : Type] -> Type\nf = \\[A]. A\ng : Bool\ng = PRINTME\n"
        refused = HEADER + "fail f = (PRINTME : Bool)\ng : Bool\ng = PRINTME\n"
        loop = NEEDS_TUTORIAL + NUMBERS.removeprefix(HEADER) + "q : spin 0 = 0\nq = Refl\n"
        for source, status in (hole, 1), (refused, 1), (NEEDS_TUTORIAL + "x = y\n", 1), (loop, 3):
            run = self.check(source, "--max-steps", "1000")
            self.assertEqual(run.status, status)
            self.assertNotIn("--dialect", run.err)


class Eval(CommandTest):
    def test_value(self) -> None:
        self.assertEqual(self.command("eval", "-", "times 6 7", stdin=NUMBERS), Run(0, "42\n", ""))

    def test_failures_print_no_value(self) -> None:
        for source, expression, status, complaint in (
            (NUMBERS, "plus True", 1, "^<expression>:1:6: error"),
            (NUMBERS, "", 1, "^<expression>:1:1: error"),
            (NUMBERS, "spin 0", 3, "--max-steps"),
            (WRONG, "True", 1, "^<stdin>:3:5: error"),
        ):
            run = self.command("eval", "--max-steps", "1000", "-", expression, stdin=source)
            self.assert_fails(run, status, complaint)
            self.assertEqual(run.out, "")


class Classic(CommandTest):
    def test_prints_the_module(self) -> None:
        printed = self.check(NUMBERS, "--print")
        self.assertEqual(self.command("Main.pi"), printed)
        self.assertEqual(self.command("Main"), printed)
        (self.folder / "Main").mkdir()
        self.assertEqual(self.command("Main"), printed)

    def test_warns_of_what_passes_only_without_irrelevance(self) -> None:
        self.write("Loose.pi", NEEDS_REBOUND)
        for name in "Loose.pi", self.write("Main.pi", HEADER + "import Loose\n"):
            run = self.command(name)
            self.assertEqual(run.status, 0)
            self.assertRegex(run.out,
                             r"(?s)^warning: Loose.pi:3:11:\n[^\n]*`rebound`.*`x` is irrelevant.*\nmodule Main")

    def test_a_chosen_dialect_is_the_only_one(self) -> None:
        files = [("rebound", NEEDS_REBOUND, NEEDS_TUTORIAL), ("tutorial", NEEDS_TUTORIAL, NEEDS_REBOUND)]
        for dialect, right, wrong in files:
            ways = [(dialect, "", ""), ("", f"--dialect {dialect}", ""), ("", "", f"{{-# DIALECT {dialect} #-}}\n")]
            for variable, flags, pragma in ways:
                self.environment["PI_FORALL_DIALECT"] = variable
                run = self.command(*flags.split(), self.write("Main.pi", pragma + right))
                self.assertEqual((run.status, "warning" in run.out), (0, False))
                self.assertEqual(self.command(*flags.split(), self.write("Main.pi", pragma + wrong)).status, 1)

    def test_accepts_what_is_right_in_the_tutorial_dialect(self) -> None:
        self.assertEqual(self.command(self.write("Main.pi", NEEDS_TUTORIAL)),
                         self.command("check", "--dialect", "tutorial", "--print", "Main.pi"))
        run = self.command(self.write("Main.pi", HOLES))
        self.assertEqual((run.status, run.out.count("warning: "), run.out.count("goal: ")), (0, 2, 2))

    def test_a_file_wrong_in_both_dialects_is_blamed_only_for_its_mistake(self) -> None:
        for source in NEEDS_REBOUND, NEEDS_TUTORIAL:
            run = self.command(self.write("Main.pi", source + "x = y\n"))
            self.assertEqual((run.status, re.findall(r"(?m)^Main.pi:(\d+)", run.out)), (1, ["4"]))
        self.assertEqual(self.command(self.write("Main.pi",
                                                 NEEDS_TUTORIAL + NEEDS_REBOUND.removeprefix(HEADER))).status, 1)

    def test_imports_come_from_the_working_directory_and_then_the_main_folder(self) -> None:
        self.write("Both.pi", "module Both where\nimport Beside\nouter = beside\n")
        self.write("week/Both.pi", "module Both where\ninner = True\n")
        self.write("week/Beside.pi", "module Beside where\nbeside = True\n")
        self.write("Nat.pi", "module Nat where\n")  # not for the library's own modules
        main = self.write("week/Main.pi", HEADER + "import Both\nimport List\nx = outer\n")
        self.assertEqual(self.command(main).status, 0)
        self.assert_fails(self.command("check", main), 1, "`outer` is not in scope")
        self.assertIn("in the working directory, beside the main",
                      self.command(self.write("A.pi", HEADER + "import No\n")).out)

    def test_layout_of_diagnostics(self) -> None:
        run = self.command(self.write("Main.pi", WRONG + "never : Bool\n"))
        self.assertEqual((run.status, run.err), (1, ""))
        self.assertRegex(run.out, r"^Main.pi:3:5:\n\S.*\n(  .*\n)+warning: Main.pi:4:1:\n\S.*\n$")

    def test_exits_only_with_0_or_1(self) -> None:
        self.assertEqual(self.command("None.pi").status, 1)
        self.write("Main.pi", NUMBERS + "q : spin 0 = 0\nq = Refl\n")
        self.assertEqual(self.command("--max-steps", "1000", "Main.pi").status, 1)


class Output(CommandTest):
    def into(self, descriptor: int, *arguments: str, stdin: bytes = b"") -> tuple[int, bytes]:
        done = subprocess.run([BINARY, *arguments], cwd=self.folder, stdout=descriptor, stderr=subprocess.PIPE,
                              input=stdin, timeout=PATIENCE, check=False)
        return done.returncode, done.stderr

    def test_a_closed_pipe_is_quiet_and_keeps_the_verdict(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertEqual(self.into(writer, "check", "--print", self.write("A.pi", NUMBERS)), (0, b""))
        self.assertEqual(self.into(writer, self.write("B.pi", WRONG)), (1, b""))
        self.assertEqual(self.into(writer, "--help"), (0, b""))
        self.assertEqual(self.into(writer, "repl", stdin=b"True\nFalse\n"), (0, b""))
        for script in b"True\nwrong\n", b"wrong\nTrue\nTrue\n":
            self.assertEqual(self.into(writer, "repl", stdin=script)[0], 1)
        status, complaint = self.into(writer, "repl", stdin=b"True\n" + b":holes\n" * 100001)
        self.assertEqual((status, b"the rest are not run" in complaint), (2, True))

    def test_a_full_disk_is_an_error(self) -> None:
        with open("/dev/full", "wb") as full:
            status, complaint = self.into(full.fileno(), "check", "--print", self.write("A.pi", NUMBERS))
        self.assertEqual(status, 2)
        self.assertIn(b"cannot write the output", complaint)


class StandardLibrary(CommandTest):
    def test_is_found_through_a_link(self) -> None:
        link = self.folder / "link"
        link.symlink_to(BINARY)
        self.assert_accepted(self.command("check", "-", stdin=HEADER + "import Nat\n", binary=link))

    def test_can_be_replaced(self) -> None:
        self.write("other/Own.pi", "module Own where\n")
        self.environment["PI_FORALL_STDLIB"] = "other/"
        self.assert_accepted(self.check(HEADER + "import Own\n"))
        self.assert_fails(self.check(HEADER + "import Nat\n"), 1, "no module `Nat`")

    def test_is_reported_as_missing(self) -> None:
        source = HEADER + "import Nat\nx = plus\n"
        moved = Path(shutil.copy(BINARY, self.folder))
        run = self.command("check", "-", stdin=source, binary=moved)
        self.assert_fails(run, 1,
                          f"(?s)standard library is missing.*{self.folder}/share/pi-forall/stdlib.*PI_FORALL_STDLIB")
        self.assertEqual(run.err.count("error:"), 1)
        self.assert_accepted(self.command("check", "-", stdin=HEADER, binary=moved))
        (self.folder / "empty").mkdir()
        for place in "nowhere", "empty":
            self.environment["PI_FORALL_STDLIB"] = place
            self.assert_fails(self.check(source), 1, f"(?s)standard library is missing.*looked for in [^\n]*{place}\n")

    def test_is_installed_with_the_command(self) -> None:
        build, prefix = os.environ.get("PI_FORALL_BUILD", BINARY.parent), self.folder / "prefix"
        subprocess.run([os.environ.get("CMAKE", "cmake"), "--install", build, "--component", "pi-forall",
                        "--prefix", prefix], check=True, capture_output=True)
        self.assertTrue((prefix / "share/man/man1/pi-forall.1").is_file())
        run = self.command("repl", stdin="import Nat\n:info plus\n", binary=Path(prefix / "bin/pi-forall"))
        self.assertIn(f"{prefix}/share/pi-forall/stdlib/Nat.pi", run.out)


if __name__ == "__main__":
    unittest.main()
