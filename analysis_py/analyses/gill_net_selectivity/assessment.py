"""One assessment of net selectivity: every curve, then what the chosen one gives."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.gill_net_selectivity import curves
from analysis_py.analyses.gill_net_selectivity.commercial import add_commercial
from analysis_py.analyses.gill_net_selectivity.corrected import add_index, correction
from analysis_py.analyses.gill_net_selectivity.curves import Curve
from analysis_py.analyses.gill_net_selectivity.key import aged_catch
from analysis_py.analyses.gill_net_selectivity.records import RESULTS, netting_of
from analysis_py.analyses.results import Results, as_share, on_log_scale
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.net_selectivity import shape
from analysis_py.science.optimiser import differences
from analysis_py.settings.gill_net_selectivity import Settings

# Walleye are best held at about 5 times the stretched mesh, and so at 10 times the bar.
_LIKELY_MODE_IN_MESHES = (2, 7.5)
_WIDEST_LIKELY_GAP_IN_LENGTHS = 1.5
_TOO_MANY_TO_MISS = 20


def assess(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    netting = netting_of(settings, tables)
    results, years = Results(settings, netting.remarks), netting.sets["year"]
    fitted, failures = curves.fit_curves(settings, netting)
    results.remarks.notes += [f"The {name} curve failed. {why}" for name, why in failures.items()]
    candidates = [each for each in fitted if settings.curve in (None, each.name)]
    if not candidates:
        remedy = "Name another curve." if fitted else "Add fish, or widen length_class_mm."
        return results.tables(RESULTS, years, f"No {settings.curve or 'curve'} fits. {remedy}")
    used = curves.best_of(candidates)
    for curve in fitted:
        _add_estimates(curve, results)
        described = {
            "curve": curve.name,
            "is_used": curve is used,
            "length_type": settings.length_type,
        }
        rows = _curve_rows(curve, settings.least_selectivity)
        results.rows["net_selectivity"] += (described | row for row in rows)
    _remark_on(used, settings, results)
    caught = aged_catch(netting)
    add_index(used, caught, settings.least_selectivity, results)
    if settings.commercial:
        add_commercial(used, settings.commercial, caught, settings.least_selectivity, results)
    return results.tables(RESULTS, years)


def _add_estimates(curve: Curve, results: Results) -> None:
    def values(at: Floats) -> Floats:
        return np.array(list(shape(curve.name, at).values()))

    sds = curve.sd(differences(values, curve.at))
    for (name, value), sd in zip(shape(curve.name, curve.at).items(), sds, strict=True):
        unit, interval = ("mm", on_log_scale) if name.endswith("mm") else ("proportion", as_share)
        results.estimate(f"net_{name}", unit, interval(value, sd), fleet=curve.name)
    for name in ("deviance", "degrees_of_freedom", "dispersion"):
        results.estimate(f"net_{name}", "number", getattr(curve, name), fleet=curve.name)


def _curve_rows(curve: Curve, least: float) -> Iterator[Row]:
    netting = curve.netting

    def selectivity(at: Floats) -> Floats:
        by_mesh = curve.retained(at, netting.lengths, netting.meshes)
        return np.column_stack([by_mesh, curve.gangs(at)[-1]])

    values, sds = selectivity(curve.at), curve.sd(differences(selectivity, curve.at))
    fish = curves.fish_by_gang(netting)
    totals, observed = fish.sum(axis=2), fish.sum(axis=0)
    expected = (totals[..., None] * curve.shares).sum(axis=0)
    corrected = (totals * correction(curve, curve.at, least)).sum(axis=0)
    for (length, mesh), value in np.ndenumerate(values):
        row = as_share(value, sds.item(length, mesh)) | {"length_mm": netting.lengths[length]}
        row["selectivity"] = row.pop("estimate")
        if mesh == len(netting.meshes):
            yield row | {
                "observed_fish": observed[length].sum(),
                "corrected_fish": corrected[length],
            }
        else:
            yield row | {
                "mesh_mm": netting.meshes[mesh],
                "observed_fish": observed[length, mesh],
                "expected_fish": expected[length, mesh],
            }


def _remark_on(curve: Curve, settings: Settings, results: Results) -> None:
    netting, remarks = curve.netting, results.remarks
    rows, is_by_set = curves.measured(netting), curves.is_by_set(netting)
    results.diagnostics |= {"curve": curve.name, "errors_from_sets": is_by_set}
    errors = (
        f"come from the differences among {rows['set'].n_unique():,} sets"
        if is_by_set
        else f"are multiplied by {curve.dispersion**0.5:.2f} for overdispersion"
    )
    remarks.notes.insert(
        0,
        f"The {curve.name} curve is used{'' if settings.curve else ', as it fits best'}. Its SDs"
        f" {errors}. This is the SELECT method, not the equations of Helser et al.",
    )
    if unused := netting.catches.height - rows.height:
        remarks.notes.append(
            f"{unused:,} rows of catch lack a mesh or a length, so are in no curve."
        )
    ratio = shape(curve.name, curve.at)["mode_mm"] / netting.meshes[0]
    if not _LIKELY_MODE_IN_MESHES[0] < ratio < _LIKELY_MODE_IN_MESHES[1]:
        remarks.warnings.append(
            f"A mesh best holds fish of {ratio:.1f} times its size, where about 5 is usual. Check"
            " the units. If mesh_mm is bar mesh, double it: it must be stretched mesh."
        )
    if netting.lengths[-1] > _WIDEST_LIKELY_GAP_IN_LENGTHS * netting.lengths[-2]:
        longest = netting.catches.filter(length_class=len(netting.lengths) - 1).row(0, named=True)
        remarks.warnings.append(
            f"{longest['source']}: a fish of {longest['length_mm']:g} mm is far longer than the"
            " rest, and can bend the curves. Correct it if it is a slip."
        )
    # A mesh that was not set looks like one that caught nothing.
    shares = curve.shares[rows["gang"].to_numpy(), rows["length_class"].to_numpy()]
    years, year = np.unique(rows["year"].to_numpy(), return_inverse=True)
    for mesh, size in enumerate(netting.meshes):
        expected = np.bincount(
            year, shares[:, mesh] * rows["measured_fish"].fill_null(0).to_numpy()
        )
        missed = set(years[expected > _TOO_MANY_TO_MISS].tolist()) - set(
            rows.filter(mesh=mesh)["year"]
        )
        if missed:
            remarks.warnings.append(
                f"The {size:g} mm mesh caught nothing in {year_ranges(missed)}, though it should"
                " have caught many. If it was not set, give it an effort of 0 in mesh_effort."
            )
