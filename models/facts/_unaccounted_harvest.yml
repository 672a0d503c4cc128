models:
  - name: unaccounted_harvest
    description: >-
      Walleye harvest that the Walleye Task Group knows of but leaves out of its harvest tables and
      its model, and that fct_harvest therefore lacks. One row per year, agency, water and fishery.
      It is not a full account (the ice fishery is not assessed), and the report does not say
      whether its Detroit River creel and charter figures overlap.
    config:
      meta:
        key: [species, lake, year, agency, water, fishery]
        topic: Fishery
        question: What harvest do the tables leave out?
    columns:
      - {name: species, data_type: varchar, description: "{{ doc('species') }}"}
      - {name: lake, data_type: varchar, description: "The lake whose report gives the figure; see dim_lake."}
      - {name: year, data_type: integer,
         description: "Year of the harvest. Null for a range over surveys of several years."}
      - {name: agency, data_type: varchar,
         description: "The jurisdiction that made the estimate; see dim_agency. Null for a range over several."}
      - {name: water, data_type: varchar, description: "The river or lake where the fish were taken."}
      - {name: fishery, data_type: varchar, description: "sport, spring_sport (the spawning run) or charter."}
      - {name: harvest_fish, data_type: double, description: "Fish harvested. Null where only a range is given."}
      - {name: harvest_min_fish, data_type: double, description: "The low end of a range, in fish."}
      - {name: harvest_max_fish, data_type: double, description: "The high end of a range, in fish."}
      - {name: note, data_type: varchar, description: "The agencies and years behind a range."}
      - {name: source, data_type: varchar, description: "{{ doc('source') }}"}
      - {name: source_report_id, data_type: varchar, description: "With the next two, the key of report_cells."}
      - {name: source_table_id, data_type: varchar, description: "The table that prints it."}
      - {name: source_cell, data_type: varchar, description: "The cell of the estimate or of the low end."}
