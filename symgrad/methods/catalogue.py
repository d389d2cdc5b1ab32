"""The methods by name."""

from symgrad.errors import InputError, quoted, suggestion
from symgrad.methods import fixed, optimal, variable
from symgrad.methods.recipe import Method
from symgrad.options import flag
from symgrad.problem import Plan, Problem

METHODS: dict[str, Method] = {module.METHOD.name: module.METHOD for module in (optimal, fixed, variable)}


def method_for(problem: Problem, plan: Plan) -> Method:
    """The plan's method, once its options and the problem are known to suit it."""
    method = METHODS.get(plan.method)
    if method is None:
        raise InputError(f"--method cannot be {quoted(plan.method)}. {suggestion(plan.method, METHODS)}")
    for name in plan.options:
        if name not in method.needs + method.takes:
            users = " or ".join(other.name for other in METHODS.values() if name in other.needs + other.takes)
            raise InputError(
                f"--method {method.name} would ignore {flag(name)}. Drop it, or use --method {users}."
            )
    for name in method.needs:
        if name not in plan.options:
            raise InputError(f"--method {method.name} needs {flag(name)}. Add it.")
    method.vet(problem, plan)
    return method
