import polars as pl

from analysis_py.analyses.kind import kind_of
from analysis_py.readers.folder import load_folder, shipped_tables, with_shipped, write_folder
from analysis_py.settings.base import merged
from analysis_py.settings.catch_at_age import Settings


def read_folder(path):
    """A data folder's tables and its one assessment, as `percid assess` sees them."""
    folder = load_folder(path)
    shipped = {name: with_shipped(name, folder.tables[name]) for name in shipped_tables()}
    (settings,) = folder.settings
    return settings, {**folder.tables, **shipped}


def assess_import(imported, out, **changes):
    """Through the files that `percid import` writes."""
    tables, settings = imported
    write_folder(out, tables, {settings["assessment_id"]: merged(settings, changes)})
    return kind_of(settings["model"]).run(*read_folder(out))


def changed(settings, changes):
    values = (
        settings
        if isinstance(settings, dict)
        else settings.model_dump(exclude_unset=True, by_alias=True)
    )
    return Settings.model_validate(merged(values, changes))


def trajectory(results, label, fleet=None):
    rows = results["estimates"].filter(
        pl.col("label") == label, pl.col("age").is_null(), pl.col("fleet").eq_missing(fleet)
    )
    return rows.sort("year")


def account(results):
    return results["assessments"].row(0, named=True)


def residual_moments(fits):
    """By kind of residual and component: their moments, and correlations with their neighbours."""
    rows = pl.concat(each.with_columns(fit=n) for n, each in enumerate(fits))
    index = ["fit", "series", "component", "year", "age"]
    rows = rows.drop_nulls("one_step_residual").unpivot(
        ["one_step_residual", "residual"], index=index, variable_name="kind"
    )
    value, source = pl.col("value"), ("kind", "fit", "series", "component")
    rows = rows.sort(index).with_columns(
        year_before=value.shift().over(*source, "age"),
        age_before=value.shift().over(*source, "year"),
    )
    return (
        rows.group_by("kind", "component")
        .agg(
            fits=pl.col("fit").n_unique(),
            count=pl.len(),
            mean=value.mean(),
            sd=value.std(),
            beyond_1_96=(value.abs() > 1.96).mean(),
            with_year_before=pl.corr(value, "year_before"),
            with_age_before=pl.corr(value, "age_before"),
        )
        .sort("kind", "component")
    )
