"""Random problems, and NumPy's view of them."""

import numpy as np


def definite(seed, size):
    """A whole positive definite matrix, a right-hand side and a start."""
    rng = np.random.default_rng(seed)
    root = rng.integers(-3, 4, (size, size))
    return root @ root.T + np.eye(size, dtype=int), rng.integers(-5, 6, size), rng.integers(-9, 10, size)


def options(matrix, rhs, start=None):
    typed = {"matrix": matrix.tolist(), "rhs": rhs.tolist()}
    return typed if start is None else typed | {"x0": start.tolist()}


def radii(matrix):
    jacobi = np.eye(len(matrix)) - matrix / np.diag(matrix)[:, None]
    seidel = np.linalg.solve(np.tril(matrix), -np.triu(matrix, 1))
    return [abs(np.linalg.eigvals(iteration)).max() for iteration in (jacobi, seidel)]


def number(data):
    return None if data is None else float(data["decimal"])
