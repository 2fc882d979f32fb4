from collections.abc import Iterator
from shutil import which

from ..lab import ROOT, Lab, Skipped, find_all
from ..markdown import table

TITLE = "The gateway"


def measure(lab: Lab) -> Iterator[str]:
    if not (which("node") and which("chromium") and (ROOT / "node_modules").is_dir()):
        raise Skipped("it needs Node.js, Chromium and node_modules; run ./quickstart build-tests")

    def row(agents: int) -> list[str]:
        output = lab.output("env", f"ERGOSWARM={lab.ergoswarm}", "node", ROOT / "bench/gateway.js",
                            str(agents))

        def times(line: str) -> str:
            found = find_all(rf"{line} +median (\S+) ms.* most (\S+) ms", output)[0]
            return ", ".join(f"{float(time):.0f} ms" for time in found)

        def frames(line: str) -> str:
            rate, longest = find_all(rf"{line} +(\d+) a second.* most (\S+) ms", output)[0]
            return f"{rate}, {float(longest):.0f} ms"

        return [f"{agents} agents", times("stroke to all"), times("plain request"),
                frames("frames"), frames("blank page")]

    yield table(["Team", "Stroke to all: median, and most", "Baseline: a plain request",
                 "Frames a second, and the longest", "Baseline: a blank page"],
                map(row, [2] if lab.quick else [8, 50]))
