"""Writes many files as one: all of them, or none."""

import shutil
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from symgrad.errors import OutputError


class Staging:
    """Files wait in a temporary folder, so that even a killed run leaves the destination as it was."""

    def __init__(self, destination: Path, waiting: Path) -> None:
        self._destination, self._waiting = destination, waiting
        self.names: list[str] = []
        self._stale: list[str] = []

    def write(self, name: str, content: str | bytes | Iterable[str]) -> None:
        self.names.append(name)
        path = self._waiting / name
        path.parent.mkdir(exist_ok=True)
        with path.open("wb") as file:
            for piece in [content] if isinstance(content, str | bytes) else content:
                file.write(piece.encode() if isinstance(piece, str) else piece)

    def scratch(self, content: bytes) -> Path:
        """A file that is only needed during the run."""
        with tempfile.NamedTemporaryFile(dir=self._waiting, delete=False) as file:
            file.write(content)
        return Path(file.name)

    def remove(self, name: str) -> None:
        self._stale.append(name)

    def commit(self) -> None:
        """Copies everything beside its place first. Only renames are left then, and they can be undone."""
        made: list[Path] = []
        moves: list[tuple[Path, Path]] = []

        def move(source: Path, target: Path) -> None:
            source.replace(target)
            moves.append((source, target))

        with _undisturbed():
            try:
                for folder in sorted({(self._destination / name).parent for name in self.names}):
                    for missing in [
                        path for path in (*reversed(folder.parents), folder) if not path.is_dir()
                    ]:
                        missing.mkdir()
                        made.append(missing)
                with tempfile.TemporaryDirectory(prefix=".symgrad-", dir=self._destination) as near:
                    try:
                        for at, name in enumerate(self.names):
                            shutil.move(self._waiting / name, Path(near, f"new{at}"))
                        for at, name in enumerate([*self.names, *self._stale]):
                            target = self._destination / name
                            if target.is_dir():
                                raise IsADirectoryError(0, f"{name} is a folder")
                            if target.exists():
                                move(target, Path(near, f"old{at}"))
                            if at < len(self.names):
                                move(Path(near, f"new{at}"), target)
                    except BaseException:
                        for source, target in reversed(moves):
                            target.replace(source)
                        raise
            except BaseException:
                for folder in reversed(made):
                    with suppress(OSError):
                        folder.rmdir()
                raise


@contextmanager
def staged(destination: Path) -> Iterator[Staging]:
    """What is written inside reaches `destination` only if the block ends well."""
    try:
        existing = next(path for path in (destination, *destination.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=existing).close()  # better to fail now than after a long run
        with tempfile.TemporaryDirectory(prefix="symgrad-") as waiting:
            staging = Staging(destination, Path(waiting))
            yield staging
            staging.commit()
    except OutputError:
        raise
    except OSError as error:
        in_the_way = isinstance(error, FileExistsError | NotADirectoryError)
        cause = "a file stands where a folder should be" if in_the_way else error.strerror
        raise OutputError(f"Cannot write in {destination}: {cause}. Choose another folder with -o.") from None


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Ctrl-C is too late once the files are being put in place: the run finishes."""
    stops = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {stop: signal.signal(stop, signal.SIG_IGN) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
