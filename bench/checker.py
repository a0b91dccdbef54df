"""The benchmarks of the checker alone: programs phase by phase, workloads and their false twins, and growth."""
import json
import statistics
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import workloads
from measure import BenchmarkError, Measurement, Meter, run_once
from report import duration, size, table, times
from workloads import Claim

WORKLOADS = {
    "library": 400, "factorial": 9, "numerals": 6, "forest": 22, "countdown": 22, "lets": 10_000, "doubling": 40
}
COMPUTATIONS = {"merge_sort": 10_000, "queens": 10, "interpreter": 27, "reflection": 18, "open_lists": 5000}
INFERENCE = {"lemmas": 400, "vector": 5000, "identities": 1000}
GROWTH = {"library": 400, "lets": 10_000, "constructors": 100, "modules": 100, **INFERENCE}


def progress(message: str) -> None:
    print(f"  {message}", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Bench:
    binary: Path
    meter: Meter
    scratch: Path
    launcher: tuple[str, ...] = ()

    def without_machine_code(self) -> "Bench":
        return replace(self, launcher=("env", "PI_FORALL_MACHINE_CODE=off"))

    def workload(self, family: str, count: int, claim: Claim = Claim.TRUE) -> Path:
        folder = self.scratch / f"{family}-{count}-{claim.value}"
        if not folder.exists():
            workloads.write(family, count, claim, folder)
        return folder

    def check(self, arguments: list[str], folder: Path, claim: Claim = Claim.TRUE) -> Measurement:
        """Measures a check, which must reach the verdict that `claim` calls for."""
        result = self.meter.measure([*self.launcher, str(self.binary), "check", *arguments], folder)
        if result.status != (0 if claim is Claim.TRUE else 1):
            outcome = "no answer in time" if result.status is None else f"exit status {result.status}"
            raise BenchmarkError(f"{arguments[-1]} should be {claim.choose('accepted', 'rejected')}: {outcome}\n"
                                 + result.output[:2000])
        return result

    def check_workload(self, family: str, count: int, claim: Claim = Claim.TRUE) -> Measurement:
        progress(f"{family} {count}{claim.choose('', ' --wrong')}")
        return self.check(["W.pi"], self.workload(family, count, claim), claim)

    def check_nothing(self) -> Measurement:
        (self.scratch / "Empty.pi").write_text("module Empty where\n", encoding="utf-8")
        return self.check(["Empty.pi"], self.scratch)


def phase_costs(bench: Bench, arguments: list[str]) -> list[tuple[float, float]]:
    """The median seconds and bytes of each phase, as the checker reports them."""
    command = [str(bench.binary), "check", "--stats", "--format", "json", *arguments]
    runs = []
    for _ in range(bench.meter.runs):
        lines = run_once(command, Path.cwd(), bench.meter.timeout).output.splitlines()
        objects = (json.loads(line) for line in lines if line.startswith("{"))
        runs.append([each for each in objects if each["kind"] == "phase"])
    if any(len(run) != 3 for run in runs):
        raise BenchmarkError(f"`{' '.join(command)}` did not report three phases")
    return [
        (statistics.median(run["seconds"] for run in phase), statistics.median(run["allocated_bytes"] for run in phase))
        for phase in zip(*runs)
    ]


def programs(bench: Bench, files: list[Path], include_folders: list[Path]) -> str:
    rows = []
    for file in files:
        progress(file.name)
        arguments = [*(word for folder in include_folders for word in ("-I", str(folder))), str(file)]
        whole = bench.check(arguments, Path.cwd())
        phases = phase_costs(bench, arguments)
        rows.append([
            file.stem, duration(whole.seconds), size(sum(count for _, count in phases)), size(whole.peak_bytes),
            *(f"{duration(seconds)}, {size(count)}" for seconds, count in phases),
        ])
    empty = bench.check_nothing()
    head = ["Program", "Process", "Allocated", "Peak", "Parsing", "Scope checking", "Type checking"]
    return f"{table(head, rows)}\n\nAn empty module takes {duration(empty.seconds)} and {size(empty.peak_bytes)}."


def twins(bench: Bench) -> str:
    rows = []
    for family, count in (WORKLOADS | INFERENCE).items():
        right, wrong = (bench.check_workload(family, count, claim) for claim in (Claim.TRUE, Claim.FALSE))
        portable = bench.without_machine_code().check_workload(family, count)
        rows.append([
            f"`{family} {count}`", duration(right.seconds), size(right.peak_bytes), duration(portable.seconds),
            duration(wrong.seconds), size(wrong.peak_bytes), f"{len(wrong.output.splitlines())} lines",
        ])
    return table(["Workload", "Accepted in", "Peak", "Without machine code", "Twin rejected in", "Peak", "Message"], rows)


def growth(bench: Bench) -> str:
    rows = []
    for family, count in GROWTH.items():
        small, large = bench.check_workload(family, count), bench.check_workload(family, 10 * count)
        ratios = [large.seconds / small.seconds, large.peak_bytes / small.peak_bytes]
        rows.append([
            f"`{family}` {count:,} to {10 * count:,}",
            f"{duration(small.seconds)} to {duration(large.seconds)}", times(ratios[0]),
            f"{size(small.peak_bytes)} to {size(large.peak_bytes)}", times(ratios[1]),
        ])
    return table(["Ten times the input", "Time", "Ratio", "Peak", "Ratio"], rows)
