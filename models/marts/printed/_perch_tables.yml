models:
  - name: perch_table_1_1
    description: >-
      Lake Erie yellow perch harvest by jurisdiction, laid out as the Yellow Perch Task Group's
      Table 1.1. One row per unit and year, with lakewide rows.
    columns:
      - {name: management_unit, description: The unit. Null for the whole lake.}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: on_lb, description: Ontario's harvest in pounds.}
      - {name: on_pct, description: Ontario's percentage of the total.}
      - {name: oh_lb, description: Ohio's harvest in pounds.}
      - {name: oh_pct, description: Ohio's percentage of the total.}
      - {name: mi_lb, description: Michigan's harvest in pounds.}
      - {name: mi_pct, description: Michigan's percentage of the total.}
      - {name: pa_lb, description: Pennsylvania's harvest in pounds.}
      - {name: pa_pct, description: Pennsylvania's percentage of the total.}
      - {name: ny_lb, description: New York's harvest in pounds.}
      - {name: ny_pct, description: New York's percentage of the total.}
      - {name: total_lb, description: All harvest in pounds.}

  - name: perch_table_1_2
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 1, laid out as Table 1.2.
      One row per measure and year.
    columns:
      - &measure
        name: measure
        description: >-
          harvest_lb, harvest_tonnes, effort (sport in angler hours, gill nets in km, trap nets in
          lifts) or rate (sport in fish per hour of anglers seeking perch, gill nets in kg per km,
          trap nets in kg per lift).
      - {name: year, description: "{{ doc('year') }}"}
      - {name: mi_sport, description: Michigan's sport fishery.}
      - {name: oh_trap_net, description: Ohio's trap nets.}
      - {name: oh_sport, description: Ohio's sport fishery.}
      - {name: on_gill_net_small_mesh, description: Ontario's small-mesh gill nets.}
      - {name: on_gill_net_large_mesh, description: Ontario's large-mesh gill nets.}
      - {name: on_trap_net, description: Ontario's trap nets.}
      - {name: total, description: "All fisheries, those without a column too. Harvest only."}

  - name: perch_table_1_3
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 2, laid out as Table 1.3.
      One row per measure and year.
    columns:
      - *measure
      - {name: year, description: "{{ doc('year') }}"}
      - {name: oh_trap_net, description: Ohio's trap nets.}
      - {name: oh_sport, description: Ohio's sport fishery.}
      - {name: on_gill_net_small_mesh, description: Ontario's small-mesh gill nets.}
      - {name: on_gill_net_large_mesh, description: Ontario's large-mesh gill nets.}
      - {name: on_trawl, description: Ontario's trawls.}
      - {name: total, description: "All fisheries, those without a column too. Harvest only."}

  - name: perch_table_1_4
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 3, laid out as Table 1.4.
      One row per measure and year.
    columns:
      - *measure
      - {name: year, description: "{{ doc('year') }}"}
      - {name: oh_trap_net, description: Ohio's trap nets.}
      - {name: oh_sport, description: Ohio's sport fishery.}
      - {name: pa_trap_net, description: Pennsylvania's trap nets.}
      - {name: pa_sport, description: Pennsylvania's sport fishery.}
      - {name: on_gill_net_small_mesh, description: Ontario's small-mesh gill nets.}
      - {name: on_gill_net_large_mesh, description: Ontario's large-mesh gill nets.}
      - {name: on_trawl, description: Ontario's trawls.}
      - {name: total, description: "All fisheries, those without a column too. Harvest only."}

  - name: perch_table_1_5
    description: >-
      Yellow perch harvest, effort and catch rate in Lake Erie's unit 4, laid out as Table 1.5.
      One row per measure and year.
    columns:
      - *measure
      - {name: year, description: "{{ doc('year') }}"}
      - {name: ny_trap_net, description: New York's trap nets.}
      - {name: ny_sport, description: New York's sport fishery.}
      - {name: pa_trap_net, description: Pennsylvania's trap nets.}
      - {name: pa_sport, description: Pennsylvania's sport fishery.}
      - {name: on_gill_net_small_mesh, description: Ontario's small-mesh gill nets.}
      - {name: on_gill_net_large_mesh, description: Ontario's large-mesh gill nets.}
      - {name: on_trawl, description: Ontario's trawls.}
      - {name: total, description: "All fisheries, those without a column too. Harvest only."}

  - name: perch_table_1_6
    description: >-
      Lake Erie yellow perch harvest at age, laid out as Table 1.6. One row per year, gear and age
      group, with total rows: do not sum over all rows.
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: gear, description: "{{ doc('gear') }}"}
      - {name: age_group, description: "An age, a plus group such as 6+, or total."}
      - {name: mu1_fish, description: Fish harvested in unit 1.}
      - {name: mu1_pct, description: Their percentage of all ages in unit 1.}
      - {name: mu2_fish, description: Fish harvested in unit 2.}
      - {name: mu2_pct, description: Their percentage of all ages in unit 2.}
      - {name: mu3_fish, description: Fish harvested in unit 3.}
      - {name: mu3_pct, description: Their percentage of all ages in unit 3.}
      - {name: mu4_fish, description: Fish harvested in unit 4.}
      - {name: mu4_pct, description: Their percentage of all ages in unit 4.}
      - {name: lakewide_fish, description: Fish harvested in the whole lake.}
      - {name: lakewide_pct, description: Their percentage of all ages in the whole lake.}

  - name: perch_table_1_7
    description: >-
      Lake Erie yellow perch abundance at age in fish: Table 1.7, with years as rows so that new
      ones add no column. One row per unit, report or fit, and year; the last year of each is a
      projection. Choose one estimated_by.
    columns:
      - {name: management_unit, description: The unit.}
      - {name: basis, description: published (an agency's estimate) or refit (percid's own fit).}
      - {name: estimated_by, description: The report_id or the assessment_id.}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_2, description: Fish of age 2.}
      - {name: age_3, description: Fish of age 3.}
      - {name: age_4, description: Fish of age 4.}
      - {name: age_5, description: Fish of age 5.}
      - {name: age_6_plus, description: Fish of age 6 and older.}
      - {name: age_2_and_older, description: Fish of age 2 and older.}
      - {name: age_3_and_older, description: Fish of age 3 and older.}
      - {name: is_indicative, description: True if the fit's data are too thin to rest a quota on.}
      - {name: is_simulated, description: True if the fit is to simulated data.}
