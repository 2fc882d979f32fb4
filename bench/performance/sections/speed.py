from collections.abc import Iterator

from ..benchmarks import Benchmarks
from ..lab import Lab
from ..markdown import span, table

TITLE = "Speed and memory"

REPLANS = {
    "A `horizon` replan, single integrator": "single_integrator",
    "The same, double integrator": "double_integrator",
    "The same, fixed wing": "dubins",
    "The same, single integrator among 16 round obstacles": "among_obstacles",
}
TEAMS = {
    "100 agents, `all_to_all`": "team/all_to_all/100",
    "100 agents, `range_limited`, 10 neighbours each": "team/range_limited/100",
    "The same with `safety.separation: 2`": "team/separated/100",
    "1,000 agents at the same density, with no separation": "team/range_limited/1000",
}
HOURS = {
    "8 agents at the end of an hour, `range_limited`": "late_in_a_mission/range_limited",
    "The same, `stigmergic`": "late_in_a_mission/stigmergic",
}


def measure(lab: Lab) -> Iterator[str]:
    runs = Benchmarks(lab, "^(smc_step|horizon_replan|safety_filter|team|late_in_a)")

    def figure(name: str, counter: str, scale: float = 1) -> str:
        return span(runs.values(name, counter, scale))

    def step(label: str, name: str) -> list[str]:
        return [label, f"{figure(name, 'cpu_s', 1e6)} µs",
                f"{figure(name, 'plain_step_s', 1e6)} µs"]

    rows = [["An `smc` step",
             f"{figure('smc_step', 'best_step_s', 1e9)} ns, "
             f"{figure('smc_step', 'times_faster')} times faster than the baseline",
             f"{figure('smc_step', 'plain_step_s', 1e6)} µs for a plain step: "
             "a loop with sines and cosines for each mode"]]
    rows += [step(label, f"horizon_replan/{name}") for label, name in REPLANS.items()]
    rows.append(step("A step of the safety filter among those obstacles and 8 neighbours, "
                     "changing a fifth of the commands", "safety_filter_step"))
    rows += [[label,
              f"{figure(name, 'times_real_time')} times real time; "
              f"{figure(name, 'peak_bytes', 1e-6)} MB",
              f"{span(1 / seconds for seconds in runs.values(name, 'silent_s'))} times in silence"]
             for label, name in TEAMS.items()]
    rows += [[label,
              f"{figure(name, 'late_over_early')} times the time a step; "
              f"{figure(name, 'late_bytes', 1e-6)} MB of heap",
              f"Minutes 5 to 10 of the same mission; {figure(name, 'early_bytes', 1e-6)} MB"]
             for label, name in HOURS.items()]
    yield table(["Benchmark", "Result", "Baseline"], rows)
    yield f"The 1,000 have {figure('team/range_limited/1000', 'neighbours')} neighbours each."
