"""What Python shares with the dbt project: its lists, its field dictionary and its macros."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from analysis_py.paths import PROJECT

Entry = Mapping[str, Any]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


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


def meta_of(entry: Entry) -> Entry:
    """What a table's or a column's entry says beyond dbt's own properties."""
    return entry.get("config", {}).get("meta", {})


@cache
def _yaml(path: Path) -> Any:
    return yaml.load(path.read_text(encoding="utf-8"), _LOADER)
