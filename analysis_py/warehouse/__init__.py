"""Building, querying and publishing the DuckDB file."""
