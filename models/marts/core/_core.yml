models:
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
         description: "True if our fit's data are too thin to rest a quota on."}
