from collections.abc import Iterator

from ..lab import Lab, find_all
from ..markdown import table

TITLE = "Random missions with batteries"

OUTCOME = r"^(sustainable|not sustainable): least (\S+) over the reserve, fewest (\d+) \D+(\d+)"


def measure(lab: Lab) -> Iterator[str]:
    def fly(index: int) -> str:
        return lab.output("env", f"ERGOSWARM_RANDOM_MISSIONS={index + 1}",
                          lab.built("tests/sim/sim_tests"),
                          f"--gtest_filter=*RandomEnergy*/{index}")

    # The test fails, and so this section, if a slot is overbooked or a distance is broken.
    outcomes = [find_all(OUTCOME, output)[0] for output in lab.each(fly, range(lab.count(100, 4)))]
    rows = []
    for verdict in ("sustainable", "not sustainable"):
        missions = [outcome[1:] for outcome in outcomes if outcome[0] == verdict]
        deficits = [-float(spare) for spare, _, _ in missions if spare.startswith("-")]
        too_few = [int(fewest) < int(wanted) for _, fewest, wanted in missions if int(wanted) > 0]
        rows.append([
            verdict.capitalize(), str(len(missions)),
            f"{len(deficits)}, by up to {max(deficits):.0%} of a charge" if deficits else "0",
            f"{sum(too_few)} of the {len(too_few)} that had a `min_active`"
            if verdict == "sustainable" else "Not counted"])
    yield table(["`check` said", "Missions", "With an agent under its reserve",
                 "With too few covering at some time"], rows)
