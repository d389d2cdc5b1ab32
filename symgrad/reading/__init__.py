"""Formulas, vectors and files become problems."""
