#!/usr/bin/env python3
"""Lint the project, or some of its files. Run it as `./dev lint` or `./dev format`."""
import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

import tidy

ROOT = Path(__file__).resolve().parent.parent
CLANG_FORMAT = os.environ.get("CLANG_FORMAT", "clang-format-19")


def project_files() -> list[Path]:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout.split("\0")
    return [ROOT / name for name in names if (ROOT / name).is_file()]


def is_shell_script(file: Path) -> bool:
    with file.open("rb") as text:
        return re.match(rb"#!.*\b(ba)?sh$", text.readline()) is not None


def passes(command: list[str], files: list[Path]) -> bool:
    if not files:
        return True
    print(f"{command[0]}: {len(files)} files", flush=True)
    return subprocess.run([*command, *map(str, files)], cwd=ROOT, check=False).returncode == 0


def python_passes(files: list[Path]) -> bool:
    # One run a folder: scripts in different folders may share a name.
    os.environ["MYPYPATH"] = str(ROOT / "bench")  # which its tests import
    folders = sorted({file.parent for file in files})
    return all([passes(["mypy", "--strict"], [file for file in files if file.parent == at]) for at in folders])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: all that git does not ignore")
    mode = parser.add_mutually_exclusive_group(required=True)
    mode.add_argument("--reformat", action="store_true", help="format the C++ files, and do nothing else")
    mode.add_argument("--database", type=Path, help="a build folder configured for Clang")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    if absent := [str(file) for file in arguments.files if not file.is_file()]:
        parser.error(f"no such file: {', '.join(absent)}")
    files = [file.resolve() for file in arguments.files] or project_files()
    cpp = [file for file in files if file.suffix in (".cpp", ".hpp")]
    if arguments.reformat:
        return 0 if passes([CLANG_FORMAT, "-i"], cpp) else 1

    sources = [file for file in cpp if file.suffix == ".cpp"]
    results = {
        "clang-format": passes([CLANG_FORMAT, "--dry-run", "--Werror"], cpp),
        "mypy": python_passes([file for file in files if file.suffix == ".py"]),
        "shellcheck": passes(["shellcheck"], [file for file in files if is_shell_script(file)]),
        "clang-tidy": tidy.passes(ROOT, arguments.database, sources, arguments.jobs),
    }
    failed = [tool for tool, passed in results.items() if not passed]
    print(f"lint: {', '.join(failed)} found faults" if failed else "lint: clean")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
