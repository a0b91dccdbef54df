"""Run clang-tidy on each translation unit of the build, and remember the clean results.

Files that the build joins are linted together, since most of the time goes on the headers that they share.
A result is kept under $XDG_CACHE_HOME/pi-forall/tidy. Its key covers the file, the project's headers that it
includes, its flags, the configuration and the tool's version, but not where the checkout is.
"""
import hashlib
import json
import os
import re
import shlex
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CLANG_TIDY = os.environ.get("CLANG_TIDY", "clang-tidy-19")
WASM_FLAGS = ["--target=wasm32-wasi", "-fwasm-exceptions", "-DBOOST_DISABLE_THREADS"]
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def flags_by_unit(build: Path) -> dict[Path, list[str]]:
    flags: dict[Path, list[str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        # Warnings are for the builds to refuse: clang-tidy cannot filter one that has become an error.
        flags.setdefault(Path(entry["file"]).resolve(), [w for w in words[1 : words.index("-o")] if w != "-Werror"])
    return flags


def members_of(unit: Path) -> list[Path]:
    if unit.parent.name != "Unity":
        return [unit]
    return [Path(name).resolve() for name in INCLUDE.findall(unit.read_text(encoding="utf-8"))]


def files_read(source: Path, flags: list[str]) -> set[Path]:
    """The file and what it includes from the folders named by -I, under any setting of the macros."""
    folders = [Path(flag[2:]) for flag in flags if flag.startswith("-I")]
    found, waiting = {source}, [source]
    while waiting:
        file = waiting.pop()
        for name in INCLUDE.findall(file.read_text(encoding="utf-8")):
            new = {(at / name).resolve() for at in (file.parent, *folders) if (at / name).is_file()} - found
            found |= new
            waiting += new
    return found


def key_of(root: Path, source: Path, flags: list[str], version: str) -> str:
    configurations = [folder / ".clang-tidy" for folder in source.parents if folder.is_relative_to(root)]
    files = [*filter(Path.is_file, configurations), *sorted(files_read(source, flags))]
    parts = [version, str(source), *flags]
    for file in files:
        parts += [str(file), file.read_text(encoding="utf-8")]
    return hashlib.sha256("\0".join(parts).replace(str(root), "<root>").encode()).hexdigest()


def passes(root: Path, build: Path, sources: list[Path], jobs: int) -> bool:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pi-forall" / "tidy"
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([CLANG_TIDY, "--version"], check=True, capture_output=True, text=True).stdout
    database = flags_by_unit(build)
    unit_of = {member: unit for unit in database for member in members_of(unit)}
    units = list(dict.fromkeys(unit_of.get(source, source) for source in sources))

    def flags_of(source: Path) -> list[str]:
        # A project of its own, such as a test of the installed library, is in no database. Nor is another system's file.
        target = WASM_FLAGS if source.stem == "wasi" or source.parent.name == "wasm" else []
        return database.get(source, ["-std=c++20", f"-I{root}", f"-I{root}/lib/include", *target])

    def is_clean(source: Path) -> bool:
        started = time.monotonic()
        command = [CLANG_TIDY, "--quiet", str(source), "--", *flags_of(source)]
        result = subprocess.run(command, cwd=build, check=False, capture_output=True, text=True)
        findings = f"\n{result.stdout}{result.stderr}" if result.returncode != 0 else ""
        names = " ".join(os.path.relpath(member, root) for member in members_of(source))
        print(f"  {names} ({time.monotonic() - started:.0f} s){findings}", flush=True)
        if result.returncode == 0:
            marks[source].touch()
        return result.returncode == 0

    marks = {source: cache / key_of(root, source, flags_of(source), version) for source in units}
    unknown = [source for source in units if not marks[source].exists()]
    print(f"{CLANG_TIDY}: {len(sources)} files in {len(units)} units, {len(units) - len(unknown)} known to be clean", flush=True)
    with ThreadPoolExecutor(jobs) as pool:
        return all(list(pool.map(is_clean, unknown)))
