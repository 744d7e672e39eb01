"""Check results against plain arrays, in NumPy and Python, sharing no code with the solvers."""
