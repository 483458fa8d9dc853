"""The dense baselines: OpenBLAS's dsyrk, and SciPy's nnls on the paper's reconstruction.

    python3 dense.py dsyrk 3200 1600
    python3 dense.py nnls system.npy

Each prints the best of several timings, in seconds. The last column of the system is its right-hand side.
"""

import json
import sys
import time
from typing import Callable

import numpy as np
from scipy.linalg.blas import dsyrk
from scipy.optimize import nnls


def best_seconds(work: Callable[[], object], repeats: int) -> float:
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        timings.append(time.perf_counter() - started)
    return min(timings)


def main() -> None:
    if sys.argv[1] == "dsyrk":
        rows = np.random.default_rng(0).uniform(-1, 1, (int(sys.argv[2]), int(sys.argv[3])))
        gram = np.zeros((rows.shape[1], rows.shape[1]), order="F")

        # The transpose is in Fortran's order already, so nothing is copied.
        seconds = best_seconds(lambda: dsyrk(1.0, rows.T, beta=1.0, c=gram, overwrite_c=True), 10)
    else:
        system = np.load(sys.argv[2])
        matrix, target = system[:, :-1].copy(), system[:, -1].copy()
        seconds = best_seconds(lambda: nnls(matrix, target, maxiter=100 * matrix.shape[1]), 5)
    print(json.dumps({"seconds": seconds}))


if __name__ == "__main__":
    main()
