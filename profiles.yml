percid:
  target: local
  outputs:
    local:
      type: duckdb
      path: percid.duckdb
      threads: 1
      config_options:
        # DuckDB 1.x drivers, which most BI tools ship, cannot open a newer file.
        storage_compatibility_version: v1.0.0
        # Most tables are small, and each takes at least a block. DuckDB reads these from 1.1 on.
        default_block_size: 16384
        autoinstall_known_extensions: false
