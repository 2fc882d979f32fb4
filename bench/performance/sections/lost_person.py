from collections.abc import Iterator
from json import dumps
from pathlib import Path

import numpy as np
import yaml

from .. import swept
from ..lab import MISSIONS, Failed, Lab, Skipped, set_options
from ..markdown import table

TITLE = "Lost-person maps"

MISSION = MISSIONS / "lost-person.yaml"
OTHER_LINKS = ["{bandwidth: 1000}", "{scheme: none}", "{scheme: stigmergic, range: 300}"]


class Search:
    """The mission over one map."""

    def __init__(self, lab: Lab, file: Path) -> None:
        mission = yaml.safe_load(MISSION.read_text())
        drones = mission["agents"][0]
        try:
            cells = np.load(file)
        except (ValueError, EOFError) as error:
            raise Failed(f"{file}: expected a .npy file of numbers") from error
        if np.ndim(cells) != 2 or cells.shape[0] != cells.shape[1]:
            raise Failed(f"{file}: got the shape {np.shape(cells)}; expected a square")
        self._lab, self._file = lab, file
        self._map = swept.ProbabilityMap(np.nan_to_num(cells), mission["area"]["size"][0])
        self._radius = drones["sensor"]["radius"]
        length = drones["count"] * drones["max_speed"] * mission["duration"]
        spiral = swept.spiral(np.array(drones["start"]), length, self._radius)
        self.spiral = self._map.swept(spiral, self._radius)
        self.ceiling = self._map.ceiling(length, self._radius)

    def score(self, comms: str) -> float:
        def fly() -> float:
            settings = [f"target=[{{file: {dumps(str(self._file))}}}]", f"comms={comms}"]
            with self._lab.flown("sim", MISSION, *set_options(settings)) as folder:
                points = np.loadtxt(folder / "trajectories.csv", delimiter=",", skiprows=1,
                                    usecols=(2, 3))
            return self._map.swept(points, self._radius)

        return self._lab.kept([Path(swept.__file__), MISSION, self._file, f"comms={comms}"], fly)


def measure(lab: Lab) -> Iterator[str]:
    if not lab.sarenv:
        raise Skipped("it needs --sarenv FILE for each map, which is a heatmap of "
                      "namurproject/SAREnv, cut to a radius of 1.8 km and saved as .npy")
    searches = [Search(lab, file) for file in lab.sarenv]
    scores = lab.each(lambda search: [search.score("{}"), search.score("{loss: 0.5}"),
                                      search.spiral, search.ceiling], searches)
    names = [f"`{file.stem}`" for file in lab.sarenv]
    yield table(["Map", "`forage`", "At 50% loss", "Ideal spiral", "Ceiling"],
                ([name, *(f"{score:.3f}" for score in row)]
                 for name, row in [*zip(names, scores), ("Mean", np.mean(scores, axis=0))]))
    yield table(["`comms`", f"`forage` on {names[0]}"],
                ([f"`{comms}`", f"{score:.2f}"]
                 for comms, score in zip(OTHER_LINKS, lab.each(searches[0].score, OTHER_LINKS))))
