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
      - {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
      - {name: year, data_type: integer, description: "Year of the September netting."}
      - {name: area, data_type: varchar, description: "Part of the lake: north, narrows or south."}
      - {name: site, data_type: varchar, description: "Netting site."}
      - {name: net_sets, data_type: integer, description: "Number of nets set."}
      - {name: source, data_type: varchar, description: "{{ doc('source') }}"}
      - {name: source_report_id, data_type: varchar, description: "With the next two, the key of report_cells."}
      - {name: source_table_id, data_type: varchar, description: "The table that prints it."}
      - {name: source_cell, data_type: varchar, description: "The cell."}
