from collections.abc import Iterator

from ..lab import MISSIONS, Lab
from ..markdown import span, table

TITLE = "Energy"


def measure(lab: Lab) -> Iterator[str]:
    hours = lab.count(8)
    coordinators: dict[str, list[str]] = {
        "Throughout": [],
        f"Killed after {hours / 2:g} hours":
            [f"events=[{{at: {1800 * hours}, kill: coordinator}}]"],
        "None": ["coordinator=null"],
    }
    whole = "{:,.0f}".format
    rows = []
    for name, settings in coordinators.items():
        runs = lab.sweep(MISSIONS / "batteries.yaml", f"duration={3600 * hours}", *settings,
                         seeds=3)
        rows.append([name, span((run["least_charge"] for run in runs), "{:.1%}".format),
                     span((run["overbooked_s"] for run in runs), "{:g}".format) + " s",
                     span((run["fewest_covering"] for run in runs), whole),
                     span((run["waiting_s"] for run in runs), whole) + " s"])
    yield table(["Coordinator", "Least charge", "Time overbooked", "Fewest covering",
                 "Waiting, in all"], rows)
