models:
  - name: data_quality
    description: One row per Great Expectations check run in this build. If one fails, no analysis runs.
    config:
      meta:
        key: [table, expectation]
        topic: Checks
        question: Did the data pass every check?
    columns:
      - {name: table, quote: true, data_type: varchar, description: "The table checked."}
      - {name: expectation, data_type: varchar, description: "What is expected of it."}
      - {name: success, data_type: boolean, description: "True if it holds."}
      - {name: rows_checked, data_type: integer, description: "Rows or comparisons checked."}
      - {name: rows_failed, data_type: integer, description: "How many failed. Null for a check on the whole table."}
      - {name: what_failed, data_type: varchar, description: "The first few failing rows. Null on success."}
