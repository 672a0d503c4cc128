"""What Python shares with the dbt project: its lists, and its tables' YAML."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from analysis_py.paths import PROJECT

Entry = Mapping[str, Any]

QUICK_YAML = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DOC_BLOCK = re.compile(r"{%-? *docs (\w+) *-?%}(.*?){%-? *enddocs *-?%}", re.DOTALL)
_DOC_CALL = re.compile(r"""{{ *doc\(['"](\w+)['"]\) *}}""")


def project_var(name: str) -> Any:
    """One of the lists under `vars` in dbt_project.yml."""
    return _yaml(PROJECT / "dbt_project.yml")["vars"]["percid"][name]


@cache
def declared_tables(layer: str = "") -> dict[str, Entry]:
    """The dbt YAML's entry for each table of a layer, or of all, by the table's name."""
    return {
        table["name"]: table
        for path in sorted((PROJECT / "models" / layer).rglob("_*.yml"))
        for table in _yaml(path).get("models", ())
    }


@cache
def declared_inputs() -> dict[str, Entry]:
    """The field dictionary's entry for each table of a data folder, by that table's name."""
    dictionary = _yaml(PROJECT / "models" / "facts" / "_facts.yml")
    entries = [*dictionary["models"], *dictionary["sources"][0]["tables"]]
    return {meta_of(each)["input"]: each for each in entries if "input" in meta_of(each)}


def meta_of(entry: Entry) -> Entry:
    """What a table's or a column's entry says beyond dbt's own properties."""
    return entry.get("config", {}).get("meta", {})


def description_of(entry: Entry) -> str:
    """On one line, with the text of any doc block that it calls."""
    text = _DOC_CALL.sub(lambda call: _doc_blocks()[call[1]], entry.get("description", ""))
    return " ".join(text.split())


@cache
def _doc_blocks() -> dict[str, str]:
    pages = (path.read_text(encoding="utf-8") for path in (PROJECT / "models").rglob("*.md"))
    return dict(block for page in pages for block in _DOC_BLOCK.findall(page))


@cache
def _yaml(path: Path) -> Any:
    return yaml.load(path.read_text(encoding="utf-8"), QUICK_YAML)
