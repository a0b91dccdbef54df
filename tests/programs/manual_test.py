"""Runs the examples in the language's manual pages. With --accept, writes today's output into them.

A `pi` block with a module header starts a file of that name. One without is added to the file, and takes the
place of the block before it if both start with the same word. A `console` block holds commands and their
output. A `pi` block that no `console` block follows must leave the file accepted.
"""

import re
import shlex
import sys
import unittest

from checker import ROOT, CheckerTest, run

PAGES = ["language.md", "stdlib.md", "tutorial.md", "sorting.md", "safety.md", "kernel.md"]
BLOCK = re.compile(r"^```(pi|console)\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
IS_ACCEPTING = "--accept" in sys.argv


class Manual(CheckerTest):
    def transcript(self, block: str) -> str:
        """The commands of a console block, each with what it prints."""
        result = ""
        for command in re.findall(r"^\$ (.*)", block, re.MULTILINE):
            program, *arguments = shlex.split(command)
            self.assertEqual(program, "pi-forall")
            result += f"$ {command}\n{run(self.folder, *arguments).stdout}"
        return result

    def replayed(self, page: str) -> str:
        """The page with the true output in its console blocks."""
        self.assertRegex(page, BLOCK)
        name = ""
        parts: list[str] = []

        def replay(block: re.Match[str]) -> str:
            nonlocal name, parts
            kind, text = block.groups()
            if kind == "console":
                return f"```console\n{self.transcript(text)}```\n"
            if header := re.search(r"^module (\w+)", text, re.MULTILINE):
                name, parts = f"{header[1]}.pi", []
            elif parts[-1].split()[0] == text.split()[0]:
                parts.pop()
            parts.append(text)
            path = self.write(name, "\n".join(parts))
            if not page.startswith("\n```console", block.end()):
                self.assert_proved(path)
            return block[0]

        return BLOCK.sub(replay, page)

    def test_examples_behave_as_shown(self) -> None:
        self.maxDiff = None
        for name in PAGES:
            with self.subTest(page=name):
                path = ROOT / "docs" / name
                page = path.read_text(encoding="utf-8")
                if IS_ACCEPTING:
                    path.write_text(self.replayed(page), encoding="utf-8")
                else:
                    self.assertEqual(page, self.replayed(page), "if the change is right, use --accept")


if __name__ == "__main__":
    unittest.main(argv=[word for word in sys.argv if word != "--accept"])
