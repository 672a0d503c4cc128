"""Refits of either model: peels, sensitivities and the members of an ensemble."""

from functools import partial

import polars as pl

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.observations import FEWEST_YEARS
from analysis_py.analyses.catch_at_age.trial import Criterion, Trial
from analysis_py.analyses.ensemble import MEMBER_TABLES
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.errors import DataError
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Row, Tables, conform
from analysis_py.science.retrospective import Peel, Trajectories, mohn_rho, peel_back
from analysis_py.settings.at_age import SettingsAtAge


def check_peels(settings: SettingsAtAge, data: Data) -> None:
    if settings.retrospective_peels > (most := data.fitted_years - FEWEST_YEARS):
        raise DataError(
            f"{settings.retrospective_peels} retrospective peels are too many for"
            f" {data.fitted_years} years of data: ask for {most} at most."
        )


def peels_of(full: Trial, count: int) -> list[Peel]:
    """Each peel goes through the whole procedure again, with the data as they stood then."""
    mapper = partial(ordered_map, description="retrospective peels")
    return peel_back(partial(_peel, full), full.last_year, count, mapper)


def _peel(full: Trial, last_year: int) -> Trajectories | None:
    peel = full.peel(full.last_year - last_year)
    return None if peel.problem else peel.trajectories()


def remark_on_peels(full: Trajectories, peels: list[Peel], lead: int, remarks: Remarks) -> None:
    """Each peel ends `lead` years after its last harvest."""
    if failed := [peel.last_year for peel in peels if peel.trajectories is None]:
        remarks.warnings.append(
            f"There is no Mohn's rho, because the peel ending in {year_ranges(failed)} failed."
            f" A fit with 'years: {{last: {max(failed) - lead}}}' will say why."
        )
    elif closed := [p.last_year for p in peels if full["fishing_mortality"][p.last_year] == 0]:
        remarks.notes.append(
            f"Mohn's rho of F leaves out the peel ending in {year_ranges(closed)}, when F was 0."
        )


def rho_rows(full: Trajectories, peels: list[Peel]) -> list[Row]:
    rhos = {name: mohn_rho(full, peels, name) for name in full}
    return [
        {"label": f"mohn_rho_{name}", "estimate": rho, "unit": "ratio"}
        for name, rho in rhos.items()
        if rho is not None
    ]


def retrospective_rows(full: Trajectories, peels: list[Peel]) -> list[Row]:
    return [
        {"peel": number, "last_year": peel.last_year, "converged": bool(peel.trajectories), **row}
        for number, peel in enumerate(peels, 1)
        for row in _beside(peel.trajectories, full)
    ]


def _beside(other: Trajectories | None, full: Trajectories) -> list[Row]:
    """A fit that failed has one row, without estimates."""
    if other is None:
        return [{}]
    return [
        {"label": label, "year": year, "estimate": value, "full_estimate": full[label].get(year)}
        for label, by_year in other.items()
        for year, value in by_year.items()
    ]


def refit_rows(refit: Trial, full: Trajectories) -> list[Row]:
    outcome = {"converged": not refit.problem, "problem": refit.problem}
    return [outcome | row for row in _beside(None if refit.problem else refit.trajectories(), full)]


def sensitivities(
    base: Trial, settings: SettingsAtAge, tables: Tables, rhos: list[Row], remarks: Remarks
) -> tuple[list[Row], dict[str, Criterion | None]]:
    """Their rows and, for a review, what AIC needs of each that converged."""
    names = list(settings.sensitivities)
    runs = ordered_map(partial(_sensitivity, base, settings, tables, rhos), names, "sensitivities")
    criteria = {name: criterion for name, (_, criterion) in zip(names, runs, strict=True)}
    rows = [row for own, _ in runs for row in own]
    remarks.warnings += [
        f"The sensitivity '{row['sensitivity']}' failed. {row['problem'].splitlines()[0]}"
        for row in rows
        if row["problem"]
    ]
    return rows, criteria


def _sensitivity(
    base: Trial, settings: SettingsAtAge, tables: Tables, base_rhos: list[Row], name: str
) -> tuple[list[Row], Criterion | None]:
    changed = settings.sensitivity(name)
    refit = _variant(base, f"sensitivity '{name}'", changed, tables)
    rows = refit_rows(refit, base.trajectories())
    if refit.problem:
        return [{"sensitivity": name, **rows[0]}], None
    full_rho = {row["label"]: row["estimate"] for row in base_rhos}
    rhos = rho_rows(refit.trajectories(), peels_of(refit, changed.retrospective_peels))
    rows += [{**row, "full_estimate": full_rho.get(row["label"])} for row in rhos]
    run = {"sensitivity": name, "converged": True, "problem": None}
    criterion = refit.criterion() if settings.review and settings.review.aic else None
    return [{**run, "negative_log_likelihood": refit.value, **row} for row in rows], criterion


def _variant(base: Trial, name: str, settings: SettingsAtAge, tables: Tables) -> Trial:
    """An error in the changed settings names the variant."""
    try:
        return base.under(settings, tables)
    except DataError as error:
        raise DataError(*(f"{name}: {each}" for each in error.problems)) from error


def member_tables(base: Trial, settings: SettingsAtAge, tables: Tables) -> dict[str, pl.DataFrame]:
    members = list(settings.members().items())
    runs = ordered_map(partial(_member, base, tables), members, "ensemble")
    return {
        name: pl.concat(conform(run.get(name, pl.DataFrame()), columns) for run in runs)
        for name, columns in MEMBER_TABLES.items()
    }


def _member(base: Trial, tables: Tables, member: tuple[str, SettingsAtAge]) -> Tables:
    name, settings = member
    refit = _variant(base, f"ensemble member '{name}'", settings, tables)
    if refit.data.last_year != base.data.last_year:
        raise DataError(
            f"ensemble member '{name}' ends in {refit.data.last_year}, and the single fit in"
            f" {base.data.last_year}. Members that end in different years cannot be pooled."
        )
    remarks, results = Remarks(), {}
    if not refit.problem:
        refit.remark(remarks)
        results["member_estimates"] = refit.estimate_table()
        results["member_covariance"] = refit.covariance_table()
    account = {
        "converged": not refit.problem,
        "message": Remarks(remarks.warnings).message(refit.problem),
        "settings": settings.model_dump_json(exclude_unset=True, by_alias=True),
    }
    results["member_fits"] = pl.DataFrame([account])
    return {table: rows.with_columns(member=pl.lit(name)) for table, rows in results.items()}
