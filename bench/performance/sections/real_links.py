from collections.abc import Iterator
from os import geteuid
from statistics import median

from ..lab import Lab, Skipped, execute, find_all
from ..markdown import span, table

TITLE = "Faults on real links"


def periods_to_agree(lab: Lab, test: str) -> list[float]:
    command = (lab.built("tests/system/system_tests"), "--gtest_also_run_disabled_tests",
               f"--gtest_filter=RealLinks.*{test}*")

    def run() -> list[float]:
        output = execute(*command)
        if "[  SKIPPED ]" in output:
            raise Skipped(find_all(r"^this test .*", output)[0])
        return [float(periods) for periods in find_all(r"agreed after (\S+) periods", output)]

    return lab.kept(command, run)


def measure(lab: Lab) -> Iterator[str]:
    if geteuid() != 0:
        raise Skipped("it needs root, to make network namespaces")
    one_place = "{:.1f}".format
    header = ["Fault", "Periods until the ledgers agree"]
    silences = periods_to_agree(lab, "AShortOrALongSilence")
    if lab.quick:
        yield table(header, [["Silence for 2 s or 8 s", span(silences, one_place)]])
        return
    silences += periods_to_agree(lab, "TenMinutesOfSilence")
    lossy = periods_to_agree(lab, "ReturnsWithThirtyPercentLoss")
    yield table(header, [
        ["Silence for 2 s, 8 s or 10 minutes", span(silences, one_place)],
        ["Silence for 6 s, after which the link still loses 30% of its packets each way; "
         f"{len(lossy)} times",
         f"{span(lossy, one_place)}, with a median of {median(lossy):.1f}"]])
