"""The Great Expectations suites that ship in expectations/."""

from typing import Any

import yaml

from analysis_py.paths import PROJECT


def shipped_suites() -> list[dict[str, Any]]:
    """A file holds a table's suites, as YAML documents."""
    return [
        suite
        for path in sorted((PROJECT / "expectations").glob("*.yml"))
        for suite in yaml.safe_load_all(path.read_text(encoding="utf-8"))
    ]
