#!/usr/bin/env python3
"""Measure the language server: the time from a change to its diagnostics, and memory over many edits.

Each change adds or removes a type error in the last declaration, and its diagnostics must say so.
"""
import argparse
import json
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import workloads

LAST_LINE = "edited = (Type : Type)\n"


class Editor:
    """A server with one file open."""

    def __init__(self, binary: Path, file: Path) -> None:
        self.server = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.server.stdin and self.server.stdout
        self.input, self.output = self.server.stdin, self.server.stdout
        text = file.read_text(encoding="utf-8")
        self.document: dict[str, Any] = {"uri": file.as_uri(), "version": 0}
        self.line = text.count("\n") - 1
        self.exchange("initialize", {"capabilities": {}}, id=0)
        self.exchange("textDocument/didOpen", {"textDocument": self.document | {"text": text}})

    def exchange(self, method: str, params: Any, **more: int) -> Any:
        """Sends a message, and returns the next that arrives."""
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.input.flush()
        length = int(self.output.readline().split(b":")[1])
        self.output.readline()
        return json.loads(self.output.read(length))

    def edit(self) -> None:
        self.document["version"] += 1
        errors = self.document["version"] % 2
        start = LAST_LINE.index("Type")
        span = {end: {"line": self.line, "character": start + n} for end, n in (("start", 0), ("end", 4))}
        changes = [{"range": span, "text": "Refl" if errors else "Type"}]
        published = self.exchange("textDocument/didChange", {"textDocument": self.document, "contentChanges": changes})
        if len(published["params"]["diagnostics"]) != errors:
            raise SystemExit(f"wrong diagnostics: {published}")

    def ask(self, method: str) -> None:
        params = {"textDocument": self.document, "position": {"line": self.line, "character": 0}}
        if not self.exchange(f"textDocument/{method}", params, id=1)["result"]:
            raise SystemExit(f"no answer to {method}")

    def resident_mebibytes(self) -> float:
        resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.server.pid}/status").read_text())
        assert resident
        return int(resident[1]) / 1024

    def close(self) -> None:
        self.exchange("shutdown", None, id=2)
        self.server.communicate()


def library(blocks: int, folder: Path) -> Path:
    workloads.write("library", blocks, workloads.Claim.TRUE, folder)
    file = folder / "W.pi"
    file.write_text(file.read_text(encoding="utf-8") + LAST_LINE, encoding="utf-8")
    return file


def report_latency(binary: Path, blocks: int, rounds: int, folder: Path) -> None:
    """Takes turns between the two, so that both meet the same load on the machine."""
    file = library(blocks, folder)
    editor = Editor(binary, file)
    times: dict[str, list[float]] = {"check": [], "change": [], "hover": []}
    for _ in range(rounds):
        start = time.perf_counter()
        subprocess.run([binary, "check", file], check=True)
        checked = time.perf_counter()
        editor.edit()
        changed = time.perf_counter()
        editor.ask("hover")
        for name, seconds in zip(times, (checked - start, changed - checked, time.perf_counter() - changed)):
            times[name].append(1000 * seconds)
    editor.close()
    check, change, hover = (statistics.median(series) for series in times.values())
    print(
        f"library {blocks} ({editor.line + 1} lines): check {check:.1f} ms, change to diagnostics {change:.1f} ms, "
        f"ratio {change / check:.2f}; hover {hover:.1f} ms"
    )


def report_memory(binary: Path, edits: int, folder: Path) -> None:
    """Asks questions between the edits, as an editor does. The first tenth warms the allocator up."""
    editor = Editor(binary, library(40, folder))
    sizes = []
    for _ in range(10):
        for count in range(edits // 10):
            editor.edit()
            if count % 50 == 0:
                for method in ("hover", "completion", "definition", "semanticTokens/full"):
                    editor.ask(method)
        sizes.append(editor.resident_mebibytes())
    editor.close()
    print(
        f"memory on library 40: {sizes[0]:.1f} MiB after {edits // 10} edits, {sizes[-1]:.1f} MiB after {edits}, "
        f"ratio {sizes[-1] / sizes[0]:.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, metavar="BINARY", help="the pi-forall to measure")
    parser.add_argument("--rounds", type=int, default=40, help="timings of which the median is taken")
    parser.add_argument("--edits", type=int, default=10_000, help="edits over which memory is watched")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for blocks in (40, 400):
            report_latency(arguments.binary.resolve(), blocks, arguments.rounds, Path(folder))
        report_memory(arguments.binary.resolve(), arguments.edits, Path(folder))


if __name__ == "__main__":
    main()
