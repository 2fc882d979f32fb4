"""Reads the programs that are written with Google Benchmark."""

import json

from .lab import Failed, Lab

SECONDS_IN = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}


class Benchmarks:
    """Some runs of those that match. Each run is a process, as peak memory is a process's."""

    def __init__(self, lab: Lab, pattern: str, runs: int = 3,
                 program: str = "ergoswarm-bench") -> None:
        self._results = []
        for run in range(1, 1 + lab.count(runs)):
            output = lab.output(lab.built(f"bin/{program}"), f"--benchmark_filter={pattern}",
                                "--benchmark_format=json", repeat=run)
            if not output:
                raise Failed(f"{program} has no benchmark that matches {pattern}")
            for result in json.loads(output)["benchmarks"]:
                result["cpu_s"] = result["cpu_time"] * SECONDS_IN[result["time_unit"]]
                self._results.append(result)

    def names(self) -> list[str]:
        return list(dict.fromkeys(result["name"] for result in self._results))

    def values(self, name: str, counter: str, scale: float = 1) -> list[float]:
        """One for each run. The counter `cpu_s` is the processor time of an iteration."""
        values = [scale * result[counter] for result in self._results
                  if f"{result['name']}/".startswith(f"{name}/") and counter in result]
        if not values:
            raise Failed(f"no benchmark called {name} gave {counter}")
        return values
