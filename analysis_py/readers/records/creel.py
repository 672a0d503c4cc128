"""Creel surveys as sport harvest, effort and catch rates."""

import polars as pl

from analysis_py.readers.findings import Findings, file_of
from analysis_py.readers.records import creel_calendar as calendar
from analysis_py.readers.records.creel_calendar import FISHERY, WATER, named
from analysis_py.readers.records.creel_gaps import (
    DAY,
    VISIT,
    check_records,
    fisheries_without_catches,
    warn_of,
)
from analysis_py.readers.records.creel_interviews import KEPT, targets_of
from analysis_py.readers.records.engine import open_engine
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import Tables

# The rate of a trip that has hardly begun varies without bound.
_LEAST_INCOMPLETE_HOURS = 0.5
# Each quantity that is expanded, and how much of a party's angler hours and fish it takes.
_QUANTITIES = pl.DataFrame(
    [("boat_hours", 0, 0), ("hours", 1, 0), ("fish", 0, 1), ("sum", 1, 1)],
    ["quantity", "of_hours", "of_fish"],
    orient="row",
)
_OF_SPECIES = ("species", *FISHERY)


def aggregate_creel(
    tables: Tables,
    interviews: pl.DataFrame,
    vocabulary: Vocabulary,
    findings: Findings,
) -> dict[str, pl.DataFrame]:
    """Nothing, if the records have a problem: a total of part of them would mislead."""
    known = len(findings.problems)
    strata = calendar.numbered(tables["creel_calendar"], findings)
    counts, visits, interviews = (
        calendar.dated(rows, findings)
        for rows in (tables["creel_counts"], tables["creel_visits"], interviews)
    )
    sampled = pl.concat([counts, visits], how="diagonal")
    calendar.check_day_types(sampled, findings)
    interviews = calendar.with_day_types(interviews, sampled, findings)
    targets = targets_of(interviews, vocabulary, findings)
    counts, visits, interviews = (
        calendar.in_strata(rows, strata, findings) for rows in (counts, visits, interviews)
    )
    strata = _with_designs(strata, counts, visits)
    check_records(strata, counts, visits, interviews, findings)
    interviews = _usable(interviews, strata, counts, findings)
    if len(findings.problems) > known:
        return {}
    parties = interviews.group_by("stratum").len("interviews")
    strata = strata.join(parties, on="stratum", how="left", maintain_order="left")
    strata = calendar.with_lenders(strata.with_columns(pl.col("interviews").fill_null(0)), findings)
    series = _series(interviews)
    findings.add_problems(fisheries_without_catches(strata, series))
    if len(findings.problems) > known:
        return {}
    strata = _with_remarks(strata, counts, visits, interviews, findings)

    with open_engine() as engine:
        engine.register({"strata": strata, "series": series, "targets": targets})
        engine.register({"counts": counts, "visits": visits, "labels": _labels(strata)})
        engine.register({"interviews": interviews.drop("source", *WATER, "day_type", "period")})
        engine.add_in_order()
        engine.define("creel_rates", "creel_days", "creel_strata")
        estimates = engine.query("creel_estimates")
    return _facts(estimates, strata, findings)


def _with_designs(strata: pl.DataFrame, counts: pl.DataFrame, visits: pl.DataFrame) -> pl.DataFrame:
    records = [
        counts.select(*DAY, seen="boats", design=pl.lit("counts")),
        visits.select(*DAY, seen="parties_counted", design=pl.lit("bus_route")),
    ]
    design = pl.col("design")
    sampled = (
        pl.concat(records)
        .group_by("stratum")
        .agg(
            design=pl.when(design.n_unique() == 1).then(design.first()).otherwise(pl.lit("both")),
            days_sampled=pl.col("date").n_unique(),
            has_anglers=pl.col("seen").sum() > 0,
        )
    )
    usual = design.replace_strict({"counts": "pooled", "bus_route": "daily"}, default=None)
    return strata.join(sampled, on="stratum", how="left", maintain_order="left").with_columns(
        pl.col("days_sampled").fill_null(0), pl.col("estimator").fill_null(usual.cast(pl.String))
    )


def _usable(
    interviews: pl.DataFrame, strata: pl.DataFrame, counts: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    """Those that the stratum's estimator can use. Only a bus route's keep their site."""
    stratum, is_incomplete = pl.col("stratum"), ~pl.col("complete")
    is_on_route = stratum.is_in(strata.filter(design="bus_route")["stratum"].implode())
    daily = strata.filter(design="counts", estimator="daily")["stratum"].implode()
    is_counted = pl.struct(DAY).is_in(counts.select(DAY).unique().to_struct().implode())
    unusable = {
        "a bus route needs whole trips, so this incomplete one": is_on_route & is_incomplete,
        "an incomplete trip of under 30 minutes": (
            is_incomplete & (pl.col("trip_hours") < _LEAST_INCOMPLETE_HOURS)
        ),
        "under the daily estimator, an interview on a date without counts": (
            stratum.is_in(daily) & ~is_counted
        ),
        "an interview in a stratum without counts or visits": stratum.is_in(
            strata.filter(days_sampled=0)["stratum"].implode()
        ),
    }
    for what, condition in unusable.items():
        if (left_out := interviews.filter(condition)).height:
            warn_of(left_out, f"{what} is left out", findings)
            interviews = interviews.filter(~condition)
    return interviews.with_columns(pl.when(is_on_route).then("site"))


def _series(interviews: pl.DataFrame) -> pl.DataFrame:
    """All that is estimated for each fishery: its species, for all anglers and those seeking it."""
    recorded = interviews.group_by("fishery").agg(
        pl.col(f"^{KEPT}.*$", "target_species").is_not_null().any()
    )
    both = pl.when("target_species").then(["all", "seeking"]).otherwise(["all"])
    return (
        recorded.unpivot(index=["fishery", "target_species"], variable_name="kept_column")
        .filter("value")
        .with_columns(anglers=both, species=pl.col("kept_column").str.strip_prefix(KEPT))
        .explode("anglers")
        .join(_QUANTITIES, how="cross")
        .filter((pl.col("quantity") != "boat_hours") | (pl.col("anglers") == "all"))
        .sort("fishery", "species", "anglers", "quantity")
        .with_row_index("series")
    )


def _with_remarks(
    strata: pl.DataFrame,
    counts: pl.DataFrame,
    visits: pl.DataFrame,
    interviews: pl.DataFrame,
    findings: Findings,
) -> pl.DataFrame:
    """Says where anglers were counted but not interviewed."""
    own = strata.filter(pl.col("interviews") > 0, estimator="daily")
    unmet = pl.concat(
        rows.filter(pl.col(seen) > 0)
        .join(own, on="stratum", how="semi", maintain_order="left")
        .join(interviews.select(keys).unique(), on=keys, how="anti", maintain_order="left")
        .unique(keys, keep="first", maintain_order=True)
        .select("stratum", "source")
        for rows, seen, keys in ((counts, "boats", DAY), (visits, "parties_counted", VISIT))
    )
    text = "anglers were counted but none was interviewed, so other days' interviews stand in"
    warn_of(unmet, text, findings)
    is_unmet = pl.col("stratum").is_in(unmet["stratum"].implode())
    remark = pl.lit("some days' anglers were not interviewed: other days' stand in")
    return strata.with_columns(remark=pl.when(is_unmet).then(remark).otherwise("remark"))


def _labels(strata: pl.DataFrame) -> pl.DataFrame:
    """What creel_estimates says of each stratum (`part`) and of each fishery."""
    told = ("design", "estimator", "remark")
    counted = ("days", "days_sampled", "interviews")
    parts = strata.select(
        *("fishery", *WATER, "period", "day_type", *told, *counted, "source"),
        part="stratum",
        level=pl.lit("stratum"),
    )
    wholes = strata.group_by("fishery", *FISHERY).agg(
        pl.col(told).drop_nulls().unique().sort().str.join("; ").replace("", None),
        pl.col(counted).sum(),
        source=pl.format("{}, creel survey", file_of().unique().sort().str.join(" and ")),
        level=pl.lit("fishery"),
    )
    return pl.concat([parts, wholes], how="diagonal_relaxed")


def _facts(
    estimates: pl.DataFrame, strata: pl.DataFrame, findings: Findings
) -> dict[str, pl.DataFrame]:
    order = [*_OF_SPECIES, "level", "area", "period", "day_type", "anglers", "quantity"]
    estimates = estimates.sort(order)
    unsure = estimates.filter(pl.col("se").is_null(), pl.col("days_sampled") > 0, level="stratum")
    findings.add_warnings(
        f"{row['source']}: {named(row)} rests on one day or one interview, so its fishery has no"
        " standard error. Join it with another stratum to have one."
        for row in unsure.unique("source", keep="first", maintain_order=True).iter_rows(named=True)
    )
    totals = estimates.filter(level="fishery").with_columns(gear=pl.lit("sport"))
    anglers, quantity = pl.col("anglers"), pl.col("quantity")
    # As in the reports, effort is that of the anglers who seek the species, where they are known.
    effort = totals.filter(quantity == "angler_hours").filter(
        anglers == anglers.max().over(_OF_SPECIES)
    )
    for source in effort.filter(anglers="all")["source"].unique(maintain_order=True):
        findings.notes.append(
            f"{source}: with no target_species, each species' effort is that of all anglers."
        )
    unsought = effort.filter(anglers="seeking", estimate=0)
    findings.add_warnings(
        f"{row['source']}: nobody sought {row['species']} in {named(row)}, so it has no effort."
        for row in unsought.iter_rows(named=True)
    )
    harvest = totals.filter(anglers="all", quantity="harvest_fish")
    harvest = pl.concat([harvest, _carried(harvest, strata)], how="diagonal_relaxed")
    return {
        "harvest": harvest.rename({"estimate": "harvest_fish", "se": "harvest_fish_se"}),
        "effort": effort.filter((anglers == "all") | (pl.col("estimate") > 0)).with_columns(
            effort="estimate", effort_se="se", effort_unit=pl.lit("angler_hours")
        ),
        "catch_rate": totals.filter(anglers="seeking", quantity="catch_rate").with_columns(
            catch_rate="estimate", catch_rate_unit=pl.lit("fish_per_angler_hour")
        ),
        "creel_estimates": estimates,
    }


def _carried(harvest: pl.DataFrame, strata: pl.DataFrame) -> pl.DataFrame:
    """A survey's harvest in each later year, up to the next survey. Its error there is unknown."""
    year, place = pl.col("year"), [key for key in FISHERY if key != "year"]
    surveys = strata.group_by(FISHERY).agg(pl.col("carry_forward_to").max()).sort("year")
    end = pl.min_horizontal(pl.col("carry_forward_to") + 1, year.shift(-1).over(place))
    ends = surveys.with_columns(end=end).drop_nulls("carry_forward_to")
    return (
        harvest.join(ends, on=FISHERY, nulls_equal=True, maintain_order="left")
        .filter(pl.col("end") > year + 1)
        .with_columns(
            year=pl.int_ranges(year + 1, "end"),
            carried_from=year,
            se=None,
            source=pl.format("{}, carried forward from {}", "source", year),
        )
        .explode("year")
    )
