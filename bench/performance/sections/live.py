from collections.abc import Iterator

from ..lab import PEAKS, Lab
from ..markdown import scientific, span, table

TITLE = "Live"


def measure(lab: Lab) -> Iterator[str]:
    def cell(loss: float) -> str:
        runs = (lab.summary("run", PEAKS, "--speedup", "10", "--seed", str(seed),
                            "--set", f"comms.loss={loss}") for seed in lab.seeds(3))
        return span((run["settled_metric"] for run in runs), scientific)

    yield table(["Link", "Settled metric"], [["Clear", cell(0)], ["50% loss", cell(0.5)]])
