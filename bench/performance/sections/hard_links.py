from collections.abc import Iterator

from ..lab import PEAKS, Lab
from ..markdown import scientific, table

TITLE = "Harder links"

IN_THE_FIRST_TABLE = ["{scheme: none}", "{loss: 0}"]
HARDER = ["{latency: 2}", "{latency: 10}", "{bandwidth: 100}", "{scheme: stigmergic, range: 20}"]


def measure(lab: Lab) -> Iterator[str]:
    def cell(*settings: str) -> str:
        return scientific(lab.median(PEAKS, *settings))

    yield table(["`comms`", "8 agents", "2 agents"],
                ([f"`{comms}`", cell(f"comms={comms}") if comms in HARDER else "As above",
                  cell("agents.0.count=2", f"comms={comms}")]
                 for comms in IN_THE_FIRST_TABLE + HARDER))
