models:
  - name: walleye_table_1
    description: >-
      Lake Erie walleye TAC and harvest in fish by jurisdiction, laid out as the Walleye Task Group's Table 1. One row
      per year and quantity.
    config:
      meta:
        key: [year, quantity]
        topic: Printed layouts
        question: What were each jurisdiction's walleye TAC and harvest?
    columns:
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: quantity, data_type: varchar, description: "tac or harvest."}
      - {name: tac_area_mi, data_type: double, description: "Michigan in the TAC area (units 1 to 3)."}
      - {name: tac_area_oh, data_type: double, description: "Ohio in the TAC area (units 1 to 3)."}
      - {name: tac_area_on, data_type: double, description: "Ontario in the TAC area (units 1 to 3)."}
      - {name: tac_area_total, data_type: double, description: "The whole TAC area."}
      - {name: east_ny, data_type: double, description: "New York in units 4 and 5 (no TAC)."}
      - {name: east_pa, data_type: double, description: "Pennsylvania in units 4 and 5 (no TAC)."}
      - {name: east_on, data_type: double, description: "Ontario in units 4 and 5 (no TAC)."}
      - {name: east_total, data_type: double, description: "All of units 4 and 5."}
      - {name: lake_total, data_type: double, description: "The whole lake."}

  - name: walleye_table_2
    description: >-
      Lake Erie walleye harvest in fish (the reports print thousands), laid out as Table 2. One row per year. A total is
      the sum of its parts, those without a column too.
    config:
      meta:
        key: [year]
        topic: Printed layouts
        question: How many walleye did each fishery harvest?
    columns: &walleye_table_2_columns
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: mu1_oh_sport, data_type: double, description: "Ohio's sport fishery in unit 1."}
      - {name: mu1_mi_sport, data_type: double, description: "Michigan's sport fishery in unit 1."}
      - {name: mu1_on_sport, data_type: double, description: "Ontario's sport fishery in unit 1."}
      - {name: mu1_total_sport, data_type: double, description: "All sport fisheries in unit 1."}
      - {name: mu2_oh_sport, data_type: double, description: "Ohio's sport fishery in unit 2."}
      - {name: mu2_on_sport, data_type: double, description: "Ontario's sport fishery in unit 2."}
      - {name: mu2_total_sport, data_type: double, description: "All sport fisheries in unit 2."}
      - {name: mu3_oh_sport, data_type: double, description: "Ohio's sport fishery in unit 3."}
      - {name: mu3_on_sport, data_type: double, description: "Ontario's sport fishery in unit 3."}
      - {name: mu3_total_sport, data_type: double, description: "All sport fisheries in unit 3."}
      - {name: mu4_on_sport, data_type: double, description: "Ontario's sport fishery in units 4 and 5."}
      - {name: mu4_pa_sport, data_type: double, description: "Pennsylvania's sport fishery in units 4 and 5."}
      - {name: mu4_ny_sport, data_type: double, description: "New York's sport fishery in units 4 and 5."}
      - {name: mu4_total_sport, data_type: double, description: "All sport fisheries in units 4 and 5."}
      - {name: lake_total_sport, data_type: double, description: "All sport fisheries."}
      - {name: mu1_on_commercial, data_type: double, description: "Ontario's commercial fishery in unit 1."}
      - {name: mu2_on_commercial, data_type: double, description: "Ontario's commercial fishery in unit 2."}
      - {name: mu3_on_commercial, data_type: double, description: "Ontario's commercial fishery in unit 3."}
      - {name: mu4_on_commercial, data_type: double, description: "Ontario's commercial fishery in units 4 and 5."}
      - {name: lake_total_commercial, data_type: double, description: "All commercial fisheries."}
      - {name: lake_total_all, data_type: double, description: "All fisheries."}

  - name: walleye_table_3
    description: >-
      Lake Erie walleye effort, laid out as Table 3: sport in angler hours (the reports print thousands), commercial in
      km of gill net. One row per year. Ontario's sport effort since 2014 is in rod hours, and is in no total.
    config:
      meta:
        key: [year]
        topic: Printed layouts
        question: How much effort did each walleye fishery spend?
    columns: &walleye_table_3_columns
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: mu1_oh_sport, data_type: double, description: "Ohio's sport fishery in unit 1."}
      - {name: mu1_mi_sport, data_type: double, description: "Michigan's sport fishery in unit 1."}
      - {name: mu1_on_sport, data_type: double, description: "Ontario's sport fishery in unit 1."}
      - {name: mu1_total_sport, data_type: double, description: "All sport fisheries in unit 1."}
      - {name: mu2_oh_sport, data_type: double, description: "Ohio's sport fishery in unit 2."}
      - {name: mu2_on_sport, data_type: double, description: "Ontario's sport fishery in unit 2."}
      - {name: mu2_total_sport, data_type: double, description: "All sport fisheries in unit 2."}
      - {name: mu3_oh_sport, data_type: double, description: "Ohio's sport fishery in unit 3."}
      - {name: mu3_on_sport, data_type: double, description: "Ontario's sport fishery in unit 3."}
      - {name: mu3_total_sport, data_type: double, description: "All sport fisheries in unit 3."}
      - {name: mu4_on_sport, data_type: double, description: "Ontario's sport fishery in units 4 and 5."}
      - {name: mu4_pa_sport, data_type: double, description: "Pennsylvania's sport fishery in units 4 and 5."}
      - {name: mu4_ny_sport, data_type: double, description: "New York's sport fishery in units 4 and 5."}
      - {name: mu4_total_sport, data_type: double, description: "All sport fisheries in units 4 and 5."}
      - {name: lake_total_sport, data_type: double, description: "All sport fisheries."}
      - {name: mu1_on_commercial, data_type: double, description: "Ontario's commercial fishery in unit 1."}
      - {name: mu2_on_commercial, data_type: double, description: "Ontario's commercial fishery in unit 2."}
      - {name: mu3_on_commercial, data_type: double, description: "Ontario's commercial fishery in unit 3."}
      - {name: mu4_on_commercial, data_type: double, description: "Ontario's commercial fishery in units 4 and 5."}
      - {name: lake_total_commercial, data_type: double, description: "All commercial fisheries."}

  - name: walleye_table_4
    description: >-
      Lake Erie walleye catch rates, laid out as Table 4: sport in fish per hour, commercial in fish per km of gill net.
      One row per year, from cpue.
    config:
      meta:
        key: [year]
        topic: Printed layouts
        question: What was each walleye fishery's catch rate?
    columns: *walleye_table_3_columns

  - name: walleye_table_5
    description: >-
      Lake Erie walleye harvest at age in fish, laid out as Table 5. One row per year, unit and age group, with total
      rows: do not sum over all rows.
    config:
      meta:
        key: [year, management_unit, age_group]
        topic: Printed layouts
        question: How many walleye of each age were harvested?
    columns: &walleye_table_5_columns
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: management_unit, data_type: integer,
         description: "The unit; 4 includes unit 5. Null for the whole lake."}
      - {name: age_group, data_type: varchar, description: "An age, a plus group such as 7+, or total."}
      - {name: on_commercial, data_type: double, description: "Ontario's gill nets."}
      - {name: oh_sport, data_type: double, description: "Ohio's sport fishery."}
      - {name: mi_sport, data_type: double, description: "Michigan's sport fishery."}
      - {name: ny_sport, data_type: double, description: "New York's sport fishery."}
      - {name: pa_sport, data_type: double, description: "Pennsylvania's sport fishery."}
      - {name: on_sport, data_type: double, description: "Ontario's sport fishery."}
      - {name: total_sport, data_type: double, description: "All sport fisheries that were aged."}
      - {name: total_all, data_type: double, description: "All fisheries that were aged."}

  - name: walleye_table_6
    description: >-
      Lake Erie walleye age composition in percent (0 to 100), laid out as Table 6. One row per year, unit and age
      group, with total rows.
    config:
      meta:
        key: [year, management_unit, age_group]
        topic: Printed layouts
        question: What percentage of the walleye harvest was of each age?
    columns: *walleye_table_5_columns

  - name: walleye_table_7
    description: >-
      Mean age in years of the Lake Erie walleye harvest, laid out as Table 7. One row per year, from mean_age, which
      leaves out a pool that was too thinly aged.
    config:
      meta:
        key: [year]
        topic: Printed layouts
        question: What was the mean age of each walleye fishery's harvest?
    columns: *walleye_table_2_columns

  - name: walleye_table_8
    description: >-
      Walleye abundance at age in Lake Erie's west and central basins, laid out as Table 8. One row per report or fit,
      and year; the last year of each is a projection. Choose one estimated_by.
    config:
      meta:
        key: [basis, estimated_by, year]
        topic: Printed layouts
        question: How many walleye of each age were in the lake?
    columns:
      - {name: basis, data_type: varchar, description: "{{ doc('estimates_basis') }}"}
      - {name: estimated_by, data_type: varchar, description: "The report_id or the assessment_id."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age_2, data_type: double, description: "Fish of age 2."}
      - {name: age_3, data_type: double, description: "Fish of age 3."}
      - {name: age_4, data_type: double, description: "Fish of age 4."}
      - {name: age_5, data_type: double, description: "Fish of age 5."}
      - {name: age_6, data_type: double, description: "Fish of age 6."}
      - {name: age_7_plus, data_type: double, description: "Fish of age 7 and older."}
      - {name: total, data_type: double, description: "Fish of age 2 and older."}
      - {name: survival, data_type: double, description: "Share of those fish that survive the year."}
      - {name: fishing_mortality, data_type: double, description: "Their instantaneous rate of fishing mortality."}
      - {name: exploitation_rate, data_type: double, description: "Share of those fish harvested."}
      - {name: max_exploitation_rate, data_type: double,
         description: "Share harvested of the most fished age, which the 2005 report prints instead."}
      - {name: is_indicative, data_type: boolean,
         description: "True if the fit is not firm enough to rest a quota on."}
      - {name: is_simulated, data_type: boolean, description: "True if the fit is to simulated data."}
