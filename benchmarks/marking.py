"""How often the marker is unfair, on simulated tables for every method; and mangled tables."""

from tests.marking.simulation import honest_trial, slip_trial
from tests.marking.students import METHODS
from tests.marking.test_tables import survives

TABLES = 200  # of each kind, for each method
MANGLED = 1000


def main() -> None:
    values = rejected = missed = 0
    for method in METHODS:
        for seed in range(TABLES):
            count, wrong, _ = honest_trial(method, seed)
            fault, _ = slip_trial(method, seed)
            values, rejected, missed = values + count, rejected + len(wrong), missed + bool(fault)
            for what in filter(None, (wrong and f"honest {wrong} marked wrong", fault)):
                print(f"{method}, seed {seed}: {what}", flush=True)
    total = TABLES * len(METHODS)
    print(f"{total} honest tables, {values} values: {rejected} marked wrong (at most 0)")
    print(
        f"{total} tables with one slip: {total - missed} marked rightly, "
        f"{1 - missed / total:.2%} (at least 99%)"
    )
    print(f"{MANGLED} mangled tables: {sum(map(survives, range(MANGLED)))} marked, the others refused")
