"""Builds the tutorial as a project of its own, and compares what it prints with what the tutorial says.

Usage: outside_project.py installed|fetched|alone CMAKE COMPILER SOURCE_DIR BUILD_DIR
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# A library user has none of these.
HIDDEN = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("fmt", "Catch2", "rapidcheck", "CLI11", "benchmark")]


def run(*command: str | Path) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{done.stdout}")
    return done.stdout


def blocks(page: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)


def version_of(folder: Path) -> list[str]:
    return re.findall(r"project\(\S+ VERSION (\S+)", (folder / "CMakeLists.txt").read_text())


def make_repository(source: Path, repository: Path) -> None:
    """A fresh repository works for a tarball and for uncommitted changes as well. It has no checker in it."""
    shutil.copytree(source / "lib", repository / "lib")
    shutil.copy(source / "CMakeLists.txt", repository)
    git = ["git", "-C", str(repository), "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--message=Add the library")


def main(way: str, cmake: str, compiler: str, source: str, build: str) -> None:
    page = Path(source, "docs/library-tutorial.md").read_text()
    with_package, with_fetch = blocks(page, "cmake")
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        if way == "alone":
            build = str(work / "library")
            shutil.copytree(Path(source, "lib"), work / "lib")
            run(cmake, "-S", work / "lib", "-B", build, f"-DCMAKE_CXX_COMPILER={compiler}", *HIDDEN)
            run(cmake, "--build", build, "--target", "lambda")
            if version_of(Path(source, "lib")) != version_of(Path(source)):
                sys.exit("the library alone has another version than the whole project")
        if way != "fetched":
            run(cmake, "--install", build, "--component", "rebound", "--prefix", work / "prefix")
            project, option = with_package, f"-DCMAKE_PREFIX_PATH={work / 'prefix'}"
        else:
            make_repository(Path(source), work / "repository")
            project = with_package.replace("find_package(rebound 0.1 REQUIRED)\n", with_fetch)
            option = f"-DREBOUND_URL={(work / 'repository').as_uri()}"
        (work / "CMakeLists.txt").write_text(project)
        (work / "main.cpp").write_text("\n".join(blocks(page, "cpp")))
        run(cmake, "-S", work, "-B", work / "build", f"-DCMAKE_CXX_COMPILER={compiler}", option, *HIDDEN)
        run(cmake, "--build", work / "build")
        printed = run(work / "build/tutorial")
    if [printed] != blocks(page, "text"):
        sys.exit(f"the tutorial's program printed:\n{printed}")


main(*sys.argv[1:])
