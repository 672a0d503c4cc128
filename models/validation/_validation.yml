models:
  - name: data_quality
    description: >-
      One row per Great Expectations check run in this build. If one fails, no analysis runs.
    columns:
      - name: table
        quote: true
        description: The table checked.
      - name: expectation
        description: What is expected of it.
      - name: success
        description: True if it holds.
      - name: rows_checked
        description: Rows or comparisons checked.
      - name: rows_failed
        description: How many failed. Null for a check on the whole table.
      - name: what_failed
        description: The first few failing rows. Null on success.
