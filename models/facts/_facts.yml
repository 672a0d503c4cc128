# The field dictionary. Each column of the facts and of a data folder is declared here, once. The
# facts' columns and types, the reader of users' files, the routine expectations, the templates of
# `percid init` and the manual all follow from it.
#
# A table's meta:
#   key        one row for each; a null in a key means "does not apply"
#   required   columns that have a value on every row
#   input      the table of a data folder that adds to it
#   needs      a file must have at least one of these columns
#   by_age     the column that a file may spread over one column for each age
#   also_takes columns that a file may have, and that the reader sums away
#   added      columns that a release passed over. Its folders must still open, so a cell there that
#              cannot be read is unknown, with a warning
#   is_raw     true for raw records; required_if_present: as required, if the file has the column
#   hint       what else to tell someone who fills it in
# A column's meta:
#   unit, least, most     its unit and its bounds
#   values, open          each allowed value, with its other spellings; open if others may be added
#   unknown               spellings that mean null
#   kind                  code (see the dim_ tables), name ('North Basin' is north_basin), unit (a
#                         management unit), year, age, grid or degrees, where the type does not say
#   headings              other headings that a file may give it
#   stems, other_units    a heading may be any stem followed by its unit or one of the others
#   unit_column           the column that holds its unit
#   error_of              the value whose standard error it is, and that value in other units
#   if_empty              what an empty cell of a file stands for
#   computed              true if no file gives it
#   hint                  what else to tell someone who fills it in

anchors:
  - &species
    name: species
    data_type: varchar
    description: "{{ doc('species') }}"
    config: {meta: {kind: code}}
  - &lake
    name: lake
    data_type: varchar
    description: "{{ doc('lake') }}"
    config: {meta: {kind: code, headings: [waterbody]}}
  - &year
    name: year
    data_type: integer
    description: "{{ doc('year') }}"
    config:
      meta: {kind: year, least: 1, most: 2200, headings: [fishing_year, survey_year, yr]}
  - &management_unit
    name: management_unit
    data_type: integer
    description: "{{ doc('management_unit') }}"
    config: {meta: {kind: unit, headings: [mu, unit, mgmt_unit]}}
  - &agency
    name: agency
    data_type: varchar
    description: "{{ doc('agency') }}"
    config: {meta: {kind: code, headings: [jurisdiction]}}
  - &gear
    name: gear
    data_type: varchar
    description: "{{ doc('gear') }}"
    config: {meta: {kind: code, headings: [gear_type]}}
  - &stock_id
    name: stock_id
    data_type: varchar
    description: "{{ doc('stock_id') }}"
    config: {meta: {kind: code, headings: [stock]}}
  - &area
    name: area
    data_type: varchar
    description: "{{ doc('area') }}"
    config: {meta: {kind: name}}
  - &age
    name: age
    data_type: integer
    description: "{{ doc('age') }}"
    config: {meta: {kind: age, unit: years, least: 0, most: 200, headings: [age_years]}}
  - &is_plus_group
    name: is_plus_group
    data_type: boolean
    description: "{{ doc('is_plus_group') }}"
    config: {meta: {headings: [plus_group], if_empty: false, hint: An age of 7+ says the same.}}
  - &harvest_fish
    name: harvest_fish
    data_type: double
    description: Fish harvested. Null where unknown.
    config:
      meta:
        unit: fish
        least: 0
        stems: [harvest]
        headings: [number_of_fish]
        hint: Single fish, not thousands.
  - &harvest_lb
    name: harvest_lb
    data_type: double
    description: Round weight harvested, in pounds. Null where unknown.
    config: {meta: {unit: lb, least: 0, stems: [harvest]}}
  - &harvest_kg
    name: harvest_kg
    data_type: double
    description: Round weight harvested, in kg. Null where unknown.
    config: {meta: {unit: kg, least: 0, stems: [harvest], other_units: [tonnes]}}
  - &harvest_fish_se
    name: harvest_fish_se
    data_type: double
    description: The standard error of harvest_fish, where known.
    config: {meta: {unit: fish, least: 0, error_of: [harvest_fish]}}
  - &harvest_kg_se
    name: harvest_kg_se
    data_type: double
    description: The standard error of harvest_kg, where known.
    config:
      meta:
        unit: kg
        least: 0
        stems: [harvest]
        other_units: [tonnes, lb]
        error_of: [harvest_kg, harvest_lb]
  - &series
    name: series
    data_type: varchar
    description: The code of the series.
  - &index_value
    name: index_value
    data_type: double
    description: The catch rate, in index_unit. Null where unknown.
    config: {meta: {least: 0, headings: [value]}}
  - &index_unit
    name: index_unit
    data_type: varchar
    description: Its unit, such as fish_per_hectare.
  - &survey
    name: survey
    data_type: varchar
    description: The name of the survey.
    config: {meta: {kind: name}}
  - &set_id
    name: set_id
    data_type: varchar
    description: The net set or tow.
    config: {meta: {headings: [set, tow, tow_id, net_id]}}
  - &mesh_mm
    name: mesh_mm
    data_type: double
    description: Stretched mesh, in mm.
    config: {meta: {unit: mm, least: 0, stems: [mesh, mesh_size], other_units: [cm, in]}}
  - &size_group
    name: size_group
    data_type: varchar
    description: The part of a set's catch that was counted and sampled apart, such as yoy.
    config: {meta: {kind: name}}
  - &stratum
    name: stratum
    data_type: varchar
    description: The part of the survey's waters, such as a depth zone. The strata table gives its area.
    config: {meta: {kind: name}}
  - &site
    name: site
    data_type: varchar
    description: The packing shed or netting site. The sites table gives its area.
    config: {meta: {kind: name}}
  - &source
    name: source
    data_type: varchar
    description: "{{ doc('source') }}"
    config: &computed {meta: {computed: true}}
  - &source_cell
    name: source_cell
    data_type: varchar
    description: >-
      The printed cell that it came from. With source_report_id and source_table_id, it names one
      row of report_cells. Null for a user's row.
    config: *computed
  - &source_report_id
    name: source_report_id
    data_type: varchar
    description: The report of source_cell. Null for a user's row.
    config: *computed
  - &source_table_id
    name: source_table_id
    data_type: varchar
    description: The report's table of source_cell. Null for a user's row.
    config: *computed
  - &grid
    name: grid
    data_type: varchar
    description: The number of its 10-minute grid, for the maps.
    config: {meta: {kind: grid, headings: [grid_10, grid_number]}}
  - &latitude
    name: latitude
    data_type: double
    description: Its position in degrees north, in place of a grid.
    config: {meta: {kind: degrees, headings: [lat]}}
  - &longitude
    name: longitude
    data_type: double
    description: Degrees east, which are negative in North America.
    config: {meta: {kind: degrees, headings: [lon, long]}}
  - &by_place
    - *grid
    - *latitude
    - *longitude
    - name: fishers
      data_type: varchar
      description: How many fishers the row sums. The maps withhold a cell with under three.
  - &fishery_key [species, lake, year, management_unit, agency, gear]

models:
  - name: fct_harvest
    description: >-
      A fishery's harvest in a year. No row is a total of others, so a sum never counts twice. The
      walleye reports print these to the nearest thousand fish; agency_harvest has each
      jurisdiction's exact total.
    config:
      meta:
        topic: Fishery
        question: What did each fishery catch?
        key: *fishery_key
        required: [species, lake, year]
        input: harvest
        added: [harvest_fish_se, harvest_kg_se, carried_from, fishers]
        also_takes: *by_place
        needs: [harvest_fish, harvest_lb, harvest_kg]
        hint: Pounds and kilograms are worked out from each other.
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - *gear
      - *harvest_fish
      - *harvest_lb
      - *harvest_kg
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id
      - *harvest_fish_se
      - *harvest_kg_se
      - name: carried_from
        data_type: integer
        description: The year of the survey that this harvest only repeats. Null if it is the year's own.
        config: {meta: {kind: year, least: 1, most: 2200}}

  - name: fct_effort
    description: A fishery's effort in a year. Add only rows with the same effort_unit.
    config:
      meta:
        topic: Fishery
        question: How hard did each fishery fish?
        key: *fishery_key
        required: [species, lake, year, effort_unit]
        input: effort
        added: [effort_se, fishers]
        also_takes: *by_place
        needs: [effort]
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - *gear
      - name: effort
        data_type: double
        description: Effort, in effort_unit. Null where unknown.
        config: {meta: {least: 0, unit_column: effort_unit, hint: "Whole units, not thousands."}}
      - name: effort_unit
        data_type: varchar
        description: angler_hours, rod_hours, km (of gill net), lifts (of trap nets), or your own.
        config:
          meta:
            headings: [unit, units]
            open: true
            values:
              angler_hours: [angler hour, angler hrs]
              rod_hours: [rod hour, rod hrs]
              km: [kilometres, kilometers, kms, km of net, km of gill net]
              lifts: [lift, trap net lifts]
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id
      - name: effort_se
        data_type: double
        description: The standard error of effort, in effort_unit, where known.
        config: {meta: {least: 0, error_of: [effort]}}

  - name: fct_harvest_at_age
    description: >-
      A fishery's harvest in a year, by age. Where a report pools agencies, agency is null.
    config:
      meta:
        topic: Fishery
        question: How many fish of each age were caught?
        key: [species, lake, year, management_unit, agency, gear, age]
        required: [species, lake, year, age, is_plus_group]
        input: harvest_at_age
        added: [harvest_fish_se, effective_sample_size, mean_weight_kg]
        needs: [harvest_fish]
        by_age: harvest_fish
        hint: The ages must sum to the fishery's harvest_fish.
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - *gear
      - *age
      - *is_plus_group
      - {<<: *harvest_fish, description: Fish of this age harvested. Null where unknown.}
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id
      - *harvest_fish_se
      - name: effective_sample_size
        data_type: double
        description: >-
          The number of fish, drawn at random and all aged, that would give the fishery's shares at
          age as precisely, where known. It is the same for every age of a fishery and year.
        config: {meta: {unit: fish, least: 0}}
      - name: mean_weight_kg
        data_type: double
        description: Mean round weight of the harvested fish of this age, in kg, where known.
        config: {meta: {unit: kg, least: 0, stems: [mean_weight], other_units: [g, lb]}}

  - name: fct_mean_age
    description: >-
      The mean age of a fishery's harvest in a year, from true ages. Pooled means are in mean_age.
    config:
      meta:
        topic: Fishery
        question: How old were the fish that each fishery caught?
        key: *fishery_key
        required: [species, lake, year]
        input: mean_age
        added: [mean_age_se]
        needs: [mean_age_years]
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - *gear
      - name: mean_age_years
        data_type: double
        description: Mean age in years. Null where not sampled or unreadable.
        config: {meta: {unit: years, least: 0, most: 200, headings: [mean_age]}}
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id
      - name: mean_age_se
        data_type: double
        description: The standard error of mean_age_years, where known.
        config: {meta: {unit: years, least: 0, error_of: [mean_age_years]}}

  - name: fct_catch_rate
    description: >-
      A catch rate that is an observation of its own, such as fish per hour of anglers seeking
      perch. Harvest over effort is in cpue.
    config:
      meta:
        topic: Fishery
        question: What catch rates were measured directly?
        key: *fishery_key
        required: [species, lake, year, catch_rate_unit]
        input: catch_rate
        needs: [catch_rate]
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - *gear
      - name: catch_rate
        data_type: double
        description: The rate, in catch_rate_unit.
        config: {meta: {least: 0}}
      - name: catch_rate_unit
        data_type: varchar
        description: Its unit, such as fish_per_angler_hour.
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id

  - name: fct_area_harvest
    description: >-
      The part of a lake's harvest that came from one area, for a lake without management units.
      It is the same catch as in fct_harvest.
    config:
      meta:
        topic: Fishery
        question: In which part of the lake was it caught?
        key: [species, lake, year, area]
        required: [species, lake, year, area]
        input: area_harvest
        needs: [harvest_kg]
    columns:
      - *species
      - *lake
      - *year
      - {<<: *area, description: Named part of the lake.}
      - <<: *harvest_kg
        config: {meta: {unit: kg, least: 0, stems: [harvest], other_units: [tonnes, lb]}}
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id

  - name: fct_survey_index
    description: >-
      One year of an index of abundance. Reports revise their series, so choose one report_id.
      dim_survey_series describes each series.
    config:
      meta:
        topic: Surveys
        question: What did the surveys see?
        key: [species, report_id, series, year]
        required: [species, report_id, series, year]
        input: survey_index
        needs: [index_value]
        hint: A series with the name of a report's continues it.
    columns:
      - *species
      - *lake
      - name: report_id
        data_type: varchar
        description: The report that printed it, or user for a data folder's row.
        config: {meta: {if_empty: user, hint: Give it only to correct a report's own value.}}
      - *series
      - *year
      - *management_unit
      - *area
      - {<<: *age, description: The age that the index measures. Null for all ages.}
      - *index_value
      - *index_unit
      - name: cv
        data_type: double
        description: Its standard error over the index, such as 0.2, where known.
        config: {meta: {least: 0}}
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id

  - name: fct_survey_at_age
    description: One year of a survey's catch rate, by age.
    config:
      meta:
        topic: Surveys
        question: How many fish of each age did a survey catch?
        filled_by: survey_at_age, or net_sets with aged fish, in a data folder
        key: [species, lake, series, year, age]
        required: [species, lake, series, year, age]
        input: survey_at_age
        needs: [index_value]
        by_age: index_value
    columns:
      - *species
      - *lake
      - *series
      - *year
      - *age
      - *management_unit
      - *area
      - *is_plus_group
      - *index_value
      - *index_unit
      - name: sample_size
        data_type: double
        description: Fish aged in that series and year, all ages together, where known.
        config: {meta: {unit: fish, least: 0}}
      - *source

  - name: fct_biology_at_age
    description: Weight, maturity and natural mortality at age, in place of the assumptions.
    config:
      meta:
        topic: Biology
        question: Which weights, maturities and natural mortalities did I supply?
        filled_by: biology_at_age in a data folder
        key: [stock_id, year, age, applies_to]
        required: [stock_id]
        input: biology_at_age
        needs: [weight_kg, catch_weight_kg, maturity, natural_mortality]
    columns:
      - *stock_id
      - {<<: *year, description: Year. Null for every year.}
      - &age_and_older
        <<: *age
        description: Age in years; the oldest given also holds for older fish. Null for all ages.
      - name: applies_to
        data_type: varchar
        description: The fleet or survey whose weights these are. Null for the population.
      - name: weight_kg
        data_type: double
        description: Mean weight in the population, in kg.
        config: {meta: {unit: kg, least: 0, stems: [weight], other_units: [tonnes, lb, g]}}
      - name: catch_weight_kg
        data_type: double
        description: Mean weight in the catch, in kg.
        config: {meta: {unit: kg, least: 0, stems: [catch_weight], other_units: [tonnes, lb, g]}}
      - name: maturity
        data_type: double
        description: Share mature, 0 to 1.
        config: {meta: {least: 0, most: 1}}
      - name: natural_mortality
        data_type: double
        description: Instantaneous natural mortality, per year.
        config: {meta: {unit: per_year, least: 0}}
      - *source

  - name: fct_tag_releases
    description: The fish that were tagged and let go in a year.
    config:
      meta:
        topic: Biology
        question: How many fish were tagged?
        filled_by: tag_releases in a data folder
        input: tag_releases
        key: [stock_id, release_year, release_area, reward]
        required: [stock_id, release_year, released]
    columns:
      - *stock_id
      - &release_year
        name: release_year
        data_type: integer
        description: The year of tagging.
        config: {meta: {kind: year, least: 1, most: 2200, headings: [tag_year, tagging_year]}}
      - &release_area {<<: *area, name: release_area, description: "Where they were tagged, if known."}
      - &reward
        name: reward
        data_type: boolean
        description: True for tags whose reward is high enough that nearly all are reported.
        config: {meta: {if_empty: false, headings: [is_reward, reward_tag]}}
      - name: released
        data_type: double
        description: The number of fish.
        config: {meta: {unit: fish, least: 0, most: 100000000, headings: [tagged]}}
      - *source

  - name: fct_tag_recoveries
    description: The tags of one release that came back from fish harvested in one year.
    config:
      meta:
        topic: Biology
        question: Which tags came back, when and where?
        filled_by: tag_recoveries in a data folder
        input: tag_recoveries
        key: [stock_id, release_year, release_area, reward, recovery_year, recovery_area]
        required: [stock_id, release_year, recovery_year, recovered]
    columns:
      - *stock_id
      - *release_year
      - *release_area
      - *reward
      - name: recovery_year
        data_type: integer
        description: The year of capture, counted from the season of tagging to the next.
        config: {meta: {kind: year, least: 1, most: 2200, headings: [return_year]}}
      - {<<: *area, name: recovery_area, description: "Where they were caught, if known."}
      - name: recovered
        data_type: double
        description: The number of tags.
        config: {meta: {unit: fish, least: 0, most: 100000000, headings: [returned]}}
      - *source

  - name: fct_allocation
    description: >-
      A total allowable catch (TAC), or an agency's share of one. A TAC that is not set by unit has
      a null management_unit, and one that is not split among agencies a null agency.
    config:
      meta:
        topic: Quota
        question: What was the TAC, and how was it shared?
        key: [species, lake, year, management_unit, agency]
        required: [species, lake, year]
        input: allocation
        needs: [share, tac]
        hint: The agencies' shares must sum to 1.
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - name: share
        data_type: double
        description: The agency's share of the TAC, 0 to 1. Null where unknown.
        config: {meta: {least: 0, most: 1, hint: A percentage needs its % sign.}}
      - name: tac
        data_type: double
        description: Total allowable catch, in tac_unit. Null where unknown.
        config: {meta: {least: 0, unit_column: tac_unit, hint: "Whole units, not millions."}}
      - name: tac_unit
        data_type: varchar
        description: fish, lb or kg.
        config: {meta: {values: {fish: [number, numbers], lb: [lbs, pounds], kg: [kgs, kilograms]}}}
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id

  - name: fct_fish
    description: One fish that was sampled, or as many alike as count says.
    config:
      meta:
        topic: Biology
        question: Which fish were measured?
        filled_by: fish in a data folder
        grain: One fish, or several alike
        required: [species, lake, year]
        input: fish
        needs: [length_mm]
        hint: >-
          With a set_id, it also counts as that set's catch, or as a sample of it if set_catches
          has the set. A column named date can stand for the year.
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *area
      - *survey
      - *set_id
      - *mesh_mm
      - &length_mm
        name: length_mm
        data_type: double
        description: Total length, in mm.
        config:
          meta: {unit: mm, least: 0, stems: [length, total_length, tl], other_units: [cm, in]}
      - &weight_g
        name: weight_g
        data_type: double
        description: Round weight, in g.
        config: {meta: {unit: g, least: 0, stems: [weight, round_weight], other_units: [kg, lb]}}
      - &age_of_fish
        name: age
        data_type: double
        description: Age in years, which may have a fraction.
        config: {meta: {unit: years, least: 0, most: 1000000, headings: [age_years]}}
      - name: sex
        data_type: varchar
        description: female or male. Null where unknown.
        config:
          meta:
            headings: [gender]
            values: {female: [f], male: [m]}
            unknown: [u, unk, unknown, undetermined, immature, i]
      - name: mature
        data_type: boolean
        description: Whether it was mature. Null where unknown.
        config:
          meta:
            headings: [maturity, is_mature]
            values: {"true": [mature, m], "false": [immature, i]}
            unknown: [u, unk, unknown, undetermined]
      - *source
      - &count
        name: count
        data_type: double
        description: The number of fish that the row stands for.
        config:
          meta:
            unit: fish
            least: 0
            most: 10000000
            if_empty: 1
            headings: [number_of_fish, fish_count, n_fish]
            hint: The length, weight and age are those of each one.
      - *size_group

  - name: assumptions
    description: >-
      What the models need and no report observes, with the basis of each value. A data folder's
      row takes the place of a shipped one.
    config:
      meta:
        topic: Sources
        question: What was assumed, and why?
        key: [stock_id, name, age]
        required: [stock_id, name, value]
        input: assumptions
    columns:
      - *stock_id
      - name: name
        data_type: varchar
        description: What is assumed, such as natural_mortality.
        config: {meta: {kind: name}}
      - *age_and_older
      - name: value
        data_type: double
        description: The value, in unit.
        config: {meta: {hint: Give it in the shipped row's unit.}}
      - {name: unit, data_type: varchar, description: Its unit.}
      - {name: basis, data_type: varchar, description: "Where the value comes from, in words."}
      - {<<: *source, description: "percid assumptions, or the user's file and row."}

  - name: dim_stock
    description: A stock, which is a species in a lake or in a run of its management units.
    config:
      meta:
        topic: Codes
        question: Which stocks are there?
        key: [stock_id]
        required: [stock_id, species, lake]
        input: stocks
        hint: Add a stock of your own, or give a shipped one new bounds.
    columns:
      - <<: *stock_id
        description: The code that settings and other tables use.
        config: {meta: {headings: [stock]}}
      - *species
      - *lake
      - name: first_unit
        data_type: integer
        description: Its first management unit. Null for the whole lake.
        config: {meta: {kind: unit}}
      - name: last_unit
        data_type: integer
        description: Its last management unit. Null for the whole lake.
        config: {meta: {kind: unit}}
      - {name: name, data_type: varchar, description: Its name in words.}
      - {<<: *source, description: "percid stocks, or the user's file and row."}

  # settings/policy.py holds how these values must fit together.
  - name: harvest_policies
    description: >-
      A harvest policy for a stock: the rule that turns its abundance into a fishing mortality, F.
      A data folder's row takes the place of a shipped one.
    config:
      meta:
        topic: Advice
        question: Which policies turn abundance into a quota?
        key: [policy_id, stock_id]
        required: [policy_id, stock_id, rule]
        input: harvest_policies
    columns:
      - {name: policy_id, data_type: varchar, description: Name of the policy.}
      - *stock_id
      - name: first_year
        data_type: integer
        description: It is in force from this year until a later policy begins. Null for a what-if.
        config: {meta: {kind: year, least: 1, most: 2200}}
      - name: rule
        data_type: varchar
        description: fixed_f, fraction_of_fmsy or sliding_f.
        config: &name {meta: {kind: name}}
      - name: target_f
        data_type: double
        description: "For fixed_f: F per year. 0 closes the fishery."
      - {name: fmsy_fraction, data_type: double, description: "For fraction_of_fmsy: the fraction."}
      - name: fixed_fmsy
        data_type: double
        description: An Fmsy to use in place of the basis's own.
      - name: reestimate_fmsy
        data_type: boolean
        description: True if a simulation estimates the reference points afresh each year.
      - name: sliding_f
        data_type: varchar
        description: >-
          For sliding_f: 'fish: F; fish: F', joined by straight lines and level beyond the ends.
      - name: categories
        data_type: varchar
        description: >-
          Names for levels of abundance, each from its number of fish up: 'fish: name; fish: name'.
      - name: limit_reference
        data_type: varchar
        description: ssb0 or bmsy. Null for no limit reference point.
        config: *name
      - name: limit_fraction
        data_type: double
        description: The limit as a fraction of that. Null is 1.
      - name: p_star
        data_type: double
        description: >-
          F is lowered until the probability that next year's spawning biomass is at or below the
          limit is less than this.
      - name: max_tac_change
        data_type: double
        description: Largest change from last year's TAC, as a fraction. Null for no limit.
      - name: p_star_waives_tac_change
        data_type: boolean
        description: Whether that limit falls away when P* lowers F. Null is true.
      - name: stock_recruit_model
        data_type: varchar
        description: The curve behind the reference points. Null is ricker_lognormal.
        config: *name
      - name: bias_correct_alpha
        data_type: boolean
        description: Whether alpha is bias-corrected for them. Null is false.
      - name: rah_unit
        data_type: varchar
        description: fish, lb or kg. Null is the unit of the stock's latest TAC, or else kg.
        config: *name
      - name: assessment_id
        data_type: varchar
        description: The fit that refit advice must rest on, if the stock has several.
      - {name: description, data_type: varchar, description: The policy in words.}
      - *source
      - name: report_id
        data_type: varchar
        description: The report that a shipped policy follows. Null for a user's.
        config: *computed
      - name: held_f_report_id
        data_type: varchar
        description: >-
          The report on whose selectivity target_f, sliding_f or fixed_fmsy was set. A refit takes
          the F that leaves the same spawners per recruit. Null is report_id for a shipped policy;
          a user's F then stands as it is.

  - name: agency_harvest
    description: >-
      Each jurisdiction's harvest over all gears, as the reports print it beside the TAC. It is
      the same catch as in fct_harvest, less rounded: never add the two.
    config:
      meta:
        topic: Quota
        question: What total did each jurisdiction report against its quota?
        key: [species, lake, year, management_unit, agency, in_tac_area]
        required: [species, lake, year, in_tac_area]
    columns:
      - *species
      - *lake
      - *year
      - *management_unit
      - *agency
      - {name: in_tac_area, data_type: boolean, description: True if it counts against the TAC.}
      - *harvest_fish
      - *harvest_lb
      - *harvest_kg
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id

  - name: published_estimates
    description: >-
      What the agencies estimated, as their reports print it. None of it is an observation, and
      none was computed here. Reports revise one another, so choose one report_id.
    config:
      meta:
        topic: Estimates
        question: What did the agencies estimate?
        key: [report_id, stock_id, label, year, age, fleet, sex, area]
        required: [report_id, stock_id, label, unit]
        input: published_estimates
        needs: [estimate]
        by_age: estimate
        hint: >-
          A report that is not shipped gives advice once it has abundance and selectivity at age, and
          natural_mortality.
    columns:
      - name: report_id
        data_type: varchar
        description: "{{ doc('report_id') }}"
        config: {meta: {headings: [report], hint: "Give a new report an id that ends with its year."}}
      - *stock_id
      - name: label
        data_type: varchar
        description: >-
          What is estimated, such as abundance, recruitment, spawning_biomass or
          fishing_mortality.
        config: {meta: {kind: name, headings: [quantity]}}
      - {<<: *year, description: Year. Null where it does not apply.}
      - <<: *age
        description: Age; the oldest is a plus group. Null for the total over reported ages.
      - {name: fleet, data_type: varchar, description: "{{ doc('fleet') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - *area
      - name: estimate
        data_type: double
        description: The estimate, in unit. For a Bayesian fit, the posterior median.
        config: {meta: {headings: [value]}}
      - name: sd
        data_type: double
        description: Its standard deviation, where known.
        config: {meta: {least: 0}}
      - {name: lower, data_type: double, description: "Lower end of a 95% interval, where known."}
      - {name: upper, data_type: double, description: "Upper end of a 95% interval, where known."}
      - name: unit
        data_type: varchar
        description: The unit of estimate, sd, lower and upper. Whole units, never millions.
        config: {meta: {kind: name, hint: "Such as fish, kg, proportion or per_year."}}
      - *source
      - *source_cell
      - *source_report_id
      - *source_table_id

# The tables of a data folder that no fact holds as they are. Raw records reach the facts as sums.
sources:
  - name: data_folder
    tables:
      - name: codes
        description: >-
          A new code, or other spellings of one. A new code needs a row only to give it a name, or
          if it looks like a slip for a known one.
        config:
          meta: {input: codes, key: [dimension, code], required: [dimension, code]}
        columns:
          - name: dimension
            data_type: varchar
            description: species, lake, management_unit, agency or gear.
            config:
              meta: {values: {species: [], lake: [], management_unit: [], agency: [], gear: []}}
          - {name: code, data_type: varchar, description: "The code, as other tables write it."}
          - {name: name, data_type: varchar, description: Its name in words. Empty keeps a shipped one.}
          - name: spellings
            data_type: varchar
            description: "Other ways in which your files write it, divided by semicolons: 334; WE."

      - name: confirmed
        description: A value that looks like a slip, and is true. percid check gives the row to add.
        config:
          meta: {input: confirmed, is_raw: true, required: [subject, value]}
        columns:
          - name: subject
            data_type: varchar
            description: What the value is of, as percid check writes it.
          - {name: value, data_type: double, description: The true value.}
          - {name: reason, data_type: varchar, description: "How you know, for those who come after."}

      - name: deliveries
        description: >-
          One line of a commercial catch record. Gives harvest, area_harvest and survey_index.
        config:
          meta:
            input: deliveries
            is_raw: true
            required: [date, species, form, weight_kg]
            required_if_present: [lake]
        columns:
          - name: fisher
            data_type: varchar
            description: Only used to put the lines of a delivery together; never stored.
            config: {meta: {headings: [fisher_id, fisher_name, licence, license]}}
          - name: ticket
            data_type: varchar
            description: >-
              The record's number, to tell apart a fisher's deliveries of one day; never stored.
            config: {meta: {headings: [receipt, dcr, ticket_id]}}
          - name: date
            data_type: date
            description: The day of the delivery.
            config: {meta: {headings: [delivery_date, sample_date]}}
          - {<<: *lake, description: "Lake code; manitoba if the column is absent."}
          - {<<: *site, name: shed, config: {meta: {kind: name, headings: [site, packing_shed]}}}
          - *area
          - *management_unit
          - {<<: *agency, description: "Jurisdiction; MB if empty for Lake Manitoba."}
          - {<<: *gear, description: "Fishing gear; gill_net if empty for Lake Manitoba."}
          - *species
          - name: form
            data_type: varchar
            description: round, gutted, headless or fillet.
            config:
              meta:
                values:
                  round: [whole, green]
                  gutted: [dressed]
                  headless: [headless dressed, dressed headless, headless gutted]
                  fillet: [fillets, filleted, filet, filets]
          - name: weight_kg
            data_type: double
            description: The weight as landed, in that form.
            config:
              meta: {unit: kg, least: 0, most: 1000000, stems: [weight], other_units: [tonnes, lb]}
          - name: record_type
            data_type: varchar
            description: delivery (if empty), private_sale or declaration.
            config:
              meta:
                headings: [sale_type, type]
                values:
                  delivery: [dcr, daily catch record]
                  private_sale: [private, private sales]
                  declaration: [end of season, end of season declaration]
          - *grid
          - *latitude
          - *longitude

      - name: net_sets
        description: >-
          One net set or trawl tow, even if empty. With fish, gives survey_index and survey_at_age.
        config:
          meta:
            input: net_sets
            added: [stratum, soak_hours, depth_m]
            is_raw: true
            key: [survey, lake, year, set_id]
            required: [lake, year, set_id]
            hint: A column named date can stand for the year.
        columns:
          - {<<: *survey, config: {meta: {kind: name, if_empty: index_net}}}
          - *lake
          - *year
          - *set_id
          - *site
          - *area
          - *management_unit
          - name: swept_ha
            data_type: double
            description: The area swept by a tow, which makes the catch rates per hectare.
            config:
              meta:
                unit: ha
                least: 0.000001
                stems: [swept, area_swept, swept_area]
                other_units: [m2]
          - *stratum
          - name: soak_hours
            data_type: double
            description: >-
              How long the net fished. It is used if survey_designs gives standard_soak_hours.
            config: {meta: {unit: hours, headings: [soak_h, soak_time_hours]}}
          - *grid
          - *latitude
          - *longitude
          - name: depth_m
            data_type: double
            description: The depth, which gives a set its stratum if strata has depths.
            config: {meta: {unit: m, least: 0}}

      - name: strata
        description: A stratum of a survey. The survey's indices weight each stratum by its area.
        config:
          meta:
            input: strata
            is_raw: true
            key: [lake, survey, stratum]
            required: [lake, stratum, area_km2]
        columns:
          - *lake
          - &survey_of_sets {<<: *survey, config: {meta: {kind: name, if_empty: index_net}}}
          - {<<: *stratum, description: "Its name, as net_sets writes it."}
          - &area_km2
            name: area_km2
            data_type: double
            description: Its area.
            config: {meta: {unit: km2, least: 0.000001, stems: [area], other_units: [ha]}}
          - name: min_depth_m
            data_type: double
            description: A set without a stratum is in this one from this depth on.
            config: {meta: {unit: m, least: 0}}
          - name: max_depth_m
            data_type: double
            description: A set at this depth or deeper is not.
            config: {meta: {unit: m, least: 0}}

      - name: survey_designs
        description: How a survey's sets become its indices, where the defaults do not serve.
        config:
          meta: {input: survey_designs, is_raw: true, key: [lake, survey], required: [lake]}
        columns:
          - *lake
          - *survey_of_sets
          - name: standard_soak_hours
            data_type: double
            description: Each catch is scaled from its soak_hours to this many hours.
            config: {meta: {unit: hours, least: 0.001, most: 1000}}
          - name: unsampled_stratum
            data_type: varchar
            description: >-
              In a year when a stratum has no set: reweight (if empty) the others, take it as zero,
              or give no_index.
            config: {meta: {values: {reweight: [], zero: [], no_index: []}}}
          - name: combined_survey
            data_type: varchar
            description: The name of a further index, which combines the surveys that give that name.
          - {<<: *area_km2, description: "Its weight in the combined index, if it has no strata."}
          - name: catch_factor
            data_type: double
            description: >-
              In the combined index its catches are multiplied by this, to match the fishing power
              of another vessel or gear. Null is 1.
            config: {meta: {least: 0.001, most: 1000}}

      - name: fishery_samples
        description: >-
          One fish sampled from a fishery's harvest. With harvest, gives harvest_at_age and mean_age.
        config:
          meta:
            input: fishery_samples
            is_raw: true
            required: [species, lake]
            needs: [length_mm, age]
            hint: Leave the age empty if it was not read.
        columns:
          - *species
          - *lake
          - {<<: *year, description: The year of its harvest. Null for the fishing year of the date.}
          - name: date
            data_type: date
            description: The day of the landing.
            config: {meta: {headings: [sample_date, landing_date]}}
          - *management_unit
          - *agency
          - *gear
          - &harvest_stratum
            <<: *stratum
            description: The part of the fishery, such as a season, that has a key of its own.
          - name: landing_id
            data_type: varchar
            description: The landing or angling party that it came from; never stored.
            config: {meta: {headings: [landing]}}
          - *length_mm
          - *weight_g
          - *age_of_fish
          - *count

      - name: harvest_strata
        description: >-
          The harvest of one stratum of fishery_samples. A fishery's strata add up to its harvest.
        config:
          meta:
            input: harvest_strata
            is_raw: true
            key: &harvest_stratum_key [species, lake, year, management_unit, agency, gear, stratum]
            required: [species, lake, year, stratum]
            needs: [harvest_fish, harvest_kg]
        columns:
          - *species
          - *lake
          - *year
          - *management_unit
          - *agency
          - *gear
          - *harvest_stratum
          - *harvest_fish
          - <<: *harvest_kg
            config: {meta: {unit: kg, least: 0, stems: [harvest], other_units: [tonnes, lb]}}
          - *harvest_fish_se
          - *harvest_kg_se

      - name: ageing_rules
        description: How a species' fish are aged by length, where the defaults do not serve.
        config:
          meta: {input: ageing_rules, key: [species, lake], required: [species, lake]}
        columns:
          - *species
          - *lake
          - name: length_class_mm
            data_type: double
            description: The width of the length classes of its age-length keys. Null is 25.
            config: {meta: {unit: mm, least: 1, most: 500, stems: [length_class], other_units: [cm, in]}}
          - name: plus_age
            data_type: integer
            description: In the harvest at age, this age takes in the older ones. Null lists every age.
            config: {meta: {kind: age, unit: years, least: 1, most: 98}}
          - name: gives_catch_weights
            data_type: boolean
            description: Whether the harvest's weights at age go into biology_at_age, for fits and advice.
            config: {meta: {if_empty: false}}

      - name: borrowed_samples
        description: >-
          A fishery, or one stratum of it, that uses another's fish besides any of its own. A from_
          column that is empty means the same as the borrower's.
        config:
          meta: {input: borrowed_samples, is_raw: true, required: [species, lake, year, borrows]}
        columns:
          - *species
          - *lake
          - *year
          - *management_unit
          - *agency
          - *gear
          - *harvest_stratum
          - name: borrows
            data_type: varchar
            description: >-
              key (the aged fish), lengths (with their weights), or samples (both).
            config: {meta: {values: {key: [ages], lengths: [length], samples: [sample]}}}
          - name: from_year
            data_type: integer
            description: The lender's year. Its fish keep their cohort, so last year's are a year older.
            config: {meta: {kind: year, least: 1, most: 2200}}
          - name: from_management_unit
            data_type: integer
            description: The lender's management unit.
            config: {meta: {kind: unit}}
          - {name: from_agency, data_type: varchar, description: The lender's agency., config: *name}
          - {name: from_gear, data_type: varchar, description: The lender's gear., config: *name}
          - {name: from_stratum, data_type: varchar, description: The lender's stratum., config: *name}
          - name: from_survey
            data_type: varchar
            description: A survey of the fish table, to borrow from in place of a fishery.
            config: *name

      - name: set_catches
        description: >-
          The counted catch of a species in a set or tow, of which fish is a sample. Rows that agree
          in all but their amounts add up.
        config:
          meta:
            input: set_catches
            is_raw: true
            required: [species, lake, year, set_id]
            needs: [catch_fish, catch_kg]
            hint: A column named date can stand for the year.
        columns:
          - *species
          - *lake
          - *year
          - *survey
          - *set_id
          - *size_group
          - *mesh_mm
          - name: catch_fish
            data_type: double
            description: Fish caught, measured or not.
            config:
              meta:
                unit: fish
                least: 0
                most: 10000000
                stems: [catch]
                headings: [count, number_of_fish, fish_count, n_fish]
          - name: catch_kg
            data_type: double
            description: Their round weight, in kg.
            config: {meta: {unit: kg, least: 0, stems: [catch, catch_weight], other_units: [g, lb]}}

      - name: sites
        description: The area that a packing shed or netting site lies in.
        config:
          meta:
            {input: sites, is_raw: true, key: [lake, site], required: [lake, site], needs: [area]}
        columns:
          - *lake
          - <<: *site
            description: The packing shed or netting site.
            config: {meta: {kind: name, headings: [shed]}}
          - {<<: *area, description: Its area. Null if it counts for the whole lake only.}

      - name: targeted_effort
        description: Gill net effort aimed at a species. Gives standard effort, in effort.
        config:
          meta:
            input: targeted_effort
            is_raw: true
            key: *fishery_key
            required: [species, lake, year, targeted_effort_km]
            needs: [targeted_harvest_kg, targeted_harvest_fish]
        columns:
          - *species
          - *lake
          - *year
          - *management_unit
          - {<<: *agency, description: "Jurisdiction; ON if empty."}
          - {<<: *gear, description: "Fishing gear; gill_net if empty."}
          - name: targeted_effort_km
            data_type: double
            description: The length of net set for this species.
            config: {meta: {unit: km, least: 0, stems: [targeted_effort]}}
          - name: targeted_harvest_kg
            data_type: double
            description: The weight taken by that effort.
            config:
              meta: {unit: kg, least: 0, stems: [targeted_harvest], other_units: [tonnes, lb]}
          - &in_fish
            name: targeted_harvest_fish
            data_type: double
            description: The same in fish, if there is no weight.
            config: {meta: {unit: fish, least: 0}}
          - name: total_harvest_kg
            data_type: double
            description: The weight taken by all effort. If empty, the harvest table gives it.
            config: {meta: {unit: kg, least: 0, stems: [total_harvest], other_units: [tonnes, lb]}}
          - {<<: *in_fish, name: total_harvest_fish}

      - name: grids
        description: Where a lake's numbered grids are, in place of any shipped numbering.
        config:
          meta:
            input: grids
            is_raw: true
            key: [lake, agency, grid]
            required: [lake, grid, latitude, longitude]
        columns:
          - *lake
          - {<<: *agency, description: The agency that numbers them so. Null for all others.}
          - {<<: *grid, description: The grid's number or name.}
          - <<: *latitude
            description: A point within it, such as its middle, in degrees north.
            config: {meta: {kind: degrees, headings: [lat, centroid_latitude]}}
          - <<: *longitude
            config: {meta: {kind: degrees, headings: [lon, long, centroid_longitude]}}

      - name: creel_calendar
        description: >-
          One stratum of a creel survey: the days of one type in a period. With creel_interviews, and
          creel_counts or creel_visits, gives sport harvest and effort.
        config:
          meta:
            input: creel_calendar
            is_raw: true
            key: [lake, year, management_unit, agency, area, period, day_type]
            required: [lake, year, day_type, days, hours_per_day]
        columns:
          - *lake
          - *year
          - *management_unit
          - *agency
          - &creel_area {<<: *area, description: "Part of the fishery's water, if it is surveyed in parts."}
          - name: period
            data_type: varchar
            description: Part of the season, such as july, 7 or spring. Null for the whole of it.
            config: {meta: {kind: name, headings: [month]}}
          - &day_type
            name: day_type
            data_type: varchar
            description: weekday, weekend, or your own.
            config:
              meta: {open: true, values: {weekday: [weekdays, wd], weekend: [weekends, we]}}
          - name: days
            data_type: double
            description: How many such days there are, sampled or not.
            config: {meta: {least: 1, most: 366}}
          - name: hours_per_day
            data_type: double
            description: The length of the fishing day that the counts or routes are drawn from.
            config: {meta: {unit: hours, least: 0.5, most: 24}}
          - name: estimator
            data_type: varchar
            description: "For counts: pooled (if empty) or daily."
            config: {meta: {values: {pooled: [], daily: []}}}
          - name: if_unsampled
            data_type: varchar
            description: >-
              If it lacks records: zero, or the period, day_type or area that it is taken to be like.
            config: *name
          - name: carry_forward_to
            data_type: integer
            description: The last year in which the fishery's harvest is repeated, until a new survey.
            config: {meta: {kind: year, least: 1, most: 2200}}

      - name: creel_counts
        description: One count of all the boats that are fishing, in an aerial or roving creel survey.
        config:
          meta:
            input: creel_counts
            is_raw: true
            required: [lake, date, day_type, minute_of_day, boats]
        columns:
          - *lake
          - &creel_year {<<: *year, description: The calendar's year. Null for that of the date.}
          - *management_unit
          - *agency
          - *creel_area
          - &creel_period
            name: period
            data_type: varchar
            description: The calendar's period. Null if that is the date's month, or the whole season.
            config: *name
          - &creel_date {name: date, data_type: date, description: The day.}
          - *day_type
          - name: minute_of_day
            data_type: double
            description: The time, as 13:30 or as minutes after midnight (810).
            config: {meta: {least: 0, most: 1440}}
          - name: boats
            data_type: double
            description: Boats, or parties on ice or shore. 0 if there were none.
            config: {meta: {least: 0, most: 100000}}

      - name: creel_visits
        description: One wait at an access point on a bus route, even if nobody came.
        config:
          meta:
            input: creel_visits
            is_raw: true
            required: [lake, date, day_type, site, wait_hours, route_hours, parties_counted]
            required_if_present: [shift_probability]
        columns:
          - *lake
          - *creel_year
          - *management_unit
          - *agency
          - *creel_area
          - *creel_period
          - *creel_date
          - *day_type
          - {<<: *site, description: The access point.}
          - name: wait_hours
            data_type: double
            description: The time spent there.
            config: &hours {meta: {unit: hours, least: 0.001, most: 24}}
          - name: route_hours
            data_type: double
            description: The time that the whole route took, with travel.
            config: *hours
          - name: parties_counted
            data_type: double
            description: Parties that ended a fishing trip during the wait, interviewed or not.
            config: {meta: {least: 0, most: 100000}}
          - name: shift_probability
            data_type: double
            description: The chance that this shift and site were chosen on a sampled day, if not 1.
            config: {meta: {least: 0.001, most: 1}}

      - name: creel_interviews
        description: One party of anglers that a creel survey interviewed.
        config:
          meta:
            input: creel_interviews
            is_raw: true
            required: [lake, date, anglers, trip_hours, complete]
            needs: [walleye, yellow_perch, sauger]
            hint: A species that the codes table lists may have a column too.
        columns:
          - *lake
          - *creel_year
          - *management_unit
          - *agency
          - *creel_area
          - *creel_period
          - *creel_date
          - {<<: *day_type, description: Null for that of the date's counts or visits.}
          - {<<: *site, description: "The access point, which a bus route needs."}
          - name: anglers
            data_type: double
            description: Anglers in the party.
            config: {meta: {least: 1, most: 200, headings: [party_size]}}
          - name: trip_hours
            data_type: double
            description: How long the party has fished, not multiplied by its anglers.
            config: {meta: {unit: hours, least: 0, most: 24}}
          - name: complete
            data_type: boolean
            description: Whether the trip had ended.
            config: {meta: {values: {"true": [complete, c], "false": [incomplete, i]}}}
          - name: target_species
            data_type: varchar
            description: "The species sought, such as walleye, or 'walleye; perch'. Null for any."
            config: {meta: {headings: [target, seeking, species_sought]}}
          - &fish_kept
            name: walleye
            data_type: double
            description: Fish of this species that the whole party kept.
            config: {meta: {unit: fish, least: 0, headings: [walleye_kept, wae]}}
          - <<: *fish_kept
            name: yellow_perch
            config: {meta: {unit: fish, least: 0, headings: [yellow_perch_kept, perch, yep]}}
          - {<<: *fish_kept, name: sauger, config: {meta: {unit: fish, least: 0, headings: [sauger_kept]}}}

      - name: mesh_effort
        description: >-
          How much of each mesh an index net has. A row for a set wins over one for its year, and
          that over one for every year.
        config:
          meta:
            input: mesh_effort
            key: [lake, survey, year, set_id, mesh_mm]
            required: [lake, mesh_mm, effort]
            hint: List every mesh that was set, even if it caught nothing.
        columns:
          - *lake
          - {<<: *survey, description: The survey. Null for every survey of the lake.}
          - {<<: *year, description: Year. Null for every year.}
          - {<<: *set_id, description: "One set, which needs its year. Null for every set."}
          - *mesh_mm
          - name: effort
            data_type: double
            description: The panels, or metres, of that mesh in one set. 0 if it was lost or not set.
            config: {meta: {least: 0, headings: [panels]}}

      - name: mesh_catches
        description: >-
          Index nets' whole catch by set, mesh, length and age. percid makes it from net_sets, fish
          and set_catches for a fit of net selectivity, so it is seldom typed.
        config:
          meta: {input: mesh_catches, required: [species, lake, year], needs: [catch_fish]}
        columns:
          - *species
          - *lake
          - *survey
          - *year
          - *management_unit
          - *set_id
          - *stratum
          - name: set_share
            data_type: double
            description: The set's weight in its year's mean. Without it there is no corrected index.
            config: {meta: {least: 0}}
          - name: set_effort
            data_type: double
            description: What the set's catch is divided by, such as its soak over the standard one.
            config: {meta: {least: 0.000001, if_empty: 1}}
          - *mesh_mm
          - &length_in_mm
            name: length_mm
            data_type: double
            description: Length, in mm.
            config: {meta: {unit: mm, least: 0, stems: [length], other_units: [cm, in]}}
          - *age
          - name: catch_fish
            data_type: double
            description: Fish caught. An empty set has one row, with 0.
            config: {meta: {unit: fish, least: 0, headings: [count]}}
          - name: measured_fish
            data_type: double
            description: Those of them that were measured. Null if all were.
            config: {meta: {unit: fish, least: 0}}

      - name: length_at_age
        description: The lengths of each age in the lake, which give a commercial net's selectivity at age.
        config:
          meta:
            input: length_at_age
            key: [stock_id, age, month]
            required: [stock_id, age, length_mm, length_sd_mm]
        columns:
          - *stock_id
          - *age
          - name: month
            data_type: double
            description: 1 to 12. Null for the whole year.
            config: {meta: {least: 1, most: 12}}
          - <<: *length_in_mm
            description: Mean length, in mm.
            config: {meta: {unit: mm, least: 10, most: 3000, stems: [length], other_units: [cm, in]}}
          - name: length_sd_mm
            data_type: double
            description: The standard deviation among single fish, not the mean's error.
            config: {meta: {unit: mm, least: 0, most: 1000, stems: [length_sd], other_units: [cm, in]}}
          - name: is_fork_length
            data_type: boolean
            description: True for fork length, false for total length.
            config: {meta: {if_empty: false}}
