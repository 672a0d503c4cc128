table: fct_survey_index
expectations:
  - expects: at least one row
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
  - expects: one row for each species, report_id, series, year
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [species, report_id, series, year]
  - expects: a species on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: species}
  - expects: a report_id on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: report_id}
  - expects: a series on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: series}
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
  - expects: year from 1 to 2200
    type: expect_column_values_to_be_between
    kwargs: {column: year, min_value: 1, max_value: 2200}
  - expects: no negative index_value
    type: expect_column_values_to_be_between
    kwargs: {column: index_value, min_value: 0}
  - expects: no negative cv
    type: expect_column_values_to_be_between
    kwargs: {column: cv, min_value: 0}
