"""What can be wrong, said so that a planner can put it right."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

MOST_OF_A_KIND = 100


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
        super().__init__([Problem(file, message, f"Choose the {option} (hubshift import --{option}): {shown}.")])


class NoPlanError(HubshiftError):
    """No plan meets the demands; the text says which demand."""


class Findings:
    """Collects problems, so that all of them are reported together."""

    def __init__(self) -> None:
        self._kept: list[Problem] = []
        self._seen: Counter[tuple[str, str, str, str]] = Counter()

    def error(
        self, file: str, message: str, remedy: str, row: int | None = None, column: str = "", value: object = ""
    ) -> None:
        self.add(Problem(file, message, remedy, row, column, str(value)))

    def warn(
        self, file: str, message: str, remedy: str = "", row: int | None = None, column: str = "", value: object = ""
    ) -> None:
        self.add(Problem(file, message, remedy, row, column, str(value), "warning"))

    def add(self, problem: Problem) -> None:
        kind = (problem.severity, problem.file, problem.column, problem.remedy)
        self._seen[kind] += problem.row is not None
        if problem.row is None or self._seen[kind] <= MOST_OF_A_KIND:
            self._kept.append(problem)

    @property
    def problems(self) -> list[Problem]:
        """Errors first; a long run of one kind ends in a count."""
        more = [
            Problem(file, f"{count - MOST_OF_A_KIND:,} more rows like those listed.", remedy, None, column, "", level)
            for (level, file, column, remedy), count in self._seen.items()
            if count > MOST_OF_A_KIND and remedy
        ]
        return sorted(self._kept + more, key=lambda problem: (problem.severity, problem.file))

    def stop_on_errors(self) -> None:
        if any(problem.severity == "error" for problem in self._kept):
            raise InputError(self.problems)
