from collections.abc import Iterator
from statistics import median

from ..lab import MISSIONS, Lab
from ..markdown import scientific, span, table

TITLE = "A diagonal strip"


def measure(lab: Lab) -> Iterator[str]:
    rows = []
    for align in ("true", "false"):
        runs = lab.sweep(MISSIONS / "strip.yaml", f"planner.align={align}")
        rows.append([f"`{align}`", span((run["sensed_share"] for run in runs), "{:.0%}".format),
                     scientific(median(run["settled_metric"] for run in runs))])
    yield table(["`planner.align`", "Ground that passed within 8 m", "Settled metric"], rows)
