"""Each stock's newest published abundance, carried on by the harvest taken since.

A year's recruits are the first of these that there is:
1. the report's own forecast;
2. its regression on the young-fish index, as that stood at the report;
3. what stands in for recruits that nobody has forecast.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from analysis_py.analyses.advice.harvest_taken import HarvestRecord, Taken, UnknownHarvestError
from analysis_py.analyses.advice.outlook import Outlook, moving_together
from analysis_py.analyses.advice.productivity_tables import TableRows, rows_of
from analysis_py.analyses.advice.published import (
    printed_recruits,
    published_outlooks,
    reference_values,
)
from analysis_py.analyses.advice.recruitment import forecast_from_index
from analysis_py.analyses.fishery import year_ranges
from analysis_py.schemas import Row, Tables, columns_of, table_of
from analysis_py.science.arrays import Floats
from analysis_py.science.roll_forward import (
    Harvest,
    fish_caught,
    fishing_mortality,
    survivors_with_sd,
)

logger = logging.getLogger(__name__)

UPDATES = {name: columns_of(name, "marts/update") for name in ("updates", "updates_by_age")}
MOST_YEARS = 2
# An allowance, not an estimate, for each year's error in natural mortality and in the harvest.
_YEARLY_CV = 0.1
# A regression that has lately missed the report's recruits by this factor is warned of.
_MOST_RECENT_RATIO = 1.5
_STAND_IN = "stand_in"


@dataclass(frozen=True)
class _Recruits:
    fish: float
    sd: float
    source: str
    doubt: str | None = None
    note: str | None = None


@dataclass(frozen=True, eq=False)
class _Year:
    """The stock at the start of a year. `facts` are columns of `updates`."""

    year: int
    abundance: Floats
    sd: Floats
    facts: Row
    notes: list[str]
    doubts: list[str]


class _TooFewFishError(Exception):
    """The harvest is more than the stock could give."""


def update_tables(tables: Tables) -> dict[str, pl.DataFrame]:
    """No rows for a stock that has no harvest since its newest report."""
    reports = sorted(published_outlooks(tables), key=lambda each: (each.year, each.is_preferred))
    is_simulated = tables["folder"]["is_simulated"].item()
    rows: dict[str, list[Row]] = {name: [] for name in UPDATES}
    for report in {each.stock_id: each for each in reports}.values():
        key = {"stock_id": report.stock_id, "report_id": report.report_id}
        for table, row in _rows(report, tables):
            rows[table].append(key | row | {"is_simulated": is_simulated})
    built = {name: table_of(rows[name], UPDATES[name]).fill_nan(None) for name in UPDATES}
    for stock_id in built["updates"]["stock_id"].unique(maintain_order=True):
        for warning in update_warnings(built, stock_id):
            logger.warning("%s: %s", stock_id, warning)
    return built


def update_warnings(tables: Tables, stock_id: str) -> list[str]:
    """Those of the year that is advised, and of a later one that could not be reached."""
    rows = tables["updates"].filter(stock_id=stock_id)
    shown = rows.filter(pl.col("gives_advice") | pl.col("abundance").is_null())
    return shown.sort("year")["warning"].drop_nulls().to_list()


def _rows(report: Outlook, tables: Tables) -> TableRows:
    record = HarvestRecord(report, tables)
    last_year = max(record.years, default=0)
    years: list[_Year] = []
    stop, is_too_old = None, False
    for year in range(report.year, last_year + 1):
        before = years[-1] if years else _at_report(report)
        try:
            taken = record.taken(year, before.abundance)
            is_too_old = len(years) == MOST_YEARS
            if is_too_old:
                stop = last_year + 1, _too_old(report)
                break
            years.append(_carried_on(report, before, taken, tables))
        except (UnknownHarvestError, _TooFewFishError) as error:
            stop = year + 1, f"{error} So {report.report_id} is not carried on to {year + 1}."
            break
    for each in years:
        advised = {"gives_advice": each is years[-1] and not is_too_old}
        yield "updates", _summary(report, each) | advised
        columns = {"year": each.year, "age": report.ages}
        columns |= {"abundance": each.abundance, "abundance_sd": each.sd}
        yield from rows_of("updates_by_age", columns)
    if stop:
        ended = {"year": stop[0], "years_carried": stop[0] - report.year, "warning": stop[1]}
        yield "updates", ended | {"gives_advice": False}


def _at_report(report: Outlook) -> _Year:
    return _Year(report.year, report.forecast.abundance, _sd_at_age(report), {}, [], [])


def _sd_at_age(report: Outlook) -> Floats:
    """NaN if the report gives no uncertainty."""
    covariance, ages = report.forecast.covariance, len(report.ages)
    return np.full(ages, np.nan) if covariance is None else np.sqrt(np.diag(covariance)[:ages])


def _carried_on(report: Outlook, before: _Year, taken: Taken, tables: Tables) -> _Year:
    schedule, year = report.forecast.schedule, before.year + 1
    harvest, doubts = _within_the_stock(report, before, taken.harvest)
    older, older_sd = survivors_with_sd(
        before.abundance, np.nan_to_num(before.sd), schedule, harvest
    )
    recruits, next_recruits = (_recruits(report, tables, each) for each in (year, year + 1))
    doubts += filter(None, [recruits.doubt])
    notes = [*taken.notes, *filter(None, [recruits.note, next_recruits.note])]
    abundance = np.append(recruits.fish, older)
    sd = np.hypot(np.append(recruits.sd, older_sd), _YEARLY_CV * abundance)
    caught = fish_caught(before.abundance, schedule, harvest).sum()
    facts = {
        "last_harvest_fish": caught,
        "aged_share": harvest.aged_fish.sum() / (caught or np.nan),
        "recruits": recruits.fish,
        "recruit_source": recruits.source,
        "next_recruits": next_recruits.fish,
        "next_recruits_sd": next_recruits.sd,
        "next_recruit_source": next_recruits.source,
    }
    return _Year(
        year,
        abundance,
        np.where(np.isnan(before.sd), np.nan, sd),
        facts,
        list(dict.fromkeys([*before.notes, *notes])),
        before.doubts + doubts,
    )


def _within_the_stock(report: Outlook, start: _Year, harvest: Harvest) -> tuple[Harvest, list[str]]:
    """The harvest, without its ages if a year class has too few fish for them."""
    schedule = report.forecast.schedule

    def overdrawn(taken: Harvest) -> list[int]:
        catch = fish_caught(start.abundance, schedule, taken)
        f = fishing_mortality(start.abundance, schedule.natural_mortality, catch)
        return np.array(report.ages)[np.isnan(f)].tolist()

    if not (ages := overdrawn(harvest)):
        return harvest, []
    if overdrawn(harvest.without_ages()):
        raise _TooFewFishError(
            f"The harvest of {start.year} is more than the {start.abundance.sum():,.0f} fish of"
            " that year could give. Check the units of both."
        )
    return harvest.without_ages(), [
        f"The harvest of {start.year} has more fish of age {', '.join(map(str, ages))} than"
        f" {report.report_id} leaves, so its ages are not used. Doubt both."
    ]


def _recruits(report: Outlook, tables: Tables, year: int) -> _Recruits:
    """Never surer than the report is of its own youngest fish."""
    least_cv = _sd_at_age(report)[0] / (report.forecast.abundance[0] or np.inf)
    if printed := printed_recruits(tables, report.stock_id, report.report_id, year):
        return _Recruits(printed[0], np.fmax(printed[1], least_cv * printed[0]), "printed")
    note = None
    if found := forecast_from_index(report, tables, year):
        fish, log_sd, source, doubt = found.recruits, found.log_sd, "index", None
        if found.zero_series:
            note = (
                f"For the recruits of {year}, the 0 of {', '.join(found.zero_series)} counts as"
                " half the smallest positive index of its series."
            )
        if abs(np.log(found.recent_ratio)) > np.log(_MOST_RECENT_RATIO):
            doubt = (
                f"The recruits of {year} come from a regression that gives {found.recent_ratio:.1f}"
                f" times the recruits that {report.report_id} has for recent year classes."
            )
    else:
        (fish, log_sd), source = _unforecast(report, year), _STAND_IN
        doubt = (
            f"Neither {report.report_id} nor an index forecasts the recruits of {year}, so"
            f" {fish:,.0f} fish stand in for them."
        )
    return _Recruits(fish, fish * np.fmax(log_sd, least_cv), source, doubt, note)


def _unforecast(report: Outlook, year: int) -> tuple[float, float]:
    """The median and log SD: of the report's Ricker curve, or else of its past recruits."""
    history = report.history
    if curve := report.printed_curve:
        ssb = np.asarray(np.interp(year - report.ages[0], history.years, history.ssb))
        return float(curve.recruits(ssb)), curve.log_sd
    return history.typical_recruits()


def _summary(report: Outlook, reached: _Year) -> Row:
    years = reached.year - report.year
    label = (
        f"This carries the estimate of {report.report_id} on by the harvest of"
        f" {year_ranges(range(report.year, reached.year))}; it does not check that estimate."
    )
    old = (
        f"The estimate of {report.report_id} is {years} years old, and this is the last year that"
        " it gives advice. Add the next report to published_estimates."
    )
    return reached.facts | {
        "year": reached.year,
        "years_carried": years,
        "abundance": reached.abundance.sum(),
        "abundance_sd": reached.sd.sum(),
        "note": " ".join([label, *reached.notes]),
        "warning": " ".join([old] * (years == MOST_YEARS) + reached.doubts) or None,
    }


def _too_old(report: Outlook) -> str:
    return (
        f"The estimate of {report.report_id} is for {report.year}, and one that is"
        f" {MOST_YEARS + 1} or more years old gives no advice. Add the next report to"
        " published_estimates."
    )


def update_outlooks(tables: Tables, reports: Sequence[Outlook]) -> list[Outlook]:
    """One for each row of `updates` that gives advice."""
    by_key = {(each.stock_id, each.report_id): each for each in reports}
    return [
        _outlook(by_key[row["stock_id"], row["report_id"]], row, tables)
        for row in tables["updates"].filter("gives_advice").sort("stock_id").iter_rows(named=True)
    ]


def _outlook(report: Outlook, row: Row, tables: Tables) -> Outlook:
    by_age = tables["updates_by_age"].filter(stock_id=report.stock_id).sort("year", "age")
    abundance, sd = (
        by_age[name].to_numpy().reshape(-1, len(report.ages))
        for name in ("abundance", "abundance_sd")
    )
    past = report.history
    history = replace(
        past,
        years=np.arange(past.years[0], row["year"] + 1),
        abundance=np.vstack([past.abundance, abundance]),
        ssb=np.append(past.ssb, report.forecast.schedule.ssb(abundance, 0.0)),
    )
    forecast = replace(
        report.forecast,
        abundance=abundance[-1],
        recruits=row["next_recruits"],
        covariance=moving_together(sd[-1], row["next_recruits_sd"]),
    )
    return replace(
        report,
        year=row["year"],
        years_carried=row["years_carried"],
        forecast=forecast,
        history=history,
        recruits_are_forecast=row["next_recruit_source"] != _STAND_IN,
        printed=reference_values(report.printed),
        caveat=" ".join(filter(None, [row["warning"], row["note"], report.caveat])),
        is_simulated=row["is_simulated"],
    )
