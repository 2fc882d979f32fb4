from collections.abc import Iterator

from ..benchmarks import Benchmarks
from ..lab import Lab
from ..markdown import span, table

TITLE = "Live agents"

TEAMS = [
    ("2 agents", "live/all_to_all/2", 1),
    ("50 agents, two runs", "live/all_to_all/50", 2),
    ("20 agents with `safety.separation`", "live/with_beacons/20", 1),
]


def percent(value: float) -> str:
    return f"{value:.2g}%" if value else "0"


def measure(lab: Lab) -> Iterator[str]:
    rows = []
    for label, name, count in TEAMS[:lab.count(len(TEAMS))]:
        runs = Benchmarks(lab, f"^{name}/", count, program="ergoswarm-live-bench")
        rows.append([label, span(runs.values(name, "missed_percent"), percent),
                     span(runs.values(name, "bystander_missed_percent"), percent),
                     span(runs.values(name, "peak_bytes", 1e-6), "{:.1f}".format) + " MB",
                     span(runs.values(name, "cores"), "{:.2f}".format)])
    yield table(["Team", "Missed ticks", "Baseline", "The largest agent's peak resident memory",
                 "Cores used by all agents"], rows)
