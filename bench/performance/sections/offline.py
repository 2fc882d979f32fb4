from collections.abc import Iterator
from statistics import median

from ..benchmarks import Benchmarks
from ..lab import Lab
from ..markdown import plain, scientific, span, table

TITLE = "Offline plans"

METRICS = ["fourier", "kernel", "mmd", "stein", "sinkhorn"]
OPTIMISERS = ["ilqr", "flow", "nlp", "smc"]


def measure(lab: Lab) -> Iterator[str]:
    runs = Benchmarks(lab, "^(offline|pairwise)")

    def figure(name: str, counter: str) -> float:
        return median(runs.values(name, counter))

    def pairing(name: str) -> str:
        if not any(known.startswith(f"{name}/") for known in runs.names()):
            return ""
        return f"{scientific(figure(name, 'metric'))}, {plain(figure(name, 'solve_ms'))} ms"

    yield table(["`metric`", *(f"`{optimiser}`" for optimiser in OPTIMISERS)],
                ([f"`{metric}`", *(pairing(f"offline_method/{metric}/{optimiser}")
                                   for optimiser in OPTIMISERS)] for metric in METRICS))
    baselines = span(runs.values("offline_method", "baseline_ms"))
    yield f"The baseline, `fourier` with `ilqr`, took {baselines} ms beside them."

    sums = {axes: f"pairwise_sums/{axes}" for axes in (2, 3, 6)}
    yield table(["Dimensions", "A pair", "Baseline", "Times as fast"],
                ([str(axes), f"{plain(figure(name, 'ns_a_pair'))} ns",
                  f"{plain(figure(name, 'plain_ns_a_pair'))} ns",
                  plain(figure(name, "times_as_fast"))] for axes, name in sums.items()))
    kernels = {axes: f"offline_kernel_by_dimension/{axes}" for axes in (2, 4, 6, 12)}
    yield table(["Dimensions", "An iteration", "Against 2 dimensions in the same run"],
                ([str(axes), f"{plain(figure(name, 'us_an_iteration'))} µs",
                  f"{figure(name, 'times_two_dimensions'):.1f}"] for axes, name in kernels.items()))
