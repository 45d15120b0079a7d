"""Local search over the primitives. Only `kernel` needs numba."""
