"""What can be wrong, said so that a planner can put it right."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

MOST_OF_A_KIND = 100
FEWEST_GROUPED = 3
MOST_NAMED = 8


@dataclass(frozen=True)
class Problem:
    """One error or warning. `row` counts as a spreadsheet does, from 1."""

    file: str
    message: str
    remedy: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""
    severity: str = "error"
    alike: tuple["Problem", ...] = ()
    """Of a warning that stands for several: each of them."""

    def __str__(self) -> str:
        place = [self.file, f"row {self.row}" if self.row else "", self.column]
        if self.value:
            place.append(f'value "{self.value[:80]}"')
        where = ", ".join(part for part in place if part)
        return f"{where}{': ' if where else ''}{self.message} {self.remedy}".strip()


class HubshiftError(Exception):
    """An error whose text is written for the user."""


class InputError(HubshiftError):
    """Bad files or options; `problems` lists every error and warning found."""

    def __init__(self, problems: Sequence[Problem] | str) -> None:
        self.problems = (Problem("", problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))


class ChoiceNeeded(InputError):
    """The file holds several days or carriers; `option` names what to pick from `choices`."""

    def __init__(self, file: str, option: str, choices: Iterable[object], message: str) -> None:
        self.option, self.choices = option, [str(choice) for choice in choices]
        shown = ", ".join(self.choices)
        if option == "date" and len(self.choices) > 8:
            shown = f"{self.choices[0]} to {self.choices[-1]}"
        how = ", or several with commas" if option == "carrier" and len(self.choices) > 1 else ""
        remedy = f"Choose the {option}{how} (hubshift import --{option}){': ' if shown else ''}{shown}."
        super().__init__([Problem(file, message, remedy)])


class NoPlanError(HubshiftError):
    """No plan meets the demands; the text says which demand."""


class Findings:
    """Collects problems, so that all of them are reported together."""

    def __init__(self) -> None:
        self._errors: list[Problem] = []
        self._warnings: list[Problem] = []
        self._seen: Counter[tuple[str, str, str]] = Counter()

    def error(
        self, file: str, message: str, remedy: str, row: int | None = None, column: str = "", value: object = ""
    ) -> None:
        self.add(Problem(file, message, remedy, row, column, str(value)))

    def warn(
        self, file: str, message: str, remedy: str = "", row: int | None = None, column: str = "", value: object = ""
    ) -> None:
        self.add(Problem(file, message, remedy, row, column, str(value), "warning"))

    def add(self, problem: Problem) -> None:
        if problem.severity != "error":
            self._warnings += problem.alike or [problem]
            return
        kind = (problem.file, problem.column, problem.remedy)
        self._seen[kind] += problem.row is not None
        if problem.row is None or self._seen[kind] <= MOST_OF_A_KIND:
            self._errors.append(problem)

    @property
    def problems(self) -> list[Problem]:
        """Errors first; a long run of one kind ends in a count, and like warnings are one."""
        more = [
            Problem(file, f"{count - MOST_OF_A_KIND:,} more rows like those listed.", remedy, None, column)
            for (file, column, remedy), count in self._seen.items()
            if count > MOST_OF_A_KIND and remedy
        ]
        return sorted(
            self._errors + more + _grouped(self._warnings), key=lambda problem: (problem.severity, problem.file)
        )

    def stop_on_errors(self) -> None:
        if self._errors:
            raise InputError(self.problems)


def _grouped(warnings: list[Problem]) -> list[Problem]:
    """Warnings are alike if they differ only in row, codes and figures."""
    groups: dict[tuple[str, ...], list[Problem]] = {}
    for warning in warnings:
        wording = re.sub(r"\S*(\d|[A-Z]{2})\S*", "", warning.message)
        # Without a row there is nothing to list the others by.
        shape = wording if warning.row else warning.message
        groups.setdefault((warning.file, warning.column, warning.remedy, shape), []).append(warning)
    return [told for group in groups.values() for told in (group if len(group) < FEWEST_GROUPED else [_as_one(group)])]


def _as_one(group: list[Problem]) -> Problem:
    first, others = group[0], group[1:]
    places = [f"{other.row} ({other.value[:20]})" if other.value else str(other.row) for other in others[:MOST_NAMED]]
    rest = " and others" if len(others) > MOST_NAMED else ""
    likewise = f" Likewise in {len(others):,} more rows: {', '.join(places)}{rest}." if first.row else ""
    return replace(first, message=first.message + likewise, alike=tuple(group))
