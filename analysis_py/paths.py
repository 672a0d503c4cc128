"""Where the dbt project and the cache are."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A checkout comes first: an editable install leaves a stale packaged copy behind.
PROJECT = (
    _PACKAGE.parent if (_PACKAGE.parent / "dbt_project.yml").is_file() else _PACKAGE / "project"
)
DEFAULT_WAREHOUSE = Path("percid.duckdb")


def cache_folder() -> Path:
    """The one place written to besides the user's own outputs. Deleting it only costs time."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("PERCID_CACHE") or user_cache_path("percid")).resolve()
