"""The catalogue of schema `main`, from the `meta` that each table declares in the dbt YAML."""

import polars as pl

from analysis_py.errors import PercidError
from analysis_py.project_files import Entry, declared_tables, meta_of
from analysis_py.schemas import columns_of, table_of


def catalogue() -> pl.DataFrame:
    """A row for each table that declares a topic, by topic and name. Rows are not yet counted."""
    own = meta_of(declared_tables()["catalogue"])
    ranks = {name: rank for rank, name in enumerate(own["most_needed"], start=1)}
    rows = [
        {**_row(name, meta, own["topics"]), "rank": ranks.get(name)}
        for name, table in declared_tables().items()
        if "topic" in (meta := meta_of(table))
    ]
    by_topic = pl.col("topic").cast(pl.Enum(own["topics"]))
    return table_of(rows, columns_of("catalogue")).sort(by_topic, "table_name")


def _row(name: str, meta: Entry, topics: list[str]) -> Entry:
    if meta["topic"] not in topics:
        raise PercidError(f"{name}: the topic '{meta['topic']}' is not one of {', '.join(topics)}.")
    key = ", ".join(meta.get("key", ())) or None
    return {
        "table_name": name,
        "topic": meta["topic"],
        "question": meta.get("question"),
        "grain": meta.get("grain") or (key and f"One row for each {key}"),
        "key_columns": key,
        "filled_by": meta.get("filled_by"),
    }
