from collections.abc import Iterator
from json import dumps

from ..lab import MISSIONS, Lab, Skipped
from ..markdown import span, table

TITLE = "A depot"

SAFETY = "safety={separation: 0.5, clearance: 0.15}"
TEAMS: dict[str, list[str]] = {
    "Single integrators": [],
    "Double integrators, with separation and clearance":
        ["agents.0.dynamics=double_integrator", SAFETY],
    "Unicycles, with the same": ["agents.0.dynamics=unicycle", SAFETY],
}


def measure(lab: Lab) -> Iterator[str]:
    if lab.depot is None:
        raise Skipped("it needs --depot FILE, which is nav2_bringup/maps/depot.yaml of "
                      "ros-navigation/navigation2, with depot.pgm beside it")
    rows = []
    for name, settings in TEAMS.items():
        runs = lab.sweep(MISSIONS / "depot.yaml", f"area.file={dumps(str(lab.depot))}", *settings,
                         seeds=3, reads=[lab.depot])
        rows.append([name, span((run["sensed_share"] for run in runs), "{:.2%}".format)])
    yield table(["Robots", "Reachable floor that passed within 1 m"], rows)
