"""Selectivity settings as each gear's slots and form in each year."""

from dataclasses import dataclass, replace

import numpy as np

from analysis_py.analyses.catch_at_age.builder import Builder
from analysis_py.analyses.catch_at_age.data import block_of
from analysis_py.analyses.catch_at_age.variances import Spread, yearly_deviations
from analysis_py.science.arrays import Integers, Mask
from analysis_py.science.catch_at_age.arrays import BY_AGE, DOUBLE_LOGISTIC, LOGISTIC
from analysis_py.science.catch_at_age.linear import Label, Linear
from analysis_py.settings.catch_at_age_parts import (
    CURVE_PARAMETERS,
    ONE,
    Curve,
    Deviations,
    Selectivity,
)

SELECTIVITY_PARAMETERS = ("selectivity", *CURVE_PARAMETERS["double_logistic"])
_FORMS = {"by_age": BY_AGE, "logistic": LOGISTIC, "double_logistic": DOUBLE_LOGISTIC}
_LEAST_VALUE = 1e-7
_LEAST_WIDTH = 1e-2
_HIGHEST_VALUE = 1e3


@dataclass(frozen=True)
class _Block:
    """A curve that has parameters of its own, and where the settings define it."""

    gear: str
    first_year: int | None
    curve: Curve

    @property
    def place(self) -> tuple[str, int | None]:
        return self.gear, self.first_year


def selectivity_inputs(build: Builder, used: dict[str, Mask]) -> tuple[list[Linear], Integers]:
    """A column for each gear and slot, and the form by year and gear.

    `used` says in which years a gear's selectivity bears on the fit. A block without such a year
    gets no parameters, and the block before it stands in.
    """
    own = {gear: _blocks(gear, each) for gear, each in build.settings.selectivities().items()}
    named = {b.curve.name: b for blocks in own.values() for b in blocks.values() if b.curve.name}
    flat = _Block("", None, Curve(form="by_age", values={build.settings.ages.first: ONE}))
    slots = max(_slots(build, curve) for _, curve in [("", flat.curve), *build.settings.curves()])
    made: dict[tuple[str, int | None], Linear] = {}

    def blocks_of(gear: str) -> dict[int, _Block]:
        """By the year from which each holds, with what is borrowed put in its place."""
        blocks: dict[int, _Block] = {}
        for first, block in sorted(own.get(gear, {0: flat}).items()):
            other = block.curve.same_as
            lent = {0: named.get(other or "", block)} if other not in own else blocks_of(str(other))
            blocks = {year: each for year, each in blocks.items() if year < first}
            blocks |= {max(year, first): each for year, each in sorted(lent.items())}
        return blocks

    columns, forms = [], []
    for gear, mask in used.items():
        blocks, years = blocks_of(gear) if mask.any() else {0: flat}, build.years[mask]
        in_order = [blocks[first] for first in sorted(blocks)]
        positions = block_of(years, blocks)[block_of(build.years, years)] if len(years) else 0
        present, by_year = np.unique(np.broadcast_to(positions, mask.shape), return_inverse=True)
        chosen = [in_order[each] for each in present]
        for block in chosen:
            if block.place not in made:
                made[block.place] = _parameters(build, block, slots)
        table = Linear.join([made[block.place] for block in chosen])
        columns += [table[by_year * slots + slot] for slot in range(slots)]
        forms.append(np.array([_FORMS[block.curve.form] for block in chosen])[by_year])
    for gear, selectivity in build.settings.selectivities().items():
        if selectivity.deviations:
            masks = [mask for mask in used.values() for _ in range(slots)]
            columns = _varying(build, gear, selectivity.deviations, columns, masks)
    return columns, np.stack(forms, axis=1)


def _varying(
    build: Builder, gear: str, settings: Deviations, columns: list[Linear], used: list[Mask]
) -> list[Linear]:
    """Adds deviations wherever a parameter of this gear's curves stands, borrowed or not.

    Each age, or each parameter of a logistic, has one series of them, which runs through the
    blocks. Outside the years of use they stay at the nearest.
    """
    families: dict[Label, list[int]] = {}
    for position, label in enumerate(build.parameters.labels):
        if label.series == gear and label.name in SELECTIVITY_PARAMETERS:
            like = replace(label, name=f"{label.name}_deviation", year=None)
            families.setdefault(like, []).append(position)
    places, spans = {}, {}
    for like, positions in families.items():
        places[like] = np.array(
            [(np.isin(each.positions, positions) * each.coefficients).sum(1) for each in columns]
        )
        years = np.flatnonzero((places[like] * used).any(axis=0))
        spans[like] = np.arange(years[0], years[-1] + 1)
    values = sum(map(len, spans.values()))
    spread = Spread.of(build, "selectivity", gear, values, settings.sd, settings.correlation)
    for like, rows in spans.items():
        nearest = (np.arange(len(build.years)) - rows[0]).clip(0, len(rows) - 1)
        deviations = yearly_deviations(build, like, rows, settings, spread)[nearest]
        columns = [
            column + deviations.times(stands) if stands.any() else column
            for column, stands in zip(columns, places[like], strict=True)
        ]
    return columns


def _blocks(gear: str, selectivity: Selectivity) -> dict[int, _Block]:
    blocks = {0: _Block(gear, None, selectivity)}
    for year, curve in selectivity.changes.items():
        # A change that says nothing is the first curve again, with parameters of its own.
        again = selectivity.model_copy(update={"name": None})
        blocks[year] = _Block(gear, year, curve if curve.model_fields_set else again)
    return blocks


def _slots(build: Builder, curve: Curve) -> int:
    if curve.form == "by_age":
        return max(curve.values) - build.settings.ages.first + 1
    return len(CURVE_PARAMETERS[curve.form])


def _parameters(build: Builder, block: _Block, slots: int) -> Linear:
    curve, ages = block.curve, build.settings.model_ages
    if curve.form == "by_age":
        bounds = np.log(_LEAST_VALUE), np.log(curve.maximum or _HIGHEST_VALUE)
        values = [
            build.log_parameter(
                Label("selectivity", block.gear, block.first_year, age), setting, 0.5, bounds
            )
            for age, setting in sorted(curve.values.items())
        ]
        return Linear.join(values)[block_of(ages[0] + np.arange(slots), curve.values)]

    # Ages are counted from 1 at the model's first, which keeps them above zero.
    origin, count = ages[0] - 1, len(ages)
    own_starts = (min(count / 3 + 0.5, 3.0), 0.7, 0.85 * count, count / 6)
    values = []
    for name, start in zip(CURVE_PARAMETERS[curve.form], own_starts, strict=False):
        is_age = name.endswith("age_50")
        values.append(
            build.log_parameter(
                Label(name, block.gear, block.first_year),
                getattr(curve, name),
                start + origin * is_age,
                (np.log(_LEAST_VALUE if is_age else _LEAST_WIDTH), np.log(count)),
                origin * is_age,
            )
        )
    return Linear.join([*values, Linear.of(np.zeros(slots - len(values)))])
