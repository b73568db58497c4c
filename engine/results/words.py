"""Figures in plain words."""

from itertools import groupby


def money(amount: float, currency: str, signed: bool = False) -> str:
    whole = round(amount)
    return f"{'−' if whole < 0 else '+' if signed and whole else ''}{abs(whole):,} {currency}"


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if round(number) == 1 else plural or noun + 's'}"


def listed(items: list[str], most: int = 6) -> str:
    shown = items if len(items) <= most else [*items[:most], f"{len(items) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def numbered(noun: str, numbers: list[int]) -> str:
    """Sorted numbers with their runs drawn together, as in "packages 1 to 10 and 14"."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]
    parts = [str(part) for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else run)]
    return f"{noun}{'s' * (len(numbers) > 1)} {listed(parts, len(parts))}"


def label(name: str) -> str:
    """A column or figure name as a heading."""
    text = name.replace("_", " ").replace("dbd", "DBD").replace("retime", "re-time").replace("refleet", "re-fleet")
    return text[:1].upper() + text[1:]
