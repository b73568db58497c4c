"""Airport limits and stands as linear rows, for whatever chooses times."""

import numpy as np
from scipy import sparse

from ..case.arrays import Ints, spans
from ..network.day import Day
from .airports import Windows, all_windows
from .book import Rules
from .stands import minutes_watched, on_stands, stated_stands


class Capacity:
    """A plan fits if, in every row, its legs' `change` adds up to no more than the `room`.

    There is a row for each window of each limit, then for each minute at each airport with stands.
    """

    def __init__(self, day: Day, rules: Rules) -> None:
        self._day, published = day, day.published
        self._windows, self._stands = all_windows(day, rules), stated_stands(day)
        self._minutes = minutes_watched(day)
        rooms = [windows.allowed(day, published) - windows.counts(day, published) for windows in self._windows]
        for airport, stands in self._stands.items():
            rooms.append(np.maximum(stands - on_stands(day, published, airport, self._minutes), 0))
        self.room: Ints = np.concatenate([np.zeros(0, dtype=int), *rooms])
        self._first_rows = np.cumsum([0, *map(len, rooms)])

    def change(self, legs: Ints, departure: Ints, arrival: Ints) -> sparse.csr_array:
        """Row by flight: what the leg adds when flown at these times in place of its published ones."""
        day = self._day
        was = day.published.departure[legs], day.published.arrival[legs]
        blocks = [sparse.csr_array((0, len(legs)), dtype=int)]
        for windows in self._windows:
            blocks.append(movements_in(day, windows, legs, departure, arrival) - movements_in(day, windows, legs, *was))
        for airport in self._stands:
            landing = self._sooner(day.destination[legs] == airport, arrival, was[1])
            leaving = self._sooner(day.origin[legs] == airport, departure, was[0])
            blocks.append(landing - leaving)
        return sparse.vstack(blocks, format="csr")

    def _sooner(self, here: np.ndarray, time: Ints, was: Ints) -> sparse.csr_array:
        """Minute by flight: 1 where its movement has now happened and had not as published, and -1 for the reverse."""
        flights = np.flatnonzero(here)
        now, then = (np.searchsorted(self._minutes, times[flights]) for times in (time, was))
        which, minute = spans(np.minimum(now, then), np.maximum(now, then))
        entries = np.sign(then - now)[which], (minute, flights[which])
        return sparse.csr_array(entries, shape=(len(self._minutes), len(here)))

    def subject(self, row: int) -> str:
        """What a row limits, such as "arrivals at SEA"."""
        limited = [(windows.counted, windows.airport) for windows in self._windows]
        limited += [("aircraft on stands", airport) for airport in self._stands]
        what, airport = limited[int(np.searchsorted(self._first_rows, row, side="right")) - 1]
        return f"{what} at {self._day.airports[airport]}"


def movements_in(day: Day, windows: Windows, legs: Ints, departure: Ints, arrival: Ints) -> sparse.csr_array:
    """Window by flight: the movements that the flight has in it."""
    window, flight = windows.entries(day, legs, departure, arrival)
    return sparse.csr_array((np.ones(len(window), dtype=int), (window, flight)), (len(windows.starts), len(legs)))
