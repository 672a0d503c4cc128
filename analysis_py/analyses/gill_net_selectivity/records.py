"""An assessment's catches by set, mesh and length, and each set's effort in each mesh."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import KEY_CLASS_MM, SET_KEY, stock_of
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import INPUTS, Tables, columns_of, conform
from analysis_py.science.arrays import Floats
from analysis_py.settings.gill_net_selectivity import Settings

RESULTS = {"net_selectivity": columns_of("net_selectivity", "marts/gill_net_selectivity")}
# 2.5 inches is written as 63.5 mm and as 64 mm.
SAME_MESH = 1.02
_MESH_LIMITS_MM = (5, 500)
_MOST_MESHES = 40
_MOST_NAMED = 20
_FISH = pl.col("catch_fish")


@dataclass(frozen=True)
class Netting:
    """Sets whose meshes had the same effort share a gang. Fish of no set have one for each year."""

    survey: str | None
    # Each has the position of its set, gang, mesh and length class. The last two may be null.
    catches: pl.DataFrame
    sets: pl.DataFrame
    meshes: Floats
    # The mean length of each class that has fish.
    lengths: Floats
    # By gang and mesh.
    effort: Floats
    length_at_age: pl.DataFrame
    key_class_mm: float
    remarks: Remarks


def rows_taken(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    stock = stock_of(tables, settings.stock_id)
    is_wanted = pl.col("year").is_between(*settings.year_limits)
    if settings.survey:
        is_wanted &= pl.col("survey") == settings.survey
    return {
        name: stock.sampled_rows(tables[name]).filter(
            is_wanted, pl.col("mesh_mm").is_not_null().any().over("survey")
        )
        for name in ("mesh_catches", "fish")
    }


def netting_of(settings: Settings, tables: Tables) -> Netting:
    """Raises one DataError with all that is wrong with the records."""
    remarks, catches = Remarks(), _catches(settings, tables)
    survey = catches["survey"][0]
    given = tables["mesh_effort"].filter(
        pl.col("survey").is_null() | pl.col("survey").eq_missing(survey),
        pl.col("year").is_null() | pl.col("year").is_in(catches["year"].unique().implode()),
        lake=catches["lake"][0],
    )
    meshes, positions = _meshes(pl.concat(each["mesh_mm", "source"] for each in (catches, given)))
    mesh = pl.col("mesh_mm").replace_strict(positions, default=None, return_dtype=pl.Int64)
    catches, given = (each.with_columns(SET_KEY, mesh=mesh) for each in (catches, given))
    key = ["year", "set_key"]
    sets = catches.unique(key, keep="first", maintain_order=True).sort(key).with_row_index("set")
    sets = sets.select("set", *key, "stratum", "set_share", "set_effort")
    if given.is_empty():
        # Rows that are all of other surveys or years may be a slip.
        (remarks.warnings if tables["mesh_effort"].height else remarks.notes).append(
            f"No row of mesh_effort applies, so the meshes {named_meshes(meshes)} are taken to have"
            " had equal effort. Give it if they did not, or if another mesh caught nothing."
        )
    effort, gang = np.unique(_effort(given, sets, len(meshes)), axis=0, return_inverse=True)
    sets = sets.with_columns(gang=gang.ravel())
    catches = catches.drop(
        "species", "lake", "survey", "set_id", "stratum", "set_share", "set_effort"
    )
    catches = catches.join(
        sets["set", "gang", *key], on=key, nulls_equal=True, maintain_order="left"
    )
    catches, lengths = _in_classes(catches.filter(_FISH.fill_null(1) > 0), settings.length_class_mm)
    length_at_age = tables["length_at_age"].filter(stock_id=settings.stock_id)
    rules = stock_of(tables, settings.stock_id).rows(tables["ageing_rules"])
    key_class_mm = max(rules["length_class_mm"].drop_nulls(), default=KEY_CLASS_MM)
    netting = Netting(
        survey, catches, sets, meshes, lengths, effort, length_at_age, key_class_mm, remarks
    )
    problems = [*_effort_problems(netting, given), *_length_problems(settings, netting)]
    if problems:
        raise DataError(*problems)
    return netting


def named_meshes(meshes: Floats) -> str:
    return ", ".join(f"{mesh:g}" for mesh in meshes) + " mm"


def _catches(settings: Settings, tables: Tables) -> pl.DataFrame:
    """A year's whole catch by set, or else its fish as they are listed."""
    counted, fish = rows_taken(settings, tables).values()
    listed = fish.join(counted, on=["survey", "year"], how="anti", nulls_equal=True)
    listed = listed.with_columns(catch_fish=pl.col("count").fill_null(1))
    rows = pl.concat(conform(each, INPUTS["mesh_catches"].columns) for each in (counted, listed))
    if rows.is_empty():
        others = set(tables["fish"]["survey"].drop_nulls()) - {settings.survey}
        of_survey = f" in the survey '{settings.survey}'" if settings.survey else ""
        raise DataError(
            f"No fish of '{settings.stock_id}'{of_survey}{settings.years_named} has a mesh_mm."
            f"{suggestion(settings.survey or '', others)} Add some, or set 'only_with_data: true'."
        )
    if len(surveys := rows["survey"].fill_null("fish of no survey").unique().sort()) > 1:
        raise DataError(
            f"Several surveys record meshes: {', '.join(surveys)}. Their nets may differ, so name"
            " one in the setting 'survey'."
        )
    # Sorted, so that no result depends on the order of the records.
    length = pl.col("length_mm")
    rows = rows.with_columns(
        pl.when(length > 0).then(length), pl.col("measured_fish").fill_null(_FISH)
    )
    return rows.sort(pl.all())


def _meshes(rows: pl.DataFrame) -> tuple[Floats, dict[float, int]]:
    """The distinct meshes, each at its commonest spelling, and the position of every spelling."""
    sizes = rows.drop_nulls("mesh_mm").group_by("mesh_mm").agg(pl.len(), pl.first("source"))
    sizes = sizes.sort("mesh_mm")
    if (odd := sizes.filter(~pl.col("mesh_mm").is_between(*_MESH_LIMITS_MM))).height:
        raise DataError(
            *(
                f"{source}: no gill net has a mesh of {size:g} mm. If the column is in inches, head"
                " it mesh_in. If the mesh is not known, leave it empty."
                for size, _, source in odd.head(_MOST_NAMED).rows()
            )
        )
    is_new = (pl.col("mesh_mm") > SAME_MESH * pl.col("mesh_mm").shift()).fill_null(value=False)
    sizes = sizes.with_columns(mesh=is_new.cum_sum())
    meshes = sizes.sort("mesh", "len", "mesh_mm").unique("mesh", keep="last", maintain_order=True)
    if not 1 < meshes.height <= _MOST_MESHES:
        raise DataError(
            f"Selectivity needs 2 to {_MOST_MESHES} meshes, and these fish have {meshes.height}."
        )
    return meshes["mesh_mm"].to_numpy(), dict(sizes["mesh_mm", "mesh"].rows())


def _effort(given: pl.DataFrame, sets: pl.DataFrame, meshes: int) -> Floats:
    """By set and mesh. A row for a set wins over one for its year, and that over one for all."""
    if given.is_empty():
        return np.ones((sets.height, meshes))
    grid = sets.join(pl.DataFrame({"mesh": range(meshes)}), how="cross").with_columns(found=0.0)
    for named in ([], ["year"], ["year", "set_key"]):
        rows = given.filter(pl.col(n).is_not_null() == (n in named) for n in ("year", "set_key"))
        rows = rows.sort("survey", maintain_order=True).unique([*named, "mesh"], keep="last")
        grid = grid.join(rows[*named, "mesh", "effort"], on=[*named, "mesh"], how="left")
        grid = grid.with_columns(found=pl.coalesce("effort", "found")).drop("effort")
    return grid.sort("set", "mesh")["found"].to_numpy().reshape(sets.height, meshes)


def _in_classes(catches: pl.DataFrame, width_mm: float) -> tuple[pl.DataFrame, Floats]:
    # Lengths that were converted from cm may fall just short of a class.
    start = (pl.col("length_mm") / width_mm + 1e-9).floor()
    catches = catches.with_columns(
        length_class=pl.when(_FISH > 0).then(start).rank("dense").cast(pl.Int64) - 1
    )
    classes = catches.drop_nulls("length_class").group_by("length_class")
    means = classes.agg(mean=((_FISH * pl.col("length_mm")).sum() / _FISH.sum()).round(6))
    return catches, means.sort("length_class")["mean"].to_numpy()


def _effort_problems(netting: Netting, given: pl.DataFrame) -> Iterator[str]:
    caught = netting.catches.drop_nulls("mesh")
    effort = netting.effort[caught["gang"].to_numpy(), caught["mesh"].to_numpy()]
    unset = caught.filter(effort == 0).unique("mesh", keep="first", maintain_order=True)
    for row in unset.head(_MOST_NAMED).to_dicts():
        ratios = given["mesh_mm"].to_numpy() / row["mesh_mm"]
        may_be_bar = row["mesh"] not in given["mesh"] and np.isin(ratios.round(1), (0.5, 2)).any()
        yield (
            f"{row['source']}: a fish was caught in the {row['mesh_mm']:g} mm mesh in"
            f" {row['year']}, but mesh_effort gives that mesh no effort there. Correct one."
            + " Both must be stretched mesh, which is twice the bar."
            * bool(may_be_bar)
        )
    # A set of another unit is not among this stock's, nor an empty one without net_sets.
    if given["set_key"].count() and not netting.sets["set_key"].count():
        yield f"{given.drop_nulls('set_key')['source'][0]}: the fish have no set_id. Give them one."
    key = ["year", "set_key"]
    if (astray := given.drop_nulls(key).join(netting.sets, on=key, how="anti")).height:
        netting.remarks.warnings.append(
            f"{astray['source'][0]}: this set is not among the stock's, so its effort is not used"
            f" ({astray.height:,} such rows in all)."
        )


def _length_problems(settings: Settings, netting: Netting) -> Iterator[str]:
    measured = netting.catches.drop_nulls(["mesh", "length_class"])
    if min(measured["mesh"].n_unique(), measured["length_class"].n_unique()) < 2:
        yield "Selectivity needs measured fish from two meshes and two length classes or more."
    if not settings.commercial:
        return
    given = netting.length_at_age
    other = given.filter(pl.col("is_fork_length") != (settings.length_type == "fork"))
    for source, is_fork in other["source", "is_fork_length"].head(1).rows():
        kind = "fork" if is_fork else "total"
        yield (
            f"{source}: this is {kind} length, but the setting length_type says that the index"
            f" fish have {settings.length_type} length. Convert one: percid does not."
        )
    if settings.commercial.monthly_harvest and not given["month"].count():
        yield "commercial.monthly_harvest needs length_at_age by month. Add that, or remove it."
    if given.is_empty() and not netting.catches.drop_nulls("length_class")["age"].count():
        yield "Commercial selectivity at age needs aged index fish, or a length_at_age table."
