from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..lab import EXAMPLES, Lab
from ..markdown import span, table

TITLE = "Everything at once"

RESCUE = EXAMPLES / "rescue/rescue.yaml"
FIGURES = ["Probability seen", "Least separation", "Least clearance", "Violations", "Least charge",
           "Fewest covering", "Missed ticks"]


def figures_of(summaries: Sequence[Any]) -> list[str]:
    def cell(read: Callable[[Any], Any], form: str) -> str:
        return span(map(read, summaries), form.format)

    return [
        cell(lambda run: run["search"]["probability_seen"], "{:.2f}"),
        cell(lambda run: run["separation"]["least_not_exempt"]["distance_m"], "{:.1f} m"),
        cell(lambda run: run["clearance"]["least_not_exempt"]["distance_m"], "{:.1f} m"),
        cell(lambda run: run["separation"]["violations"] + run["clearance"]["violations"], "{}"),
        cell(lambda run: run["energy"]["least"]["charge"], "{:.0%}"),
        cell(lambda run: run["energy"]["covering"]["fewest"], "{}"),
        cell(lambda run: sum(agent["missed_ticks"] for agent in run["agents"]), "{:,}")]


def measure(lab: Lab) -> Iterator[str]:
    simulated = [lab.summary("sim", RESCUE, "--seed", str(seed)) for seed in lab.seeds(3)]
    live = lab.summary("run", RESCUE, "--speedup", "10")
    yield table(["Run", *FIGURES], [["`sim`, seeds 1 to 3", *figures_of(simulated)],
                                    ["`run --speedup 10`", *figures_of([live])]])
