import pytest

from tests.reference import assert_agrees, cases


@pytest.mark.parametrize("case", cases("gradient", "typed"))
def test_solve_agrees_with_the_reference(case):
    assert_agrees(case)
