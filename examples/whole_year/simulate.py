"""Writes this folder's simulated tables, or writes them to the folder named on the command line.

It shares no code with percid, so that the example is a test of it.
"""

import sys
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

YEARS = np.arange(1996, 2027)
SEASON = int(YEARS[-1])
AGES = np.arange(1, 9)
NATURAL_MORTALITY, POLICY_F = 0.32, 0.25
STOCK, PLACE = "example_walleye", {"species": "walleye", "lake": "example"}
COMMERCIAL, SPORT = {"agency": "ON", "gear": "gill_net"}, {"agency": "OH", "gear": "sport"}
MEAN_LENGTH_MM, LENGTH_CV = 600 * (1 - np.exp(-0.3 * (AGES + 0.5))), 0.08
MATURITY = np.array([0, 0.2, 0.7, 0.95, 1, 1, 1, 1])
LENGTHS_MM = np.arange(120, 800)
INDEX_MESHES_MM, COMMERCIAL_MESH_MM = np.array([38, 51, 64, 76, 89, 102, 114, 127]), 102
# A stratum's area in km2, its density against the lake's, and its sets.
STRATA = {"shallow": (600, 1.5, 24), "deep": (1000, 0.7, 16)}
SURVEY_TIMING, SURVEY_CATCHABILITY = 0.75, 4e-5
REPORTING_RATE = 0.4
# The middles of the 10-minute grids that the lake covers.
GRIDS = {
    f"{row}{column}": (round(46 + (index + 0.5) / 6, 4), round(-80 + (column - 0.5) / 6, 4))
    for index, (row, columns) in enumerate({"A": (2, 3, 4), "B": (1, 2, 3, 4), "C": (3, 4)}.items())
    for column in columns
}

Tables = dict[str, pl.DataFrame]


def weight_g(length_mm: np.ndarray) -> np.ndarray:
    return 4e-6 * length_mm**3.15


def retained(mesh_mm: float | np.ndarray) -> np.ndarray:
    """By length, a lognormal curve that peaks at 4.9 times the mesh."""
    return np.exp(-(np.log(LENGTHS_MM / (4.9 * np.asarray(mesh_mm)[..., None])) ** 2) / 0.08)


_bell = np.exp(-(((LENGTHS_MM / MEAN_LENGTH_MM[:, None] - 1) / LENGTH_CV) ** 2) / 2)
LENGTH_AT_AGE = _bell / _bell.sum(axis=1, keepdims=True)
# By age and length, the share of an age that is of that length and is taken.
NETTED = LENGTH_AT_AGE * retained(COMMERCIAL_MESH_MM)
ANGLED = LENGTH_AT_AGE / (1 + np.exp((380 - LENGTHS_MM) / 25))
GANG = LENGTH_AT_AGE * retained(INDEX_MESHES_MM)[:, None] / 3


@dataclass(frozen=True)
class Truth:
    """By year and age. `numbers` has one more year, the one that the advice is for."""

    numbers: np.ndarray
    commercial_f: np.ndarray
    sport_f: np.ndarray

    @property
    def mortality(self) -> np.ndarray:
        return NATURAL_MORTALITY + self.commercial_f + self.sport_f

    def catch(self, fishing: np.ndarray) -> np.ndarray:
        return self.numbers[:-1] * fishing / self.mortality * -np.expm1(-self.mortality)

    @property
    def surveyed(self) -> np.ndarray:
        return SURVEY_CATCHABILITY * self.numbers[:-1] * np.exp(-SURVEY_TIMING * self.mortality)

    @property
    def abundance(self) -> float:
        """Of ages 2 and older, in the year of the advice."""
        return float(self.numbers[-1, 1:].sum())

    @property
    def rah(self) -> float:
        """What the policy's F takes of them, if the fleets share it as in the last season."""
        fishing = (self.commercial_f + self.sport_f)[-1, 1:]
        fishing = POLICY_F * fishing / fishing.max()
        mortality = NATURAL_MORTALITY + fishing
        return float(self.numbers[-1, 1:] @ (fishing / mortality * -np.expm1(-mortality)))


def true_stock(rng: np.random.Generator) -> Truth:
    def fishing(usual_f: float, taken: np.ndarray) -> np.ndarray:
        cycle = 0.4 * np.sin(YEARS / 4) + rng.normal(0, 0.15, len(YEARS))
        return np.outer(usual_f * np.exp(cycle), taken.sum(axis=1) / taken.sum(axis=1).max())

    commercial, sport = fishing(0.22, NETTED), fishing(0.07, ANGLED)
    recruits = 500_000 * rng.lognormal(0, 0.7, len(YEARS))
    numbers = [500_000 * np.exp(-0.45 * (AGES - 1)) * rng.lognormal(0, 0.5, len(AGES))]
    for born, mortality in zip(recruits, NATURAL_MORTALITY + commercial + sport, strict=True):
        alive = numbers[-1] * np.exp(-mortality)
        numbers.append(np.array([born, *alive[:-2], alive[-2:].sum()]))
    return Truth(np.array(numbers), commercial, sport)


def fish_drawn(rng: np.random.Generator, amounts: np.ndarray, count: int) -> pl.DataFrame:
    """At random from amounts by age and length."""
    cells = rng.choice(amounts.size, count, p=amounts.ravel() / amounts.sum())
    age, length = np.unravel_index(cells, amounts.shape)
    grams = weight_g(LENGTHS_MM[length]) * rng.lognormal(-0.005, 0.1, count)
    return pl.DataFrame(
        {"length_mm": LENGTHS_MM[length], "weight_g": grams.astype(int), "age": AGES[age]}
    )


def partly_aged(fish: pl.DataFrame, per_class: int) -> pl.DataFrame:
    turn = pl.int_range(pl.len()).over(pl.col("length_mm") // 25)
    return fish.with_columns(age=pl.when(turn < per_class).then("age"))


def by_length(at_age: np.ndarray, taken: np.ndarray) -> np.ndarray:
    return at_age[:, None] * taken / taken.sum(axis=1, keepdims=True)


def history(rng: np.random.Generator, truth: Truth) -> Tables:
    """The 30 years before the season, as finished tables with their errors."""
    years = YEARS[:-1]

    def measured(amounts: np.ndarray, cv: float) -> np.ndarray:
        return amounts[:-1] * rng.lognormal(0, np.sqrt(np.log1p(cv**2)), len(years))

    def at_age(amounts: np.ndarray, totals: np.ndarray, aged: int, name: str) -> pl.DataFrame:
        shares = rng.multinomial(aged, amounts[:-1] / amounts[:-1].sum(axis=1, keepdims=True))
        ages = [f"{age}{'+' * int(age == AGES[-1])}" for age in AGES] * len(years)
        values = (totals[:, None] * shares / aged).ravel().round(2 * (name == "index_value"))
        return pl.DataFrame({"year": years.repeat(len(AGES)), "age": ages, name: values})

    harvest, harvest_at_age = [], []
    for fishery, fishing, cv in (
        (COMMERCIAL, truth.commercial_f, 0.03),
        (SPORT, truth.sport_f, 0.12),
    ):
        caught = truth.catch(fishing)
        totals = measured(caught.sum(axis=1), cv).round()
        amounts = {"harvest_fish": totals, "harvest_fish_se": (cv * totals).round()}
        harvest.append(pl.DataFrame({"year": years, **fishery, **amounts}))
        aged = at_age(caught, totals, 150, "harvest_fish")
        harvest_at_age.append(labelled(aged, fishery).with_columns(effective_sample_size=150))
    seen = truth.surveyed * GANG.sum(axis=(0, 2))
    index, series = measured(seen.sum(axis=1), 0.12), {"series": "fall_nets_count_arithmetic"}
    return {
        "harvest": pl.concat(harvest),
        "harvest_at_age": pl.concat(harvest_at_age),
        "survey_index": pl.DataFrame(
            {"year": years, **series, "index_value": index.round(2), "cv": 0.12}
        ),
        "survey_at_age": labelled(at_age(seen, index, 150, "index_value"), series),
    }


def landings(rng: np.random.Generator, truth: Truth) -> Tables:
    """Twelve invented licences land the whole commercial catch. Twenty landings are sampled."""
    caught, count = by_length(truth.catch(truth.commercial_f)[-1], NETTED), 400
    kg = caught.sum(axis=0) @ weight_g(LENGTHS_MM) / 1000 * rng.dirichlet(np.full(count, 4))
    # A licence fishes only some grids, so that a few have too few fishers to be shown.
    licence = rng.integers(0, 12, count)
    grid = np.minimum(licence * 2 // 3 + rng.integers(0, 3, count), len(GRIDS) - 1)
    days = pl.date_range(date(SEASON, 4, 1), date(SEASON, 11, 15), eager=True)
    deliveries = {
        "date": days.gather(rng.integers(0, len(days), count)),
        **COMMERCIAL,
        "fisher": [f"licence {each + 1}" for each in licence],
        "grid": np.array(list(GRIDS))[grid],
        "form": "round",
        "weight_kg": kg.round(1),
    }
    sampled = partly_aged(fish_drawn(rng, caught, 600), 15)
    return {
        "deliveries": pl.DataFrame(deliveries).sort("date", maintain_order=True),
        "fishery_samples": labelled(sampled, {"year": SEASON} | COMMERCIAL).with_columns(
            landing_id=pl.int_range(pl.len()) % 20 + 1
        ),
    }


def creel(rng: np.random.Generator, truth: Truth) -> Tables:
    """An aerial survey of May to August: 8 days of each stratum, and parties met as they land."""
    caught, hours_per_day = by_length(truth.catch(truth.sport_f)[-1], ANGLED), 16
    days = pl.date_range(date(SEASON, 5, 1), date(SEASON, 8, 31), eager=True).to_frame("date")
    is_weekend, stratum = pl.col("date").dt.weekday() > 5, ("period", "day_type")
    days = days.with_columns(
        period=pl.col("date").dt.month(),
        day_type=pl.when(is_weekend).then(pl.lit("weekend")).otherwise(pl.lit("weekday")),
    )
    busy = rng.gamma(4, 0.25, days.height) * np.where(days["day_type"] == "weekend", 2, 1)
    count = int(caught.sum() / 4)
    hours, anglers = rng.integers(8, 29, count) / 4, 1 + rng.binomial(3, 0.4, count)
    success = anglers * hours * rng.gamma(2, 0.5, count)
    trips = days[rng.choice(days.height, count, p=busy / busy.sum())].with_columns(
        start=rng.random(count) * (hours_per_day - hours),
        anglers=anglers,
        trip_hours=hours,
        walleye=rng.multinomial(int(caught.sum()), success / success.sum()),
    )
    drawn = days.with_columns(order=rng.random(days.height))
    flown = drawn.filter(pl.col("order").rank().over(stratum) <= 8).select("date", "day_type")
    flights = pl.concat([flown] * 2).with_columns(hour=hours_per_day * rng.random(2 * flown.height))
    is_fishing = (pl.col("hour") - pl.col("start")).is_between(0, pl.col("trip_hours"))
    counts = flights.join(trips, on="date", how="left").group_by("date", "day_type", "hour")
    met = (
        trips.filter(pl.col("date").is_in(flown["date"].to_list()))
        .head(500)
        .sort("date", maintain_order=True)
    )
    tables = {
        "creel_calendar": days.group_by(stratum, maintain_order=True)
        .len("days")
        .with_columns(year=SEASON, hours_per_day=hours_per_day),
        "creel_counts": counts.agg(boats=is_fishing.sum())
        .sort("date", "hour")
        .select("date", "day_type", "boats", minute_of_day=(360 + 60 * pl.col("hour")).round(1)),
        "creel_interviews": met.select("date", "anglers", "trip_hours", "walleye", complete=True),
    }
    sampled = labelled(partly_aged(fish_drawn(rng, caught, 400), 12), {"year": SEASON} | SPORT)
    return {name: labelled(rows, {"agency": SPORT["agency"]}) for name, rows in tables.items()} | {
        "fishery_samples": sampled
    }


def index_nets(rng: np.random.Generator, truth: Truth) -> Tables:
    """Gangs of eight meshes, in two strata. The fish are in patches."""
    sets, fish, met = [], [], truth.surveyed[-1, :, None] * GANG
    for stratum, (_, density, count) in STRATA.items():
        for patch in density * rng.gamma(3, 1 / 3, count):
            where = {"survey": "fall_nets", "year": SEASON, "set_id": len(sets) + 1}
            sets.append(where | {"stratum": stratum, "grid": rng.choice(list(GRIDS))})
            for mesh, amounts in zip(INDEX_MESHES_MM.tolist(), met, strict=True):
                caught = fish_drawn(rng, amounts, rng.poisson(patch * amounts.sum()))
                fish.append(labelled(caught, where | {"mesh_mm": mesh}))
    shuffled = pl.concat(fish).sample(fraction=1, shuffle=True, seed=int(rng.integers(1e9)))
    areas = {"stratum": list(STRATA), "area_km2": [each[0] for each in STRATA.values()]}
    return {
        "net_sets": pl.DataFrame(sets),
        "fish": partly_aged(shuffled, 20).sort("set_id", "mesh_mm", maintain_order=True),
        "strata": pl.DataFrame({"survey": "fall_nets", **areas}),
    }


def tags(rng: np.random.Generator, truth: Truth) -> Tables:
    """Fish of ages 5 and older, tagged at the start of each of the last ten years."""
    releases, recoveries = [], []
    for first in range(len(YEARS) - 10, len(YEARS)):
        for reward, released, rate in ((False, 3000, REPORTING_RATE), (True, 300, 1.0)):
            which = {"stock_id": STOCK, "release_year": YEARS[first], "reward": reward}
            releases.append(which | {"released": released})
            adults = truth.numbers[first] * (AGES >= 5)
            alive = rng.multinomial(released, adults / adults.sum())
            for year, mortality in zip(YEARS[first:], truth.mortality[first:], strict=True):
                dead = rng.binomial(alive, -np.expm1(-mortality))
                returned = rng.binomial(dead, rate * (1 - NATURAL_MORTALITY / mortality)).sum()
                recoveries.append(which | {"recovery_year": year, "recovered": returned})
                alive = np.array([0, *(alive - dead)[:-2], (alive - dead)[-2:].sum()])
    return {"tag_releases": pl.DataFrame(releases), "tag_recoveries": pl.DataFrame(recoveries)}


def labelled(rows: pl.DataFrame, labels: dict[str, object]) -> pl.DataFrame:
    return rows.select(*(pl.lit(value).alias(name) for name, value in labels.items()), pl.all())


def simulate(seed: int = SEASON) -> tuple[Tables, Truth]:
    rng = np.random.default_rng(seed)
    truth, tables = true_stock(rng), Tables()
    for records in (history, landings, creel, index_nets):
        for name, rows in records(rng, truth).items():
            has_species = not name.startswith(("creel", "net_sets", "strata"))
            rows = labelled(rows, PLACE if has_species else {"lake": PLACE["lake"]})
            tables[name] = pl.concat([tables.get(name, rows[:0]), rows], how="diagonal")
    grams = LENGTH_AT_AGE @ weight_g(LENGTHS_MM)
    biology = {"stock_id": STOCK, "age": AGES, "weight_g": grams.round(), "maturity": MATURITY}
    latitudes, longitudes = zip(*GRIDS.values(), strict=True)
    grids = {"grid": list(GRIDS), "latitude": latitudes, "longitude": longitudes}
    tables["biology_at_age"] = pl.DataFrame(biology)
    tables["grids"] = pl.DataFrame({"lake": PLACE["lake"], **grids})
    return tables | tags(rng, truth), truth


def write(folder: Path, seed: int = SEASON) -> Truth:
    tables, truth = simulate(seed)
    for name, table in tables.items():
        table.write_csv(folder / f"{name}.csv", float_scientific=False)
    return truth


if __name__ == "__main__":
    known = write(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
    print(
        f"The truth for {SEASON + 1}: {known.abundance:,.0f} fish, and an RAH of {known.rah:,.0f}"
    )
