"""What is said of a gain that depends on how passengers behave."""

from collections.abc import Iterator, Mapping
from typing import Any

from .words import money

MUCH = 0.25
"""Two gains disagree much when they differ by more than this share of the larger."""
WORTH_SAYING = 0.05
"""The share of a gain, resting on markets not served today, from which it is pointed out."""


def disagreement(summary: Mapping[str, Any]) -> Iterator[str]:
    """Warnings for a summary with the PassengerFigures. An older run has none of them, and gets none."""
    if "choice_gain" not in summary:
        return
    mix, choice, currency = summary["mix_gain"], summary["choice_gain"], summary["currency"]
    if abs(mix - choice) > max(MUCH * abs(mix), MUCH * abs(choice), 1):
        remedy = " Plan with passengers who choose before relying on it." * (
            summary["passengers"] == "mix" and choice < mix
        )
        yield (
            f"The gain depends much on how passengers behave: {money(mix, currency, True)} if they take any flight "
            f"with seats, {money(choice, currency, True)} if they choose their flight.{remedy}"
        )
    if summary["new_market_gain"] > max(WORTH_SAYING * abs(summary["gain"]), 1):
        yield (
            f"Markets that the airline does not serve today bring {money(summary['new_market_gain'], currency)}. "
            "No bookings can confirm their demand."
        )
