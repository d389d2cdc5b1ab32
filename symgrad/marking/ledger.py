"""What a student may hold at each line, and what a line can give from that.

A quantity may be held in several versions: as written, or mended if it is wrong; and, if it is not
written, by each sound route. Scratch lines are recomputed from those whenever a line reads them.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice, product
from math import isfinite
from typing import Any, NamedTuple, TypeAlias

from flint import arb, fmpq

from symgrad.errors import InputError
from symgrad.marking.reference import Reference, flat, shaped
from symgrad.marking.spread import Part, Rounding, around, combined, gap, shifted
from symgrad.methods.recipe import Halt, Line, State
from symgrad.numbers.values import Number, Undefined

Key: TypeAlias = tuple[int, str]  # a row and a quantity
Compute: TypeAlias = Callable[[State], Any]

_HEAD = "components so far"
_MOST_VERSIONS = 6
_MOST_CHOICES = 12  # of versions for all the inputs of a line
_EXACT_BITS = 4096
_HUGE = 10**120
_SCRATCH_ROWS = 3  # scratch work that reaches further back than this depends on nothing written
_LONGEST_GAP = 300  # rows
_PROBE = 1e-12
_MOST_WORK = 6_000_000  # components computed for one piece of work


class Version(NamedTuple):
    parts: tuple[Part, ...]
    model: Any  # a value of the same shape

    @classmethod
    def of(cls, value: Any) -> "Version":
        return cls(tuple(map(Part, flat(value))), value)

    @property
    def value(self) -> Any:
        return shaped([part.value for part in self.parts], self.model)


class Ledger:
    def __init__(self, reference: Reference, rounding: Rounding) -> None:
        self.reference, self.rounding = reference, rounding
        self._held: dict[Key, list[Version]] = {}
        self._filled = self._work = 0

    def hold(self, key: Key, versions: Iterable[Version]) -> None:
        self._held[key] = _distinct(versions)

    def skip(self, last: int, k: int) -> None:
        """Goes from the written row `last` to row k. Nobody rounds by hand all through a very long gap."""
        if k - last > _LONGEST_GAP:
            self._filled = k - 1
            for at in range(k - _SCRATCH_ROWS - 2, k):
                for name, line in self.reference.lines(at).items():
                    true = [self.reference.row(at)[name]] if line.symbol and self.reference.row(at) else []
                    self._held[at, name] = [self.loosened(Version.of(value)) for value in true]

    def held(self, key: Key) -> list[Version]:
        """The most direct version comes first. What is not written is computed, and may be rounded."""
        if key not in self._held:
            k, name = key
            while self._filled < k - 8:  # in order, since recursion down a long gap would go too deep
                self._filled += 1
                for other, line in self.reference.lines(self._filled).items():
                    if line.symbol and other != "f":
                        self.held((self._filled, other))
            reached = self.routes(k, self.reference.lines(k)[name])
            self._held[key] = _distinct(map(self.loosened, reached))
        return self._held[key]

    def loosened(self, version: Version) -> Version:
        return version._replace(parts=tuple(map(self.rounding.loosened, version.parts)))

    def routes(self, k: int, line: Line) -> Iterator[Version]:
        """What the line gives by each sound route, the recipe's own first."""
        if line.sweep:
            yield from self._swept(k, line)
        for compute in line.routes if line.sweep else (line.compute, *line.routes):
            yield from self.reached(k, line, compute)

    def by_hand(self, k: int, line: Line) -> Iterator[Version]:
        """What it gives with its scratch work rounded. These are points: ranges would hide real slips."""
        cuts = () if self.rounding.places is None else (self.rounding.nearest, self.rounding.truncated)
        for rough, cut in product(line.by_hand, cuts):
            yield from self.reached(k, line, partial(_with_cut, rough, cut), moving=False)

    def exactly(self, k: int, line: Line) -> Version | None:
        """What the line gives, if all that it reads is exact."""
        trial = _Trial(self, k, line.name, line.compute, self.held)
        version = next(trial.versions(False, False), None)
        read = [part for version in trial.chosen.values() for part in version.parts]
        return None if any(part.spread or part.tainted for part in read) else version

    def _swept(self, k: int, line: Line) -> Iterator[Version]:
        """Each component may have been rounded before the next one used it."""
        model = self.reference.model(line.name)
        done: list[Part] = []
        for _ in model:
            found = next(self.after(k, line, line.sweep, [Version(tuple(done), model)]), None)
            if found is None:
                return
            done.append(self.rounding.loosened(found.parts[0]))
        yield Version(tuple(done), model)

    def after(self, k: int, line: Line, sweep: Any, heads: list[Version]) -> Iterator[Version]:
        """The next component of a swept line, after the components that `heads` hold."""
        return self.reached(k, line, lambda state: sweep(state, state.now[_HEAD]), {(k, _HEAD): heads})

    def reached(
        self,
        k: int,
        line: Line,
        compute: Compute,
        more: Mapping[Key, list[Version]] | None = None,
        moving: bool = True,
    ) -> Iterator[Version]:
        """The results of `compute`, for each choice among the versions of what it reads."""

        def versions(key: Key) -> list[Version]:
            return more[key] if more and key in more else self.held(key)

        first = _Trial(self, k, line.name, compute, versions)
        yield from first.versions(line.discrete, moving)
        keys = list(first.chosen)
        for choice in islice(product(*map(versions, keys)), 1, _MOST_CHOICES):
            trial = _Trial(self, k, line.name, compute, versions)
            trial.chosen = dict(zip(keys, choice))
            yield from trial.versions(line.discrete, moving)

    def spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise InputError(
                "Following these values through passes the limit on work. Check fewer or earlier iterations."
            )


def _with_cut(rough: Callable[[State, Any], Any], cut: Callable[[Number], Number], state: State) -> Any:
    return rough(state, cut)


class _Trial:
    """One computation on one choice of versions, repeated with each input moved to the ends of its range."""

    def __init__(
        self, ledger: Ledger, k: int, name: str, compute: Compute, versions: Callable[[Key], list[Version]]
    ) -> None:
        self.ledger, self.k, self.name, self.compute, self._versions = ledger, k, name, compute, versions
        self.chosen: dict[Key, Version] = {}
        self.values: dict[Key, Any] = {}

    def read(self, key: Key) -> Any:
        if key not in self.chosen:
            if not (versions := self._versions(key)):
                raise Undefined
            self.chosen[key] = versions[0]
        return self.chosen[key].value

    def state(self, k: int, before: str) -> State:
        reference = self.ledger.reference
        rows = (_RowView(self, k - 1, ""), _RowView(self, k, before), _RowView(self, k - 2, ""))
        return State(reference.problem, reference.plan, k, *rows)

    def _run(self, moves: Mapping[tuple[Key, int], float]) -> Any:
        """`_FAILED` where the line has no value."""
        self.values = {}
        for key in {key for key, _ in moves}:
            parts, model = self.chosen[key]
            moved = [
                shifted(p.value, moves[key, i]) if (key, i) in moves else p.value for i, p in enumerate(parts)
            ]
            self.values[key] = shaped(moved, model)
        try:
            result = self.compute(self.state(self.k, self.name))
        except (ArithmeticError, Halt):
            return _FAILED
        components = flat(result)
        self.ledger.spend(10 + len(components))
        return result if all(-_HUGE < value < _HUGE for value in components) else _FAILED

    def versions(self, discrete: bool, moving: bool) -> Iterator[Version]:
        result = self._run({})
        inputs = {
            (key, i): part
            for key, version in self.chosen.items()
            for i, part in enumerate(version.parts)
            if part.spread or part.tainted
        }
        sizes = {
            place: part.radius or _PROBE * (1 + abs(float(part.value))) for place, part in inputs.items()
        }
        tainted = any(part.tainted for part in inputs.values())
        if result is _FAILED and moving and inputs:  # as when a gradient is written 0.00 but carried in full
            result = self._run({place: size / 3 for place, size in sizes.items()})
        if result is _FAILED:
            return
        centre = [_shortened(value) for value in flat(result)]
        if not moving or not inputs or not centre:
            yield Version(tuple(Part(value, {}, tainted) for value in centre), result)
            return
        moves = [{place: size} for place, size in sizes.items()] + [sizes] * (len(sizes) > 1)
        ends = [[self._run({at: way * by for at, by in move.items()}) for way in (1, -1)] for move in moves]
        if discrete:
            for value in (result, *chain.from_iterable(ends)):
                if value is not _FAILED:
                    yield Version(tuple(Part(entry, {}, tainted) for entry in flat(value)), value)
            return
        sides = [[flat(end) if end is not _FAILED else () for end in pair] for pair in ends]
        parts = (
            _linearised(j, value, list(inputs.values()), list(sizes.values()), sides)
            for j, value in enumerate(centre)
        )
        yield Version(tuple(parts), result)


_FAILED: Any = object()


def _linearised(
    j: int, value: Number, inputs: list[Part], sizes: list[float], sides: list[list[tuple[Number, ...]]]
) -> Part:
    """Component j. What its slopes leave unexplained, input by input and all at once, is a new source."""
    terms, rest, tainted, slopes = [], 0.0, False, 0.0
    for place, pair in enumerate(sides):
        up, down = (gap(side[j], value) if j < len(side) else None for side in pair)
        if up is None or down is None:
            half = bend = (up or 0.0) - (down or 0.0)
        else:
            half, bend = (up - down) / 2, (up + down) / 2
        if place == len(inputs):
            rest += max(abs(half - slopes), abs(bend) - rest) if any(part.spread for part in inputs) else 0.0
        elif half or bend:
            part = inputs[place]
            tainted, slopes = tainted or part.tainted, slopes + half
            terms.append((half / sizes[place], part.spread))
            rest += abs(bend) if part.spread else 0.0
    spread = combined([*terms, (1.0, around(rest))])
    return Part(value, spread if all(map(isfinite, spread.values())) else {}, tainted)


class _RowView(Mapping[str, Any]):
    """Row k as a line sees it: the lines before `before`, or all of them."""

    def __init__(self, trial: _Trial, k: int, before: str) -> None:
        self._trial, self._k, self._before = trial, k, before

    def __iter__(self) -> Iterator[str]:
        for name in self._trial.ledger.reference.lines(self._k) if self._k >= 0 else ():
            if name == self._before:
                return
            yield name

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, name: str) -> Any:
        trial, k = self._trial, self._k
        if name != _HEAD and name not in iter(self):
            raise KeyError(name)
        if (k, name) not in trial.values:
            reference = trial.ledger.reference
            if name == _HEAD or reference.lines(k)[name].symbol:
                value = trial.read((k, name))
            elif trial.k - k > _SCRATCH_ROWS and name in reference.row(k):
                value = reference.row(k)[name]
            else:
                value = reference.lines(k)[name].compute(trial.state(k, name))
            trial.values[k, name] = value
        return trial.values[k, name]


def _shortened(value: Number) -> Number:
    if isinstance(value, fmpq):
        return (+arb(value)).mid() if value.height_bits() > _EXACT_BITS else value
    return value.mid()


def _distinct(versions: Iterable[Version]) -> list[Version]:
    """Versions that overlap become one, which covers both."""
    kept: list[Version] = []
    for version in versions:
        for place, other in enumerate(kept):
            if len(other.parts) == len(version.parts) and all(map(_overlap, other.parts, version.parts)):
                kept[place] = other._replace(parts=tuple(map(_joined, other.parts, version.parts)))
                break
        else:
            kept.append(version)
    return kept[:_MOST_VERSIONS]


def _overlap(part: Part, other: Part) -> bool:
    return part.meets(other.value, other.radius + 1e-25 * abs(float(other.value)))


def _joined(part: Part, other: Part) -> Part:
    offset, (low, high) = gap(other.value, part.value), other.bounds
    return part.covering(offset + low, offset + high)
