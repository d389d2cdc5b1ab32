import math

import pytest

import symgrad
from symgrad.api.comparison import compare
from tests.support import data, prose, refusal

QUARTIC = ("(x-1)(x-2)(x-3)(x-5)", "--stop", "step", "--eps", "0.001")


def runs(*texts):
    return [word for text in texts for word in ("--run", text)]


def test_the_lab_runs_in_the_order_asked():
    asked = [
        f"fixed step={a} x0={x}" for x, a in ((5, 0.001), (5, 0.01), (5, 0.1), (5, 0.17), (5, 1), (0, 0.01))
    ]
    found = data("compare", *QUARTIC, *runs(*asked))["runs"]
    assert [run["status"] for run in found] == ["converged"] * 2 + ["cycle"] * 2 + ["diverged", "converged"]
    assert [found[i]["count"] for i in (0, 1, 5)] == [106, 20, 29]
    last = [round(float(run["x"][0]["decimal"]), 3) for run in found]
    assert last[2] in (4.105, 4.483) and last[3] in (1.238, 1.658) and last[5] < 2
    # f″ = 12x² − 66x + 82 at the global minimiser.
    assert float(found[1]["predicted_rate"]["decimal"]) == pytest.approx(1 - 0.01 * 21.068, abs=1e-4)


def test_five_methods_on_the_string():
    asked = ["step=2/(lmin+lmax)", "optimal", "cg", "jacobi", "gauss-seidel"]
    found = compare(model="string:99", run=asked, eps=1e-3, max_iterations=30000)
    fixed, optimal, cg, jacobi, seidel = found.runs
    rate = math.cos(math.pi / 100)
    for run, expected in ((fixed, rate), (optimal, rate), (jacobi, rate), (seidel, rate**2)):
        assert (run.status, run.hardware_floats) == ("converged", True)
        assert math.log(run.observed_rate) == pytest.approx(math.log(expected), rel=1e-3)
        assert float(run.predicted_rate) == pytest.approx(expected, abs=1e-12)
    assert (cg.count, fixed.count) == (50, jacobi.count)
    assert float(cg.x[49]) == pytest.approx(1 / 8)
    assert "hardware floats" in " ".join(found.render().split())


@pytest.mark.parametrize("stop", ["gradient", "step", "value"])
@pytest.mark.parametrize(
    "run",
    [
        {"step": "1/lmax"},
        {"method": "optimal"},
        {"method": "cg"},
        {"method": "nesterov"},
        {"method": "nesterov", "variant": "lookahead", "lipschitz": 2},
        {"method": "jacobi"},
        {"method": "gauss-seidel"},
        {"method": "sor", "omega": 1.5},
    ],
)
def test_hardware_floats_follow_the_exact_recipes(run, stop):
    keys = {"model": "worst-case:21", "stop": stop, "eps": 0.0013 if stop == "value" else 0.013}
    (quick,), exact = compare(run=[run], **keys).runs, symgrad.solve(**keys, **run)
    assert quick.hardware_floats
    assert (quick.status, quick.count) == (exact.status, len(exact.iterations) - 1)
    assert list(map(float, quick.x)) == pytest.approx(list(map(float, exact.iterations[-1].x)), abs=1e-9)


def test_small_problems_stay_exact():
    assert (
        data("compare", "--matrix", "4,1;1,3", "--rhs", "1,2", *runs("cg"))["runs"][0]["x"][0]["exact"]
        == "1/11"
    )
    assert "hardware" not in prose("compare", "--model", "string:20", "--iterations", 3, *runs("jacobi"))


@pytest.mark.parametrize(
    "text",
    [
        "fixed step=0.1 x0=1,2",
        "step = 0,1 x0=(1, 2)",
        "FIXED --step 1/10 --x0 '1;2'",
        "method=fixed, step=.1, x0=[1 2]",
    ],
)
def test_ways_to_write_a_run(text):
    (run,) = compare("x^2+y^2", run=text, iterations=1).runs
    assert (run.method, list(map(float, run.x))) == ("fixed", [0.8, 1.6])


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ((), "nothing to compare"),
        (runs("fixed"), "needs --step"),
        (runs("optimal", "fixd step=1"), "Did you mean 'fixed'"),
        (runs("fixed stpe=1"), "Did you mean 'step'"),
        (runs("fixed 0.1"), "NAME=VALUE"),
        (runs("step=1 step=2"), "twice"),
        (runs(*["optimal"] * 17), "limit is 16"),
        ([*runs("optimal"), "--error", "distance"], "--error gradient"),
    ],
)
def test_bad_runs(args, words):
    assert words in refusal("compare", "x^4-x^2", "--x0", "2", *args)
