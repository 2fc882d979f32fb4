from collections.abc import Iterator
from json import dumps

import yaml

from ..lab import EXAMPLES, Lab
from ..markdown import plain, table

TITLE = "Drift and localisation"

ADRIFT = EXAMPLES / "search/adrift.yaml"
BEACON = EXAMPLES / "search/beacon.yaml"


def measure(lab: Lab) -> Iterator[str]:
    def found(*settings: str) -> str:
        return f"{lab.median(ADRIFT, 'search.hidden=32', *settings, of='found_share'):.0%}"

    def error(readings: str, *settings: str) -> str:
        return plain(lab.median(BEACON, f"search.localize.readings={readings}", *settings,
                                of="localisation_error_m", seeds=20)) + " m"

    prior = dumps(yaml.safe_load(ADRIFT.read_text())["target"])
    yield table(["Search", "Rafts found"],
                [["Following the drift", found()],
                 ["Of the first prior", found(f"events=[{{at: 0, target: {prior}}}]")]])
    yield table(["`readings`", "Error", "With `lawnmower`"],
                ([f"`{readings}`", error(readings), error(readings, "planner.method=lawnmower")]
                 for readings in ("binary", "bearing")))
