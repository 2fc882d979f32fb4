from collections.abc import Iterator

from ..lab import MISSIONS, Lab
from ..markdown import span, table

TITLE = "The least time"


def measure(lab: Lab) -> Iterator[str]:
    two_places = "{:.2f}".format
    rows = []
    for bound in ("0.02", "0.01", "0.005"):
        pairs = [[lab.summary("plan", MISSIONS / "least-time.yaml", "--seed", str(seed),
                              "--set", f"plan.bound={bound}", repeat=run + 1)
                  for run in range(lab.count(2))] for seed in lab.seeds(5)]
        solves = (min(plan["solve_seconds"] for plan in pair) for pair in pairs)
        rows.append([bound, span((pair[0]["final_time"] for pair in pairs), two_places),
                     span(solves, two_places)])
    yield table(["`bound`", "`final_time`", "`solve_seconds`"], rows)
