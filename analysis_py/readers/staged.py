"""The reports' staged rows, shipped so that `check` need not work them out on every run.

`make docs` rewrites the file. It holds a digest of the seeds and SQL that it came from, and is
passed over once they change: a new report is then staged on each run, which is only slower.
"""

import hashlib
import json
import re
from functools import cache
from pathlib import Path

import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.project_files import project_var
from analysis_py.readers.project_sql import Project, macro_texts, project_paths
from analysis_py.readers.shipped import report_ids
from analysis_py.schemas import INPUTS, Tables

FILE = Path(__file__).with_suffix(".parquet")


def staged_models() -> list[str]:
    """Those of the facts that a folder's yearly rows are merged with."""
    return [
        f"stg_{family}__{fact}"
        for family, facts in project_var("report_families").items()
        for fact in facts
        if fact in INPUTS and "species" in INPUTS[fact].columns
    ]


@cache
def shipped_staging() -> Tables:
    """By model; empty if the file is not of today's seeds and SQL."""
    content = FILE.read_bytes()
    about = pl.read_parquet_metadata(content)
    if about["digest"] != _digest():
        return {}
    rows = pl.read_parquet(content)
    return {
        model: rows.filter(model=model).select(columns)
        for model, columns in json.loads(about["columns"]).items()
    }


def staging_from_seeds() -> Tables:
    project = Project(report_ids())
    return {model: project.run(model, {}) for model in staged_models()}


def _write(tables: Tables) -> None:
    rows = (each.sort(pl.all()).with_columns(model=pl.lit(name)) for name, each in tables.items())
    columns = {name: each.columns for name, each in tables.items()}
    pl.concat(rows, how="diagonal_relaxed").write_parquet(
        FILE, metadata={"digest": _digest(), "columns": json.dumps(columns)}
    )


def _digest() -> str:
    """Of the list of reports, their seeds, and every model, seed and macro that staging calls."""
    reports = project_var("reports")
    folders = [PROJECT / "seeds" / each["report_id"].replace("-", "_") for each in reports]
    files = project_paths("models", "sql") | project_paths("seeds", "csv")
    texts: dict[str, str] = {}
    waiting = [*staged_models(), *(seed.stem for each in folders for seed in each.glob("*.csv"))]
    while waiting:
        name = waiting.pop()
        if name not in texts:
            text = texts[name] = macro_texts().get(name) or files[name].read_text(encoding="utf-8")
            if "{" in text:
                waiting += files.keys() & re.findall(r"ref\('(\w+)'\)", text)
                waiting += macro_texts().keys() & re.findall(r"\b(\w+)\(", text)
    return hashlib.sha256(json.dumps([reports, sorted(texts.items())]).encode()).hexdigest()


if __name__ == "__main__":
    _write(staging_from_seeds())
