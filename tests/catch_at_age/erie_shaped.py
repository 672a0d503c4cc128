"""Simulated stocks shaped like a Lake Erie yellow perch unit, for tests and benchmarks.

Six ages; fleets with effort, random-walk catchability and four selectivity blocks; surveys with
random-walk catchability; a recruit index. The simulation shares no code with the model.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age import run
from analysis_py.schemas import INPUTS, conform
from analysis_py.settings.catch_at_age import Settings
from tests.catch_at_age.helpers import residual_moments

AGES = np.arange(1, 7)
NATURAL_MORTALITY = 0.4
WEIGHT = np.array([0.06, 0.10, 0.14, 0.18, 0.22, 0.27])
MATURITY = np.array([0.3, 0.8, 1, 1, 1, 1])
RECRUIT_INDEX_SD = 0.3
# JAX compiles for each shape of stock, so tests take this one or `simulate`'s own if they can.
SMALL = {"years": 22, "fleets": 1, "surveys": 2}
PROPORTIONS = [f"p.{age}" for age in AGES]


@dataclass(frozen=True)
class Stock:
    """`observations` has a row for each series and year; a survey's effort is null."""

    observations: pl.DataFrame
    recruit_index: np.ndarray
    true_spawning_biomass: np.ndarray | None = None

    def tables(self):
        where = {"species": pl.lit("perch"), "lake": pl.lit("lake"), "report_id": pl.lit("user")}
        rows = self.observations.with_columns(**where, gear="series", source=pl.lit("simulated"))
        at_age = pl.concat(
            rows.with_columns(age=pl.lit(age), amount=pl.col("total") * pl.col(f"p.{age}"))
            for age in AGES.tolist()
        ).with_columns(is_plus_group=pl.col("age") == AGES[-1])
        is_fleet = pl.col("effort").is_not_null()
        index = pl.DataFrame({"total": self.recruit_index}).with_row_index("year", 1)
        index = index.with_columns(**where, series=pl.lit("recruits"), age=1)
        totals = pl.concat([rows.filter(~is_fleet), index], how="diagonal_relaxed")
        biology = {
            "weight_kg": WEIGHT,
            "maturity": MATURITY,
            "natural_mortality": NATURAL_MORTALITY,
        }
        given = {
            "harvest": rows.filter(is_fleet).with_columns(harvest_fish="total"),
            "effort": rows.filter(is_fleet),
            "harvest_at_age": at_age.filter(is_fleet).with_columns(harvest_fish="amount"),
            "survey_index": totals.with_columns(index_value="total"),
            "survey_at_age": at_age.filter(~is_fleet).with_columns(index_value="amount"),
            "biology_at_age": pl.DataFrame({"stock_id": "simulated", "age": AGES, **biology}),
            "stocks": pl.DataFrame({"stock_id": ["simulated"]}).with_columns(**where),
        }
        return {
            name: conform(given.get(name, pl.DataFrame()), shape.columns)
            for name, shape in INPUTS.items()
        }

    def setting_values(self):
        """The starts are those that TMB is given."""
        values = {age: {"start": 1.0} for age in AGES.tolist()} | {3: 1.0}
        fleets, surveys = {}, {}
        for (name,), rows in self.observations.partition_by("series", as_dict=True).items():
            first = rows.row(0, named=True)
            changes = rows.filter(pl.col("sel_block").diff() != 0)["year"]
            total = {"sd": first["sd_total"]}
            walk = {"form": "random_walk", "sd": first["sd_rw"]}
            shared = {
                "composition": {"sample_size": first["ess"]},
                "selectivity": {
                    "form": "by_age",
                    "values": values,
                    "changes": {y: {} for y in changes},
                },
            }
            if first["effort"] is None:
                walk["first"] = {"start": 1.0}
                surveys[name] = {
                    "timing": first["timing"],
                    "index": total,
                    "catchability": walk,
                    **shared,
                }
            else:
                walk["first"] = {"start": np.exp(-2)}
                fleets[name] = {
                    "gear": name,
                    "harvest": total,
                    "effort": {"sd": 0},
                    "catchability": walk,
                    **shared,
                }
        return {
            "assessment_id": "simulated",
            "model": "catch_at_age",
            "stock_id": "simulated",
            "simulated": True,
            "ages": {"first": 1, "last": 6},
            "report": {"f_ages": {"first": 3, "last": 3}},
            "fleets": fleets,
            "surveys": surveys,
            "recruit_indices": {"recruits": {"sd": RECRUIT_INDEX_SD}},
            "recruitment": {"lambda": 0, "unfished": {"start": np.exp(3)}},
            "initial_abundance": {"prior": "none", "start": [np.exp(2)] * len(AGES)},
        }

    def settings(self):
        return Settings.model_validate(self.setting_values())


def tmb_problem(folder):
    """The stock that TMB's stored answer is for."""
    observations = pl.read_csv(folder / "sim_observations.csv", infer_schema_length=None)
    return Stock(observations, pl.read_csv(folder / "sim_recruit_index.csv")["rindex"].to_numpy())


def simulate(seed, years=48, fleets=3, surveys=3, fleet_walk_sd=0.1):
    rng = np.random.default_rng(seed)
    time = np.arange(years)
    blocks = time * 4 // years

    def walk(sd):
        steps = np.cumsum(rng.normal(0, sd, years))
        return np.exp(steps - steps.mean())

    def selectivity(count):
        curves = np.array([0.2, 0.65, 1, 1, 0.9, 0.8]) * rng.lognormal(0, 0.15, (count, len(AGES)))
        return curves / curves[:, 2:3]

    phases = rng.uniform(0, 2 * np.pi, (fleets, 1))
    effort = np.exp(0.35 * np.sin(time / 4 + phases) + rng.normal(0, 0.1, (fleets, years)))
    fishing = np.array(
        [
            (0.4 / fleets * each * walk(fleet_walk_sd))[:, None] * selectivity(4)[blocks]
            for each in effort
        ]
    )
    mortality = NATURAL_MORTALITY + fishing.sum(axis=0)
    numbers = np.zeros((years, len(AGES)))
    numbers[0] = 20 * np.exp(-0.6 * (AGES - 1)) * rng.lognormal(0, 0.3, len(AGES))
    numbers[:, 0] = rng.lognormal(3, 0.7, years)
    for year in time[1:]:
        alive = numbers[year - 1] * np.exp(-mortality[year - 1])
        numbers[year, 1:] = alive[:-1]
        numbers[year, -1] += alive[-1]

    def observe(series, fish, sd_total, ess, **more):
        totals = fish.sum(axis=1)
        proportions = rng.multinomial(ess, fish / totals[:, None]) / ess
        columns = {"series": series, "year": time + 1, "sd_total": sd_total, "ess": ess, **more}
        columns["total"] = totals * rng.lognormal(0, sd_total, years)
        return pl.DataFrame({**columns, **dict(zip(PROPORTIONS, proportions.T, strict=True))})

    frames = []
    for n in range(fleets):
        caught = numbers * fishing[n] / mortality * (1 - np.exp(-mortality))
        known = {"effort": effort[n], "sd_rw": fleet_walk_sd, "sel_block": blocks}
        frames.append(observe(f"fleet{n + 1}", caught, 0.1, 100, **known))
    for n, timing in enumerate(np.linspace(0.4, 0.8, surveys)):
        seen = walk(0.05)[:, None] * selectivity(1) * numbers * np.exp(-timing * mortality)
        known = {"timing": timing, "sd_rw": 0.05, "sel_block": 0}
        frames.append(observe(f"survey{n + 1}", seen, 0.25, 50, **known))
    index = 3 * numbers[:, 0] * rng.lognormal(0, RECRUIT_INDEX_SD, years)
    return Stock(pl.concat(frames, how="diagonal_relaxed"), index, numbers @ (WEIGHT * MATURITY))


def study(seeds):
    """By converged fit and year: spawning biomass's relative error, and if its interval covers."""
    errors, covered = [], []
    for seed in seeds:
        stock = simulate(seed)
        truth, results = stock.true_spawning_biomass, run(stock.settings(), stock.tables())
        rows = results["estimates"].filter(label="spawning_biomass").head(len(truth))
        if rows.height:
            errors.append(rows["estimate"].to_numpy() / truth - 1)
            covered.append((rows["lower"].to_numpy() < truth) & (truth < rows["upper"].to_numpy()))
    return np.array(errors), np.array(covered)


def one_step_study(seeds, **shape):
    """Both kinds of residual of fits to these stocks."""
    only = {"hindcasts": 0, "self_tests": 0, "leave_out": False, "aic": False}
    fits = []
    for seed in seeds:
        stock = simulate(seed, **shape)
        values = {**stock.setting_values(), "review": {**only, "seed": seed}}
        fits.append(run(Settings.model_validate(values), stock.tables())["catch_at_age_residuals"])
    return residual_moments(fits)
