"""A fit's result tables from rows: its account of itself, and estimates with their intervals."""

import json
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import ASSESSMENTS, ESTIMATES, Columns, Row, table_of
from analysis_py.science.intervals import Z_95
from analysis_py.settings.base import AssessmentSettings

_WIDEST_LOG_INTERVAL = 50


def on_log_scale(estimate: float, sd: float, quantile: float = Z_95) -> Row:
    """An estimate with its 95% interval; without one if it is 0 or its SD is not known."""
    if not (estimate > 0 and 0 < sd < math.inf):
        return {"estimate": float(estimate)}
    factor = math.exp(min(quantile * sd / estimate, _WIDEST_LOG_INTERVAL))
    ends = {"lower": float(estimate / factor), "upper": float(estimate * factor)}
    return {"estimate": float(estimate), "sd": float(sd), **ends}


def as_share(estimate: float, sd: float) -> Row:
    """The same of a number that cannot exceed 1."""
    row = on_log_scale(estimate, sd)
    return row | {"upper": min(row["upper"], 1.0)} if "upper" in row else row


def account_of(
    settings: AssessmentSettings,
    years: Collection[int],
    remarks: Remarks,
    diagnostics: Row,
    failure: str | None = None,
) -> Row:
    """The fit's row of `assessments`."""
    return {
        "model": settings.model,
        "first_year": min(years, default=None),
        "last_year": max(years, default=None),
        "converged": not failure,
        "is_indicative": settings.indicative,
        "is_simulated": settings.simulated,
        "message": remarks.message(failure),
        "caveat": settings.caveat,
        "settings": settings.model_dump_json(),
        "diagnostics": json.dumps(diagnostics),
        "assumptions_used": "[]",
    }


@dataclass
class Results:
    settings: AssessmentSettings
    remarks: Remarks = field(default_factory=Remarks)
    rows: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    diagnostics: Row = field(default_factory=dict)

    def estimate(self, label: str, unit: str, value: Row | float, **stratum: Any) -> None:
        given = value if isinstance(value, dict) else {"estimate": float(value)}
        self.rows["estimates"].append({"label": label, "unit": unit, **given, **stratum})

    def tables(
        self, shapes: Mapping[str, Columns], years: Iterable[int], failure: str | None = None
    ) -> dict[str, pl.DataFrame]:
        """A fit that failed has only its row of `assessments`."""
        settings, listed = self.settings, [int(year) for year in years]
        account = account_of(settings, listed, self.remarks, self.diagnostics, failure)
        rows = {**({} if failure else self.rows), "assessments": [account]}
        identity = {"assessment_id": settings.assessment_id, "stock_id": settings.stock_id}
        return {
            name: table_of((identity | row for row in rows.get(name, ())), columns).fill_nan(None)
            for name, columns in {
                **shapes,
                "estimates": ESTIMATES,
                "assessments": ASSESSMENTS,
            }.items()
        }
