"""Formulas as they are shown: one tree for what was typed and for what is printed."""
