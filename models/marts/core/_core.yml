models:
  - name: catalogue
    description: One row per table of schema main, with the question that it answers. Start with those that have a rank.
    config:
      meta:
        key: [table_name]
        topic: Sources
        question: Which table answers my question?
        # Each table declares its own meta, as above. These two lists give the order.
        topics: [Status, Advice, Risk, Quota, Fishery, Surveys, Biology, Estimates, Fit diagnostics, Printed layouts,
                 Sources, Checks, Codes]
        most_needed: [stock_status, rah, rah_by_jurisdiction, msy_advice, tac_use, fct_harvest, cpue, fct_survey_index,
                      published_estimates, estimates]
    columns:
      - {name: table_name, data_type: varchar, description: "The table."}
      - {name: topic, data_type: varchar, description: "What it is about, such as Advice, Fishery or Surveys."}
      - {name: question, data_type: varchar, description: "The question that it answers."}
      - {name: grain, data_type: varchar, description: "What one of its rows stands for."}
      - {name: key_columns, data_type: varchar,
         description: "The columns that tell its rows apart, with nulls counted as equal. Null if it has no key."}
      - {name: row_count, data_type: bigint, description: "Its rows. Null if a partial dbt run has not built it."}
      - {name: filled_by, data_type: varchar,
         description: "For a table that can be empty, the input that would fill it. Otherwise null."}
      - {name: rank, data_type: integer, description: "1 to 10 for the tables that most people need. Otherwise null."}

  - name: warehouse_info
    description: >-
      One row: what wrote this file. Past builds are in the history schema.
    config:
      meta:
        grain: The file
        topic: Sources
        question: Which version of percid wrote this file, and is any of its data simulated?
    columns:
      - {name: format_version, data_type: integer,
         description: "The warehouse's format. A newer percid opens every older format."}
      - {name: percid_version, data_type: varchar, description: "The version of percid."}
      - {name: has_simulated_data, data_type: boolean,
         description: "True if the data folder is marked as simulated: its rows in the facts are then not real."}

  - name: sport_yardstick
    description: >-
      The lakewide sport catch rate against the management plan's yardstick (0.40 walleye per angler hour in Lake Erie).
    config:
      meta:
        key: [species, lake, year]
        topic: Status
        question: Does the sport catch rate meet the management plan's yardstick?
    columns:
      - {name: species, data_type: varchar, description: "{{ doc('species') }}"}
      - {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: fish_per_angler_hour, data_type: double, description: "The lakewide sport catch rate, from cpue."}
      - {name: yardstick, data_type: double, description: "The plan's rate: the assumption sport_yardstick."}
      - {name: is_met, data_type: boolean, description: "True if the rate is at or above it."}

  - name: estimate_comparison
    description: >-
      Our estimates beside the agencies', wherever both give the same quantity. No published value is among the data of
      our fits.
    config:
      meta:
        key: [assessment_id, report_id, label, year, age]
        topic: Estimates
        question: How do percid's estimates compare with the agencies'?
    columns:
      - {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
      - {name: report_id, data_type: varchar, description: "{{ doc('report_id') }}"}
      - {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
      - {name: label, data_type: varchar,
         description: "What is estimated, such as abundance, recruitment, spawning_biomass or fishing_mortality."}
      - {name: year, data_type: integer, description: "Year. Null where it does not apply."}
      - {name: age, data_type: integer,
         description: "Age; the oldest is a plus group. Null for the total over reported ages."}
      - {name: estimate, data_type: double, description: "Our estimate."}
      - {name: lower, data_type: double, description: "Lower end of a 95% interval, where known."}
      - {name: upper, data_type: double, description: "Upper end of a 95% interval, where known."}
      - {name: published, data_type: double, description: "The report's estimate."}
      - {name: ratio, data_type: double, description: "estimate / published."}
      - {name: unit, data_type: varchar,
         description: "The unit of estimate, lower, upper and published. Whole units, never millions."}
      - {name: is_indicative, data_type: boolean,
         description: "True if our fit is not firm enough to rest a quota on."}
