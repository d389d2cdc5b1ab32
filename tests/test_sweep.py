"""A quick seeded part of `benchmarks.sweep`: random problems, in every method and format."""

import pytest

from benchmarks.sweep import METHODS, outcome


@pytest.mark.parametrize("first", range(len(METHODS)), ids=METHODS)
def test_random_problems_give_a_document_or_a_refusal(first):
    outcomes = [outcome(first + turn * len(METHODS)) for turn in range(5)]
    assert outcomes.count("document") >= 3


@pytest.mark.tex
@pytest.mark.parametrize("first", range(len(METHODS)), ids=METHODS)
def test_their_latex_compiles_without_an_overfull_line(first):
    seeds = range(1000 + first, 1100, len(METHODS))
    assert any(outcome(seed, tex=True) == "document" for seed in seeds)
