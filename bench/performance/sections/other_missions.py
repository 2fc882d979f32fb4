from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from ..lab import MISSIONS, PEAKS, Lab
from ..markdown import plain, table
from ..rivals import Rivals

TITLE = "Other missions"

UNIFORM = "target=null"
CHANGES: list[tuple[str, Path, list[str]]] = [
    ("None", PEAKS, []),
    ("Uniform target", PEAKS, [UNIFORM]),
    ("One peak", PEAKS, ["target=[{gaussian: {mean: [100, 100], sigma: 25}}]"]),
    ("Eight small peaks", MISSIONS / "small-peaks.yaml", []),
    ("400 × 100 m, three peaks", MISSIONS / "long-field.yaml", []),
    ("400 × 100 m, uniform", MISSIONS / "long-field.yaml", [UNIFORM]),
    ("All start at (10, 10)", PEAKS, ["agents.0.start=[10, 10]"]),
    ("4 agents", PEAKS, ["agents.0.count=4"]),
    ("4 agents, uniform", PEAKS, ["agents.0.count=4", UNIFORM]),
    ("16 agents", PEAKS, ["agents.0.count=16"]),
    ("32 agents", PEAKS, ["agents.0.count=32"]),
]


def measure(lab: Lab) -> Iterator[str]:
    rows = []
    for name, mission, settings in CHANGES:
        rivals = Rivals(lab, mission, *settings)
        links = rivals.links.values()
        ratios = [rivals.textbook(link) / rivals.ours(link) for link in links]
        over_silence = rivals.silent() / max(map(rivals.ours, links))
        rows.append([name, plain(min(ratios)), plain(geometric_mean(ratios)), plain(over_silence)])
    yield table(["Change", "Least ratio", "Geometric mean", "Silence over the worst link"], rows)
