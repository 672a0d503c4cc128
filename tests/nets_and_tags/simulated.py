"""Simulated tags and index netting with known truth, and how often the intervals hold it."""

from collections import defaultdict

import numpy as np
import polars as pl

from analysis_py.analyses.kind import kind_of
from analysis_py.schemas import INPUTS, conform

STOCK = {"stock_id": "pond_walleye", "species": "walleye", "lake": "pond"}

TAG_YEARS = np.arange(2010, 2018)
F, M, REPORTING = np.array([0.2, 0.3, 0.25, 0.15, 0.2, 0.35, 0.3, 0.2]), 0.25, 0.4
SHARE_EAST = 0.3

MESHES = np.array([38.0, 51, 64, 76, 89, 102, 114, 127])
PANELS = np.array([1.0, 1, 1, 2, 2, 2, 1, 1])
AGES = np.arange(1, 9)
MEAN_MM, CV = 620 * (1 - np.exp(-0.28 * (AGES + 0.9))), 0.09
MODE_MM, LOG_SD, COMMERCIAL_MM = 190.0, 0.18, 89
MET_PER_SET = 60 * np.exp(-0.35 * (AGES - 1))


def tables_of(**given):
    frames = {"stocks": pl.DataFrame([STOCK]), **given}
    return {
        name: conform(frames.get(name, pl.DataFrame()), shape.columns)
        for name, shape in INPUTS.items()
    }


def run(model, tables, /, **settings):
    kind = kind_of(model)
    named = {"assessment_id": "fit", "stock_id": STOCK["stock_id"]}
    return kind.run(kind.settings(**named, **settings), tables)


def tags(rng, released=2000, rewards=0, release_years=TAG_YEARS):
    """Fish by fish, and so not by the likelihood's own formula."""
    releases, recoveries = [], []
    for year in release_years:
        for reward, alive in {False: released, True: rewards}.items():
            release = {"stock_id": STOCK["stock_id"], "release_year": year, "reward": reward}
            if not alive:
                continue
            releases.append(release | {"released": alive})
            for later, f in zip(TAG_YEARS, F, strict=True):
                if later >= year:
                    caught_at, dies_at = rng.exponential([[1 / f], [1 / M]], (2, alive))
                    caught = (caught_at < np.minimum(dies_at, 1)).sum()
                    alive = (np.minimum(caught_at, dies_at) >= 1).sum()
                    back = rng.binomial(caught, 1 if reward else REPORTING)
                    east = rng.binomial(back, SHARE_EAST)
                    recoveries += [
                        release | {"recovery_year": later, "recovery_area": area, "recovered": n}
                        for area, n in (("east", east), ("west", back - east))
                    ]
    return {"tag_releases": pl.DataFrame(releases), "tag_recoveries": pl.DataFrame(recoveries)}


def held(lengths, meshes):
    return np.exp(
        -(np.log(lengths[..., None] / (MODE_MM * meshes / MESHES[0])) ** 2) / 2 / LOG_SD**2
    )


def netting(rng, sets=40, years=(2020, 2021, 2022), patchiness=0.4, aged_share=1.0):
    """Each age meets a set in a lognormal number, and each panel of it in another."""
    peak = (held(np.arange(100.0, 800), MESHES) @ PANELS).max()
    parts = []
    for year in years:
        patches = rng.lognormal(-(patchiness**2), patchiness, (sets, len(AGES), 1))
        patches = patches * rng.lognormal(0, patchiness, (sets, 1, len(MESHES)))
        met = rng.poisson(MET_PER_SET[:, None] * PANELS / peak * patches)
        set_id, age, mesh = (np.repeat(each.ravel(), met.ravel()) for each in np.indices(met.shape))
        lengths = rng.normal(MEAN_MM[age], CV * MEAN_MM[age])
        kept = rng.random(len(age)) < held(lengths, MESHES)[np.arange(len(age)), mesh]
        ages = np.where(rng.random(len(age)) < aged_share, AGES[age], np.nan)
        fish = {
            "set_id": set_id,
            "mesh_mm": MESHES[mesh],
            "length_mm": lengths.round(),
            "age": ages,
        }
        parts.append(pl.DataFrame(fish).filter(kept).with_columns(year=year).fill_nan(None))
    named = {"species": "walleye", "lake": "pond", "survey": "index_net"}
    return {
        "fish": pl.concat(parts).with_columns(**{k: pl.lit(v) for k, v in named.items()}),
        "mesh_effort": pl.DataFrame({"lake": "pond", "mesh_mm": MESHES, "effort": PANELS}),
    }


def commercial_selectivity(mean_mm=MEAN_MM):
    deviates = np.linspace(-6, 6, 601)
    lengths = mean_mm[:, None] * (1 + CV * deviates)
    values = held(lengths, np.array([COMMERCIAL_MM]))[..., 0] @ np.exp(-(deviates**2) / 2)
    return values / values.max()


def _covered(estimates, label, truth, **stratum):
    rows = estimates.filter(label=label, **stratum).drop_nulls("sd")
    return list(rows.select((pl.col("lower") <= truth) & (pl.col("upper") >= truth)).to_series())


def _of(column, keys, values):
    return pl.col(column).replace_strict(keys.tolist(), values.tolist())


def tag_study(seeds):
    hits = defaultdict(list)
    yearly = {"survival": np.exp(-F - M), "fishing_mortality": F}
    for seed in seeds:
        for case, rewards, rate in (("given rate", 0, REPORTING), ("reward tags", 200, None)):
            tables = tables_of(**tags(np.random.default_rng(seed), rewards=rewards))
            only_used = {"reporting_rate": rate, "reporting_rate_range": [REPORTING]}
            found = run("tag_recovery", tables, **only_used)["estimates"]
            for label, truth in yearly.items():
                hits[label, case] += _covered(found, label, _of("year", TAG_YEARS, truth))
            hits["natural_mortality", case] += _covered(found, "natural_mortality", M)
        hits["reporting_rate", case] += _covered(found, "reporting_rate", REPORTING)
        hits["recovery_share", case] += _covered(found, "recovery_share", SHARE_EAST, area="east")
    return hits


def net_study(seeds, cases):
    hits = defaultdict(list)
    for seed in seeds:
        for case, (design, settings) in cases.items():
            given = netting(np.random.default_rng(seed), **design)
            catches = given.pop("fish").with_columns(catch_fish=1, set_share=1)
            if case.startswith("no sets"):
                catches = catches.drop("set_id", "set_share")
            found = run(
                "gill_net_selectivity",
                tables_of(mesh_catches=catches, **given),
                commercial={"mesh_mm": COMMERCIAL_MM},
                **settings,
            )["estimates"]
            by_age, total = found.drop_nulls("age"), found.filter(pl.col("age").is_null())
            for name, rows, label, truth in (
                ("mode", found.filter(fleet="lognormal"), "net_mode_mm", MODE_MM),
                ("index", total, "corrected_index", MET_PER_SET.sum()),
                ("index at age", by_age, "corrected_index", _of("age", AGES, MET_PER_SET)),
                (
                    "commercial",
                    by_age,
                    "selectivity_at_age",
                    _of("age", AGES, commercial_selectivity()),
                ),
            ):
                hits[name, case] += _covered(rows, label, truth)
    return hits
