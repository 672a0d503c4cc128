"""A simulated sport fishery whose every trip is known, and creel surveys of it."""

from datetime import date

import numpy as np
import polars as pl

HOURS_PER_DAY, FIRST_HOUR = 16, 6
# Each access point's share of the trips, which is also its share of a route's waiting.
SITES = {"east_ramp": 0.5, "harbour": 0.3, "west_ramp": 0.2}
# The share of parties that seek each species, and the fish that they keep in an angler hour.
SOUGHT = {"walleye": (0.7, 0.45), "yellow_perch": (0.3, 1.6)}
DESIGNS = ("aerial", "roving", "bus_route")

_BYCATCH_SHARE = 0.05
_WAITING_SHARE = 0.75
_STRATUM = ["period", "day_type"]


def season(year, months=(5, 6, 7)):
    days = pl.date_range(date(year, 1, 1), date(year, 12, 31), eager=True).to_frame("date")
    day = pl.col("date").dt
    return days.filter(day.month().is_in(months)).with_columns(
        period=day.month(),
        day_type=pl.when(day.weekday() > 5).then(pl.lit("weekend")).otherwise(pl.lit("weekday")),
    )


def trips_of(rng, days, weekday_trips=40, weather_cv=0.6, sought=SOUGHT):
    """Weekends are twice as busy. Weather moves a day's trips, and luck its catch rates."""
    busy = np.where(days["day_type"].to_numpy() == "weekend", 2, 1)
    weather = rng.gamma(weather_cv**-2, weather_cv**2, days.height)
    day = np.repeat(np.arange(days.height), rng.poisson(weekday_trips * busy * weather))
    count = len(day)
    hours = np.clip(np.round(4 * rng.gamma(6, 0.8, count)) / 4, 1, 12)
    anglers = 1 + rng.binomial(4, 0.33, count)
    target = rng.choice(len(sought), count, p=[share for share, _ in sought.values()])
    skill = rng.gamma(2, 0.5, count) * rng.gamma(16, 1 / 16, days.height)[day]
    kept = {
        species: rng.poisson(
            rate * np.where(target == n, 1, _BYCATCH_SHARE) * skill * anglers * hours
        )
        for n, (species, (_, rate)) in enumerate(sought.items())
    }
    return pl.DataFrame(
        {
            "date": days["date"].gather(day),
            "site": pl.Series(list(SITES)).gather(
                rng.choice(len(SITES), count, p=[*SITES.values()])
            ),
            "start": rng.beta(2, 3, count) * (HOURS_PER_DAY - hours),
            "anglers": anglers,
            "trip_hours": hours,
            "target_species": pl.Series(list(sought)).gather(target),
            **kept,
        }
    )


def truth(trips, species):
    """By the anglers and quantity of creel_estimates."""
    totals = {}
    for anglers, rows in (("all", trips), ("seeking", trips.filter(target_species=species))):
        hours, fish = (rows["anglers"] * rows["trip_hours"]).sum(), rows[species].sum()
        values = {"angler_hours": hours, "harvest_fish": fish, "catch_rate": fish / hours}
        totals |= {(anglers, quantity): value for quantity, value in values.items()}
    return totals


def survey(rng, days, trips, design, fishery, days_sampled=6, interviewed_share=0.3):
    """The data folder's tables. `fishery` has the lake and year, and any unit and agency."""
    drawn = days.with_columns(order=rng.random(days.height))
    sampled = drawn.filter(pl.col("order").rank().over(_STRATUM) <= days_sampled)
    sampled = sampled.select("date", "day_type")
    met = trips.join(sampled, on="date", maintain_order="left")
    tables, met = (_route if design == "bus_route" else _counts)(rng, sampled, met)
    if design == "roving":
        met = _met_on_the_water(
            rng, met, trips.columns[trips.columns.index("target_species") + 1 :]
        )
    tables["creel_interviews"] = (
        met.filter(rng.random(met.height) < interviewed_share)
        .select(pl.col(trips.columns).exclude("start"))
        .with_columns(complete=design != "roving")
    )
    calendar = days.group_by(_STRATUM, maintain_order=True).len("days")
    tables["creel_calendar"] = calendar.with_columns(hours_per_day=HOURS_PER_DAY)
    labels = [pl.lit(value).alias(name) for name, value in fishery.items()]
    return {name: rows.select(*labels, pl.all()) for name, rows in tables.items()}


def _counts(rng, sampled, trips, counts_per_day=3):
    moments = pl.concat([sampled] * counts_per_day)
    moments = moments.with_columns(hour=HOURS_PER_DAY * rng.random(moments.height))
    is_fishing = (pl.col("hour") - pl.col("start")).is_between(0, pl.col("trip_hours"))
    counts = (
        moments.join(trips, on="date", how="left")
        .group_by("date", "day_type", "hour")
        .agg(boats=is_fishing.sum())
        .sort("date", "hour")
    )
    minute = (60 * (FIRST_HOUR + pl.col("hour"))).round(2)
    counts = counts.select("date", "day_type", minute_of_day=minute, boats="boats")
    return {"creel_counts": counts}, trips


def _met_on_the_water(rng, trips, species):
    """A long trip is the more likely to be met, at any moment of it."""
    trips = trips.filter(rng.random(trips.height) < trips["trip_hours"].to_numpy() / 8)
    so_far = np.ceil(100 * rng.random(trips.height)) / 100
    return trips.with_columns(
        *(pl.Series(name, rng.binomial(trips[name].to_numpy(), so_far)) for name in species),
        trip_hours=(trips["trip_hours"] * so_far).round(2),
    )


def _route(rng, sampled, trips):
    """The clerk starts anywhere on the circuit, and meets the parties that land during a wait."""
    shares = np.array([*SITES.values()])
    stops = pl.DataFrame(
        {
            "site": list(SITES),
            "offset": HOURS_PER_DAY * (shares.cumsum() - shares),
            "wait_hours": (HOURS_PER_DAY * _WAITING_SHARE * shares).round(2),
        }
    )
    routes = sampled.with_columns(begun=HOURS_PER_DAY * rng.random(sampled.height))
    visits, visit = routes.join(stops, how="cross"), ["date", "site"]
    since_arrival = pl.col("start") + pl.col("trip_hours") - pl.col("begun") - pl.col("offset")
    met = trips.join(visits, on=visit, maintain_order="left").filter(
        since_arrival % HOURS_PER_DAY < pl.col("wait_hours")
    )
    visits = visits.join(met.group_by(visit).len(), on=visit, how="left").select(
        *("date", "day_type", "site", "wait_hours"),
        route_hours=HOURS_PER_DAY,
        parties_counted=pl.col("len").fill_null(0),
    )
    return {"creel_visits": visits.sort(visit)}, met
