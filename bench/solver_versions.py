"""Times `gsfdb solve` beside another build of it, on one thread, and gives their true errors.

    python3 bench/solver_versions.py OTHER/build/gsfdb build/gsfdb [ROUNDS]

The truth is a solve by the second program to a thirtieth of the tolerance.
"""

import csv
import resource
import statistics
import subprocess
import sys

Rows = list[dict[str, str]]

# p, e, the tolerance, and how many times a round repeats the solve.
CASES = [(7, 0.2, 1e-6, 5), (10, 0.7, 1e-6, 2), (7.7, 0.8, 1e-6, 1), (10, 0.9, 3e-6, 1)]
PARTS = ["Ft_cons", "Ft_diss", "Fr_cons", "Fr_diss"]


def solve(program: str, p: float, e: float, tolerance: float) -> tuple[float, Rows]:
    """The CPU seconds, and the force along the orbit."""
    options = f"solve --p {p} --e {e} --tol {tolerance} --threads 1 --samples 256 --format csv"
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([program, *options.split()], capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, list(csv.DictReader(done.stdout.splitlines()))


def force_error(trial: Rows, truth: Rows) -> float:
    """The worst of the four parts, each relative to its largest magnitude."""
    errors = []
    for part in PARTS:
        size = max(abs(float(row[part])) for row in truth)
        for k, row in enumerate(truth):
            errors.append(abs(float(trial[k][part]) - float(row[part])) / size)
    return max(errors) + 0 * sum(errors)  # The sum keeps a NaN, which max would drop.


def main() -> None:
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    other, ours = sys.argv[1:3]
    rounds = int(sys.argv[3]) if len(sys.argv) == 4 else 3
    print("orbit        tolerance  other: s  error    ours: s  error    ratio (least to most)")
    for p, e, tolerance, repeats in CASES:
        _, truth = solve(ours, p, e, tolerance / 30)
        pairs = [
            (solve(other, p, e, tolerance), solve(ours, p, e, tolerance))
            for _ in range(rounds * repeats)
        ]
        line = f"{(p, e)!s:<13}{tolerance:<9.0e}"
        for runs in zip(*pairs, strict=True):
            line += f"{statistics.median(seconds for seconds, _ in runs):>10.3f}"
            line += f"  {force_error(runs[0][1], truth):.1e}"
        ratios = sorted(slow[0] / fast[0] for slow, fast in pairs)
        print(f"{line}  {statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})")


if __name__ == "__main__":
    main()
