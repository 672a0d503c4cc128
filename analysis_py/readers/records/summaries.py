"""The shapes of what raw records are summed to, besides the facts."""

import polars as pl

from analysis_py.schemas import INTEGER, NUMBER, TEXT, Columns

_POPULATION = {"species": TEXT, "lake": TEXT}
_PLACE = {"level": TEXT, "management_unit": INTEGER, "area": TEXT}

SUMMARIES: dict[str, Columns] = {
    "delivery_summary": {
        **_POPULATION,
        "year": INTEGER,
        **_PLACE,
        **dict.fromkeys(("harvest_kg", "delivered_kg", "private_sale_kg", "declared_kg"), NUMBER),
        "deliveries": pl.Int64,
        **dict.fromkeys(("arithmetic_mean_kg", "arithmetic_se_kg"), NUMBER),
        **dict.fromkeys(("geometric_mean_kg", "geometric_se_kg"), NUMBER),
        "source": TEXT,
    },
    "delivery_months": {
        **_POPULATION,
        "year": INTEGER,
        "month": pl.Date,
        "management_unit": INTEGER,
        **dict.fromkeys(("agency", "gear", "area", "record_type"), TEXT),
        "records": pl.Int64,
        "harvest_kg": NUMBER,
        "source": TEXT,
    },
    "survey_catch_rates": {
        **_POPULATION,
        "survey": TEXT,
        "year": INTEGER,
        **_PLACE,
        "measure": TEXT,
        "unit": TEXT,
        "minimum_mesh_mm": NUMBER,
        **dict.fromkeys(("sets", "empty_sets", "fish", "fish_with_estimated_weight"), pl.Int64),
        **dict.fromkeys(("arithmetic_mean", "arithmetic_se"), NUMBER),
        **dict.fromkeys(("geometric_mean", "geometric_se"), NUMBER),
        "source": TEXT,
    },
}
