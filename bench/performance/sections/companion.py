from collections.abc import Iterator

from ..lab import ROOT, Lab, find_all
from ..markdown import table

TITLE = "On a companion computer"

VEHICLES = {"px4": "PX4", "arducopter": "ArduCopter", "simulated": "Baseline: a simulated one"}


def measure(lab: Lab) -> Iterator[str]:
    lab.built("tests/flight/test-autopilot")
    output = lab.output(ROOT / "bench/companion", str(lab.count(45, 3)), str(lab.build))
    lines = find_all(r"^(\w+) +(\S+)% of a core +(\S+) MB", output)
    yield table(["Vehicle", "Share of a core", "Resident memory"],
                ([VEHICLES[name], f"{float(share):.1f}%", f"{float(memory):.0f} MB"]
                 for name, share, memory in lines))
