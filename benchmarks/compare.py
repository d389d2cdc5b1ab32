"""Five methods on string:99, beside the model `solve` command. The target is at most 20 times as long."""

import resource
import subprocess
import sys
from statistics import median

MODEL = ["solve", "x**2+y**2/2-3*(x+y)", "--x0", "-2,-7"]
RUNS = ["fixed step=2/(lmin+lmax)", "optimal", "cg", "jacobi", "gauss-seidel"]
COMPARISON = ["compare", "--model", "string:99", "--eps", "0.001", "--max-iterations", "30000"]
COMPARISON += [word for run in RUNS for word in ("--run", run)]


def cpu_seconds(arguments: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-m", "symgrad", *arguments], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    pairs = [(cpu_seconds(MODEL), cpu_seconds(COMPARISON)) for _ in range(5)]
    model, comparison = map(median, zip(*pairs))
    print(f"compare on string:99: {comparison:.2f} s; solve: {model:.2f} s; ratio {comparison / model:.1f}")


if __name__ == "__main__":
    main()
