"""The result tables, and the rows that each group of fish adds to them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis_py.project_files import declared_tables
from analysis_py.schemas import columns_of
from analysis_py.science.life_history import NotEstimableError

RESULTS = {
    name: columns_of(name)
    for name in ("estimates", "assessments", *declared_tables("marts/life_history"))
}
# natural_mortality is this composite with the agency's rates beside it.
RESULTS["mortality_composite"] = {
    name: dtype
    for name, dtype in RESULTS.pop("natural_mortality").items()
    if not name.startswith("published_")
}

Rows = defaultdict[str, list[dict[str, Any]]]


@dataclass
class Group:
    """A sex in an area; None pools. `traits` gathers the mortality inputs that it yields."""

    rows: Rows
    sex: str | None
    area: str | None
    traits: dict[str, float] = field(default_factory=dict)

    def add(self, table: str, **values: Any) -> None:
        self.rows[table].append({"sex": self.sex, "area": self.area, **values})

    def add_columns(self, table: str, columns: Mapping[str, Any], **constants: Any) -> None:
        for row in zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True):
            self.add(table, **dict(zip(columns, row, strict=True)), **constants)

    @contextmanager
    def attempt(self, analysis: str, fish: int | None) -> Iterator[list[str]]:
        """Records how an analysis went: the cautions appended, or why it gave no number."""
        cautions: list[str] = []
        reason = None
        try:
            yield cautions
        except NotEstimableError as error:
            reason = str(error)
        self.add(
            "life_history_fits",
            analysis=analysis,
            fish=fish,
            is_estimated=reason is None,
            reason=reason,
            caution="; ".join(cautions) or None,
        )


def require_fish(count: int, min_fish: int, with_what: str) -> None:
    if count < min_fish:
        raise NotEstimableError(f"too few fish: {count} with {with_what}, and it takes {min_fish}")
