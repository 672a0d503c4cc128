"""One life history assessment: every analysis, for each sex and area and for them pooled."""

import logging
from collections import Counter, defaultdict

import polars as pl

from analysis_py.analyses.life_history import records
from analysis_py.analyses.life_history.cautions import (
    name_fish_left_out,
    name_of,
    remark_on_results,
)
from analysis_py.analyses.life_history.growth import add_growth
from analysis_py.analyses.life_history.mortality import add_mortality
from analysis_py.analyses.life_history.results import RESULTS, Group, Rows
from analysis_py.analyses.life_history.year_classes import (
    add_year_classes_from_fish,
    add_year_classes_from_series,
)
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.results import account_of
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Row, Tables, table_of
from analysis_py.settings.life_history import Settings

logger = logging.getLogger(__name__)

_SEXES = ("female", "male")


def has_data(settings: Settings, tables: Tables) -> bool:
    return not (
        records.fish_for(settings, tables).is_empty()
        and records.series_for(settings, tables).is_empty()
    )


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    """An analysis that a group's fish cannot support gets a reason; it does not fail the run."""
    series = records.series_for(settings, tables)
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

    remarks = Remarks()
    remark_on_results(rows, remarks)
    name_fish_left_out(settings, tables, recent, remarks)
    years = (recent if fish.height else series)["year"].drop_nulls().to_list()
    rows["assessments"].append(account_of(settings, years, remarks, _diagnostics(rows)))
    identity = {"assessment_id": settings.assessment_id, "stock_id": settings.stock_id}
    return {
        name: table_of(({**identity, **row} for row in rows[name]), columns)
        for name, columns in RESULTS.items()
    }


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
        available = stock.sampled_rows(tables["fish"])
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

    logger.debug("%s: %s", settings.assessment_id, name_of(group.sex, group.area))
    add_growth(group, fish, settings)
    add_maturity(group, fish, settings)


def _diagnostics(rows: Rows) -> Row:
    fits, growth = rows["life_history_fits"], rows["growth_parameters"]
    return {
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
