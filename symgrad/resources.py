"""Where the shipped templates and exercises are."""

from pathlib import Path


def shipped(folder: str) -> Path:
    """A data folder: inside the package when installed from a wheel, else at the top of the checkout."""
    package = Path(__file__).parent
    installed = package / "_data" / folder
    return installed if installed.is_dir() else package.parent / folder
