"""Tables and numbers, as the docs write them."""

from collections.abc import Callable, Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)])


def scientific(value: float, digits: int = 2) -> str:
    """As in 1.7e-5."""
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def plain(value: float) -> str:
    """Two digits, or all that stand before the point: 0.38, 7.6, 45, 1,148."""
    return f"{value:,.0f}" if abs(value) >= 9.95 or value == 0 else f"{value:#.2g}"


def span(values: Iterable[float], form: Callable[[float], str] = plain) -> str:
    """The least and the greatest, or one number if they read the same."""
    ordered = sorted(values)
    least, most = form(ordered[0]), form(ordered[-1])
    return least if least == most else f"{least} to {most}"
