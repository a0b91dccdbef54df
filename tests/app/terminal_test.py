"""What a person sees and types, through a pseudo-terminal."""
import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
import unittest

from harness import BINARY, HEADER, HOLES, NUMBERS, PATIENCE, CommandTest

CTRL_C, CTRL_D, UP, LEFT, BACKSPACE = "\x03", "\x04", "\x1b[A", "\x1b[D", "\x7f"
ENDLESS = ("--max-steps", "1000000000000000")


class Terminal:
    def __init__(self, test: CommandTest, *arguments: str) -> None:
        self.keyboard, screen = pty.openpty()
        fcntl.ioctl(screen, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
        self.process = subprocess.Popen([BINARY, *arguments], cwd=test.folder, env=test.environment, stdin=screen,
                                        stdout=screen, stderr=screen, start_new_session=True,
                                        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(screen)
        self.unread = b""
        test.addCleanup(self.close)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)

    def type(self, keys: str) -> None:
        os.write(self.keyboard, keys.encode())

    def expect(self, pattern: str) -> str:
        """All that is shown up to the end of the pattern."""
        while not (found := re.search(pattern.encode(), self.unread)):
            try:
                if not select.select([self.keyboard], [], [], PATIENCE)[0]:
                    raise TimeoutError
                self.unread += os.read(self.keyboard, 65536)
            except OSError as error:
                raise AssertionError(f"no {pattern!r} in {self.unread!r}") from error
        shown, self.unread = self.unread[:found.end()], self.unread[found.end():]
        return shown.decode()

    def wait_until_reading(self) -> None:
        """Ctrl-C breaks off a read, so it must not come between the prompt and that."""
        time.sleep(0.3)

    def enter(self, keys: str, prompt: str = "pi> ") -> str:
        self.type(keys + "\r")
        return self.expect(r"(?s)\n(.*?\n)?" + re.escape(prompt))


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


class Repl(CommandTest):
    def start(self, source: str = NUMBERS) -> Terminal:
        terminal = Terminal(self, "repl", *ENDLESS, self.write("Main.pi", source))
        terminal.expect("pi> ")
        return terminal

    def test_ctrl_d_leaves_the_terminal_as_it_was(self) -> None:
        terminal = self.start()
        self.assertIn("error", terminal.enter("nothing"))
        terminal.type(CTRL_D)
        self.assertEqual(terminal.process.wait(PATIENCE), 0)
        modes = termios.ICANON | termios.ECHO
        self.assertEqual(termios.tcgetattr(terminal.keyboard)[3] & modes, modes)

    def test_editing_utf8_in_any_locale(self) -> None:
        self.environment["LC_ALL"] = "C"
        terminal = self.start()
        terminal.enter(f"é数λ{BACKSPACE} = 1")
        self.assertIn("3 : Nat", terminal.enter(f"plus é 2{LEFT}{LEFT}数"))

    def test_history_persists(self) -> None:
        first = self.start()
        first.enter("café = times 6 7")
        first.process.kill()
        second = self.start()
        second.enter(UP)
        self.assertIn("42 : Nat", second.enter("café"))

    def test_completion(self) -> None:
        self.write("some folder/Другой.pi", HEADER + "other = True\n")
        terminal = self.start()
        self.assertIn("times : Nat -> Nat -> Nat", terminal.enter(":ty\ttim\t"))
        terminal.enter("plural = 1")
        terminal.type("p\t\t")
        terminal.expect(r"plural +plus\r\n[^\n]*pi> plu")
        self.assertIn("2 : Nat", terminal.enter("s 1 1"))
        self.assertIn("accepted", terminal.enter(":load so\t\t"))
        terminal.enter("import Optio\t")
        self.assertIn("data Option", terminal.enter(":info Option"))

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
        terminal.wait_until_reading()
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


if __name__ == "__main__":
    unittest.main()
