#!/usr/bin/env python3
"""Run the benchmarks, and print their figures as Markdown. With no part chosen, all run but --peers,
--computations and --web."""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import chart
import checker
import peers
import report
from measure import BenchmarkError, Meter

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"
PROGRAMS = [ROOT / "bench" / "programs" / f"{name}.pi" for name in ("AVL", "DepAVL", "Compiler", "Lennart", "CompCk")]
PARTS = {
    "programs": "the paper's Table 3, phase by phase",
    "workloads": "ten larger workloads, and their false twins",
    "growth": "what ten times the input costs",
    "peers": "the workloads in Agda and Coq too, with a chart; takes about ten minutes",
    "computations": "five ordinary computations, here and on Coq's bytecode machine",
    "study": "the library's normalisation study: the paper's Tables 1 and 2",
    "lsp": "the language server's response times",
    "web": "the WebAssembly under Node, and the playground in Chromium",
}
# These install more than the checker needs.
ON_REQUEST = {"peers", "computations", "web"}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="programs in place of the paper's five")
    parser.add_argument("-I", dest="include", action="append", default=[], type=Path, metavar="DIR",
                        help="look for their imports here too")
    parts = parser.add_argument_group("parts")
    for name, description in PARTS.items():
        parts.add_argument(f"--{name}", dest="parts", action="append_const", const=name, help=description)
    parts.add_argument("--all", action="store_true", help="every part")
    parser.add_argument("--runs", type=int, default=21, metavar="N", help="for each median (default: %(default)s)")
    parser.add_argument("--timeout", type=float, default=40, metavar="SECONDS", help="for each run (default: %(default)s)")
    parser.add_argument("--update-docs", action="store_true", help="put the figures and the chart into docs/performance.md")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="DIR", help="where the binaries are")
    parser.allow_abbrev = False  # ./dev installs the peers when it sees their flag
    arguments = parser.parse_intermixed_args()
    if arguments.runs < 1 or not 0 < arguments.timeout < 1e6:
        parser.error("--runs and --timeout are positive numbers")
    if arguments.update_docs and (arguments.files or arguments.include):
        parser.error("--update-docs is for the project's own programs")
    if absent := [str(file) for file in arguments.files if not file.is_file()]:
        parser.error(f"no such file: {', '.join(absent)}")
    chosen = {*(arguments.parts or []), *(["programs"] if arguments.files else [])} or set(PARTS) - ON_REQUEST
    arguments.parts = [part for part in PARTS if arguments.all or part in chosen]
    return arguments


def output_of(command: list[str]) -> str:
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode != 0:
        raise BenchmarkError(f"`{' '.join(command)}` exits with {result.returncode}\n{result.stdout}")
    text = result.stdout.strip("\n")
    return text if "\n|" in text else f"```text\n{text}\n```"


def figures_of(part: str, bench: checker.Bench, arguments: argparse.Namespace) -> str:
    match part:
        case "programs":
            return checker.programs(bench, arguments.files or PROGRAMS, arguments.include)
        case "workloads":
            return checker.twins(bench)
        case "growth":
            return checker.growth(bench)
        case "peers":
            table, races = peers.compare(bench)
            file = PAGE.with_suffix(".svg") if arguments.update_docs else arguments.build / "performance.svg"
            file.write_text(chart.draw(races, arguments.timeout), encoding="utf-8")
            checker.progress(f"drew {file}")
            return f"![The times of the table below](performance.svg)\n\n{table}" if arguments.update_docs else table
        case "computations":
            return peers.computations(bench)
        case "web":
            library = bench.workload("library", checker.WORKLOADS["library"]) / "W.pi"
            small = bench.workload("library", 9) / "W.pi"
            script = ["npm", "--prefix", str(ROOT / "web"), "run", "--silent", "bench", "--"]
            return output_of([*script, str(bench.binary), str(library), str(small)])
        case "study":
            checker.progress("building and running the study")
            output_of(["cmake", "--build", str(arguments.build), "--target", "study"])  # no other part needs it
            return output_of([str(arguments.build / "study")])
        case _:
            return output_of([sys.executable, str(ROOT / "bench" / "lsp.py"), str(bench.binary)])


def main() -> int:
    arguments = parse_arguments()
    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        meter = Meter(arguments.runs, arguments.timeout)
        bench = checker.Bench(arguments.build.resolve() / "pi-forall", meter, Path(scratch))
        for part in arguments.parts:
            print(f"## {part}: {PARTS[part]}\n", flush=True)
            try:
                figures = figures_of(part, bench, arguments)
                print(f"{figures}\n", flush=True)
                if arguments.update_docs and part != "study":  # which has a page of its own
                    has_medians = part not in ("lsp", "web", "computations")
                    runs = f", medians of up to {meter.runs} runs" if has_medians else ""
                    figures += f"\n\n`./dev bench --{part}`{runs}; {report.hardware()}."
                    PAGE.write_text(report.with_figures(PAGE.read_text(encoding="utf-8"), part, figures), "utf-8")
            except (BenchmarkError, OSError) as error:
                print(f"bench: {error}\n", file=sys.stderr)
                status = 1
    print(f"Measured on {report.hardware()}.")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
