"""The product and the textbook controller on one mission, over each of seven links."""

import json
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import yaml

from . import textbook
from .lab import Lab, execute, set_options
from .textbook import Link

SEEDS = 5


def seven_links(width: float) -> dict[str, Link]:
    return {
        "Clear": Link(),
        "50% loss": Link(loss=0.5),
        "90% loss": Link(loss=0.9),
        "0.5 s late": Link(latency=0.5),
        "Every 10 s": Link(period=10),
        "Range 1/5 of the width": Link(range=width / 5),
        "Range 1/10 of the width": Link(range=width / 10),
    }


def comms_setting(link: Link) -> str:
    keys = [f"{key}: {value:g}" for key, value in vars(link).items() if value != getattr(Link, key)]
    if link.range != Link.range:
        keys.insert(0, "scheme: range_limited")
    return f"comms={{{', '.join(keys)}}}"


class Rivals:
    """Each figure is a median settled metric."""

    def __init__(self, lab: Lab, file: Path, *settings: str) -> None:
        self._lab, self._file, self._settings = lab, file, settings
        self._missions = {seed: self._resolved(seed) for seed in lab.seeds(SEEDS)}
        self.links = seven_links(max(self._missions[1]["area"]["size"]))

    def silent(self) -> float:
        return self._lab.median(self._file, *self._settings, "comms={scheme: none}", seeds=SEEDS)

    def ours(self, link: Link) -> float:
        return self._lab.median(self._file, *self._settings, comms_setting(link), seeds=SEEDS)

    def textbook(self, link: Link) -> float:
        seeds = list(self._missions)
        return median(self._lab.kept(
            [Path(textbook.__file__), self._file, f"{len(seeds)} seeds", *self._settings,
             comms_setting(link)],
            lambda: self._lab.each(lambda seed: self._fly_textbook(link, seed), seeds)))

    def _resolved(self, seed: int) -> Any:
        """The mission with its settings applied, and the starts that this seed draws."""
        options = ["--seed", str(seed), *set_options(self._settings)]

        def resolve() -> Any:
            with self._lab.flown("sim", self._file, *options, "--set", "duration=1") as folder:
                mission = yaml.safe_load((folder / "mission.resolved.yaml").read_text())
            return mission | {"duration": yaml.safe_load(self._file.read_text())["duration"]}

        return self._lab.kept(["starts", self._file, *options], resolve)

    def _fly_textbook(self, link: Link, seed: int) -> float:
        mission = self._missions[seed]
        group = mission["agents"][0]
        starts = np.broadcast_to(np.array(group["start"], dtype=float), (group["count"], 2))
        path = textbook.fly(mission, starts, link, seed)
        with tempfile.NamedTemporaryFile("w", suffix=".csv") as tracks:
            tracks.write("t,agent,x,y\n")
            for step, team in enumerate(path.tolist()):
                tracks.writelines(f"{step * textbook.STEP_S:.1f},{agent},{x:.4f},{y:.4f}\n"
                                  for agent, (x, y) in enumerate(team))
            tracks.flush()
            score = execute(self._lab.ergoswarm, "score", self._file, tracks.name, "--json",
                            *set_options(self._settings))
        return float(json.loads(score)["settled_metric"])
