from collections.abc import Iterator

from ..lab import PEAKS, Lab
from ..markdown import plain, scientific, table
from ..rivals import Rivals

TITLE = "Against the textbook controller"


def measure(lab: Lab) -> Iterator[str]:
    rivals = Rivals(lab, PEAKS)
    rows = [["Silent", scientific(rivals.silent()), "", ""]]
    for name, link in rivals.links.items():
        ours, theirs = rivals.ours(link), rivals.textbook(link)
        rows.append([name, scientific(ours), scientific(theirs), plain(theirs / ours)])
    yield table(["Link", "ergoswarm", "Textbook", "Ratio"], rows)
