"""The workloads in Agda and Coq, timed beside the checker's."""
import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path

from chart import Race
from checker import COMPUTATIONS, WORKLOADS, Bench, progress
from measure import BenchmarkError, Measurement, Meter
from report import duration, table, times


def agda(meter: Meter, folder: Path) -> Measurement:
    command = ["agda", "--no-libraries", "W.agda"]
    return meter.measure(command, folder, prepare=lambda: (folder / "W.agdai").unlink(missing_ok=True))


def coq(meter: Meter, folder: Path, file: str = "W.v") -> Measurement:
    # Coq needs a deep stack, and would take all memory on a workload that it cannot do.
    half_of_memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2048
    script = f'ulimit -s "$(ulimit -Hs)"; ulimit -v {half_of_memory}; exec coqc -type-in-type {file}'
    return meter.measure(["sh", "-c", script], folder)


def coq_vm(meter: Meter, folder: Path) -> Measurement | None:
    """Coq, with the last claim computed by its bytecode machine. None if that claim is no equation."""
    text = (folder / "W.v").read_text(encoding="utf-8")
    text, count = re.subn(r"(Definition claim .*)eq_refl\.$", r"\1ltac:(vm_compute; reflexivity).", text)
    if count == 0:
        return None
    (folder / "VM.v").write_text(text, encoding="utf-8")
    return coq(meter, folder, "VM.v")


PEERS: dict[str, Callable[[Meter, Path], Measurement | None]] = {"Agda": agda, "Coq": coq, "Coq VM": coq_vm}


def version_of(program: str) -> str:
    output = subprocess.run([program, "--version"], check=True, capture_output=True, text=True).stdout
    version = re.search(r"\d[\d.]+", output)
    return version[0] if version else output.strip()


def cell(result: Measurement | None) -> str:
    if result is None:
        return ""
    return "–" if result.status is None else duration(result.seconds) if result.status == 0 else "fails"


def against_coq(results: dict[str, Measurement]) -> str:
    """The speed-up. A run that was cut short gives a lower bound, and a failure nothing."""
    runs = [run for name, run in results.items() if name.startswith("Coq") and run.status in (0, None)]
    if not runs:
        return ""
    best = min(runs, key=lambda run: run.seconds)
    return ("" if best.status == 0 else "over ") + times(best.seconds / results["pi-forall"].seconds)


def compare(bench: Bench) -> tuple[str, list[Race]]:
    """A table, and the same figures for the chart."""
    note = (
        f"Agda {version_of('agda')}, Coq {version_of('coqc')}. A dash is no answer in {bench.meter.timeout:g} s."
    )
    rows, races = [], []
    for family, count in WORKLOADS.items():
        results = {"pi-forall": bench.check_workload(family, count)}
        for name, peer in PEERS.items():
            if result := peer(bench.meter, bench.workload(family, count)):
                results[name] = result
                reason = f": {' '.join(result.output.split())[-200:]}" if result.status else ""
                progress(f"  {name}: {'no answer in time' if result.status is None else cell(result)}{reason}")
        cells = [cell(results.get(name)) for name in ("pi-forall", *PEERS)]
        rows.append([f"`{family} {count}`", *cells, against_coq(results)])
        seconds = {name: run.seconds if run.status == 0 else None for name, run in results.items()}
        races.append(Race(f"{family} {count}", seconds))
    return f"{table(['Workload', 'pi-forall', *PEERS, 'Faster than Coq'], rows)}\n\n{note}", races


def computations(bench: Bench) -> str:
    rows = []
    for family, count in COMPUTATIONS.items():
        native = bench.check_workload(family, count).cpu_seconds
        portable = bench.without_machine_code().check_workload(family, count).cpu_seconds
        peer = coq(bench.meter, bench.workload(family, count))
        if peer.status != 0:
            raise BenchmarkError(f"Coq does not accept {family} {count}:\n{peer.output[-500:]}")
        rows.append([f"`{family} {count}`", *map(duration, (native, portable, peer.cpu_seconds)),
                     times(peer.cpu_seconds / native), times(peer.cpu_seconds / portable)])
    head = ["Workload", "pi-forall", "Without machine code", "Coq VM", "Faster than Coq", "The same, without"]
    return f"{table(head, rows)}\n\nCoq {version_of('coqc')}. These times are the least CPU time of the runs."
