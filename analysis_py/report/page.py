"""The report as one HTML page, with no script and nothing to fetch."""

from pathlib import Path

import duckdb
import jinja2
from markupsafe import Markup

from analysis_py.report import blocks, svg
from analysis_py.report.contents import chapters
from analysis_py.report.sections.printed import TERMS_OF_USE
from analysis_py.report.source import Warehouse

_TAG_MEANINGS = {
    blocks.OBSERVED: "Counted or measured by the agencies",
    blocks.PUBLISHED: "An agency's estimate, as its report prints it",
    blocks.FROM_PUBLISHED: "percid's arithmetic on a report's printed numbers",
    blocks.UPDATE: "A report's estimate carried on by the harvest since, not checked",
    blocks.REFIT: "percid's own fit to the data",
    blocks.INDICATIVE: "Not firm enough to set a quota by",
    blocks.SIMULATED_FUTURE: "Random runs forward under a policy",
    blocks.SIMULATED: "Rests, wholly or in part, on made-up data",
}
_LAST_BUILD = "select max(started_at_utc) as latest from history.builds"


def report_page(connection: duckdb.DuckDBPyConnection, only_stock: str | None = None) -> str:
    warehouse = Warehouse(connection, only_stock)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["svg"] = lambda panel, columns: Markup(svg.draw(panel, columns))
    environment.filters["kind"] = lambda block: type(block).__name__
    builds = warehouse.rows(_LAST_BUILD) if warehouse.has_history else []
    is_simulated = warehouse.info["has_simulated_data"] or any(
        fit["is_simulated"] for fit in warehouse.assessments.values()
    )
    return environment.get_template("page.html").render(
        chapters=chapters(warehouse),
        is_of_one_stock=only_stock is not None,
        built_at=builds[0]["latest"] if builds else None,
        version=warehouse.info["percid_version"],
        is_simulated=is_simulated,
        terms_of_use=TERMS_OF_USE,
        tag_meanings=_TAG_MEANINGS,
    )
