"""What a person sees and types, through a pseudo-terminal."""
import os
import signal
import sys
import unittest
from pathlib import Path

from harness import BINARY, HEADER, HOLES, NUMBERS, PATIENCE, CommandTest
from terminal import BACKSPACE, CTRL_C, CTRL_D, ENDLESS, LEFT, ReplTest, Terminal


def pasted(text: str) -> str:
    return "\x1b[200~" + text.replace("\n", "\r") + "\x1b[201~"


class Check(CommandTest):
    def test_the_verdict_is_confirmed(self) -> None:
        self.environment["NO_COLOR"] = "1"
        Terminal(self, "check", self.write("A.pi", NUMBERS)).expect("^A.pi: accepted\r\n")
        Terminal(self, "check", self.write("B.pi", HOLES + "x = y\n")).expect("B.pi: rejected, 1 error, 2 holes")

    def test_colour(self) -> None:
        self.write("A.pi", HEADER + "x = y\n")
        self.assertIn("\x1b[1;31merror:", Terminal(self, "check", "A.pi").expect("1 error"))
        for name, value in ("NO_COLOR", "1"), ("TERM", "dumb"):
            self.environment.update({"NO_COLOR": "", name: value})
            self.assertNotIn("\x1b", Terminal(self, "check", "A.pi").expect("1 error"))

    def test_source_is_cut_to_the_width(self) -> None:
        self.environment["NO_COLOR"] = "1"
        self.write("A.pi", HEADER + "x = " + "(" * 200 + "y" + ")" * 200)
        source, marks = Terminal(self, "check", "A.pi").expect("1 error").splitlines()[1:3]
        self.assertLessEqual(len(source), 80)
        self.assertEqual(source.index("y"), marks.index("^"))

    def test_progress(self) -> None:
        terminal = Terminal(self, "check", *ENDLESS, self.write("A.pi", NUMBERS + "slow : spin 0 = 0\nslow = Refl\n"))
        terminal.expect(r"\[\d+ s\] checking `slow` at A.pi:21:1")


class Repl(ReplTest):
    def test_ctrl_d_leaves_the_terminal_as_it_was(self) -> None:
        terminal = self.start()
        self.assertIn("error", terminal.enter("nothing"))
        terminal.type(CTRL_D)
        self.assertEqual(terminal.process.wait(PATIENCE), 0)
        self.assertTrue(terminal.is_cooked())

    def test_editing_utf8_in_any_locale(self) -> None:
        self.environment["LC_ALL"] = "C"
        terminal = self.start()
        terminal.enter(f"é数λ{BACKSPACE} = 1")
        self.assertIn("3 : Nat", terminal.enter(f"plus é 2{LEFT}{LEFT}数"))

    def test_completion(self) -> None:
        self.write("some folder/Другой.pi", HEADER + "other = True\n")
        terminal = self.start()
        self.assertIn("times : Nat -> Nat -> Nat", terminal.enter(":ty\ttim\t"))
        terminal.enter("plural = 1")
        terminal.type("p\t\t")
        terminal.expect(r"plural +plus\r\n[^\n]*pi> plu")
        self.assertIn("2 : Nat", terminal.enter("s 1 1"))
        self.assertIn("accepted", terminal.enter(":load so\t\t"))
        self.assertIn("accepted", terminal.enter(":load some\\ f\t\t"))
        terminal.enter("import Optio\t")
        self.assertIn("data Option", terminal.enter(":info Option"))

    def test_editrc_may_choose_a_mode_and_keys(self) -> None:
        for settings in "bind -v\n", "# keys\npi-forall:bind -e\n":
            self.write(".editrc", settings)
            terminal = self.start()
            self.assertIn("6 : Nat", terminal.enter("tim\t2 3"))
            self.assertIn("5 : Nat", terminal.enter(pasted("plus\t2 3")))
        self.write(".editrc", "bind -v\nbind ^I ed-move-to-beg\n")
        terminal = self.start()
        self.assertIn("3 : Nat", terminal.enter("1 2\tplus "))
        self.assertIn("9 : Nat", terminal.enter("plus 1 2\x1br8"))

    def test_several_lines(self) -> None:
        terminal = self.start()
        for line in "data Coin : Type where", "\tHeads", "\tTails":
            terminal.enter(line, "..| ")
        terminal.enter("")
        self.assertIn("Tails : Coin", terminal.enter("Tails"))

    def test_ctrl_c_stops_a_computation_and_keeps_the_session(self) -> None:
        terminal = self.start()
        terminal.enter("x = 5")
        self.write("Slow.pi", NUMBERS + "slow : spin 0 = 0\nslow = Refl\n")
        for entry in "spin x", ":load Slow.pi":
            terminal.type(entry + "\r")
            terminal.expect(r"\[\d+ s\]")
            terminal.type(CTRL_C)
            terminal.expect("(?s)(\rInterrupted|interrupted; the session).*pi> ")
            self.assertIn("5000 : Nat", terminal.enter("times 1000 x"))

    def test_ctrl_c_drops_what_is_being_typed(self) -> None:
        terminal = self.start()
        terminal.enter("plus (", "..| ")
        terminal.type("nonsense")
        terminal.expect("nonsense")
        terminal.type(CTRL_C)
        terminal.expect("pi> ")
        self.assertIn("True : Bool", terminal.enter("True"))

    def test_the_prompt_names_the_hole(self) -> None:
        terminal = self.start(HOLES)
        self.assertIn("n = Succ k", terminal.enter(":goal 2", "hole 2> "))
        self.assertIn("Succ k : Nat", terminal.enter("n", "hole 2> "))
        terminal.enter(":goal")

    def test_an_endless_value_is_cut_short(self) -> None:
        terminal = self.start(HEADER + "data S : Type where\n  More of (S)\ns : S -> S\ns = \\x. More (s x)\nx : S\n")
        self.assertRegex(terminal.enter("s x"), r"(?s)More.*\.\.\..*: S")


class Pasting(ReplTest):
    def test_is_asked_for_only_while_a_line_is_read(self) -> None:
        terminal = Terminal(self, "repl")
        terminal.expect(r"\x1b\[\?2004h")
        self.assertIn("\x1b[?2004l", terminal.enter("True"))
        terminal.expect(r"\x1b\[\?2004h")
        terminal.type(CTRL_D)
        terminal.expect(r"\x1b\[\?2004l")

    def test_a_tab_completes_nothing(self) -> None:
        terminal = self.start(NUMBERS + "xs = 9\n")
        self.assertIn("1 : Nat", terminal.enter(pasted("(\\x. x\t: Nat -> Nat) 1")))
        self.assertIn("2 : Nat", terminal.enter(pasted("plus\t1 7") + BACKSPACE + "1"))

    def test_an_unmarked_paste_keeps_the_tabs_that_follow_no_word(self) -> None:
        terminal = self.start()
        terminal.type("f : Nat -> Nat\rf = \\n. case n of\r\tZero ->\t0\r        Succ k -> k\r\rf 8\r")
        self.assertRegex(terminal.expect(r"error|\d : Nat"), "7 : Nat$")

    def test_layout_is_kept(self) -> None:
        for text in ("f : Nat -> Nat\nf = \\n. case n of\n\tZero -> 0\n\n        Succ k -> plus k\n\t\t3\n",
                     "f : Nat\n  -> Nat\nf = plus\n-- two\n\t2\n",
                     "  f : Nat -> Nat\n  f = \\n. case n of Zero -> 0\n                    Succ k -> 7\n  g = f\n"):
            with self.subTest(text):
                terminal = self.start()
                terminal.type(pasted(text) + "\rf 5\r")
                self.assertRegex(terminal.expect(r"error|\d : Nat"), "7 : Nat$")

    def test_a_long_text_arrives_whole(self) -> None:
        terminal = self.start()
        terminal.type(pasted("".join(f"é{i} = {i}\n" for i in range(99)) + "plus é98" + " " * 1500 + "é2\n"))
        terminal.expect("100 : Nat")

    def test_ctrl_c_drops_the_rest(self) -> None:
        terminal = self.start()
        terminal.type(pasted("spin 0\nlate = 1\n"))
        terminal.expect(r"\[\d+ s\]")
        terminal.type(CTRL_C)
        terminal.expect("(?s)Interrupted.*pi> ")
        self.assertIn("not in scope", terminal.enter("late"))


class Signals(ReplTest):
    def test_one_that_ends_the_repl_spares_its_caller(self) -> None:
        script = """sh -c 'echo "process $$"; ulimit -c 0; exec "$0" repl' "$0"; echo "status $?"; read line"""
        for number in signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT:
            terminal = Terminal(self, "-c", script, str(BINARY), binary=Path("/bin/sh"))
            process = int(terminal.expect(r"process \d+\s").split()[1])
            terminal.expect("pi> ")
            os.kill(process, number)
            terminal.expect(rf"(?s)\x1b\[\?2004l.*status {128 + number}")
            self.assertTrue(terminal.is_cooked())

    def test_ctrl_z_gives_the_terminal_back_and_keeps_the_line(self) -> None:
        script = 'set -m; "$0" repl; echo stopped; read line; fg'
        terminal = Terminal(self, "-c", script, str(BINARY), binary=Path("/bin/sh"))
        terminal.expect("pi> ")
        terminal.type("Tr")
        terminal.expect("Tr")
        terminal.type("\x1a")
        terminal.expect("stopped")
        self.assertTrue(terminal.is_cooked())
        terminal.type("\r")
        terminal.expect("pi> Tr")
        self.assertIn("True : Bool", terminal.enter("ue"))
        terminal.type(CTRL_D)
        self.assertEqual(terminal.process.wait(PATIENCE), 0)

    def test_those_in_an_editor_are_its_own(self) -> None:
        self.write("editor.py", "import signal, sys\nkeys = {signal.SIGINT, signal.SIGQUIT}\n"
                   "signal.pthread_sigmask(signal.SIG_BLOCK, keys)\nprint('editing', flush=True)\n"
                   "for _ in keys: print(signal.sigwait(keys).name, flush=True)\n"
                   "print(input(), file=open(sys.argv[1], 'a'))\n")
        self.environment["EDITOR"] = f"{sys.executable} editor.py"
        terminal = self.start()
        for keys, reaction in (":edit\r", "editing"), (CTRL_C, "SIGINT"), ("\x1c", "SIGQUIT"), ("late = 4\r",
                                                                                                "accepted"):
            terminal.type(keys)
            self.assertNotIn("error", terminal.expect(reaction))
        terminal.expect("pi> ")
        self.assertIn("4 : Nat", terminal.enter("late"))

    def test_ctrl_c_stops_a_long_print(self) -> None:
        terminal = self.start(NUMBERS + "data L : Type where { Last; C of (L) }\nl : Nat -> L\n"
                              "l = \\n. case n of { Zero -> Last; Succ k -> C (l k) }\n")
        terminal.type(":normalize l 60000\r")
        terminal.expect(r"C \(C")
        terminal.process.send_signal(signal.SIGINT)  # unlike a key, it has arrived before we read on
        self.assertNotIn("Last", terminal.expect("Interrupted"))
        terminal.expect("pi> ")
        self.assertIn("True : Bool", terminal.enter("True"))


if __name__ == "__main__":
    unittest.main()
