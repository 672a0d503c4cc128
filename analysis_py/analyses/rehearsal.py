"""What a kind of assessment must do to be run in a closed loop."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from analysis_py.science.closed_loop import Estimate, Start, TrueStock

# Collects the data of the year just fished, and refits. None if the fit fails.
Assessor = Callable[[TrueStock], Estimate | None]


class Rehearsal(Protocol):
    """An assessment, made ready for one scenario and a number of years. It must pickle."""

    @property
    def fleets(self) -> Sequence[str]: ...

    @property
    def notes(self) -> Sequence[str]:
        """What the reader should know of how its data are simulated and refitted."""

    @property
    def today(self) -> Estimate:
        """The managers' fit to the real data."""

    @property
    def truth(self) -> Estimate:
        """The fit to the real data under the scenario, about which true stocks are drawn."""

    def draw(self, seed: np.random.SeedSequence) -> tuple[Start, Assessor]:
        """One run's true stock, and who assesses it. Both depend on the seed alone."""
