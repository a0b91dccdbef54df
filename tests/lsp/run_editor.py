"""Run a real editor against the server, set up as docs/editors.md says: run_editor.py neovim|emacs BINARY."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77
HERE = Path(__file__).resolve().parent

PROGRAM = """\
module Main where
import Nat
double : Nat -> Nat
double = \\n. {- 😀 -} PRINTME
four = plus 2 2
"""

# After splitting n, and filling both holes.
FINISHED = PROGRAM.replace("PRINTME", "case n of\n  Zero -> n\n  Succ n1 -> n")


def save_settings(language: str, file: Path) -> Path:
    block = re.search(rf"(?s)```{language}\n(.*?)```", (HERE.parents[1] / "docs/editors.md").read_text("utf-8"))
    assert block, f"docs/editors.md has no {language} block"
    file.write_text(block[1], "utf-8")
    return file


def command_for(editor: str, folder: Path) -> list[str | Path] | None:
    """None if the editor is not installed."""
    if editor == "neovim":
        if not shutil.which("nvim"):
            return None
        settings = save_settings("lua", folder / "init.lua")
        return ["nvim", "--headless", "-n", "-i", "NONE", "-u", settings, "Main.pi", "-S", HERE / "neovim.lua"]
    probe = ["emacs", "--batch", "--eval", "(require 'eglot)"]
    if not shutil.which("emacs") or subprocess.run(probe, capture_output=True).returncode != 0:
        return None
    return ["emacs", "--batch", "-l", save_settings("elisp", folder / "init.el"), "-l", HERE / "emacs.el"]


def main(editor: str, binary: str) -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if (command := command_for(editor, folder)) is None:
            print(f"{editor} is not installed")
            return SKIPPED
        (folder / "Main.pi").write_text(PROGRAM, "utf-8")
        environment = {"PATH": f"{Path(binary).resolve().parent}:{os.environ['PATH']}", "HOME": name, "LANG": "C.UTF-8"}
        subprocess.run(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, timeout=120, check=True)
        if (saved := (folder / "Main.pi").read_text("utf-8")) != FINISHED:
            print(f"the editor saved:\n{saved}")
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
