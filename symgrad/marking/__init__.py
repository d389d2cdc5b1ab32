"""Judges what someone wrote against a method, by running its recipe on their own values."""
