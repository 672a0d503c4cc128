table: fct_survey_at_age
expectations:
  - expects: one row for each species, lake, series, year, age
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [species, lake, series, year, age]
  - expects: a series on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: series}
  - expects: an age on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: age}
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
  - expects: year from 1 to 2200
    type: expect_column_values_to_be_between
    kwargs: {column: year, min_value: 1, max_value: 2200}
  - expects: no negative index_value
    type: expect_column_values_to_be_between
    kwargs: {column: index_value, min_value: 0}
  - expects: no negative sample_size
    type: expect_column_values_to_be_between
    kwargs: {column: sample_size, min_value: 0}
