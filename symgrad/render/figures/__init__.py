"""Draws figures as plain vector paths and typeset labels, which every format can hold in its own source."""
