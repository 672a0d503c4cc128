models:
  - name: index_net_sets
    description: >-
      Index gill nets set in Lake Manitoba, one row per year and site, as the agency reports them.
      A site that was not netted in a year has no row.
    config:
      meta:
        key: [lake, year, site]
        topic: Surveys
        question: How many index nets were set?
    columns:
      - {name: lake, description: "{{ doc('lake') }}"}
      - {name: year, description: Year of the September netting.}
      - {name: area, description: "Part of the lake: north, narrows or south."}
      - {name: site, description: Netting site.}
      - {name: net_sets, description: Number of nets set.}
      - {name: source, description: "{{ doc('source') }}"}
      - {name: source_report_id, description: "With the next two, the key of report_cells."}
      - {name: source_table_id, description: The table that prints it.}
      - {name: source_cell, description: The cell.}
