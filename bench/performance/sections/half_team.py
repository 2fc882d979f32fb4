from collections.abc import Iterator

from ..lab import PEAKS, Lab
from ..markdown import scientific, table

TITLE = "Losing half the team"

# The survivors are then the team of four, which has the same starts.
KILL = "events=[{at: 100, kill: [scout-5, scout-6, scout-7, scout-8]}]"
LINKS = {
    "Clear": "{}",
    "90% loss": "{loss: 0.9}",
    "Range 40 m": "{scheme: range_limited, range: 40}",
    "Stigmergic, range 40 m": "{scheme: stigmergic, range: 40}",
    "Range 20 m": "{scheme: range_limited, range: 20}",
    "Range 20 m, `patience: 60`": "{scheme: range_limited, range: 20, patience: 60}",
    "Silent": "{scheme: none}",
}


def measure(lab: Lab) -> Iterator[str]:
    def cell(figure: str, comms: str, *settings: str) -> str:
        return scientific(lab.median(PEAKS, *settings, f"comms={comms}", of=figure, seeds=9))

    yield table(["Link", "Half killed", "A team of four", "Settled, with all eight alive"],
                ([name, cell("ergodic_metric", comms, KILL),
                  cell("ergodic_metric", comms, "agents.0.count=4"), cell("settled_metric", comms)]
                 for name, comms in LINKS.items()))
