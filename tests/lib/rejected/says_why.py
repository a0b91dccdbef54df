"""Checks that a compiler refuses a file, and gives the cause by the end of its first error.

Usage: says_why.py CAUSE COMPILER ARGUMENT...
"""

import subprocess
import sys


def main(cause: str, *command: str) -> None:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == 0:
        sys.exit("the file compiles")
    lines = done.stderr.splitlines()
    first_error = next(number for number, line in enumerate(lines) if "error:" in line)
    # g++ shows the source after the error, and then a note with the types.
    if not any(cause in line for line in lines[: first_error + 5]):
        sys.exit(f"the first error does not say '{cause}':\n{done.stderr}")


main(*sys.argv[1:])
