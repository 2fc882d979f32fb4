from collections import Counter
from collections.abc import Iterator

from ..lab import Lab, find_all
from ..markdown import table

TITLE = "Random missions with every option"

SHARDS = 20
FACTS = {
    "obstacles": "Keep-outs",
    "beacons": "Separation by beacons, on a link that guarantees it",
    "unpromised-separation": "Separation on a link that `check` warns of, so not checked",
    "promised-reserve": "Batteries that `check` calls sustainable, and no new keep-outs",
    "charging": "A charge at a station",
    "advice": "Advice in force",
    "search": "A search",
    "restart": "A restart",
    "new-task": "A new target or new keep-outs",
}


def measure(lab: Lab) -> Iterator[str]:
    def fly(shard: int) -> str:
        return lab.output("env", f"ERGOSWARM_RANDOM_MISSIONS={lab.count(10_000, SHARDS)}",
                          f"GTEST_TOTAL_SHARDS={SHARDS}", f"GTEST_SHARD_INDEX={shard}",
                          lab.built("tests/sim/sim_tests"), "--gtest_filter=*Invariants*")

    # The test fails, and so this section, if an invariant is broken.
    missions = [line.split() for output in lab.each(fly, range(SHARDS))
                for line in find_all(r"^had:(.*)", output)]
    counts = Counter(fact for facts in missions for fact in facts)
    yield table([f"Of {len(missions):,} missions, those with", "Count"],
                ([words, f"{counts[fact]:,}"] for fact, words in FACTS.items()))
