#!/usr/bin/env python3
"""Break the checker on purpose, in each way that mutations.txt lists, and see a test fail each time.

A scratch copy is built once, with every mutation in it behind a switch. Exit status 0 means that
the tests pass with no switch on and fail with each one; 1 that a mutation survived; 2 that nothing was learned.
"""

import argparse
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOT_COPIED = (".", "build", "web")  # the starts of names
SUITES = ("typecheck_tests", "trust_tests")
JOBS = os.cpu_count() or 1
SWITCH = """#pragma once
#include <cstdlib>
static inline bool is_switched_on(int number) {
  static const int chosen = std::atoi(std::getenv("MUTATION"));
  return number == chosen;
}
"""


class NothingLearned(Exception):
    """The experiment itself went wrong."""


@dataclass(frozen=True)
class Mutation:
    """In `path`, `old` becomes `new`, where the word MUTATED says whether this mutation is on."""

    number: int
    name: str
    path: str
    old: str
    new: str


def read_mutations() -> list[Mutation]:
    text = Path(__file__).with_name("mutations.txt").read_text(encoding="utf-8")
    mutations: list[Mutation] = []
    for number, block in enumerate(text.strip().split("\n\n")[1:], 1):
        name, path, old, new = block.split("\n")
        mutations.append(Mutation(number, name, path, old.removeprefix("- "), new.removeprefix("+ ")))
    return mutations


def mutated_sources(mutations: list[Mutation]) -> dict[str, str]:
    sources: dict[str, str] = {}
    for mutation in mutations:
        text = sources.get(mutation.path) or (ROOT / mutation.path).read_text(encoding="utf-8")
        if (count := text.count(mutation.old)) != 1:
            raise NothingLearned(f"{mutation.name}: {mutation.path} has `{mutation.old}` {count} times, not once")
        switched = mutation.new.replace("MUTATED", f"is_switched_on({mutation.number})")
        sources[mutation.path] = text.replace(mutation.old, switched)
    return sources


def write_if_changed(path: Path, content: bytes) -> None:
    """Keeps the file's date if it can, so that a second run compiles only what has changed."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def build(scratch: Path, mutations: list[Mutation]) -> None:
    sources = mutated_sources(mutations)
    wanted = {scratch / "source/switch.hpp": SWITCH.encode()}
    for entry in ROOT.iterdir():
        if entry.name.startswith(NOT_COPIED) or entry == scratch:
            continue
        for path in filter(Path.is_file, [entry, *entry.rglob("*")]):
            relative = path.relative_to(ROOT).as_posix()
            mutated = f'#include "switch.hpp"\n{sources[relative]}'.encode() if relative in sources else None
            wanted[scratch / "source" / relative] = mutated or path.read_bytes()
    for stale in set(filter(Path.is_file, (scratch / "source").rglob("*"))) - wanted.keys():
        stale.unlink()
    for path, content in wanted.items():
        write_if_changed(path, content)
    configure = ["cmake", "-S", "source", "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None",
                 "-DCMAKE_CXX_FLAGS=-O1 -DNDEBUG -w"]
    if shutil.which("ccache"):
        configure.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
    for command in configure, ["ninja", "-C", "build", "-k0", f"-j{JOBS}", *SUITES]:
        step = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
        if step.returncode != 0:
            raise NothingLearned(f"the scratch copy does not build:\n{step.stdout}{step.stderr}")


def fails(scratch: Path, suite: str, number: int) -> bool:
    """The suites bound the checker's steps, so a mutant that loops fails too."""
    environment = {**os.environ, "MUTATION": str(number)}
    command = [str(scratch / "build/tests" / suite), "--abort"]
    return subprocess.run(command, env=environment, capture_output=True, check=False).returncode != 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scratch", type=Path, default=ROOT / "build/mutants", help="where to copy and build")
    parser.add_argument("--suite", choices=SUITES, help="see what this suite catches by itself")
    parser.add_argument("words", nargs="*", help="try only the mutations whose names contain one of these")
    options = parser.parse_args()
    scratch: Path = options.scratch.resolve()
    suites = (options.suite,) if options.suite else SUITES
    os.nice(19)
    mutations = read_mutations()
    chosen = [it for it in mutations if not options.words or any(word in it.name for word in options.words)]
    if not chosen:
        raise NothingLearned("no mutation has such a name")
    build(scratch, mutations)
    for suite in suites:
        if fails(scratch, suite, 0):
            raise NothingLearned(f"{suite} fails with no mutation")

    def is_caught(mutation: Mutation) -> bool:
        catcher = next((suite for suite in suites if fails(scratch, suite, mutation.number)), None)
        print(f"{catcher or 'SURVIVED':16} {mutation.name}\n", end="", flush=True)
        return catcher is not None

    with ThreadPoolExecutor(JOBS) as pool:
        caught = sum(pool.map(is_caught, chosen))
    print(f"{caught} of {len(chosen)} mutations caught")
    return 0 if caught == len(chosen) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except NothingLearned as problem:
        print(f"mutate.py: {problem}", file=sys.stderr)
        sys.exit(2)
