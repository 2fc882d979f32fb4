from collections.abc import Iterator
from shutil import which

from ..lab import ROOT, Lab, Skipped

TITLE = "Reports"


def measure(lab: Lab) -> Iterator[str]:
    if not (which("node") and which("chromium") and (ROOT / "node_modules").is_dir()):
        raise Skipped("it needs Node.js, Chromium and node_modules; run ./quickstart build-tests")
    yield lab.output("env", f"ERGOSWARM={lab.ergoswarm}", "node", ROOT / "bench/report.js",
                     *(["--quick"] if lab.quick else [])).strip()
