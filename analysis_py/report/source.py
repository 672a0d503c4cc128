"""The warehouse as the report's sections see it: rows, names, and whose number each is."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import duckdb

from analysis_py.analyses.kind import Offer, kind_of
from analysis_py.errors import UsageError, suggestion
from analysis_py.report import blocks, marks
from analysis_py.report.blocks import Figure, Panel
from analysis_py.report.formats import capitalised, listed, words
from analysis_py.report.marks import Style
from analysis_py.schemas import Row
from analysis_py.units import StockUnits

# What tells the sources of an advice table apart, and the order in which a stock's are shown.
SOURCE = ("stock_id", "basis", "report_id", "assessment_id")
_BASES = ("update", "published", "refit")
_YEARLY_FACTS = (
    "harvest",
    "effort",
    "harvest_at_age",
    "mean_age",
    "catch_rate",
    "survey_index",
    "allocation",
)
_NAMES = """
select species as code, name from dim_species
union all select lake, name from dim_lake
union all select agency, name from dim_agency
union all select gear, name from dim_gear
"""


class Warehouse:
    """Its queries may name $shown, the stocks that the report is of."""

    def __init__(
        self, connection: duckdb.DuckDBPyConnection, only_stock: str | None = None
    ) -> None:
        self._connection, self.only_stock = connection, only_stock
        known = [row[0] for row in connection.execute("select stock_id from dim_stock").fetchall()]
        if only_stock is not None and only_stock not in known:
            raise UsageError(
                f"There is no stock '{only_stock}'.{suggestion(only_stock, known)}"
                f" The stocks are {listed(sorted(known))}."
            )
        self.shown = [only_stock] if only_stock else known
        self._names = {row["code"]: row["name"] for row in self.rows(_NAMES)}
        self.assessments = {row["assessment_id"]: row for row in self.rows("from assessments")}
        self._tables = {row["name"] for row in self.rows("show tables")}
        [self.info] = self.rows("from warehouse_info")
        reports = self.rows("from dim_report")
        self._reports = {row["report_id"]: row for row in reports}
        # A warehouse of the first release has no reports of a data folder, nor this column.
        self.own_reports = {row["report_id"]: row for row in reports if row.get("is_from_user")}

    def rows(self, query: str, **parameters: Any) -> list[Row]:
        """A query's rows; it is given those of the parameters that it names."""
        named = set(re.findall(r"\$(\w+)", query))
        given = {"shown": self.shown} | parameters
        used = {name: value for name, value in given.items() if name in named}
        result = self._connection.execute(query, used)
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def has_table(self, name: str) -> bool:
        """An earlier release's warehouse lacks the newer tables."""
        return name in self._tables

    @cached_property
    def has_history(self) -> bool:
        """A warehouse made by plain `dbt build` has none."""
        query = "from duckdb_tables() where schema_name = 'history' and table_name = 'builds'"
        return bool(self.rows(query))

    @cached_property
    def _policy_names(self) -> dict[tuple[str, str], str]:
        rows = self.rows("from harvest_policies where description is not null")
        uses = Counter((row["stock_id"], row["description"]) for row in rows)
        return {
            (row["stock_id"], row["policy_id"]): row["description"]
            + f" ({words(row['policy_id'])})" * (uses[row["stock_id"], row["description"]] > 1)
            for row in rows
        }

    def policy_name(self, stock_id: str, policy_id: str) -> str:
        return self._policy_names.get((stock_id, policy_id)) or capitalised(words(policy_id))

    def report_title(self, report_id: str) -> str:
        return f"“{self._reports.get(report_id, {}).get('title') or report_id}”"

    def report_name(self, report_id: str) -> str:
        """'2026 report'. A user's keeps its id, as it may revise one of the same year."""
        is_shipped = report_id in self._reports and report_id not in self.own_reports
        return f"{self._reports[report_id]['year']} report" if is_shipped else f"report {report_id}"

    def name(self, code: str | None, otherwise: str = "Not stated") -> str:
        return self._names.get(code) or capitalised(words(code)) or otherwise

    def populations(self) -> list["Population"]:
        """Each species in each lake."""
        pairs = self.rows("""
            from (select species, lake from dim_stock union select species, lake from fct_harvest)
            order by lake, species = 'walleye' desc, species
        """)
        every = [Population(self, pair["species"], pair["lake"]) for pair in pairs]
        return [each for each in every if each.stocks or self.only_stock is None]

    def tags(self, row: Row, published: str = blocks.FROM_PUBLISHED) -> list[str]:
        """What kind of number a row holds, from its assessment_id or the lack of one."""
        fit = self.assessments.get(row.get("assessment_id"))
        # A fit without years is arithmetic on printed parameters.
        if fit is None or (fit["converged"] and fit["first_year"] is None):
            report = self.own_reports.get(row.get("report_id"), {})
            return [
                blocks.UPDATE if row.get("basis") == "update" else published,
                *[blocks.SIMULATED] * bool(row.get("is_simulated") or report.get("is_simulated")),
            ]
        return [
            blocks.REFIT,
            *[blocks.INDICATIVE] * bool(fit["is_indicative"]),
            *[blocks.SIMULATED] * bool(fit["is_simulated"]),
        ]

    def tags_of(self, rows: Iterable[Row], published: str = blocks.FROM_PUBLISHED) -> list[str]:
        return list(dict.fromkeys(tag for row in rows for tag in self.tags(row, published)))

    def style(self, row: Row, label: str | None = None) -> Style:
        """Black for what is or rests on a report's; blue for our fits; dashed red if simulated."""
        tags = self.tags(row)
        if blocks.SIMULATED in tags:
            return Style(f"{label or 'percid fit'} (simulated data)", marks.VERMILION, True)
        if blocks.REFIT in tags:
            return Style(f"{label} (percid fit)" if label else "percid fit", marks.BLUE)
        return Style(f"{label} (on a report's estimates)", marks.BLACK)


@dataclass(frozen=True)
class Population:
    """One species in one lake. Its queries may name $species, $lake and $stocks.

    In a report of one stock, $first and $last are its management units; otherwise they are null.
    """

    warehouse: Warehouse
    species: str
    lake: str

    @property
    def title(self) -> str:
        if len(self.stocks) == 1:
            [(stock_id, stock)] = self.stocks.items()
            return stock["name"] or stock_id
        return f"{self.warehouse.name(self.lake)} {self.warehouse.name(self.species).lower()}"

    @cached_property
    def stocks(self) -> dict[str, Row]:
        query = "from dim_stock where species = $species and lake = $lake order by stock_id"
        rows = self.warehouse.rows(query, species=self.species, lake=self.lake)
        return {row["stock_id"]: row for row in rows if row["stock_id"] in self.warehouse.shown}

    @cached_property
    def units(self) -> StockUnits:
        """Fish and kg, unless a fit to one of the stocks, converged or not, names others."""
        named = (
            (kind := kind_of(fit["model"])).units(kind.read_settings(fit["settings"]))
            for fit in self.warehouse.assessments.values()
            if fit["stock_id"] in self.stocks and _offers(fit, Offer.ABUNDANCE_AT_AGE)
        )
        return next((each for each in named if each != StockUnits()), StockUnits())

    @cached_property
    def own_years(self) -> list[Row]:
        """The years of each fact table that come from a data folder, not a printed cell."""
        tables = " union all ".join(
            f"select '{name}' as name, species, lake, year, source_cell from fct_{name}"
            for name in _YEARLY_FACTS
        )
        return self.rows(f"""
            select name, list(distinct year) as years from ({tables})
            where species = $species and lake = $lake and source_cell is null
            group by name
            order by name
        """)

    def simulated_years(self, *facts: str) -> list[int]:
        """The years in which any of these fact tables, or of all, holds simulated rows."""
        own = [row for row in self.own_years if row["name"] in (facts or _YEARLY_FACTS)]
        years = {year for row in own for year in row["years"]}
        return sorted(years) if self.warehouse.info["has_simulated_data"] else []

    def observed_tags(self, *facts: str) -> list[str]:
        return [blocks.OBSERVED, *[blocks.SIMULATED] * bool(self.simulated_years(*facts))]

    def rows(self, query: str, **parameters: Any) -> list[Row]:
        own = {"species": self.species, "lake": self.lake, "stocks": list(self.stocks)}
        return self.warehouse.rows(
            query, **own | self.units_of(self.warehouse.only_stock) | parameters
        )

    def units_of(self, stock_id: str | None) -> Row:
        stock = self.stocks.get(stock_id or "", {})
        return {"first": stock.get("first_unit"), "last": stock.get("last_unit")}

    def fits(self, *offers: Offer) -> list[Row]:
        """The assessments that give estimates and offer all of these."""
        return [
            fit
            for _, fit in sorted(self.warehouse.assessments.items())
            if fit["stock_id"] in self.stocks and fit["converged"] and _offers(fit, *offers)
        ]

    def estimates(self, fit: Row) -> list[Row]:
        """All of one fit's, with the names that marks take."""
        query = """
            select *, year as x, estimate as y, lower as low, upper as high,
                coalesce(age::varchar, fleet, sex, area) is null as is_total
            from estimates where assessment_id = $id order by all
        """
        return self.rows(query, id=fit["assessment_id"])

    def figure(
        self, fit: Row, title: str, caption: str, panels: list[Panel], columns: int | None = None
    ) -> Figure:
        """A figure of one fit, which its title names."""
        tags = self.warehouse.tags(fit)
        return Figure(f"{title}. {self.heading(fit)}", caption, panels, columns, tags)

    def fishery_name(self, row: Row, otherwise: str) -> str:
        """'Ohio, Sport angling, unit 2', from those of its parts that the row has."""
        name, unit = self.warehouse.name, row["management_unit"]
        parts = [name(row[each]) for each in ("survey", "agency", "gear") if row.get(each)]
        parts += [f"unit {unit}"] * (unit is not None) + [words(row.get("stratum"))]
        return capitalised(", ".join(filter(None, parts))) or otherwise

    def stock_name(self, stock_id: str) -> str:
        """The stock's name, without the part that the chapter's title gives."""
        name = self.stocks[stock_id]["name"] or stock_id
        return capitalised(name.removeprefix(f"{self.title}, "))

    def whole_name(self, stock_id: str) -> str:
        """What to call a whole stock beside its areas."""
        return "Whole stock" if len(self.stocks) == 1 else self.stock_name(stock_id)

    def heading(self, row: Row) -> str:
        """A panel's title: the stock, and the report or fit that the numbers rest on."""
        return f"{self.stock_name(row['stock_id'])}: {self.origin(row)}"

    def origin(self, row: Row) -> str:
        fit = self.warehouse.assessments.get(row.get("assessment_id"))
        if fit is None:
            report = self.warehouse.report_name(row["report_id"])
            return report + " carried on" * (row.get("basis") == "update")
        # Fits of any kind that gives an RAH are drawn side by side.
        at_age = _offers(fit, Offer.ABUNDANCE_AT_AGE)
        alike = (
            self.fits(Offer.ABUNDANCE_AT_AGE) if at_age else where(self.fits(), model=fit["model"])
        )
        rivals = where(alike, stock_id=fit["stock_id"])
        return "percid fit" if len(rivals) == 1 else fit["assessment_id"]


def _offers(fit: Row, *offers: Offer) -> bool:
    """A warehouse of the first release does not say, so there the fit's kind is asked."""
    offered = (fit["offers"] or "").split() if "offers" in fit else kind_of(fit["model"]).offers
    return set(offers) <= set(offered)


def grouped(rows: Iterable[Row], *keys: str) -> list[list[Row]]:
    """The rows that share their keys, in order of first appearance."""
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    return list(groups.values())


def by_source(rows: Iterable[Row], *, latest_only: bool = True) -> list[list[Row]]:
    """Rows of an advice table by stock and source; of a stock's reports, the latest."""
    groups = grouped(rows, *SOURCE)
    groups.sort(
        key=lambda rows: (rows[0]["stock_id"], _BASES.index(rows[0]["basis"]), rows[0]["year"])
    )
    latest = {rows[0]["stock_id"]: rows for rows in groups if rows[0]["basis"] == "published"}
    return [
        rows
        for rows in groups
        if not latest_only or rows[0]["basis"] != "published" or latest[rows[0]["stock_id"]] is rows
    ]


def xy(rows: Iterable[Row], x: str, y: str) -> list[Row]:
    return [{"x": row[x], "y": row[y]} for row in rows]


def where(rows: Iterable[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]
