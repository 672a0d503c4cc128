"""The manual's pages that follow from the dbt YAML. Running this module rewrites them."""

import re
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.project_files import Entry, declared_tables, description_of, meta_of
from analysis_py.readers.templates import column_guide
from analysis_py.warehouse.catalogue import catalogue

_GENERATED = re.compile(r"(<!-- make docs: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
_INTRODUCTION = """# Data dictionary

Every column of every table in schema `main`, by topic. [Tables](tables.md) says which table
answers which question. The same descriptions are comments in the database.

`make docs` generates this page from the dbt YAML: edit that, not this."""


def pages() -> dict[Path, str]:
    """Each page as it should be. Of some, only the parts between markers are generated."""
    docs = PROJECT / "docs"
    parts = {
        "most_needed": "\n".join(_most_needed()),
        "all_tables": "\n".join(_all_tables()),
        "input_tables": column_guide("###"),
    }
    return {docs / "data-dictionary.md": data_dictionary()} | {
        page: _GENERATED.sub(
            lambda found: f"{found[1]}\n{parts[found[2]]}\n{found[3]}",
            page.read_text(encoding="utf-8"),
        )
        for page in (docs / "tables.md", docs / "data-folder.md")
    }


def data_dictionary() -> str:
    lines = [_INTRODUCTION]
    for (topic,), rows in catalogue().group_by("topic", maintain_order=True):
        lines += ["", f"## {topic}"]
        for name, key, grain in rows.select("table_name", "key_columns", "grain").rows():
            table = declared_tables()[name]
            lines += ["", f"### {name}", "", _described(table), ""]
            lines += [f"Key: `{key}`." if key else f"No key. Grain: {grain}.", ""]
            lines += ["| Column | Type | Meaning |", "|---|---|---|"]
            lines += [
                f"| `{column['name']}` | {_type_of(column)} | {_described(column)} |"
                for column in table["columns"]
            ]
    return "\n".join(lines) + "\n"


def _most_needed() -> Iterator[str]:
    return _listed(catalogue().drop_nulls("rank").sort("rank"))


def _all_tables() -> Iterator[str]:
    for (topic,), rows in catalogue().group_by("topic", maintain_order=True):
        yield f"### {topic}\n"
        yield from _listed(rows)


def _listed(rows: pl.DataFrame) -> Iterator[str]:
    yield "| Table | Question |\n|---|---|"
    for name, question, filled_by in rows.select("table_name", "question", "filled_by").rows():
        needs = f" *Filled by {filled_by}.*" if filled_by else ""
        yield f"| [`{name}`](data-dictionary.md#{name}) | {question}{needs} |"
    yield ""


def _type_of(column: Entry) -> str:
    meta = meta_of(column)
    words = {"unit": "in", "least": "at least", "most": "at most"}
    limits = [f"{word} {meta[name]}" for name, word in words.items() if name in meta]
    return ", ".join([column["data_type"], *limits])


def _described(entry: Entry) -> str:
    return re.sub(r"([|<*])", r"\\\1", description_of(entry))


if __name__ == "__main__":
    for page, contents in pages().items():
        page.write_text(contents, encoding="utf-8", newline="\n")
