from collections.abc import Iterator
from pathlib import Path

from ..comparison import COLUMNS, MIXED_TEAM, Comparison
from ..lab import Lab, Word, execute
from ..markdown import table

TITLE = "Learned bands"

FORMS = ["curve", "band", "weights"]


def train(lab: Lab, form: str) -> Path:
    words: list[Word] = ["train", MIXED_TEAM, "--form", form, "--targets", str(lab.count(640, 8))]
    file = lab.place(words).with_suffix(".yaml")

    def learn() -> str:
        execute(lab.ergoswarm, *words, "-o", file, "--overwrite", "--jobs", str(lab.jobs))
        return file.read_text()

    file.write_text(lab.kept(words, learn))
    return file


def measure(lab: Lab) -> Iterator[str]:
    files = {form: train(lab, form) for form in FORMS}
    learned = Comparison(lab, files=list(files.values()))
    yield table(["`--form`", *COLUMNS[1:]],
                ([f"`{form}`", *learned.cells(file.name)] for form, file in files.items()))
