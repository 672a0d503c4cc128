"""Errors that reach the user as a message and an exit status, never as a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class PercidError(Exception):
    """Something the user can put right. The message names the cause, the place and the remedy."""

    exit_status = 1


class DataError(PercidError):
    """Data or settings that cannot be used. Holds every problem found, not just the first."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class FitError(PercidError):
    """A model that could not be fitted."""


class UsageError(PercidError):
    """A wrong call."""

    exit_status = 2


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' for the nearest known word, or nothing if none is near."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    return f" Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""
