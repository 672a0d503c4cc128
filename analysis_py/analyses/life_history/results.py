"""The result tables, and the rows that each group of fish adds to them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis_py.schemas import ASSESSMENTS, ESTIMATES, FLAG, INTEGER, NUMBER, TEXT, Columns
from analysis_py.science.life_history import NotEstimableError

_GROUP = {"assessment_id": TEXT, "stock_id": TEXT, "sex": TEXT, "area": TEXT}
_BAND = {"lower": NUMBER, "upper": NUMBER}

RESULTS: dict[str, Columns] = {
    "estimates": ESTIMATES,
    "assessments": ASSESSMENTS,
    "life_history_fits": {
        **_GROUP,
        "analysis": TEXT,
        "fish": INTEGER,
        "is_estimated": FLAG,
        "reason": TEXT,
        "caution": TEXT,
    },
    "flagged_fish": {
        "assessment_id": TEXT,
        "stock_id": TEXT,
        "source": TEXT,
        "year": INTEGER,
        "sex": TEXT,
        "area": TEXT,
        "age": NUMBER,
        "length_mm": NUMBER,
        "weight_g": NUMBER,
        "flag": TEXT,
        "left_out": TEXT,
    },
    "growth_parameters": {
        **_GROUP,
        "label": TEXT,
        "estimate": NUMBER,
        "sd": NUMBER,
        **_BAND,
        "unit": TEXT,
        "prior_mean": NUMBER,
        "prior_sd": NUMBER,
        "prior_max": NUMBER,
        "is_default_prior": FLAG,
        "r_hat": NUMBER,
        "effective_draws": NUMBER,
    },
    "growth_curves": {**_GROUP, "age": NUMBER, "length_mm": NUMBER, **_BAND},
    "growth_observed": {
        **_GROUP,
        "age": NUMBER,
        "fish": INTEGER,
        "length_mm": NUMBER,
        "sd": NUMBER,
    },
    "maturity_curves": {**_GROUP, "predictor": TEXT, "x": NUMBER, "share_mature": NUMBER, **_BAND},
    "maturity_observed": {
        **_GROUP,
        "predictor": TEXT,
        "x": NUMBER,
        "fish": INTEGER,
        "share_mature": NUMBER,
    },
    "mortality_estimators": {
        **_GROUP,
        "estimator": TEXT,
        "inputs": TEXT,
        "natural_mortality": NUMBER,
        "weight": NUMBER,
        "share_of_weight": NUMBER,
    },
    "mortality_composite": {
        **_GROUP,
        "natural_mortality": NUMBER,
        "mean": NUMBER,
        **_BAND,
        "estimators": INTEGER,
        "cv": NUMBER,
        "max_age": NUMBER,
        "linf_mm": NUMBER,
        "growth_k": NUMBER,
        "age_50": NUMBER,
        "temperature_c": NUMBER,
        "generation_time_years": NUMBER,
    },
    "year_class_strength": {
        "assessment_id": TEXT,
        "stock_id": TEXT,
        "area": TEXT,
        "year_class": INTEGER,
        "strength": NUMBER,
        "trend": NUMBER,
        "detrended": NUMBER,
        "ages_seen": INTEGER,
        "basis": TEXT,
    },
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
