"""What a fit takes from other assessments: M, a selectivity, or a corrected index."""

from collections.abc import Iterator
from typing import TypeVar

import polars as pl

from analysis_py.analyses.biology import with_mortality_of
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.kind import Offer, Source
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import USER_REPORT_ID, stock_of
from analysis_py.errors import DataError
from analysis_py.schemas import Tables, conform
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import Curve, Parameter, RecruitIndex, Survey

AnyCurve = TypeVar("AnyCurve", bound=Curve)
AnyIndex = TypeVar("AnyIndex", Survey, RecruitIndex)


def sources(settings: SettingsAtAge) -> Iterator[Source]:
    """Those of its sensitivities and of its ensemble too."""
    variants = [*map(settings.sensitivity, settings.sensitivities), *settings.members().values()]
    for each in (settings, *variants):
        if source := each.natural_mortality_from:
            yield Source("natural_mortality_from", source, Offer.NATURAL_MORTALITY)
        if not isinstance(each, Settings):
            continue
        for gear, curve in each.curves():
            if source := curve.taken_from:
                yield Source(f"{gear}.selectivity.taken_from", source, Offer.SELECTIVITY_AT_AGE)
        for name, index in _indices(each).items():
            if source := index.taken_from:
                yield Source(f"{name}.taken_from", source, Offer.CORRECTED_INDEX)


def with_taken(settings: Settings, tables: Tables, remarks: Remarks) -> tuple[Settings, Tables]:
    """The settings and tables as they would be if the user had copied those estimates in."""
    if source := settings.natural_mortality_from:
        tables = with_mortality_of(source, tables, settings.stock_id)
        remarks.notes.append(
            f"M is {tables['assumptions']['value'][-1]:.3f}, from the assessment '{source}', in"
            " place of any other. Its error is not in this fit's intervals."
        )
    taker = _Taker(settings, dict(tables), remarks)
    changes = {}
    for group in ("fleets", "surveys", "recruit_indices"):
        entries = {}
        for name, entry in getattr(settings, group).items():
            if getattr(entry, "taken_from", None):
                entry = taker.index(name, entry)
            if getattr(entry, "selectivity", None):
                entry = entry.model_copy(
                    update={"selectivity": taker.curve(name, entry.selectivity)}
                )
            entries[name] = entry
        if entries != getattr(settings, group):
            changes[group] = entries
    return settings.model_copy(update=changes), taker.tables


def _indices(settings: Settings) -> dict[str, Survey | RecruitIndex]:
    return {**settings.surveys, **settings.recruit_indices}


class _Taker:
    def __init__(
        self, settings: Settings, tables: dict[str, pl.DataFrame], remarks: Remarks
    ) -> None:
        self.settings, self.tables, self.remarks = settings, tables, remarks

    def curve(self, gear: str, curve: AnyCurve) -> AnyCurve:
        """With fixed values by age for `taken_from`, in its later blocks too."""
        if changes := getattr(curve, "changes", None):
            later = {year: self.curve(gear, each) for year, each in changes.items()}
            curve = curve.model_copy(update={"changes": later})
        if not (source := curve.taken_from):
            return curve
        ages = self.settings.model_ages
        rows = self._estimates(source, "selectivity_at_age").filter(pl.col("age").is_in(ages))
        values = {
            age: Parameter(start=value, estimate=False)
            for age, value in rows["age", "estimate"].rows()
        }
        if ages[0] not in values:
            raise DataError(
                f"{gear} takes its selectivity from '{source}', which has none at age {ages[0]}."
                " Give that age a row of length_at_age, with the other ages."
            )
        lacking = year_ranges(set(ages) - set(values))
        self.remarks.notes.append(
            f"The selectivity of {gear} is fixed at that of the assessment '{source}'."
            + f" Age {lacking} has none there, and takes that of the age before." * bool(lacking)
        )
        # They do not count as set, so the stored settings name the source as the user's did.
        fixed = dict(curve) | {"form": "by_age", "values": values}
        return curve.model_construct(curve.model_fields_set, **fixed)

    def index(self, name: str, index: AnyIndex) -> AnyIndex:
        """Adds its series to the tables."""
        rows = self._estimates(index.taken_from, "corrected_index")
        survey, totals = rows["fleet"][0], rows.filter(pl.col("age").is_null())
        series, aged = f"{survey}_corrected", rows.drop_nulls("age")
        if isinstance(index, RecruitIndex):
            series = f"{series}_age_{index.age}"
            totals, aged = aged.filter(pl.col("age").eq_missing(index.age)), aged.clear()
            if totals.is_empty():
                raise DataError(
                    f"{name} needs an 'age' at which '{index.taken_from}' has an index."
                )
        elif aged.height:
            # The total must be of the ages that the model compares it with.
            ages = index.ages.within(self.settings.ages.first, self.settings.ages.last)
            is_inside = (pl.col("age") >= ages[0]) & (
                (pl.col("age") <= ages[-1]) | (ages[-1] == self.settings.ages.last)
            )
            inside = aged.filter(is_inside).group_by("year").agg(inside=pl.sum("estimate").round(9))
            if unaged := set(totals["year"]) - set(inside["year"]):
                self.remarks.notes.append(f"{name} has no ages in {year_ranges(unaged)}: left out.")
            totals = totals.join(inside, on="year").with_columns(
                estimate="inside", sd=pl.col("sd") / pl.col("estimate") * pl.col("inside")
            )
        series = index.series or series
        if series in {
            *self.tables["survey_index"]["series"],
            *self.tables["survey_at_age"]["series"],
        }:
            raise DataError(f"{name}: there is a series '{series}' already. Give another 'series'.")
        sizes = self._estimates(index.taken_from, "net_aged_fish").select(
            "year", sample_size="estimate"
        )
        self._add("survey_index", series, totals)
        self._add("survey_at_age", series, aged.join(sizes, on="year"))
        self.remarks.notes.append(
            f"{name} is the corrected index of the assessment '{index.taken_from}'."
        )
        for other, entry in _indices(self.settings).items():
            if not entry.taken_from and (entry.series or other).startswith(f"{survey}_"):
                self.remarks.warnings.append(
                    f"{name} and {other} may count the same fish. Keep one."
                )
        return index.model_copy(update={"series": series})

    def _estimates(self, source: str | None, label: str) -> pl.DataFrame:
        return self.tables["estimates"].filter(assessment_id=source, label=label)

    def _add(self, table: str, series: str, estimates: pl.DataFrame) -> None:
        stock = stock_of(self.tables, self.settings.stock_id)
        named = {"species": stock.species, "lake": stock.lake, "series": series}
        rows = estimates.sort("year", "age").with_columns(
            **{name: pl.lit(value) for name, value in named.items()},
            report_id=pl.lit(USER_REPORT_ID),
            is_plus_group=False,
            index_value="estimate",
            index_unit="unit",
            cv=pl.col("sd") / pl.col("estimate"),
            source="assessment_id",
        )
        self.tables[table] = pl.concat(
            [self.tables[table], conform(rows, self.tables[table].schema)]
        )
