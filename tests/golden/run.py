#!/usr/bin/env python3
"""Compare what the checker says of each case with what it said before.

A case is cases/CODE.pi or cases/CODE-VARIANT.pi, where CODE is a kind of diagnostic that it must raise. Its output
is kept beside it, in a .out file. A first line `-- flags: ...` adds flags to `pi-forall check`. A .repl case is
a script for `pi-forall repl` instead, whose last entry runs until Ctrl-C.
"""
import argparse
import difflib
import json
import os
import re
import select
import signal
import subprocess
import sys
from pathlib import Path

CASES = Path(__file__).resolve().parent / "cases"
ROOT = CASES.parents[2]
# The cases import nothing from the standard library, so that its changes leave them alone.
ENVIRONMENT = {**os.environ, "PI_FORALL_STDLIB": str(CASES / "imports")}


def all_codes() -> set[str]:
    header = (ROOT / "syntax/diagnostic_code.hpp").read_text(encoding="utf-8")
    # A file that raises `kernel_refusal` shows a fault of the checker. tests/typecheck/kernel_test.cpp has its words.
    return set(re.findall(r" CODE\((\w+)\)", header)) - {"kernel_refusal"}


def check(binary: Path, case: Path, *more: str) -> subprocess.CompletedProcess[bytes]:
    flags = re.match(rb"-- flags: (.*)", case.read_bytes())
    command = [str(binary), "check", *(flags[1].decode().split() if flags else []), *more, case.name]
    return subprocess.run(command, cwd=CASES, env=ENVIRONMENT, capture_output=True, timeout=60, check=False)


def interrupt(binary: Path, case: Path) -> subprocess.CompletedProcess[bytes]:
    with case.open("rb") as script, subprocess.Popen([binary, "repl", f"--max-steps={2**62}"], cwd=CASES, env=ENVIRONMENT, stdin=script,
                                                     stdout=subprocess.PIPE, stderr=subprocess.PIPE) as repl:
        assert repl.stdout and repl.stderr
        first_answer = repl.stdout.readline()
        while not select.select([repl.stderr], [], [], 0.1)[0]:
            repl.send_signal(signal.SIGINT)
        return subprocess.CompletedProcess(repl.args, repl.wait(), first_answer, repl.stderr.read())


def faults_of(binary: Path, case: Path) -> tuple[str, list[str]]:
    """The output of a case, and what is wrong with it whatever was kept."""
    run = interrupt(binary, case) if case.suffix == ".repl" else check(binary, case)
    output = (run.stdout + run.stderr).decode().replace(f"{CASES}/", "") + f"[exit status {run.returncode}]\n"
    if case.suffix == ".repl":
        return output, []
    if run.returncode == 0 and check(binary, case, "--recheck").returncode != 0:
        return output, [f"the kernel does not confirm {case.name}"]
    raised = {json.loads(line)["code"] for line in check(binary, case, "--format", "json").stdout.splitlines()}
    return output, [] if code_of(case) in raised else [f"{case.name} raises {sorted(raised)}"]


def code_of(case: Path) -> str:
    return case.stem.split("-")[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--accept", action="store_true", help="keep the present outputs")
    parser.add_argument("--without-repl", action="store_true", help="for a build that has none")
    arguments = parser.parse_args()
    cases = sorted([*CASES.glob("*.pi"), *CASES.glob("*.repl")])
    faults = [f"no case for {code}" for code in sorted(all_codes() - {code_of(case) for case in cases})]
    if arguments.without_repl:
        cases = [case for case in cases if case.suffix != ".repl"]
    for case in cases:
        output, more = faults_of(arguments.binary.resolve(), case)
        faults += more
        file = case.with_suffix(".out")
        kept = file.read_text(encoding="utf-8") if file.exists() else ""
        if output != kept and arguments.accept:
            file.write_text(output, encoding="utf-8")
            print(f"accepted {file.name}")
        elif output != kept:
            difference = difflib.unified_diff(kept.splitlines(True), output.splitlines(True), file.name, "now")
            faults.append("".join(difference) + "If that is right, run ./dev accept.")
    print(*faults, f"golden: {len(cases)} cases, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
