from collections.abc import Iterator
from statistics import median

from ..benchmarks import Benchmarks
from ..lab import Lab
from ..markdown import plain, table

TITLE = "HEDAC"


def measure(lab: Lab) -> Iterator[str]:
    runs = Benchmarks(lab, "^hedac_step")
    yield table(["A step", "Baseline: one that factorises afresh"],
                [[f"{plain(median(runs.values('hedac_step', counter)))} ms"
                  for counter in ("ms_a_step", "afresh_ms_a_step")]])
