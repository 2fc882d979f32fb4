from collections.abc import Iterator

from ..comparison import COLUMNS, Comparison
from ..lab import Lab
from ..markdown import table

TITLE = "Spectral bands"

CHANGES: dict[str, list[str]] = {
    "None": [],
    "The fast agents turn on the spot": ["agents.0.dynamics=single_integrator"],
    "One rover": ["agents.1.count=1"],
    "One fixed wing": ["agents.0.count=1"],
    "Two of each, with rovers at 8 m/s":
        ["agents.0.count=2", "agents.1.count=2", "agents.1.max_speed=8"],
    "`planner.method: smc`": ["planner.method=smc"],
}


def measure(lab: Lab) -> Iterator[str]:
    example = Comparison(lab)
    yield table(COLUMNS, ([f"`{bands}`", *example.cells(bands)]
                          for bands in ("none", "random", "reversed", "auto")))
    rows = []
    for name, settings in CHANGES.items():
        team = Comparison(lab, *settings)
        ratios = [f"{team.ratio('random'):.2f}", f"{team.ratio('reversed'):.2f}",
                  team.ratio_with_error("auto")] if settings else ["As above", "", ""]
        rows.append([name, *ratios, f"{1 - team.ratio('auto') / team.ratio('random'):.0%}"])
    yield table(["Change to the example", "`random`", "`reversed`", "`auto`",
                 "`auto` below `random`"], rows)
