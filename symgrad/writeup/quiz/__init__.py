"""An exercise as boxes that mark themselves, for the practice page and for Moodle."""
