"""Figures in plain words."""


def money(amount: float, currency: str, signed: bool = False) -> str:
    whole = round(amount)
    return f"{'−' if whole < 0 else '+' if signed and whole else ''}{abs(whole):,} {currency}"


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if round(number) == 1 else plural or noun + 's'}"


def listed(items: list[str], most: int = 6) -> str:
    shown = items if len(items) <= most else [*items[:most], f"{len(items) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def label(name: str) -> str:
    """A column or figure name as a heading."""
    text = name.replace("_", " ").replace("dbd", "DBD").replace("retime", "re-time").replace("refleet", "re-fleet")
    return text[:1].upper() + text[1:]
