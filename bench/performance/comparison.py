"""Reads `ergoswarm compare` on the mixed-team example."""

import json
from collections.abc import Sequence
from math import exp, log, sqrt
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

from .lab import EXAMPLES, Lab, Word, execute, set_options
from .markdown import scientific

MIXED_TEAM = EXAMPLES / "mixed-team.yaml"
COLUMNS = ["Bands", "Ergodic metric", "Against none", "Better on", "Target seen"]


class Comparison:
    def __init__(self, lab: Lab, *settings: str, files: Sequence[Path] = ()) -> None:
        words: list[Word] = ["compare", MIXED_TEAM, "--json", "--targets", str(lab.count(30, 2))]
        words += set_options(settings)
        for file in files:
            words += ["--bands", file]
        output = lab.kept(words, lambda: execute(lab.ergoswarm, *words, "--jobs", str(lab.jobs)))
        self._rows: dict[str, Any] = {Path(row["bands"]).name: row
                                      for row in json.loads(output)["rows"]}

    def ratio(self, bands: str) -> float:
        return exp(fmean(self._log_ratios(bands)))

    def ratio_with_error(self, bands: str) -> str:
        logs, ratio = self._log_ratios(bands), self.ratio(bands)
        return f"{ratio:.2f} ± {ratio * stdev(logs) / sqrt(len(logs)):.2f}"

    def cells(self, bands: str) -> list[str]:
        """All of COLUMNS but the first."""
        row, wins = self._rows[bands], sum(value < 0 for value in self._log_ratios(bands))
        against = ["1", ""] if bands == "none" else [self.ratio_with_error(bands), str(wins)]
        return [scientific(row["ergodic_metric"], 3), *against, f"{row['target_seen']:.1%}"]

    def _log_ratios(self, bands: str) -> list[float]:
        pairs = zip(self._rows[bands]["targets"], self._rows["none"]["targets"], strict=True)
        return [log(own["ergodic_metric"] / none["ergodic_metric"]) for own, none in pairs]
