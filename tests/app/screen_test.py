"""Every message fits a screen of 24 lines, and keeps what matters."""
import re
import subprocess
import sys
import unittest

from harness import HEADER, NUMBERS, ROOT, CommandTest


def wide_type(last: str) -> str:
    return " -> ".join(f"(a_rather_long_name_for_an_argument_{i} : Bool)" for i in range(14)) + f" -> {last}"


class Screen(CommandTest):
    def message_for(self, file: str) -> str:
        """The one diagnostic of a file, which must fit in both layouts."""
        run = self.command("check", file)
        self.assertEqual(run.err.count(": error: "), 1, run.err)
        for text in run.err, self.command("--dialect", "rebound", file).out:
            self.assertLessEqual(text.count("\n"), 24, text)
        return run.err

    def test_large_computations(self) -> None:
        for workload, size in ("factorial", "9"), ("numerals", "6"):
            subprocess.run([sys.executable, "-B", ROOT / "bench/workloads.py", workload, size, self.folder, "--wrong"],
                           check=True)
            self.assertRegex(self.message_for("W.pi"), r"(?s)left: .*right: ")

    def test_a_late_difference_stays_in_view(self) -> None:
        source = HEADER + f"f : {wide_type('Bool')}\nf = TRUSTME\ng : {wide_type('Unit')}\ng = f\n"
        self.assertRegex(self.message_for(self.write("Main.pi", source)),
                         r"(?s)\.\.\..*Unit\n +\^{4}\n.*Bool\n +\^{4}\n")

    def test_a_large_context_keeps_the_variables_of_the_goal(self) -> None:
        binders = "".join(f"(p{i} : n = {i}) -> " for i in range(60))
        names = " ".join(f"p{i}" for i in range(60))
        source = NUMBERS + f"f : (n : Nat) -> {binders}p3 = p3\nf = \\n {names}. PRINTME\n"
        message = self.message_for(self.write("Main.pi", source))
        self.assertRegex(message, r"(?s)context: p3 : n = 3\n.*p59 : .*goal: p3 = p3\n.*:goal")
        [left_out] = re.findall(r"and (\d+) rows more", message)
        self.assertEqual(int(left_out) + len(re.findall(r"p\d+ : n = \d+\n", message)), 61)
        self.assertEqual(self.command("repl", "Main.pi", stdin=":goal 1\n").out.count(" : n = "), 60)

    def test_long_spans_and_long_terms_together(self) -> None:
        def tall(last: str) -> str:
            return wide_type(last).replace(" -> ", "\n  -> ")

        source = HEADER + f"g : {tall('Unit')}\n\n\n\ng = (TRUSTME : {tall('Bool')})\n"
        self.assertRegex(self.message_for(self.write("Main.pi", source)), "(?s)declared with.*expected: .*found: ")


if __name__ == "__main__":
    unittest.main()
