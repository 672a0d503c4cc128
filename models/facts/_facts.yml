models:
  - name: fct_harvest
    description: >-
      Harvest, one row per species, lake, year, management unit, agency and gear. Leaf rows only,
      so a sum never counts twice. The walleye reports print these to the nearest thousand fish;
      agency_harvest has each jurisdiction's exact total.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: gear
        data_type: varchar
        description: "{{ doc('gear') }}"
      - name: harvest_fish
        data_type: double
        description: Fish harvested. Null where unknown.
      - name: harvest_lb
        data_type: double
        description: Round weight harvested, in pounds. Null where unknown.
      - name: harvest_kg
        data_type: double
        description: Round weight harvested, in kg (0.45359237 to the pound). Null where unknown.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_effort
    description: >-
      Fishing effort, at the grain of fct_harvest. Add only rows with the same effort_unit.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: gear
        data_type: varchar
        description: "{{ doc('gear') }}"
      - name: effort
        data_type: double
        description: Effort, in effort_unit. Null where unknown.
      - name: effort_unit
        data_type: varchar
        description: angler_hours, rod_hours, km (of gill net) or lifts (of trap nets).
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_harvest_at_age
    description: >-
      Fish harvested by age, at the grain of fct_harvest. Where a report pools agencies, agency is
      null.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: gear
        data_type: varchar
        description: "{{ doc('gear') }}"
      - name: age
        data_type: integer
        description: "{{ doc('age') }}"
      - name: is_plus_group
        data_type: boolean
        description: "{{ doc('is_plus_group') }}"
      - name: harvest_fish
        data_type: double
        description: Fish of this age harvested. Null where unknown.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_mean_age
    description: >-
      The mean age of each fishery's harvest, from true ages, at the grain of fct_harvest. Pooled
      means are in mean_age.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: gear
        data_type: varchar
        description: "{{ doc('gear') }}"
      - name: mean_age_years
        data_type: double
        description: Mean age in years. Null where not sampled or unreadable.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_catch_rate
    description: >-
      Catch rates that are observations of their own, such as fish per hour of anglers seeking
      perch. Harvest over effort is in cpue.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: gear
        data_type: varchar
        description: "{{ doc('gear') }}"
      - name: catch_rate
        data_type: double
        description: The rate, in catch_rate_unit.
      - name: catch_rate_unit
        data_type: varchar
        description: Its unit.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_area_harvest
    description: >-
      Harvest by area, for a lake without management units. It is the same catch as in
      fct_harvest. Empty until a data folder supplies it.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: area
        data_type: varchar
        description: "{{ doc('area') }}"
      - name: harvest_kg
        data_type: double
        description: Round weight harvested, in kg.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_survey_index
    description: >-
      Survey and fishery indices, one row per species, source report, series and year. Reports
      revise their series, so choose one report_id. dim_survey_series describes each series.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: report_id
        data_type: varchar
        description: The report that printed it, or user for a data folder's row.
      - name: series
        data_type: varchar
        description: The series' code.
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: area
        data_type: varchar
        description: "{{ doc('area') }}"
      - name: age
        data_type: integer
        description: "{{ doc('age') }}"
      - name: index_value
        data_type: double
        description: The index, in index_unit. Null where unknown.
      - name: index_unit
        data_type: varchar
        description: Its unit.
      - name: cv
        data_type: double
        description: Its coefficient of variation, where known.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_survey_at_age
    description: >-
      Survey catch by age, one row per species, lake, series, year and age. Empty until a data
      folder supplies it.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: series
        data_type: varchar
        description: The survey's code.
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: age
        data_type: integer
        description: "{{ doc('age') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: area
        data_type: varchar
        description: "{{ doc('area') }}"
      - name: is_plus_group
        data_type: boolean
        description: "{{ doc('is_plus_group') }}"
      - name: index_value
        data_type: double
        description: Catch of this age, in index_unit.
      - name: index_unit
        data_type: varchar
        description: Its unit.
      - name: sample_size
        data_type: double
        description: Fish aged in that series and year, where known.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"

  - name: fct_biology_at_age
    description: >-
      Weight, maturity and natural mortality by stock, year and age. These take the place of the
      assumptions. Empty until a data folder supplies it.
    config: {contract: {enforced: true}}
    columns:
      - name: stock_id
        data_type: varchar
        description: "{{ doc('stock_id') }}"
      - name: year
        data_type: integer
        description: Year. Null for every year.
      - name: age
        data_type: integer
        description: "{{ doc('age') }}"
      - name: applies_to
        data_type: varchar
        description: The fleet or survey whose weights these are. Null for the population.
      - name: weight_kg
        data_type: double
        description: Mean weight in the population, in kg.
      - name: catch_weight_kg
        data_type: double
        description: Mean weight in the catch, in kg.
      - name: maturity
        data_type: double
        description: Share mature, 0 to 1.
      - name: natural_mortality
        data_type: double
        description: Instantaneous natural mortality, per year.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"

  - name: fct_allocation
    description: >-
      Shares of the total allowable catch (TAC), and the TAC, by species, lake, year, management
      unit and agency. A TAC that is not split among agencies has a null agency.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: share
        data_type: double
        description: The agency's share of the TAC, 0 to 1. Null where unknown.
      - name: tac
        data_type: double
        description: Total allowable catch, in tac_unit. Null where unknown.
      - name: tac_unit
        data_type: varchar
        description: fish, lb or kg.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
      - name: source_cell
        data_type: varchar
        description: "{{ doc('source_cell') }}"

  - name: fct_fish
    description: >-
      One row per fish sampled. Empty until a data folder supplies it.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: area
        data_type: varchar
        description: "{{ doc('area') }}"
      - name: survey
        data_type: varchar
        description: The survey that caught it.
      - name: set_id
        data_type: varchar
        description: The net set or tow.
      - name: mesh_mm
        data_type: double
        description: Stretched mesh, in mm.
      - name: length_mm
        data_type: double
        description: Length, in mm.
      - name: weight_g
        data_type: double
        description: Round weight, in g.
      - name: age
        data_type: double
        description: Age in years.
      - name: sex
        data_type: varchar
        description: female or male. Null where unknown.
      - name: mature
        data_type: boolean
        description: Whether it was mature. Null where unknown.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"

  - name: assumptions
    description: >-
      What the models need and no report observes, with the basis of each value. A data folder's
      assumptions table overrides any row.
    columns:
      - name: stock_id
        description: The stock; see dim_stock. Null for all stocks.
      - name: name
        description: What is assumed.
      - name: age
        description: >-
          The age it holds for; the oldest given also holds for older fish. Null for all ages.
      - name: value
        description: The value.
      - name: unit
        description: Its unit.
      - name: basis
        description: Why this value.
      - name: source
        description: percid assumptions, or the user's file and row.

  - name: agency_harvest
    description: >-
      Each jurisdiction's harvest over all gears, as the reports print it beside the TAC. It is
      the same catch as in fct_harvest, less rounded: never add the two.
    config: {contract: {enforced: true}}
    columns:
      - name: species
        data_type: varchar
        description: "{{ doc('species') }}"
      - name: lake
        data_type: varchar
        description: "{{ doc('lake') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: management_unit
        data_type: integer
        description: "{{ doc('management_unit') }}"
      - name: agency
        data_type: varchar
        description: "{{ doc('agency') }}"
      - name: in_tac_area
        data_type: boolean
        description: True if it counts against the TAC.
      - name: harvest_fish
        data_type: double
        description: Fish harvested. Null where unknown.
      - name: harvest_lb
        data_type: double
        description: Round weight harvested, in pounds. Null where unknown.
      - name: harvest_kg
        data_type: double
        description: Round weight harvested, in kg (0.45359237 to the pound). Null where unknown.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"

  - name: published_estimates
    description: >-
      What the agencies estimated, as their reports print it. None of it is an observation, and
      none was computed here. Reports revise one another, so choose one report_id.
    config: {contract: {enforced: true}}
    columns:
      - name: report_id
        data_type: varchar
        description: "{{ doc('report_id') }}"
      - name: stock_id
        data_type: varchar
        description: "{{ doc('stock_id') }}"
      - name: label
        data_type: varchar
        description: >-
          What is estimated, such as abundance, recruitment, spawning_biomass or
          fishing_mortality.
      - name: year
        data_type: integer
        description: Year. Null where it does not apply.
      - name: age
        data_type: integer
        description: Age; the oldest is a plus group. Null for the total over reported ages.
      - name: fleet
        data_type: varchar
        description: "{{ doc('fleet') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: area
        data_type: varchar
        description: "{{ doc('area') }}"
      - name: estimate
        data_type: double
        description: The estimate, in unit. For a Bayesian fit, the posterior median.
      - name: sd
        data_type: double
        description: Its standard deviation, where known.
      - name: lower
        data_type: double
        description: Lower end of a 95% interval, where known.
      - name: upper
        data_type: double
        description: Upper end of a 95% interval, where known.
      - name: unit
        data_type: varchar
        description: The unit of estimate, sd, lower and upper. Whole units, never millions.
      - name: source
        data_type: varchar
        description: "{{ doc('source') }}"
