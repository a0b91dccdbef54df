#!/usr/bin/env python3
"""Fuzz each target in turn, until its time is up or it finds something. Run it as `./dev fuzz`.

The corpus grows from one run to the next, beside the fuzzer, and findings are saved there too.
"""
import argparse
import hashlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TARGETS = sorted(folder.name for folder in (HERE / "kept").iterdir())
LONGEST_INPUT = 4096
# The plain check of the tutorial dialect lets something irrelevant leak under a false equation: docs/language.md.
ONLY_THE_KERNEL_REFUSES = {"VoidIrrelevantBeta.pi", "VoidIrrelevantField.pi", "Door.pi"}


def language_of(target: str) -> str:
    return "lam" if target == "lambda" else "pi"


def pieces(text: bytes) -> Iterator[bytes]:
    """A long file in parts that fit, each after the file's beginning, where most of what it needs is declared."""
    beginning = piece = b""
    for paragraph in re.split(rb"(?<=\n\n)", text):
        if not piece and len(beginning + paragraph) <= LONGEST_INPUT // 3:
            beginning += paragraph
            continue
        if piece and len(beginning + piece + paragraph) > LONGEST_INPUT:
            yield beginning + piece
            piece = b""
        piece += paragraph
    yield beginning + piece


def seeds(language: str) -> Iterator[bytes]:
    """The project's own programs: its files, and those quoted in its tests."""
    for folder in ("bench", "examples", "lib", "stdlib", "tests"):
        for file in filter(Path.is_file, (ROOT / folder).rglob(f"*.{language}")):
            if file.name not in ONLY_THE_KERNEL_REFUSES:
                yield from pieces(file.read_bytes())
    for test in (ROOT / "tests").rglob("*.cpp"):
        for _, text in re.findall(rb'R"(\w*)\((.*?)\)\1"', test.read_bytes(), re.DOTALL):
            yield text if language == "lam" or b"module " in text else b"module Fuzz where\n" + text


def fuzz(fuzzer: Path, target: str, seconds: int) -> bool:
    folder = fuzzer.parent / target
    corpus, log = folder / "corpus", folder / "log"
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in seeds(language_of(target)):
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    command = [str(fuzzer), f"--target={target}", str(corpus), str(HERE / "kept" / target)]
    command += [f"-max_total_time={seconds}"]
    command += [f"-dict={HERE / language_of(target)}.dict", f"-max_len={LONGEST_INPUT}", "-timeout=20"]
    command += ["-rss_limit_mb=4096", "-entropic_scale_per_exec_time=1"]
    command += ["-print_final_stats=1", f"-artifact_prefix={folder}/"]
    print(f"{target}: fuzzing for {seconds} s; the log is {log}", flush=True)
    with log.open("wb") as output:
        # This working directory has no .pi file, so an import can only be of the standard library.
        status = subprocess.run(command, cwd=folder, stdout=output, stderr=output, check=False).returncode
    text = log.read_text(encoding="utf-8", errors="replace")
    executions = re.findall(r"stat::number_of_executed_units: (\d+)", text) or ["0"]
    if status != 0:
        print(re.split(r"(?m)^#\d+\t.*\n", text)[-1])
    print(f"{target}: {int(executions[-1]):,} executions, {'a finding' if status else 'no finding'}", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fuzzer", type=Path)
    parser.add_argument("seconds", type=int, nargs="?", default=600, help="for each target")
    parser.add_argument("targets", nargs="*", help=f"default: {' '.join(TARGETS)}")
    arguments = parser.parse_args()
    if arguments.seconds < 1 or not set(arguments.targets) <= set(TARGETS):
        parser.error(f"give at least 1 second, and targets among: {' '.join(TARGETS)}")
    results = [fuzz(arguments.fuzzer.resolve(), each, arguments.seconds) for each in arguments.targets or TARGETS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
