"""The setting of every DuckDB session that keeps it from downloading extensions."""

OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}
