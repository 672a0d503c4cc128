table: fct_harvest_at_age
expectations:
  - expects: at least one row
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
  - expects: one row for each species, lake, year, management_unit, agency, gear, age
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [species, lake, year, management_unit, agency, gear, age]
  - expects: a species on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: species}
  - expects: a lake on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: lake}
  - expects: a year on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: year}
  - expects: a source on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: source}
  - expects: a known species
    type: expect_column_values_to_be_in_set
    kwargs:
      column: species
      value_set: {$PARAMETER: species}
  - expects: a known lake
    type: expect_column_values_to_be_in_set
    kwargs:
      column: lake
      value_set: {$PARAMETER: lake}
  - expects: a known management_unit
    type: expect_column_values_to_be_in_set
    kwargs:
      column: management_unit
      value_set: {$PARAMETER: management_unit}
  - expects: a known agency
    type: expect_column_values_to_be_in_set
    kwargs:
      column: agency
      value_set: {$PARAMETER: agency}
  - expects: a known gear
    type: expect_column_values_to_be_in_set
    kwargs:
      column: gear
      value_set: {$PARAMETER: gear}
  - expects: year from 1 to 2200
    type: expect_column_values_to_be_between
    kwargs: {column: year, min_value: 1, max_value: 2200}
  - expects: an age on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: age}
  - expects: an is_plus_group on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: is_plus_group}
  - expects: age from 0 to 200
    type: expect_column_values_to_be_between
    kwargs: {column: age, min_value: 0, max_value: 200}
  - expects: no negative harvest_fish
    type: expect_column_values_to_be_between
    kwargs: {column: harvest_fish, min_value: 0}
---
table: fct_harvest_at_age
batch: identities
where: {identity: overlap_harvest_at_age}
expectations:
  - expects: no total beside its own parts
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: allowed, column_B: miss, or_equal: true}
  - expects: 'rows to check for: no total beside its own parts'
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
---
table: fct_harvest_at_age
batch: identities
where: {identity: age_composition}
expectations:
  - expects: ages that sum to the harvest
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: allowed, column_B: miss, or_equal: true}
  - expects: 'rows to check for: ages that sum to the harvest'
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
