"""A creel survey's strata: which one each record is in, and what stands in for an unsampled one."""

import calendar
from collections.abc import Iterator

import polars as pl

from analysis_py.readers.defaults import assumed
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.table.dates import MONTHS
from analysis_py.schemas import INTEGER, TEXT, Row

FISHERY = ("lake", "year", "management_unit", "agency")
WATER = (*FISHERY, "area")
NO_FISHING = "zero"

_DAY = (*WATER, "date", "day_type", "period")
_SATURDAY = 6


def named(row: Row) -> str:
    """A fishery or stratum, by the parts of its key that the row has."""
    keys = (*WATER, "period", "day_type")
    return ", ".join(f"{key} {row[key]}" for key in keys if row.get(key) is not None)


def numbered(rows: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """The calendar with a number for each `stratum` and `fishery`, and any period's `month`."""
    months = {
        spelling: number for number in range(1, 13) for spelling in (f"{number}", f"{number:02}")
    }
    month = pl.col("period").str.replace(r"^[0-9]{4}_|_[0-9]{4}$", "")
    strata = rows.with_row_index("stratum").with_columns(
        fishery=pl.col("stratum").min().over(FISHERY),
        month=month.replace_strict(MONTHS | months, default=None, return_dtype=INTEGER),
    )
    findings.add_problems(_calendar_problems(strata))
    return strata


def _calendar_problems(strata: pl.DataFrame) -> Iterator[str]:
    has_periods = pl.col("period").is_not_null().any().over(*WATER, "day_type")
    for source in strata.filter(pl.col("period").is_null(), has_periods)["source"]:
        yield f"{source}: other rows of this day_type have a period. Give this one its own."
    has_areas = pl.col("area").is_not_null().any().over(FISHERY)
    for source in strata.filter(pl.col("area").is_null(), has_areas)["source"]:
        yield f"{source}: other rows of this fishery have an area. Give this one its own."
    # A number may be a season's, but a name can only be a month's.
    months = strata.filter(pl.col("month").is_not_null(), pl.col("period").str.contains("[a-z_]"))
    sums = months.group_by(*WATER, "month", maintain_order=True).agg(
        pl.col("days").sum(), pl.col("source", "period").first()
    )
    for row in sums.iter_rows(named=True):
        if row["days"] > calendar.monthrange(2000, row["month"])[1]:
            yield f"{row['source']}: {named(row)} has {row['days']:g} days in all. Correct them."
    until = pl.col("carry_forward_to")
    is_wrong = (until <= pl.col("year")) | (until != until.max().over(FISHERY))
    for source in strata.filter(is_wrong)["source"]:
        yield (
            f"{source}: carry_forward_to must be a later year than the survey's, and the same in"
            " all of a fishery's rows that give it."
        )


def dated(rows: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """With a year in every row. A winter's season may run into the next one."""
    year = pl.col("date").dt.year()
    findings.add_problems(
        f"{source}: the date is not in the year that this row gives. Correct one."
        for source in rows.filter((year - pl.col("year")).abs() > 1)["source"]
    )
    return rows.with_columns(pl.col("year").fill_null(year))


def with_day_types(
    interviews: pl.DataFrame, sampled: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    """An interview has the day type and period of that date's counts or visits."""
    day = [*WATER, "date"]
    days = sampled.group_by(day).agg(
        pl.when(pl.col(name).n_unique() == 1).then(pl.col(name).first()).alias(f"its_{name}")
        for name in ("day_type", "period")
    )
    rows = interviews.join(days, on=day, how="left", nulls_equal=True, maintain_order="left")
    day_type = pl.coalesce("day_type", "its_day_type")
    findings.notes += assumed(
        rows,
        day_type.is_null(),
        "on a date without counts, Saturday and Sunday are taken as weekend and other days as"
        " weekday. A day_type column can name the holidays",
    )
    return rows.with_columns(
        day_type=day_type.fill_null(_by_weekday()), period=pl.coalesce("period", "its_period")
    ).drop("its_day_type", "its_period")


def _by_weekday() -> pl.Expr:
    is_weekend = pl.col("date").dt.weekday() >= _SATURDAY
    return pl.when(is_weekend).then(pl.lit("weekend")).otherwise(pl.lit("weekday"))


def check_day_types(sampled: pl.DataFrame, findings: Findings) -> None:
    days = sampled.unique([*WATER, "date", "day_type"], keep="first", maintain_order=True)
    first = pl.col("source").first().over(*WATER, "date")
    findings.add_problems(
        f"{source} and {other} give one date two day types. Correct one."
        for source, other in days.select(first.alias("first"), "source").rows()
        if source != other
    )
    odd = days.filter(pl.col("day_type") == "weekday", _by_weekday() == "weekend")
    findings.add_warnings(
        f"{source}: {day} is a {day:%A}, but its day_type is weekday."
        for source, day in odd.select("source", "date").rows()
    )


def in_strata(rows: pl.DataFrame, strata: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """The records that are in one stratum, with its number and its fishery's."""
    days = rows.select(*_DAY, "source").unique(_DAY, keep="first", maintain_order=True)
    period, its_period = pl.col("period"), pl.col("period_right")
    is_of_month = period.is_null() & (pl.col("date").dt.month() == pl.col("month"))
    matches = (
        days.join(strata, on=[*WATER, "day_type"], nulls_equal=True, maintain_order="left")
        .filter(its_period.is_null() | (period == its_period) | is_of_month)
        .filter(pl.len().over(_DAY) == 1)
    )
    findings.notes += assumed(
        matches, is_of_month, "with no period, a row is in the period that names its date's month"
    )
    lost = days.join(matches, on=_DAY, how="anti", nulls_equal=True, maintain_order="left")
    kinds = lost.unique([*WATER, "day_type", "period"], keep="first", maintain_order=True)
    findings.add_problems(
        f"{row['source']}: creel_calendar has no single row for {named(row)}, on {row['date']}. Add"
        " one, or write these as it does. A period that is no month must be given in both tables."
        for row in kinds.iter_rows(named=True)
    )
    numbers = matches.select(*_DAY, "stratum", "fishery")
    return rows.join(numbers, on=_DAY, nulls_equal=True, maintain_order="left")


def with_lenders(strata: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """Adds the strata whose days and interviews serve each one, null if nobody fished.

    It takes each stratum's `design`, `days_sampled`, `interviews` and `has_anglers`.
    """
    added, problems = [], []
    for fishery in strata.partition_by("fishery"):
        rows = fishery.rows(named=True)
        for row in rows:
            days_from, interviews_from, remark = row["stratum"], row["stratum"], None
            if not _is_sampled(row):
                lender = _lender(row, rows)
                if row["if_unsampled"] == NO_FISHING and not row["days_sampled"]:
                    days_from, interviews_from, remark = None, None, "not sampled: taken as zero"
                elif lender:
                    days_from = days_from if row["days_sampled"] else lender["stratum"]
                    interviews_from = lender["stratum"]
                    lack = "no interviews" if row["days_sampled"] else "not sampled"
                    remark = f"{lack}: taken as like {row['if_unsampled']}"
                else:
                    problems.append(_unsampled(row, rows))
            added.append((row["stratum"], days_from, interviews_from, remark))
    findings.add_problems(problems)
    schema = dict.fromkeys(("stratum", "days_from", "interviews_from"), strata["stratum"].dtype)
    lenders = pl.DataFrame(added, {**schema, "remark": TEXT}, orient="row")
    strata = strata.join(lenders, on="stratum", maintain_order="left")
    findings.add_warnings(
        f"{row['source']}: {named(row)}: {row['remark']}."
        for row in strata.drop_nulls("remark").iter_rows(named=True)
    )
    return strata


def _is_sampled(row: Row) -> bool:
    return bool(row["days_sampled"] and (row["interviews"] or not row["has_anglers"]))


def _lenders(row: Row, others: list[Row]) -> dict[str, Row]:
    """By name, the sampled strata that differ from this one in one way and could serve it."""
    parts, found = ("area", "day_type", "period"), {}
    for other in filter(_is_sampled, others):
        differences = [other[part] for part in parts if other[part] != row[part]]
        has_interviews = other["interviews"] and other["design"] == row["design"]
        if len(differences) == 1 and (has_interviews or not row["days_sampled"]):
            found[differences[0]] = other
    return found


def _lender(row: Row, others: list[Row]) -> Row | None:
    return _lenders(row, others).get(row["if_unsampled"])


def _unsampled(row: Row, others: list[Row]) -> str:
    choices = [f"{name} (to be like it)" for name in _lenders(row, others)]
    if row["days_sampled"]:
        lack = "anglers were counted, but no interview can be used"
    else:
        lack, choices = "there is no count or visit", [f"{NO_FISHING} (if nobody fished)", *choices]
    setting = f", or set if_unsampled to one of: {listed(choices)}" if choices else ""
    return f"{row['source']}: in {named(row)}, {lack}. Add the records{setting}."
