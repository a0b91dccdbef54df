"""The time and the peak memory of a whole process."""
import contextlib
import os
import resource
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


class BenchmarkError(Exception):
    """A measurement that would mean nothing, such as the time of a wrong verdict."""


@dataclass(frozen=True)
class Run:
    seconds: float
    status: int | None  # None after a time-out
    output: str  # standard output and standard error


@dataclass(frozen=True)
class Measurement(Run):
    peak_bytes: int
    cpu_seconds: float = 0  # the least of the runs


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(command: list[str], folder: Path, timeout: float) -> Run:
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
        )

        def stop(*_: object) -> None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        # An alarm, because `wait` with a time-out polls, which would round the time up.
        previous = signal.signal(signal.SIGALRM, stop)
        signal.setitimer(signal.ITIMER_REAL, timeout)
        try:
            status = process.wait()
            seconds = time.perf_counter() - started
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
            if process.returncode is None:
                stop()
        output.seek(0)
        timed_out = status == -signal.SIGKILL and seconds >= timeout
        return Run(seconds, None if timed_out else status, output.read().decode(errors="replace"))


@dataclass(frozen=True)
class Meter:
    runs: int
    timeout: float
    patience: float = 10  # no run is repeated after this many seconds on one command

    def measure(self, command: list[str], folder: Path, prepare: Callable[[], None] = lambda: None) -> Measurement:
        """The median time of several runs, after one that takes the peak memory and warms the caches."""
        prepare()
        cpu_marks = [cpu_of_children()]
        with tempfile.NamedTemporaryFile("r") as report:
            # A child of this process would inherit its peak, which is larger than the checker's. GNU time is small.
            first = run_once(["time", "--quiet", "-f", "%M", "-o", report.name, *command], folder, self.timeout)
            peak_bytes = int(report.read() or 0) * 1024
        cpu_marks.append(cpu_of_children())
        # GNU time's own millisecond does not matter in a run of seconds.
        times = [first.seconds] if first.seconds >= 1 or first.status is None else []
        while first.status is not None and len(times) < self.runs and sum(times) < self.patience:
            prepare()
            run = run_once(command, folder, self.timeout)
            if run.status not in (first.status, None):
                raise BenchmarkError(f"`{' '.join(command)}` exits with {first.status}, then with {run.status}")
            times.append(run.seconds)
            cpu_marks.append(cpu_of_children())
        cpu_seconds = min(after - before for before, after in zip(cpu_marks, cpu_marks[1:]))
        return Measurement(statistics.median(times), first.status, first.output, peak_bytes, cpu_seconds)
