from collections.abc import Iterator

from ..lab import Lab, find_all

TITLE = "Crashes"


def measure(lab: Lab) -> Iterator[str]:
    # The test fails, and so this section, if any time counts twice.
    output = lab.output(lab.built("tests/system/system_tests"),
                        "--gtest_filter=Crashes.TwoHundredRandomKills*")
    lost = float(find_all(r"one kill lost was (\S+) periods", output)[0])
    yield f"No covered time counted twice, and the most that one kill lost was {lost:.1f} periods."
