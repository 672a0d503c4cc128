"""The mathematics. Arrays in, arrays out: nothing here imports dbt, DuckDB or file code."""
