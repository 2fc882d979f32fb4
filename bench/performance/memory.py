"""Watches the resident memory of a `sim` or a `run`, and of the processes that it starts."""

import json
import re
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import Any

from .lab import Failed, Word, shown

ITSELF = "ergoswarm"


def resident_mb(pid: int) -> float | None:
    """None for a process that has ended."""
    try:
        found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    except OSError:
        return None
    return int(found[1]) * 1024 / 1e6 if found else None


def early_and_late(samples: list[float]) -> list[float]:
    """The medians of the third tenth and of the last."""
    tenth = max(1, len(samples) // 10)
    return [median(samples[2 * tenth:3 * tenth] or samples), median(samples[-tenth:])]


def watch(*command: Word) -> dict[str, Any]:
    """Its summary, each process's memory in flight, and the most while it writes the report."""
    with tempfile.TemporaryDirectory() as scratch, open(Path(scratch, "log"), "w") as log:
        recording = Path(scratch, "run/recording.bin")
        samples: list[tuple[int, dict[str, float | None]]] = []
        with subprocess.Popen([*command, "-o", recording.parent], stdin=subprocess.DEVNULL,
                              stdout=log, stderr=log) as process:
            while process.poll() is None:
                started = re.findall(r"([\w -]+) started, pid (\d+)", Path(log.name).read_text())
                pids = {ITSELF: process.pid} | {name.strip(): int(pid) for name, pid in started}
                samples.append((recording.stat().st_size if recording.exists() else 0,
                                {name: resident_mb(pid) for name, pid in pids.items()}))
                time.sleep(0.2)
        if process.returncode != 0:
            raise Failed(f"{shown(command)} failed:\n{Path(log.name).read_text()[-2000:]}")

        in_flight = defaultdict(list)
        reporting_mb = 0.0
        for recorded, sizes in samples:
            if recorded == recording.stat().st_size:
                reporting_mb = max(reporting_mb, sizes[ITSELF] or 0)
                continue
            for name, size in sizes.items():
                if size is not None:
                    in_flight[name].append(size)
        return {"summary": json.loads(recording.with_name("summary.json").read_text()),
                "in_flight": {name: early_and_late(sizes) for name, sizes in in_flight.items()},
                "reporting_mb": reporting_mb}
