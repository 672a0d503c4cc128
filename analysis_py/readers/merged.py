"""A folder's tables as the build will merge them with the reports'."""

from collections.abc import Iterator, Mapping

import polars as pl

from analysis_py.errors import PercidError
from analysis_py.project_files import project_var
from analysis_py.readers.project_sql import project_with
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.staged import shipped_staging
from analysis_py.schemas import INPUTS, NUMBER, TEXT, Tables


class Merged(Mapping[str, pl.DataFrame]):
    """Each table with `is_from_user` and `replaced_by`, worked out when it is first asked for."""

    def __init__(self, own: Tables, *, beside_reports: bool) -> None:
        self.own = own
        self.beside_reports = beside_reports
        self._project = project_with(*(_reports_that_bear_on(own) if beside_reports else ()))
        self._tables: dict[str, pl.DataFrame] = {}

    def __getitem__(self, name: str) -> pl.DataFrame:
        if name not in self._tables:
            self._tables[name] = self._merge(name)
        return self._tables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(INPUTS)

    def __len__(self) -> int:
        return len(INPUTS)

    def in_force(self, name: str) -> pl.DataFrame:
        return self[name].filter(pl.col("replaced_by").is_null())

    def _merge(self, name: str) -> pl.DataFrame:
        import duckdb

        if name not in self._project.printed_facts:
            return self.own[name].with_columns(
                is_from_user=True,
                replaced_by=pl.lit(None, TEXT),
                source_report_id=pl.lit(None, TEXT),
                rounding=pl.lit(None, NUMBER),
            )
        try:
            return self._project.run(f"merged_{name}", {**shipped_staging(), name: self.own[name]})
        except (duckdb.Error, KeyError) as error:
            raise PercidError(
                f"The reports' seeds do not give {name} ({error}). To find out why, run"
                " 'percid build' without --data."
            ) from error


def _reports_that_bear_on(own: Tables) -> list[str]:
    """Those of the folder's lakes and species. Staging the others would only take time."""
    yearly = [rows for rows in own.values() if {"lake", "year"} <= set(rows.columns)]
    yearly.append(shipped_tables()["stocks"].join(own["published_estimates"], "stock_id", "semi"))
    lakes = {lake for rows in yearly for lake in rows["lake"].unique()}
    species = {each for rows in yearly if "species" in rows for each in rows["species"].unique()}
    only = project_var("family_species")
    return [
        report["report_id"]
        for report in project_var("reports")
        if lakes & {report["lake"], None} and only.get(report["family"]) in {*species, None}
    ]
