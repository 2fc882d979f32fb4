import json
from collections.abc import Iterator

from ..lab import Lab, Word, set_options
from ..markdown import span, table
from ..memory import ITSELF, watch
from .everything import FIGURES, RESCUE, figures_of

TITLE = "Soak"

SPEEDUP = 20
ROUND_S = 1200


def settings(duration_s: int) -> list[str]:
    """Each round kills and restarts a drone, and repaints the target or restores it."""
    events: list[dict[str, object]] = [{"at": 100, "kill": "coordinator"},
                                       {"at": 400, "restart": "coordinator"}]
    for number, start in enumerate(range(0, duration_s, ROUND_S)):
        lead = [{"gaussian": {"mean": [600, 620], "sigma": 60}}, {"uniform": {}}]
        events += [{"at": start + 300, "kill": "drone-2"},
                   {"at": start + 380, "restart": "drone-2"},
                   {"at": start + 700, "target": "mission" if number % 2 else lead}]
    return set_options([f"duration={duration_s}", "search.stale=1800",
                        f"events={json.dumps(events)}"])


def measure(lab: Lab) -> Iterator[str]:
    simulated_s, live_s = lab.count(72) * ROUND_S, lab.count(20) * ROUND_S
    runs: dict[str, list[Word]] = {
        f"`sim`, {simulated_s / 3600:.2g} hours": ["sim", RESCUE, *settings(simulated_s)],
        f"`run`, {live_s / SPEEDUP / 60:g} minutes at {SPEEDUP} times":
            ["run", RESCUE, *settings(live_s), "--speedup", str(SPEEDUP), "--gateway"],
    }
    results = dict(zip(runs, lab.each(
        lambda words: lab.kept(["watch", *words], lambda: watch(lab.ergoswarm, *words)),
        runs.values())))

    rows = []
    for title, result in results.items():
        groups: dict[str, list[list[float]]] = {}
        for name, sizes in result["in_flight"].items():
            is_agent = name != ITSELF and not name.startswith("the ")
            groups.setdefault("the agents" if is_agent else name, []).append(sizes)
        for name, members in groups.items():
            rows.append([title if name == ITSELF else "", f"`{name}`" if name == ITSELF else name,
                         *(span(sizes, "{:.1f}".format) + " MB" for sizes in zip(*members)),
                         f"{result['reporting_mb']:.0f} MB" if name == ITSELF else ""])
    yield table(["Run", "Process", "In the third tenth", "In the last tenth",
                 "Most while writing the report"], rows)
    yield table(["Run", *FIGURES],
                ([title, *figures_of([result["summary"]])] for title, result in results.items()))
