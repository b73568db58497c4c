"""Which carriers to take from a file."""

from collections.abc import Iterable, Sequence

from ..case.problems import ChoiceNeeded

OPERATOR = "operator"
"""A column beside a schedule's own: whose aircraft flies the leg. Operators' aircraft never mix."""


def chosen_carriers(file: str, held: Iterable[str], wanted: Sequence[str]) -> tuple[str, ...]:
    """The wanted carriers, or the file's only one. Anything else is for the user to settle."""
    codes = sorted(set(held))
    if absent := [code for code in wanted if code not in codes]:
        raise ChoiceNeeded(file, "carrier", codes, f"No flight is {absent[0]}'s.")
    if not wanted and len(codes) > 1:
        raise ChoiceNeeded(file, "carrier", codes, "The file holds several carriers.")
    return tuple(wanted or codes)
