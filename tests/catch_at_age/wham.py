"""WHAM's first example, the Southern New England yellowtail flounder, as settings and tables."""

import numpy as np
import polars as pl

from analysis_py.readers.asap import import_asap
from analysis_py.readers.folder import write_folder
from tests.catch_at_age.helpers import changed, read_folder

FULLY_SELECTED = {"fleet1": (4, 5), "nefsc_spring": (4,), "nefsc_fall": (2, 3, 4)}
MODELS = {
    "m1": (False, "multinomial"),
    "m2": (False, "logistic_normal"),
    "m3": (True, "multinomial"),
    "m4": (True, "logistic_normal"),
}


def imported(folder, out):
    """WHAM's bias correction of an observation multiplies it by the root of 1 + CV squared."""
    tables, settings = import_asap(folder / "ex1_SNEMAYT.dat")
    write_folder(out, tables, {"yellowtail": settings})
    settings, tables = read_folder(out)
    (sd,) = settings.fleets["fleet1"].harvest.sd.values()
    harvest = tables["harvest"].with_columns(pl.col("harvest_kg") * np.exp(sd**2 / 2))
    index = tables["survey_index"].with_columns(
        pl.col("index_value") * (1 + pl.col("cv") ** 2).sqrt()
    )
    return settings, tables | {"harvest": harvest, "survey_index": index}


def settings_of(model, imported_settings):
    has_survival, likelihood = MODELS[model]

    def gear(name):
        values = {age: 1 if age in FULLY_SELECTED[name] else "estimate" for age in range(1, 7)}
        curve = {"form": "by_age", "values": values, "maximum": 1}
        return {"selectivity": curve, "composition": {"likelihood": likelihood}}

    without = {"selectivity": None}
    bare = {
        "fleets": {"fleet1": without},
        "surveys": dict.fromkeys(imported_settings.surveys, without),
    }
    return changed(
        changed(imported_settings, bare),
        {
            "fleets": {"fleet1": gear("fleet1") | {"harvest": {"offset": 0}}},
            "surveys": {name: gear(name) for name in imported_settings.surveys},
            "recruitment": {"sd": "estimate"},
            "survival": {"bias_correction": True} if has_survival else None,
            "highest_f": None,
        },
    )
