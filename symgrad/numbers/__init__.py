"""Exact and ball arithmetic, and the rounding of values for print."""
