from collections.abc import Iterator

from ..lab import Lab
from ..markdown import plain, table
from .time_to_find import LOST_WALKER, PRIORS

TITLE = "Hidden targets"


def measure(lab: Lab) -> Iterator[str]:
    rows = []
    for prior, settings in PRIORS.items():
        forage, lawnmower = (lab.median(LOST_WALKER, "duration=2400", f"planner.method={method}",
                                        *settings, of="time_to_find_s", seeds=200)
                             for method in ("forage", "lawnmower"))
        rows.append([prior, f"{plain(forage)} s", f"{plain(lawnmower)} s",
                     f"{forage / lawnmower:.2f}"])
    yield table(["Prior", "`forage`", "`lawnmower`", "Ratio"], rows)
