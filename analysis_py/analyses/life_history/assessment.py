"""One life history assessment: every analysis, for each sex and area and for them pooled."""

import json
import logging
from collections import Counter, defaultdict
from typing import Any

import polars as pl

from analysis_py.analyses.life_history import records
from analysis_py.analyses.life_history.growth import add_growth
from analysis_py.analyses.life_history.mortality import add_mortality
from analysis_py.analyses.life_history.results import RESULTS, Group, Rows
from analysis_py.analyses.life_history.year_classes import (
    add_year_classes_from_fish,
    add_year_classes_from_series,
)
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Tables, table_of
from analysis_py.settings.life_history import Settings

logger = logging.getLogger(__name__)

_SEXES = ("female", "male")
_MOST_LISTED = 8


def has_data(settings: Settings, tables: Tables) -> bool:
    return not (
        records.fish_for(settings, tables).is_empty() and _series(settings, tables).is_empty()
    )


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    """An analysis that a group's fish cannot support gets a reason; it does not fail the run."""
    series = _series(settings, tables)
    chosen = records.fish_for(settings, tables)
    _require_data(settings, tables, chosen, series)
    fish, flagged = records.screen(chosen, leave_out_flagged=settings.leave_out_flagged)
    recent = records.latest_years(fish, settings.recent_years)
    at_age = records.rows_for(settings, tables, "survey_at_age")
    rows: Rows = defaultdict(list, flagged_fish=flagged.to_dicts())

    for sex, area in _groups(fish, settings):
        group = Group(rows, sex, area)
        every_year = _members(fish, sex, area)
        if every_year.height:
            _add_growth_and_maturity(group, _members(recent, sex, area), settings)
            if (ages := every_year["age"].drop_nulls()).len() >= settings.min_fish:
                group.traits["max_age"] = max(ages)
            if sex is None and not settings.year_classes.series:
                add_year_classes_from_fish(group, every_year, at_age, settings)
        add_mortality(group, settings.natural_mortality)
    if series.height:
        add_year_classes_from_series(Group(rows, None, None), series, settings.year_classes)

    rows["assessments"].append(_summary(settings, rows, recent if fish.height else series))
    identity = {"assessment_id": settings.assessment_id, "stock_id": settings.stock_id}
    return {
        name: table_of(({**identity, **row} for row in rows[name]), columns)
        for name, columns in RESULTS.items()
    }


def _series(settings: Settings, tables: Tables) -> pl.DataFrame:
    """The rows of the series that the settings name; none if they name none."""
    at_age = records.rows_for(settings, tables, "survey_at_age")
    return at_age.filter(pl.col("series") == pl.lit(settings.year_classes.series, pl.String))


def _require_data(
    settings: Settings, tables: Tables, fish: pl.DataFrame, series: pl.DataFrame
) -> None:
    stock = records.stock_for(settings, tables)
    if (name := settings.year_classes.series) and series.is_empty():
        raise DataError(
            f"survey_at_age has no series '{name}' of {stock.species} in {stock.lake}."
            f"{suggestion(name, set(tables['survey_at_age']['series']) - {name})}"
        )
    if fish.is_empty() and series.is_empty() and not _has_given_traits(settings):
        available = records.rows_of(stock, tables["fish"])
        if available.is_empty():
            raise DataError(
                f"The fish table has no {stock.species} from {stock.lake} for stock"
                f" '{stock.stock_id}'. Add some, or set 'only_with_data: true'."
            )
        surveys = set(available["survey"].drop_nulls()) - {settings.survey}
        raise DataError(
            f"None of the stock's {available.height:,} fish is within 'survey', 'first_year' and"
            f" 'last_year'.{suggestion(settings.survey or '', surveys)}"
        )


def _has_given_traits(settings: Settings) -> bool:
    mortality = settings.natural_mortality
    return bool(mortality.groups or set(mortality.given()) - {"temperature_c"})


def _groups(fish: pl.DataFrame, settings: Settings) -> list[tuple[str | None, str | None]]:
    groups: set[tuple[str | None, str | None]] = {
        (group.sex, group.area) for group in settings.natural_mortality.groups
    }
    if not groups and _has_given_traits(settings):
        groups.add((None, None))
    for sex, area in fish.select("sex", "area").unique().rows():
        sex = sex if sex in _SEXES else None
        groups |= {(None, None), (sex, None), (None, area), (sex, area)}
    return sorted(groups, key=lambda group: (group[1] or "", group[0] or ""))


def _members(fish: pl.DataFrame, sex: str | None, area: str | None) -> pl.DataFrame:
    fish = fish if sex is None else fish.filter(pl.col("sex") == sex)
    return fish if area is None else fish.filter(pl.col("area") == area)


def _add_growth_and_maturity(group: Group, fish: pl.DataFrame, settings: Settings) -> None:
    # Imported late: mortality from given traits needs neither SciPy nor JAX.
    from analysis_py.analyses.life_history.maturity import add_maturity

    logger.debug("%s: %s", settings.assessment_id, _name_of(group.sex, group.area))
    add_growth(group, fish, settings)
    add_maturity(group, fish, settings)


def _name_of(sex: str | None, area: str | None) -> str:
    return (f"{sex}s" if sex else "both sexes") + (f" in {area}" if area else "")


def _summary(settings: Settings, rows: Rows, data: pl.DataFrame) -> dict[str, Any]:
    fits, growth = rows["life_history_fits"], rows["growth_parameters"]
    years = data["year"].drop_nulls().to_list()
    diagnostics = {
        "analyses_estimated": sum(fit["is_estimated"] for fit in fits),
        "analyses_not_estimated": sum(not fit["is_estimated"] for fit in fits),
        "flagged_fish": dict(Counter(row["flag"] for row in rows["flagged_fish"])),
        "largest_r_hat": max((row["r_hat"] for row in growth), default=None),
        "fewest_effective_draws": min((row["effective_draws"] for row in growth), default=None),
        "priors": [
            {
                name: value
                for name, value in row.items()
                if name in ("sex", "area", "label") or "prior" in name
            }
            for row in growth
        ],
    }
    return {
        "model": settings.model,
        "first_year": min(years, default=None),
        "last_year": max(years, default=None),
        # A fit that did not converge gave no number.
        "converged": True,
        "is_indicative": settings.indicative,
        "is_simulated": settings.simulated,
        "message": " ".join([*_flag_notice(rows), *_fit_notices(fits)]) or None,
        "caveat": settings.caveat,
        "settings": settings.model_dump_json(),
        "diagnostics": json.dumps(diagnostics),
        "assumptions_used": "[]",
    }


def _flag_notice(rows: Rows) -> list[str]:
    flagged = rows["flagged_fish"]
    if not flagged:
        return []
    kinds = []
    for flag, count in Counter(row["flag"] for row in flagged).items():
        first = next(row["source"] for row in flagged if row["flag"] == flag)
        kinds.append(f"{count:,} {flag}" + (f" (such as {first})" if first else ""))
    left_out = sum(row["left_out"] is not None for row in flagged)
    return [
        f"Flagged as implausible: {', '.join(kinds)}. The suspect value was left out in"
        f" {left_out:,} of them; the warehouse's flagged_fish table lists all."
    ]


def _fit_notices(fits: list[dict[str, Any]]) -> list[str]:
    """Groups that share a reason share a sentence, so that the odd one out is not crowded out."""
    groups = defaultdict(list)
    for heading, column in (("No", "reason"), ("Caution on", "caution")):
        for fit in (each for each in fits if each[column]):
            groups[heading, fit["analysis"], fit[column]].append(_name_of(fit["sex"], fit["area"]))
    analysed = Counter(fit["analysis"] for fit in fits)
    notices = []
    for (heading, analysis, why), names in groups.items():
        whom = "all groups" if len(names) == analysed[analysis] > 1 else ", ".join(names)
        notices.append(f"{heading} {analysis} for {whom}: {why}.")
    if len(notices) > _MOST_LISTED:
        more = "The warehouse's life_history_fits table has the rest."
        return [*notices[:_MOST_LISTED], more]
    return notices
