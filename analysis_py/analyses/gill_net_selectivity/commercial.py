"""A commercial net's selectivity at age: its curve, averaged over each age's lengths."""

from collections.abc import Callable

import numpy as np
import polars as pl

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.gill_net_selectivity.corrected import correction
from analysis_py.analyses.gill_net_selectivity.curves import Curve, is_by_set
from analysis_py.analyses.gill_net_selectivity.key import AgedCatch
from analysis_py.analyses.gill_net_selectivity.records import SAME_MESH, named_meshes
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.results import Results, as_share
from analysis_py.science.arrays import Floats
from analysis_py.science.optimiser import differences
from analysis_py.settings.gill_net_selectivity import Commercial

_FEWEST_AGED_FISH = 5
_DEVIATES = np.linspace(-5, 5, 201)
_DENSITY = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()

# The commercial net's catch of each length, under given parameters of the curve.
Net = Callable[[Floats, Floats], Floats]
# The ages; their selectivity under given parameters; and its CV from the sampling of lengths.
ByAge = tuple[list[int], Callable[[Floats], Floats], Floats]


def add_commercial(
    curve: Curve, given: Commercial, caught: AgedCatch, least: float, results: Results
) -> None:
    remarks, index = results.remarks, curve.netting.meshes
    meshes = np.array(list(given.mesh_mm)) * (2 if given.mesh_type == "bar" else 1)
    if meshes.min() < index[0] / SAME_MESH or meshes.max() > index[-1] * SAME_MESH:
        remarks.warnings.append(
            f"The commercial mesh of {named_meshes(meshes)}, stretched, goes beyond the index"
            " nets', so its curve is extrapolated."
        )

    def net(at: Floats, lengths: Floats) -> Floats:
        return curve.caught(at, lengths, meshes, np.array(list(given.mesh_mm.values())))

    ages, selectivity, sampling_cv = (
        _from_table(curve.netting.length_at_age, given, net, remarks)
        if curve.netting.length_at_age.height
        else _from_index_fish(curve, caught, least, net, remarks)
    )
    if not ages or not selectivity(curve.at).max() > 0:
        remarks.warnings.append("No age has enough fish that the commercial net would hold.")
        return
    top = selectivity(curve.at).argmax()

    def relative(at: Floats) -> Floats:
        return (values := selectivity(at)) / values[top]

    values = relative(curve.at)
    sampling_sd = values * np.hypot(sampling_cv, sampling_cv[top]) * (np.arange(len(ages)) != top)
    sds = np.hypot(curve.sd(differences(relative, curve.at)), sampling_sd)
    for age, value, sd in zip(ages, values, sds, strict=True):
        results.estimate("selectivity_at_age", "proportion", as_share(value, sd), age=age)


def _from_table(table: pl.DataFrame, given: Commercial, net: Net, remarks: Remarks) -> ByAge:
    """Lengths are normal. A month without a row takes the yearly one, or is interpolated."""
    harvest = {month: amount for month, amount in given.monthly_harvest.items() if amount}
    if not harvest and table["month"].count():
        remarks.notes.append(
            "There is no monthly_harvest, so length_at_age's months count equally."
        )
    harvest = harvest or dict.fromkeys(
        table["month"].drop_nulls().unique().sort().to_list() or [1], 1.0
    )
    ages, sizes, filled = table["age"].unique().sort().to_list(), [], set()
    for age in ages:
        rows = table.filter(age=age).sort("month")["month", "length_mm", "length_sd_mm"].rows()
        by_month = {month: size for month, *size in rows}
        for month in harvest:
            if not (size := by_month.get(month) or by_month.get(None)):
                months, *columns = np.transpose(rows)
                size = [np.interp(month, months, column) for column in columns]
                filled.add(month)
            sizes.append(size)
    if filled:
        remarks.notes.append(
            f"Some ages have no length in month {year_ranges(filled)}. It is interpolated, or is"
            " that of the nearest month."
        )
    means, sds = np.transpose(sizes)
    lengths = np.maximum(means[:, None] + sds[:, None] * _DEVIATES, 1.0).ravel()

    def selectivity(at: Floats) -> Floats:
        monthly = net(at, lengths).reshape(len(ages), len(harvest), -1) @ _DENSITY
        return monthly @ np.array(list(harvest.values()))

    return ages, selectivity, np.zeros(len(ages))


def _from_index_fish(
    curve: Curve, caught: AgedCatch, least: float, net: Net, remarks: Remarks
) -> ByAge:
    """The index nets select among an age's lengths too, so their fish are corrected first."""
    remarks.notes.append(
        "There is no length_at_age, so commercial selectivity is for the index fish's lengths at"
        " age: those of the survey's season, with all years pooled."
    )
    aged = caught.rows.drop_nulls(["age", "length_class"])
    rows = aged.filter(pl.sum("aged_fish").over("age") >= _FEWEST_AGED_FISH)
    ages, age = np.unique(rows["age"].to_numpy(), return_inverse=True)
    if few := set(aged["age"]) - set(ages.tolist()):
        remarks.notes.append(
            f"Age {year_ranges(few)} has under {_FEWEST_AGED_FISH} aged fish, so no selectivity."
        )
    gang, length_class = rows["gang"].to_numpy(), rows["length_class"].to_numpy()

    def weighed(at: Floats) -> tuple[Floats, Floats]:
        fish = rows["catch_fish"].to_numpy() * correction(curve, at, least)[gang, length_class]
        return fish / np.bincount(age, fish)[age], net(at, curve.netting.lengths)[length_class]

    def selectivity(at: Floats) -> Floats:
        return np.bincount(age, np.multiply(*weighed(at))).astype(float)

    shares, held = weighed(curve.at)
    amounts = rows.with_columns(amount=shares * (held / selectivity(curve.at)[age] - 1))
    if is_by_set(curve.netting):
        errors = caught.errors(amounts, "set")
    else:
        # Each fish of a row is then taken as independent.
        errors = caught.errors(amounts, "row")
        fish = curve.netting.catches["measured_fish"].gather(errors["row"])
        errors = errors.with_columns(pl.col("error") / fish.clip(1).sqrt())
    variances = errors.group_by("age").agg((pl.col("error") ** 2).sum()).sort("age")
    return ages.tolist(), selectivity, np.sqrt(variances["error"].to_numpy())
