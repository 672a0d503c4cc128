# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
  - &measure {name: measure, data_type: varchar,
     description: "harvest_lb, harvest_tonnes, effort (sport in angler hours, gill nets in km, trap nets in lifts) or
       rate (sport in fish per hour of anglers seeking perch, gill nets in kg per km, trap nets in kg per lift)."}
  - &on_gill_net_small_mesh {name: on_gill_net_small_mesh, data_type: double,
     description: "Ontario's small-mesh gill nets."}
  - &on_gill_net_large_mesh {name: on_gill_net_large_mesh, data_type: double,
     description: "Ontario's large-mesh gill nets."}
  - &total {name: total, data_type: double, description: "All fisheries, those without a column too. Harvest only."}
  - &oh_trap_net {name: oh_trap_net, data_type: double, description: "Ohio's trap nets."}
  - &oh_sport {name: oh_sport, data_type: double, description: "Ohio's sport fishery."}
  - &on_trawl {name: on_trawl, data_type: double, description: "Ontario's trawls."}
  - &pa_trap_net {name: pa_trap_net, data_type: double, description: "Pennsylvania's trap nets."}
  - &pa_sport {name: pa_sport, data_type: double, description: "Pennsylvania's sport fishery."}

models:
  - name: perch_table_1_1
    description: >-
      Lake Erie yellow perch harvest by jurisdiction, laid out as the Yellow Perch Task Group's Table 1.1. One row per
      unit and year, with lakewide rows.
    config:
      meta:
        key: [management_unit, year]
        topic: Printed layouts
        question: How much perch did each jurisdiction harvest?
    columns:
      [{name: management_unit, data_type: integer, description: "The unit. Null for the whole lake."},
       *year,
       {name: on_lb, data_type: double, description: "Ontario's harvest in pounds."},
       {name: on_pct, data_type: double, description: "Ontario's percentage of the total."},
       {name: oh_lb, data_type: double, description: "Ohio's harvest in pounds."},
       {name: oh_pct, data_type: double, description: "Ohio's percentage of the total."},
       {name: mi_lb, data_type: double, description: "Michigan's harvest in pounds."},
       {name: mi_pct, data_type: double, description: "Michigan's percentage of the total."},
       {name: pa_lb, data_type: double, description: "Pennsylvania's harvest in pounds."},
       {name: pa_pct, data_type: double, description: "Pennsylvania's percentage of the total."},
       {name: ny_lb, data_type: double, description: "New York's harvest in pounds."},
       {name: ny_pct, data_type: double, description: "New York's percentage of the total."},
       {name: total_lb, data_type: double, description: "All harvest in pounds."}]

  - name: perch_table_1_2
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 1, laid out as Table 1.2. One row per measure and
      year.
    config:
      meta:
        key: [measure, year]
        topic: Printed layouts
        question: What were perch harvest, effort and catch rate in unit 1?
    columns:
      [*measure, *year,
       {name: mi_sport, data_type: double, description: "Michigan's sport fishery."},
       *oh_trap_net, *oh_sport, *on_gill_net_small_mesh, *on_gill_net_large_mesh,
       {name: on_trap_net, data_type: double, description: "Ontario's trap nets."},
       *total]

  - name: perch_table_1_3
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 2, laid out as Table 1.3. One row per measure and
      year.
    config:
      meta:
        key: [measure, year]
        topic: Printed layouts
        question: What were perch harvest, effort and catch rate in unit 2?
    columns:
      [*measure, *year, *oh_trap_net, *oh_sport, *on_gill_net_small_mesh, *on_gill_net_large_mesh, *on_trawl, *total]

  - name: perch_table_1_4
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 3, laid out as Table 1.4. One row per measure and
      year.
    config:
      meta:
        key: [measure, year]
        topic: Printed layouts
        question: What were perch harvest, effort and catch rate in unit 3?
    columns:
      [*measure, *year, *oh_trap_net, *oh_sport, *pa_trap_net, *pa_sport, *on_gill_net_small_mesh,
       *on_gill_net_large_mesh, *on_trawl, *total]

  - name: perch_table_1_5
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 4, laid out as Table 1.5. One row per measure and
      year.
    config:
      meta:
        key: [measure, year]
        topic: Printed layouts
        question: What were perch harvest, effort and catch rate in unit 4?
    columns:
      [*measure, *year,
       {name: ny_trap_net, data_type: double, description: "New York's trap nets."},
       {name: ny_sport, data_type: double, description: "New York's sport fishery."},
       *pa_trap_net, *pa_sport, *on_gill_net_small_mesh, *on_gill_net_large_mesh, *on_trawl, *total]

  - name: perch_table_1_6
    description: >-
      Lake Erie yellow perch harvest at age, laid out as Table 1.6. One row per year, gear and age group, with total
      rows: do not sum over all rows.
    config:
      meta:
        key: [year, gear, age_group]
        topic: Printed layouts
        question: How many perch of each age were harvested?
    columns:
      [*year,
       {name: gear, data_type: varchar, description: "{{ doc('gear') }}"},
       {name: age_group, data_type: varchar, description: "An age, a plus group such as 6+, or total."},
       {name: mu1_fish, data_type: double, description: "Fish harvested in unit 1."},
       {name: mu1_pct, data_type: double, description: "Their percentage of all ages in unit 1."},
       {name: mu2_fish, data_type: double, description: "Fish harvested in unit 2."},
       {name: mu2_pct, data_type: double, description: "Their percentage of all ages in unit 2."},
       {name: mu3_fish, data_type: double, description: "Fish harvested in unit 3."},
       {name: mu3_pct, data_type: double, description: "Their percentage of all ages in unit 3."},
       {name: mu4_fish, data_type: double, description: "Fish harvested in unit 4."},
       {name: mu4_pct, data_type: double, description: "Their percentage of all ages in unit 4."},
       {name: lakewide_fish, data_type: double, description: "Fish harvested in the whole lake."},
       {name: lakewide_pct, data_type: double, description: "Their percentage of all ages in the whole lake."}]

  - name: perch_table_1_7
    description: >-
      Lake Erie yellow perch abundance at age in fish: Table 1.7, with years as rows so that new ones add no column. One
      row per unit, report or fit, and year; the last year of each is a projection. Choose one estimated_by.
    config:
      meta:
        key: [management_unit, basis, estimated_by, year]
        topic: Printed layouts
        question: How many perch of each age were in each unit?
    columns:
      [{name: management_unit, data_type: integer, description: "The unit."},
       {name: basis, data_type: varchar, description: "{{ doc('estimates_basis') }}"},
       {name: estimated_by, data_type: varchar, description: "The report_id or the assessment_id."},
       *year,
       {name: age_2, data_type: double, description: "Fish of age 2."},
       {name: age_3, data_type: double, description: "Fish of age 3."},
       {name: age_4, data_type: double, description: "Fish of age 4."},
       {name: age_5, data_type: double, description: "Fish of age 5."},
       {name: age_6_plus, data_type: double, description: "Fish of age 6 and older."},
       {name: age_2_and_older, data_type: double, description: "Fish of age 2 and older."},
       {name: age_3_and_older, data_type: double, description: "Fish of age 3 and older."},
       {name: is_indicative, data_type: boolean,
        description: "True if the fit is not firm enough to rest a quota on."},
       {name: is_simulated, data_type: boolean, description: "True if the fit is to simulated data."}]
