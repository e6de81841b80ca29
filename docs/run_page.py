"""Runs the code blocks of one page in a folder, as a reader would type them.

Usage: python docs/run_page.py PAGE FOLDER

Python blocks share their names. A C++ block is saved under the name in its first comment. A text
block holds lines that the block before it must print, to within the last digit of each number.
"""

import contextlib
import io
import os
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def same_number(shown: str, printed: str) -> bool:
    """Processors differ in the last digits of a long number."""
    last_digit = 10.0 ** int(Decimal(shown).as_tuple().exponent) if "." in shown else 0
    return abs(float(shown) - float(printed)) <= 1.5 * last_digit + 1e-6 * abs(float(shown))


def same_line(shown: str, printed: str) -> bool:
    if NUMBER.sub("0", shown).split() != NUMBER.sub("0", printed).split():
        return False
    return all(map(same_number, NUMBER.findall(shown), NUMBER.findall(printed)))


def check_output(shown: str, printed: str) -> None:
    remaining = iter(printed.splitlines())
    for line in shown.splitlines():
        if not any(same_line(line, candidate) for candidate in remaining):
            sys.exit(f"the page shows\n{line}\nbut the code printed\n{printed}")


def pose_as_checkout(folder: Path) -> None:
    """Lets the blocks use the checkout's commands, while what they write stays in the folder."""
    for name in ("run", "build"):
        (folder / name).symlink_to(ROOT / name)
    # The other tests have a run of their own.
    (folder / "check").write_text(f'#!/bin/sh\nexec "{ROOT}/check" -R equation_index\n')
    (folder / "check").chmod(0o755)
    os.chdir(folder)


def run(page: str, folder: Path) -> None:
    pose_as_checkout(folder)
    names: dict[str, object] = {}
    printed = ""
    for language, code in re.findall(r"^```(\w*)\n(.*?)^```", page, re.M | re.S):
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(code, names)
            printed = output.getvalue()
        elif language == "sh":
            home = {**os.environ, "HOME": str(folder)}
            printed = subprocess.check_output(["bash", "-ec", code], env=home, text=True)
        elif language == "cpp":
            Path(code.split()[1]).write_text(code, "utf-8")
        elif language == "text":
            check_output(code, printed)
        else:
            sys.exit(f"cannot run a block in the language '{language}'")


if __name__ == "__main__":
    os.environ["MPLBACKEND"] = "agg"
    run(Path(sys.argv[1]).read_text("utf-8"), Path(sys.argv[2]).resolve())
