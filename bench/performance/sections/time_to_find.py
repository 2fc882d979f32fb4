from collections.abc import Iterator

from ..lab import EXAMPLES, Lab
from ..markdown import plain, table

TITLE = "Time to find"

LOST_WALKER = EXAMPLES / "search/lost-walker.yaml"
PRIORS: dict[str, list[str]] = {"Eight peaks": [], "Level ground": ["target=null"]}
METHODS = ["forage", "greedy", "horizon", "hedac", "spiral", "lawnmower", "random_walk"]
FIRST_LAP_S = 1500


def measure(lab: Lab) -> Iterator[str]:
    def figure(name: str, method: str, prior: str, duration: int = 2400) -> float:
        return lab.median(LOST_WALKER, f"duration={duration}", f"planner.method={method}",
                          *PRIORS[prior], of=name, seeds=3)

    def cell(method: str, prior: str) -> str:
        return (f"{plain(figure('half_seen_s', method, prior))} s, "
                f"{figure('probability_seen', method, prior):.3f}")

    yield table(["Method", *PRIORS],
                ([f"`{method}`", *(cell(method, prior) for prior in PRIORS)] for method in METHODS))
    lawnmower, forage = (figure("probability_seen", method, "Level ground", FIRST_LAP_S)
                         for method in ("lawnmower", "forage"))
    yield (f"On level ground at {FIRST_LAP_S:,} s, as its first lap ends, `lawnmower` has seen "
           f"{lawnmower:.3f} and `forage` {forage:.3f}.")
