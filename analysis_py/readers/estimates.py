"""A data folder's published_estimates: labels, units, and what advice needs of a report."""

import re
from collections.abc import Iterator
from math import inf

import polars as pl

from analysis_py.analyses.advice.standing import BIOLOGY_BY_AGE, LIMITS, RICKER, brought_to
from analysis_py.analyses.stock import advice_year, of_whole_stock
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.shipped import report_ids, shipped_tables, with_shipped
from analysis_py.readers.table.cells import misspelt, names_a_scale
from analysis_py.schemas import Row, Tables

_FISH, _AMOUNT, _MASS = ("fish",), ("fish", "lb", "kg"), ("kg", "lb")
_RATE, _SHARE, _LOG = ("per_year",), ("proportion",), ("log_scale",)
# Each label's units, and the most that it can be.
_LABELS: dict[str, tuple[tuple[str, ...], float]] = {
    **dict.fromkeys(["abundance", "recruitment", "forecast_recruitment"], (_FISH, inf)),
    **dict.fromkeys(["rah", "rah_min", "rah_max", "catch"], (_AMOUNT, inf)),
    **dict.fromkeys(["tac_min", "tac_max", "tac_change_min", "tac_change_max"], (_AMOUNT, inf)),
    **dict.fromkeys(["spawning_biomass", "limit_spawning_biomass"], (("kg",), inf)),
    **dict.fromkeys(["unfished_spawning_biomass", "b_msy"], (("kg",), inf)),
    **dict.fromkeys(["weight", "catch_weight"], (("kg",), 30)),
    **dict.fromkeys(["fishing_mortality", "total_mortality", "f_msy", "f_0_1"], (_RATE, 5)),
    **dict.fromkeys(["target_f", "applied_f"], (_RATE, 5)),
    **dict.fromkeys(["maturity", "survival", "probability_below_limit"], (_SHARE, 1)),
    **dict.fromkeys(["exploitation_rate", "max_exploitation_rate"], (_SHARE, 1)),
    **dict.fromkeys(["ricker_sigma", "unfished_spawning_biomass_log_sd"], (_LOG, 3)),
    "biomass": (_MASS, inf),
    "natural_mortality": (_RATE, 3),
    # Some programs scale it to a range of ages, which leaves others above 1.
    "selectivity": (_SHARE, 2),
    "ricker_log_alpha": (_LOG, inf),
    "ricker_beta": (("per_kg",), 1),
}
_VARIANT = re.compile(r"^projected_|_age_\d+_plus$")
_OTHER_NAMES = {"m": "natural_mortality", "n": "abundance", "ssb": "spawning_biomass"}
_OTHER_NAMES |= {"ssb0": "unfished_spawning_biomass", "f": "fishing_mortality"}
_UNIT_SPELLINGS = {
    "fish": "number numbers individuals",
    "kg": "kgs kilograms",
    "lb": "lbs pounds",
    "per_year": "1_year 1_yr per_yr year_1 yr_1 rate instantaneous",
    "proportion": "ratio fraction probability dimensionless",
}
_UNITS = {other: unit for unit, others in _UNIT_SPELLINGS.items() for other in others.split()}
_BY_AGE = ("selectivity", *BIOLOGY_BY_AGE)
# The assumptions that fill a report's gaps.
_ASSUMED_LABELS = {
    "published_natural_mortality": "natural_mortality",
    "published_catch_weight_kg": "catch_weight",
}
_BY_YEAR = ("abundance", "forecast_recruitment", "spawning_biomass", "rah")
_RANGE = ("sd", "lower", "upper")
_STOCK_KG = ("spawning_biomass", "limit_spawning_biomass", *LIMITS)
_KG_PER_FISH = (0.001, 100)
_LEAST_CV = 0.002
_FEWEST_FISH = 1000
# Fewer fish than that, and less than this share of the stock, were meant as millions.
_LEAST_SHARE = 1e-5
_WHOLE_UNITS = "Give whole units, not thousands or millions."
_ROUNDING_OF_TOTALS = 0.01


def tidied(rows: pl.DataFrame) -> pl.DataFrame:
    """Under one spelling of each id and unit. A selectivity with no year is of the last year."""
    rows = rows.with_columns(
        pl.col("report_id").str.to_lowercase(),
        pl.col("label").replace(_OTHER_NAMES),
        pl.col("unit").replace(_UNITS),
    )
    last = pl.col("year").filter(pl.col("label") == "abundance").max().over("report_id", "stock_id")
    return rows.with_columns(
        year=pl.coalesce("year", pl.when(pl.col("label") == "selectivity").then(last))
    )


def check_estimates(tables: Tables, findings: Findings) -> None:
    rows, found = tables["published_estimates"], Findings()
    if rows.is_empty():
        return
    found.add_problems(_shipped_ids(rows))
    found.add_problems(_unknown_labels(rows))
    for rule in (_unit_problem, _value_problem, _place_problem):
        found.add_problems(
            f"{row['source']}, {problem}"
            for row in rows.iter_rows(named=True)
            if _VARIANT.sub("", row["label"]) in _LABELS and (problem := rule(row))
        )
    # A report with a faulty row would only seem to lack things.
    for own in () if found.problems else of_whole_stock(rows).partition_by("report_id", "stock_id"):
        report = _Report(own)
        problems = list(report.gaps(tables)) or list(report.slips())
        found.add_problems(problems)
        findings.add_warnings(() if problems else report.remarks(tables))
    findings.problems += found.problems
    findings.add_warnings(_unused(rows))


def _shipped_ids(rows: pl.DataFrame) -> Iterator[str]:
    firsts = rows.unique("report_id", keep="first", maintain_order=True)
    for source, report_id in firsts.select("source", "report_id").rows():
        if report_id in report_ids():
            yield (
                f"{source}, column 'report_id': '{report_id}' is shipped, and stays as it is"
                f" printed. Give your report an id of its own, such as '{report_id}-revised'."
            )


def _unknown_labels(rows: pl.DataFrame) -> Iterator[str]:
    firsts = rows.unique("label", keep="first", maintain_order=True)
    for source, label in firsts.select("source", "label").rows():
        if _VARIANT.sub("", label) not in _LABELS:
            hint = f" The labels are {', '.join(sorted(_LABELS))}."
            if meant := misspelt(label, _LABELS):
                hint = f" Did you mean '{meant}'?"
            yield f"{source}, column 'label': '{label}' is not read from a data folder.{hint}"


def _unit_problem(row: Row) -> str | None:
    units, _ = _LABELS[_VARIANT.sub("", row["label"])]
    if row["unit"] in units:
        return None
    is_scaled = names_a_scale(row["unit"].replace("_", " "))
    remedy = "Multiply the values out" if is_scaled else "Give the values in that unit"
    return (
        f"column 'unit': {row['label']} is in {' or '.join(units)}, not '{row['unit']}'. {remedy}."
    )


def _value_problem(row: Row) -> str | None:
    label, value, sd, lower, upper = (row[name] for name in ("label", "estimate", *_RANGE))
    _, most = _LABELS[_VARIANT.sub("", label)]
    if value is None:
        return None
    if not 0 <= value <= most and label != "ricker_log_alpha":
        allowed = "0 or more" if most == inf else f"from 0 to {most:g}"
        return f"column 'estimate': {label} must be {allowed} ({row['unit']}), not {value:g}."
    if label in ("natural_mortality", "f_msy", "ricker_beta", *_STOCK_KG) and not value:
        return f"column 'estimate': {label} cannot be 0. Delete the row if it is unknown."
    if sd and row["unit"] in _AMOUNT and sd < _LEAST_CV * value:
        return f"column 'sd': {sd:g} is too small for {value:,.0f}. Give it in the same unit."
    if (lower is None) != (upper is None) or (lower is not None and not lower <= value <= upper):
        return "columns 'lower' and 'upper': give both, on either side of the estimate."
    return None


def _place_problem(row: Row) -> str | None:
    label = row["label"]
    if label in _BY_YEAR and row["year"] is None:
        return f"column 'year': {label} needs a year."
    if label == "selectivity" and row["age"] is None:
        return f"column 'age': {label} needs an age."
    if label in (*_STOCK_KG, *RICKER, "f_msy") and row["age"] is not None:
        return f"column 'age': {label} is of all ages together. Leave the cell empty."
    return None


def _is_out_of_scale(row: Row, stock_fish: float) -> bool:
    value = row["estimate"]
    if row["label"] in _STOCK_KG:
        return not _KG_PER_FISH[0] <= value / stock_fish <= _KG_PER_FISH[1]
    is_count = row["label"] in ("abundance", "forecast_recruitment")
    return is_count and 0 < value < min(_FEWEST_FISH, _LEAST_SHARE * stock_fish)


def _unused(rows: pl.DataFrame) -> Iterator[str]:
    unused = rows.join(of_whole_stock(rows), on=["source", "age"], how="anti", nulls_equal=True)
    if unused.height:
        yield (
            f"{unused['source'][0]}: a row with no estimate, or of one fleet, sex or area, is"
            f" stored but gives no advice ({unused.height:,} such rows in all)."
        )


class _Report:
    """One stock's rows of one report."""

    def __init__(self, rows: pl.DataFrame) -> None:
        self.year = advice_year(rows)
        rows, self.redated = (rows, None) if self.year is None else brought_to(self.year, rows)
        self.rows = rows
        self.stock_id, self.report_id = rows.select("stock_id", "report_id").row(0)
        self.name = f"{rows['source'][0]}: {self.report_id} for {self.stock_id}"
        self.abundance = rows.filter(label="abundance").drop_nulls("age")
        self.now = rows.filter(pl.col("year").is_null() | pl.col("year").eq_missing(self.year))
        given = rows.filter(pl.col("label").is_in(["abundance", "selectivity"]))["age"].drop_nulls()
        self.ages = range(min(given, default=0), max(given, default=-1) + 1)

    def _lacks(self, label: str, rows: pl.DataFrame, when: object) -> Iterator[str]:
        given = rows.filter(label=label)
        if ages := sorted(set(self.ages) - set(given["age"])):
            source = (given if given.height else self.rows)["source"][0]
            yield (
                f"{source}: {self.report_id} for {self.stock_id} has no {label} at age"
                f" {listed(ages)} in {when}. Give each age from {self.ages[0]} to {self.ages[-1]}."
            )

    def gaps(self, tables: Tables) -> Iterator[str]:
        for year in sorted({*self.abundance["year"], self.year} - {None}):
            yield from self._lacks("abundance", self.abundance.filter(year=year), year)
        if self.year is None:
            for source in self.rows.filter(label="selectivity")["source"].head(1):
                yield f"{source}: {self.report_id} has selectivity but no abundance at age."
            return
        assumed = with_shipped("assumptions", tables["assumptions"]).filter(stock_id=self.stock_id)
        filled = assumed.select("age", "source", label=pl.col("name").replace(_ASSUMED_LABELS))
        filled = filled.filter(assumed["name"].is_in(list(_ASSUMED_LABELS)))
        given = pl.concat([self.now.select(filled.columns), filled])
        of_all_ages = given.filter(pl.col("age").is_null(), label="natural_mortality")["label"]
        for label in (*_BY_AGE, "natural_mortality"):
            if label in self.now.drop_nulls("age")["label"] and label not in of_all_ages:
                yield from self._lacks(label, given, self.year)
        if len(self.ages) < 2:
            yield f"{self.name} has one age. Advice needs two or more."
        if "natural_mortality" not in given["label"]:
            yield (
                f"{self.name} has no natural_mortality for {self.year}. Add a row with that label,"
                " the unit per_year, and no year."
            )
        if len(ricker := set(RICKER) - set(self.now["label"])) in (1, 2):
            yield f"{self.name} has part of a Ricker curve. Add {listed(sorted(ricker))}."

    def slips(self) -> Iterator[str]:
        totals = dict(self.abundance.group_by("year").agg(pl.sum("estimate")).rows())
        for row in self.rows.filter(pl.col("age").is_null(), label="abundance").rows(named=True):
            total = totals.get(row["year"], row["estimate"])
            if abs(row["estimate"] - total) > _ROUNDING_OF_TOTALS * total:
                yield (
                    f"{row['source']}: the abundance of {row['year']} is {row['estimate']:,.0f},"
                    f" but its ages add up to {total:,.0f}."
                )
        if self.year is None:
            return
        fish = totals[self.year]
        source = self.abundance.filter(year=self.year)["source"][0]
        if not self.now.filter(label="selectivity")["estimate"].sum():
            yield f"{self.name} has a selectivity of 0 at every age."
        is_whole = (self.abundance["estimate"] % 1 == 0).all()
        if not fish or (fish < _FEWEST_FISH and not is_whole):
            yield f"{source}: the abundance of {self.year} adds up to {fish:g} fish. {_WHOLE_UNITS}"
            return
        for row in self.rows.iter_rows(named=True):
            if _is_out_of_scale(row, fish):
                yield (
                    f"{row['source']}: {row['label']} of {row['estimate']:g} {row['unit']} does not"
                    f" fit a stock of {fish:,.0f} fish. {_WHOLE_UNITS}"
                )

    def remarks(self, tables: Tables) -> Iterator[str]:
        if self.year is None:
            if self.abundance.height:
                yield f"{self.name} has no selectivity, so it gives no advice."
            return
        if (last := max(self.abundance["year"])) > self.year:
            yield (
                f"{self.name} has abundance up to {last}, but its advice is for {self.year}, the"
                " year of its selectivity."
            )
        elif (dated := re.search(r"\d{4}$", self.report_id)) and int(dated[0]) > self.year:
            yield f"{self.name} gives advice for {self.year}, the year of its selectivity."
        if self.redated:
            yield f"{self.name}: {self.redated}"
        for label in BIOLOGY_BY_AGE:
            given = self.rows.filter(label=label)
            if given.height and given["age"].is_null().all():
                yield f"{given['source'][0]}: {label} has no age, so advice does not use it."
        policies = tables["harvest_policies"].filter(pl.col("first_year") <= self.year)
        if self.stock_id not in [*shipped_tables()["stocks"]["stock_id"], *policies["stock_id"]]:
            yield (
                f"{self.name} gives no RAH until harvest_policies has a row for the stock with a"
                f" first_year of {self.year} or before."
            )
        if lacking := list(self._wants()):
            yield f"{self.name} would give more with {'; '.join(lacking)}."

    def _wants(self) -> Iterator[str]:
        sized = self.now.filter(pl.col("label").is_in(["abundance", "rah", "rah_max"]))
        has_range = pl.coalesce(*_RANGE).is_not_null() | (pl.col("label") == "rah_max")
        ranged = sized.filter(
            has_range, pl.col("age").is_not_null() | (pl.col("label") == "abundance")
        )
        if not ranged["age"].has_nulls() and set(self.ages) - set(ranged["age"]):
            yield "the sd of abundance at every age (a range, and the risk that P* needs)"
        labels = set(self.now["label"])
        if self.rows.filter(label="forecast_recruitment", year=(self.year or 0) + 1).is_empty():
            yield "next year's forecast_recruitment (the recruits of its risk and of an update)"
        if "spawning_biomass" not in labels or not labels & set(LIMITS):
            yield f"spawning_biomass of {self.year}, and {' or '.join(LIMITS)} (the agency's limit)"
