"""The CPU time of whole commands, for two builds of gsfdb that take turns.

Usage: python bench/commands_beside.py FIRST/gsfdb SECOND/gsfdb
Each uses its own default database. The best round of each counts.
"""

import resource
import subprocess
import sys

INSPIRAL = "inspiral --p 11 --e 0.18 --mass-ratio 1e-5"
# Each command, and its number of rounds.
COMMANDS = {
    "query --p 10 --e 0.5 --show fluxes": 30,
    "query --p 10 --e 0.5": 30,
    INSPIRAL: 5,
}


def run(program: str, command: str) -> tuple[float, str]:
    """The seconds that it takes, and the CSV that it prints."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    arguments = [program, *command.split(), "--format", "csv"]
    output = subprocess.run(arguments, check=True, capture_output=True, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def phase_error(program: str) -> float:
    """Of the inspiral's last phi, against a tolerance 10,000 times tighter."""
    usual, tight = (
        float(run(program, INSPIRAL + option)[1].rsplit(",", 1)[1])
        for option in ("", " --tol 1e-9")
    )
    return usual - tight


def main(programs: list[str]) -> None:
    for command, count in COMMANDS.items():
        rounds = [[run(program, command)[0] for program in programs] for _ in range(count)]
        first, second = map(min, zip(*rounds, strict=True))
        print(f"{command}: {1e3 * first:.0f} and {1e3 * second:.0f} ms, ratio {first / second:.2f}")
    first, second = map(phase_error, programs)
    print(f"The inspiral's last phi has converged to {first:.1e} and {second:.1e} rad.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1:])
