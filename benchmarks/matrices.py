"""Matrix problems up to the largest order, in CPU seconds from the input to the text page."""

import tempfile
import time
from pathlib import Path
from typing import Any

import numpy

import symgrad


def timed(label: str, **options: Any) -> None:
    start = time.process_time()
    solution = symgrad.solve(**options)
    solution.render()
    print(f"{label}: {solution!r}, {time.process_time() - start:.1f} s")


def main() -> None:
    timed("string:99, cg", model="string:99", method="cg")
    timed("string:99, 1,000 fixed steps", model="string:99", step="2/(lmin+lmax)", iterations=1000)
    timed("string:1000, newton", model="string:1000", method="newton")
    timed("string:1000, cg", model="string:1000", method="cg")
    timed("string:1000, 100 of gauss-seidel", model="string:1000", method="gauss-seidel", iterations=100)
    half = numpy.random.default_rng(0).integers(-9, 10, (1000, 1000))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "A.csv")
        numpy.savetxt(path, half + half.T + 1500 * numpy.eye(1000), fmt="%d", delimiter=",")
        timed("full CSV of order 1,000, cg", matrix=path, rhs=half[0], method="cg")
        timed("full CSV of order 1,000, lmin and lmax", matrix=path, rhs=half[0], step="2/(lmin+lmax)")


if __name__ == "__main__":
    main()
