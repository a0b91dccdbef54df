"""Figures as Markdown, and their place in docs/performance.md."""
import math
import os
import platform
import re
from pathlib import Path

from measure import BenchmarkError


def rounded(number: float) -> str:
    """To three significant digits, or to a whole number."""
    digits = 0 if number <= 0 else max(0, 2 - math.floor(math.log10(number)))
    return f"{number:,.{digits}f}"


def duration(seconds: float) -> str:
    return f"{rounded(seconds)} s" if seconds >= 1 else f"{rounded(seconds * 1000)} ms"


def size(count: float) -> str:
    return f"{rounded(count / 2**20)} MiB" if count >= 2**20 else f"{rounded(count / 2**10)} KiB"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 100 else f"{ratio:.1f}×"


def table(head: list[str], rows: list[list[str]]) -> str:
    """Aligned, so that it reads as well in a terminal: the first column to the left, the others to the right."""
    widths = [max(3, *map(len, column)) for column in zip(head, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    lines = (
        [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in (head, rule, *rows)
    )
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def hardware() -> str:
    description = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", description.read_text()) if description.exists() else None
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    try:
        system = platform.freedesktop_os_release()["PRETTY_NAME"]
    except OSError:
        system = platform.system()
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, {system}"


def with_figures(page: str, part: str, figures: str) -> str:
    """The page with `figures` in place of whatever stands between the part's markers."""
    begin, end = f"<!-- figures: {part} -->\n", "<!-- end of figures -->"
    before, found, rest = page.partition(begin)
    old, found_end, after = rest.partition(end)
    if not found or not found_end or "<!-- figures:" in old:
        raise BenchmarkError(f"the page lacks `{begin.strip()}` or its `{end}`")
    return f"{before}{begin}{figures}\n{end}{after}"
