"""The reference pages against the command itself."""
import re
import subprocess
import unittest

from harness import BINARY, PATIENCE, ROOT, CommandTest

COMMANDS = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
LIMITS = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
README = (ROOT / "README.md").read_text(encoding="utf-8")
MAN_PAGE = (ROOT / "docs/pi-forall.1").read_text(encoding="utf-8").replace("\\-", "-")


def blocks(language: str) -> list[str]:
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", COMMANDS + LIMITS + README)


class Examples(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment["PATH"] = f"{BINARY.parent}:{self.environment['PATH']}"
        for source in blocks("haskell"):
            self.write(source.split("module ")[1].split()[0] + ".pi", source)

    def shell(self, command: str, stdin: str = "") -> str:
        return subprocess.run(command, shell=True, cwd=self.folder, env=self.environment, input=stdin, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=PATIENCE, check=False).stdout

    def test_transcripts(self) -> None:
        """A transcript of the REPL is run as a script, which prints all but the prompts and the greeting."""
        examples = [it for block in blocks("console") for it in re.split(r"(?m)^\$ ", block)[1:]]
        self.assertGreater(len(examples), 5)
        prompted = r"(?m)^(?:pi>|hole \d+>|\.+\|) ?(.*\n)"
        for example in examples:
            command, shown = example.split("\n", 1)
            with self.subTest(command):
                self.assertEqual(self.shell(command, "".join(re.findall(prompted, shown))), re.sub(prompted, "", shown))


class Coverage(CommandTest):
    def test_every_flag_is_documented(self) -> None:
        flags = set(re.findall(r"--[a-z-]+", self.command("check", "--help").out))
        self.assertIn("--stats", flags)
        self.assertEqual({flag for flag in flags if flag not in COMMANDS + LIMITS or flag not in MAN_PAGE}, set())

    def test_every_repl_command_is_documented(self) -> None:
        commands = set(re.findall(r"(?m)^  (:\S+)", self.command("repl", stdin=":help\n").out))
        self.assertIn(":goal", commands)
        self.assertEqual({it for it in commands if f"`{it}" not in COMMANDS or it not in MAN_PAGE}, set())

    def test_the_defaults_are_those_documented(self) -> None:
        defaults = dict(re.findall(r"(--max-[a-z-]+).*\(default (\d+)\)", self.command("check", "--help").out))
        documented = re.findall(r"\| `(--max-[a-z-]+) \w+` \| ([\d,]+)", LIMITS)
        self.assertEqual(len(defaults), 4)
        self.assertEqual({flag: number.replace(",", "") for flag, number in documented}, defaults)


if __name__ == "__main__":
    unittest.main()
