"""What a data folder's sampled fish gave: harvest at age, keys, strata, and size at age."""

from collections.abc import Iterator, Sequence

from analysis_py.analyses.sampling_intervals import sampling_interval
from analysis_py.report import marks
from analysis_py.report.blocks import OBSERVED, SIMULATED, YEAR, Axis, Block, Figure, Panel, Table
from analysis_py.report.formats import MISSING, capitalised, number, words
from analysis_py.report.marks import Style
from analysis_py.report.sections.fishery import age_axis
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_MOST_KEYS = 8
_MOST_AGES = 7
# A mean of fewer fish would draw chance as a trend.
_LEAST_FISH = 5
# Rounded shares may add up to a little more than 1, which would stretch the axis.
_NEARLY_100 = 99.999
_FISHERY = ("management_unit", "agency", "gear")
_OF_STOCK = """
    species = $species and lake = $lake
    and coalesce(management_unit between $first and $last, true)
"""


def harvest_at_age(population: Population) -> Iterator[Block]:
    strata = _rows(population, "harvest_sampling", f"from harvest_sampling where {_OF_STOCK}")
    if not strata:
        return
    year = max(row["year"] for row in strata)
    rows = population.rows(
        f"""
        select *, age as x, harvest_fish as y, harvest_fish_se as se, (
            -- Borrowed landings may be another stratum's, and count once.
            select greatest(sum(landings - 1) filter (where borrowed is null), max(landings - 1))
            from harvest_sampling as sampled
            where harvest_fish > 0 and (species, lake, year, management_unit, agency, gear)
                is not distinct from (aged.species, aged.lake, aged.year, aged.management_unit,
                    aged.agency, aged.gear)
        ) as freedom
        from fct_harvest_at_age as aged
        where {_OF_STOCK} and year = $year and harvest_fish_se is not null
        order by all
        """,
        year=year,
    )
    panels = [
        Panel(
            _title(population, ages[0]),
            [],
            age_axis(ages),
            Axis("Harvest", "fish"),
            marks.stacked([(Style(None, marks.LIGHT_GREY), ages)])
            + marks.points([row for row in ages if row["y"]], Style(None, marks.BLACK)),
        )
        for ages in grouped(_with_intervals(rows), *_FISHERY)
    ]
    caption = "From the fish sampled in each fishery, with 95% intervals."
    yield Figure(f"Harvest at age in {year}", caption, panels, tags=_tags(population))
    yield Table(
        f"The samples of {year}",
        "A length class with under two aged fish is merged with the nearest.",
        ["Fishery", "Harvest, fish", "Measured", "Aged", "Landings", "Merged, mm", "Borrows"],
        [
            [
                _title(population, row),
                *(number(row[f"{name}_fish"]) for name in ("harvest", "measured", "aged")),
                number(row["landings"]),
                row["merged_classes_mm"] or MISSING,
                words(row["borrowed"]) or MISSING,
            ]
            for row in where(strata, year=year)
        ],
        text_columns=(0, 5, 6),
        tags=_tags(population),
    )


def age_keys(population: Population) -> Iterator[Block]:
    rows = _rows(
        population,
        "age_keys",
        f"""
        from age_keys where {_OF_STOCK} and length_mm is not null
        qualify year = max(year) over (partition by survey)
        """,
    )
    ages = sorted({row["age"] for row in rows})
    shown = ages[: _MOST_AGES + 1]
    styles = {
        age: marks.ordered(f"Age {age}{'+' * (age == shown[-1] < ages[-1])}", index, len(shown))
        for index, age in enumerate(shown)
    }
    keys = grouped(rows, "survey", *_FISHERY, "stratum")
    panels = []
    for key in keys[:_MOST_KEYS]:
        width = min(row["aged_below_mm"] - row["aged_from_mm"] for row in key)
        # Bars are one unit wide, so they are stacked by class and then put on the scale of mm.
        placed = [
            row | {"x": row["length_mm"] / width + 0.5, "y": _NEARLY_100 * row["share"]}
            for row in key
        ]
        bars = marks.stacked(
            (style, [row for row in placed if min(row["age"], shown[-1]) == age])
            for age, style in styles.items()
        )
        for bar in (item for mark in bars for item in mark.items):
            bar |= {"x": bar["x"] * width, "x2": bar["x2"] * width}
        title = f"{_title(population, key[0])}, {key[0]['year']}"
        x = Axis("Length", "mm", from_zero=False)
        panels.append(Panel(title, [], x, Axis("Share of fish", "%"), bars))
    caption = "The share of each length class that has each age, in the latest year."
    if len(keys) > _MOST_KEYS:
        caption += f" These are {_MOST_KEYS} of {len(keys)}; the table age_keys has them all."
    yield Figure("Age-length keys", caption, panels, tags=_tags(population))


def indices_by_stratum(population: Population) -> Iterator[Block]:
    rows = _rows(
        population,
        "survey_strata",
        """
        select survey, member_survey, stratum, year as x, arithmetic_mean as y, measure, unit
        from survey_strata where species = $species and lake = $lake
        qualify measure = min(measure) over (partition by survey)
        """,
    )
    wholes = _rows(
        population,
        "survey_strata",
        """
        select survey, measure, year as x, arithmetic_mean as y, arithmetic_se as se, sets - (
            select count(*) from survey_strata
            where sets > 0 and (species, lake, survey, year, measure)
                = (rates.species, rates.lake, rates.survey, rates.year, rates.measure)
        ) as freedom
        from survey_catch_rates as rates
        where species = $species and lake = $lake and level = 'lake'
        """,
    )
    # Each survey has strata of its own, and so a figure and a legend of its own.
    for survey in grouped(rows, "survey"):
        drawn = []
        for index, stratum in enumerate(grouped(survey, "member_survey", "stratum")):
            first = stratum[0]
            member = first["member_survey"] if first["member_survey"] != first["survey"] else None
            label = capitalised(words(" ".join(filter(None, [member, first["stratum"]]))))
            drawn += marks.yearly(stratum, marks.category(label, index))
        whole = where(wholes, survey=survey[0]["survey"], measure=survey[0]["measure"])
        style = Style("Weighted by area", marks.BLACK, width=2.2)
        drawn += marks.yearly(_with_intervals(whole), style)
        yield Figure(
            f"Index by stratum: {words(survey[0]['survey'])}",
            "Each stratum's arithmetic mean, and the whole survey's with its 95% interval.",
            [Panel("", [], YEAR, Axis("Catch rate", survey[0]["unit"]), drawn)],
            tags=_tags(population),
            may_be_table=True,
        )


def size_trends(population: Population) -> Iterator[Block]:
    rows = population.rows(f"""
        from size_at_age
        where {_OF_STOCK} and sex is null and fish >= {_LEAST_FISH} and level <> 'area'
        qualify level = max(level) over (partition by survey)
        order by all
    """)
    series = grouped(rows, "survey", "management_unit")
    series = [each for each in series if len(grouped(each, "year")) > 1]
    ages = sorted({row["age"] for each in series for row in each})[:_MOST_AGES]
    fish = f"The aged fish as sampled, where there are {_LEAST_FISH} or more; the youngest ages."
    for title, caption, column, y in (
        ("Length at age", fish, "mean_length_mm", Axis("Mean length", "mm", from_zero=False)),
        (
            "Condition at age",
            f"Fulton's K is 100,000 x weight in g / length in mm cubed. {fish}",
            "fulton_k",
            Axis("Mean K", from_zero=False),
        ),
    ):
        panels = [
            Panel(_title(population, each[0]), [], YEAR, y, _by_age(each, ages, column))
            for each in series
        ]
        yield Figure(title, caption, panels, tags=_tags(population))


def _by_age(rows: Sequence[Row], ages: Sequence[int], column: str) -> list[marks.Mark]:
    return [
        mark
        for index, age in enumerate(ages)
        for mark in marks.yearly(
            xy(where(rows, age=age), "year", column),
            # The ramp's first colour is too pale for a line.
            marks.ordered(f"Age {age}", index + 1, len(ages) + 1),
        )
    ]


def _with_intervals(rows: Sequence[Row]) -> list[Row]:
    ends = (sampling_interval(row["y"], row["se"], row["freedom"]) for row in rows)
    return [row | {"low": low, "high": high} for row, (low, high) in zip(rows, ends, strict=True)]


def _rows(population: Population, table: str, query: str) -> list[Row]:
    return population.rows(f"{query} order by all") if population.warehouse.has_table(table) else []


def _tags(population: Population) -> list[str]:
    return [OBSERVED, *[SIMULATED] * bool(population.warehouse.info["has_simulated_data"])]


def _title(population: Population, row: Row) -> str:
    return population.fishery_name(row, "All fish")
