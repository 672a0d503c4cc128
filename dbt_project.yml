name: percid
profile: percid
require-dbt-version: [">=1.11.0", "<1.12.0"]

# tests/ holds pytest tests; data is tested by the suites in expectations/.
test-paths: []
analysis-paths: []

on-run-start: "{{ mark_stale() }}"
on-run-end: ["{{ count_rows() }}", "{{ unmark_built(results) }}"]

flags:
  send_anonymous_usage_stats: false

vars:
  percid:
    # The kinds of assessment, by the name that a settings file gives as its `model`.
    assessment_kinds: [catch_at_age, state_space, surplus_production, life_history,
                       gill_net_selectivity, tag_recovery]
    # Those that fill the tables of models/marts/catch_at_age.
    kinds_at_age: [catch_at_age, state_space]

    # What each family of reports gives: `harvest` of `wtg` is the model stg_wtg__harvest.
    report_families:
      wtg: [agency_harvest, allocation, effort, harvest, harvest_at_age, mean_age,
            published_estimates, survey_index, survey_series, unaccounted_harvest]
      yptg: [agency_harvest, allocation, catch_rate, effort, harvest, harvest_at_age,
             published_estimates, regressions, survey_index, survey_series]
      manitoba: [agency_harvest, allocation, area_harvest, catch_rate, harvest, index_net_sets,
                 published_estimates, traits]
    # For a family of one species. A folder without that species is checked without its reports.
    family_species: {wtg: walleye, yptg: yellow_perch}

    # The agency reports, each with a folder of seeds. docs/reports.md says how to add one.
    # `tables` gives the columns that identify a row of each printed table.
    reports:
      - report_id: wtg-2005
        title: Report for 2004 by the Lake Erie Walleye Task Group
        author: &wtg Lake Erie Walleye Task Group, Great Lakes Fishery Commission
        year: 2005
        lake: erie
        family: wtg
        advice_method: sliding_f
        creel_years: [1998]
        trawl_unit: index
        trawl_remark: >-
          The report states no unit, and its values for 2000-2004 differ from those of wtg-2026.
        tables:
          '1': [year, quantity]
          '2': [year]
          '3': [year]
          '4': [year]
          '5': [unit, age]
          '6': [unit, age]
          '7': [year]
          '8': [year]
          '9': [year_class]
          '10': [row]
          '11': [quantity, year]
          text: [topic, name]
      - &wtg_2026
        report_id: wtg-2026
        title: Report for 2025 by the Lake Erie Walleye Task Group
        author: *wtg
        year: 2026
        lake: erie
        family: wtg
        advice_method: fraction_of_fmsy
        creel_years: [2014, 2024]
        rod_hours_from: 2014
        trawl_unit: fish_per_hectare
        trawl_season: summer
        trawl_statistic: mean
        trawl_remark: The survey is made in August.
        tables:
          '1': [year, quantity]
          '2': [year]
          '3': [year]
          '4': [year]
          '5': [unit, age]
          '6': [unit, age]
          '7': [year]
          '8': [year]
          '9': [row]
          '10': [year_class]
          text: [topic, name]
          text_on_unaccounted_harvest: [year, agency, water, fishery]
      - report_id: yptg-2007
        title: Report of the Lake Erie Yellow Perch Task Group, March 2007
        author: &yptg Lake Erie Yellow Perch Task Group, Great Lakes Fishery Commission
        year: 2007
        lake: erie
        family: yptg
        advice_method: yield_table
        trawl_unit: fish_per_trawl_hour
        tables:
          '1.1': [unit, year]
          '1.2': [measure, year]
          '1.3': [measure, year]
          '1.4': [measure, year]
          '1.5': [measure, year]
          '1.6': [gear, age]
          '1.7': [unit, age]
          '1.8': [unit, age]
          '2.1.1': [f]
          '2.1.2': [f]
          '2.1.3': [f]
          '2.1.4': [f]
          '2.1_parameters': [unit, age]
          '2.2.1': [unit]
          allocation: [unit, agency]
          appendix_1: [unit, data_source]
          appendix_2: [unit, series]
          appendix_3: [year]
          appendix_4: [year]
          appendix_legend: [series]
          text: [figure, year, unit, agency, gear]
      - &yptg_2021
        report_id: yptg-2021
        title: Report of the Lake Erie Yellow Perch Task Group, March 2021
        author: *yptg
        year: 2021
        lake: erie
        family: yptg
        advice_method: p_star
        trawl_unit: fish_per_hectare
        trawl_remark: The code is lost; named by its match with yptg-2007.
        tables:
          '1.1': [unit, year]
          '1.2': [measure, year]
          '1.3': [measure, year]
          '1.4': [measure, year]
          '1.5': [measure, year]
          '1.6': [gear, age]
          '2.1': [unit]
          '2.2': [unit, age]
          '2.3': [unit]
          allocation: [unit, agency]
          figure_2.1: [unit, agency]
          appendix_1: [unit, data_source]
          appendix_2: [unit, series]
          appendix_3a: [year]
          appendix_3b: [year]
          appendix_4: [series]
          text: [figure, year, unit, agency, gear]
      - &manitoba_2023
        report_id: manitoba-2023
        title: Lake Manitoba Fish Stock Assessment 2023
        author: Manitoba Fisheries Branch
        year: 2023
        lake: manitoba
        family: manitoba
        advice_method: surplus_production
        tables:
          angling_limits: [species]
          '1': [year]
          '2': [area, index_used]
          '4': [quantity]
          '6': [quantity]
          '7b': [sex, area]
          '8b': [quantity, sex]
          appendix_1: [species, area, index_used]
          text: [quantity]
          text_advice: [species, basis]
          text_harvest: [year]
          text_mortality: [area]
          text_production: [species, area, index_used, quantity]

# Unit tests are for developers: dbt test --vars '{unit_tests: true}'
unit_tests:
  +enabled: "{{ var('unit_tests', false) | as_bool }}"

seeds:
  percid:
    +schema: raw
    +quote_columns: true
    +full_refresh: true

models:
  percid:
    # Tables, not views: a view stores the database's name and breaks when the file is renamed.
    +materialized: table
    +persist_docs: {relation: true, columns: true}
    staging:
      +schema: staging
      +persist_docs: {relation: false, columns: false}
    # Only what users may rely on goes in schema main. The rest is in a folder named internal.
    intermediate: &internal
      +schema: internal
      +persist_docs: {relation: false, columns: false}
    validation: {internal: *internal}
    analysis: {internal: *internal}
    marts: {internal: *internal}
