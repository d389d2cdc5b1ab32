"""The pages of `analyze` and `compare`: the theorems, with the problem's own numbers."""
