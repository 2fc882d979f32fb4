"""bench/figures, and the baselines that it works out by itself."""

import os
import re
import subprocess
import tempfile
import unittest

import numpy as np
import yaml

from performance import swept, textbook
from performance.lab import PEAKS, ROOT
from performance.sections import SECTIONS

DOCS = (ROOT / "docs/performance.md").read_text()


class Command(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = self.enterContext(tempfile.TemporaryDirectory())

    def figures(self, *words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([str(ROOT / "bench/figures"), "--quick", "-o", self.folder,
                               "--build", os.environ["ERGOSWARM_BUILD"], *words],
                              capture_output=True, text=True)

    def test_prints_a_table_of_the_docs_and_measures_it_only_once(self) -> None:
        first, second = self.figures("strip"), self.figures("strip")
        self.assertEqual(first.returncode, 0, first.stderr)
        self.assertIn(first.stdout.splitlines()[2], DOCS.splitlines())
        self.assertRegex(first.stdout, r"\| `true` \| \d+% \| \d\.\de-\d \|")
        self.assertIn("sweep strip.yaml", first.stderr)
        self.assertNotIn("sweep strip.yaml", second.stderr)
        self.assertEqual(second.stdout, first.stdout)

    def test_names_what_it_skips_and_goes_on_after_a_failure(self) -> None:
        done = self.figures("lost-person", "depot", "--sarenv", str(PEAKS))
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, "Failed lost-person: .*peaks.yaml: expected a .npy")
        self.assertIn("Skipped depot: it needs --depot", done.stderr)

    def test_refuses_an_unknown_section(self) -> None:
        done = self.figures("stripe")
        self.assertEqual(done.returncode, 2)
        self.assertIn("there is no section 'stripe'", done.stderr)

    def test_each_section_has_its_heading_and_its_name_in_the_docs(self) -> None:
        for name, section in SECTIONS.items():
            pattern = rf"# {section.TITLE}\n\n`(sudo )?bench/figures {name}[ `]"
            self.assertIsNotNone(re.search(pattern, DOCS), pattern)


class Baselines(unittest.TestCase):
    def test_a_line_sweeps_its_swath_and_the_first_row_is_south(self) -> None:
        southern_half = swept.ProbabilityMap(np.repeat([[1.0] * 100, [0.0] * 100], 50, 0), 100)
        line = np.linspace([0, 20], [100, 20], 500)
        self.assertAlmostEqual(southern_half.swept(line, 5), 0.2)
        self.assertAlmostEqual(southern_half.ceiling(100, 5), 0.2, places=3)

    def test_the_spiral_is_as_long_as_asked_and_wastes_nothing(self) -> None:
        level = swept.ProbabilityMap(np.ones((100, 100)), 1000)
        spiral = swept.spiral(np.array([500, 500]), 20_000, 10)
        self.assertAlmostEqual(np.hypot(*np.diff(spiral, axis=0).T).sum(), 20_000, delta=50)
        self.assertAlmostEqual(level.swept(spiral, 10), level.ceiling(20_000, 10), delta=0.025)

    def test_the_textbook_controller_covers_a_peak_within_its_speed(self) -> None:
        mission = yaml.safe_load(PEAKS.read_text())
        mission["target"] = [{"gaussian": {"mean": [60, 120], "sigma": 15}}]
        path = textbook.fly(mission, np.array([[50.0, 90.0]]), textbook.Link(), seed=1)[:, 0]
        np.testing.assert_allclose(path.mean(axis=0), [60, 120], atol=2)
        np.testing.assert_allclose(path.std(axis=0), 15, atol=3)
        self.assertLessEqual(np.hypot(*np.diff(path, axis=0).T).max(), 1 + 1e-9)


if __name__ == "__main__":
    unittest.main()
