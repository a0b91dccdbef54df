"""The REPL's history, across sessions."""
import unittest

from terminal import UP, ReplTest

FILE = ".local/state/pi-forall/history"
HEADER = "_HiStOrY_V2_\n"
# As version 0.1.0 writes `café = times 6 7` and `(\x. x : Nat -> Nat) café`.
OLD_LINES = ["café\\040=\\040times\\0406\\0407\n", "(\\134x.\\040x\\040:\\040Nat\\040->\\040Nat)\\040café\n"]


class History(ReplTest):
    def saved(self) -> str:
        return (self.folder / FILE).read_text(encoding="utf-8")

    def test_persists(self) -> None:
        first = self.start()
        first.enter("café = times 6 7")
        first.process.kill()
        second = self.start()
        second.enter(UP)
        self.assertIn("42 : Nat", second.enter("café"))

    def test_two_sessions_keep_each_other_s_lines(self) -> None:
        first, second = self.start(), self.start()
        for terminal, line in (first, "1"), (second, "2"), (first, "3"), (first, "3"), (second, "4"):
            terminal.enter(line)
        self.assertEqual(self.saved(), HEADER + "1\n2\n3\n4\n")
        self.assertIn("2 : Nat", self.start().enter(UP * 3))

    def test_a_full_file_of_an_earlier_version_opens_whole(self) -> None:
        old = HEADER + "".join(f"{i}\n" for i in range(1000, 1998)) + "".join(OLD_LINES)
        self.write(FILE, old)
        oldest, newest = self.start(), self.start()
        self.assertIn("1000 : Nat", oldest.enter(UP * 1000))
        newest.enter(UP * 2)
        self.assertIn("42 : Nat", newest.enter(UP * 2))
        self.assertEqual(self.saved(), old + "1000\n" + "".join(OLD_LINES))

    def test_does_not_grow_for_ever(self) -> None:
        self.write(FILE, HEADER + "".join(f"{i}\n" for i in range(2500)))
        self.start().enter("True")
        self.assertEqual(self.saved(), HEADER + "".join(f"{i}\n" for i in range(1500, 2500)) + "True\n")

    def test_a_damaged_file_is_set_aside(self) -> None:
        self.write(FILE, "notes\n")
        self.start().enter("True")
        self.assertEqual(self.saved(), HEADER + "True\n")
        self.assertEqual((self.folder / (FILE + ".unreadable")).read_text(encoding="utf-8"), "notes\n")

    def test_is_private_and_where_xdg_says(self) -> None:
        for setting, state in ("relative", self.folder / ".local/state"), (f"{self.folder}/a/b", self.folder / "a/b"):
            self.environment["XDG_STATE_HOME"] = setting
            self.start().enter("True")
            modes = [path.stat().st_mode & 0o777 for path in (state, state / "pi-forall", state / "pi-forall/history")]
            self.assertEqual(modes, [0o700, 0o700, 0o600])
        self.assertFalse((self.folder / "relative").exists())

    def test_is_done_without_where_it_cannot_be_saved(self) -> None:
        self.write(".local", "")
        terminal = self.start()
        terminal.enter("plus 1 2")
        self.assertIn("3 : Nat", terminal.enter(UP))


if __name__ == "__main__":
    unittest.main()
