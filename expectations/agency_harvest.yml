table: agency_harvest
expectations:
  - expects: at least one row
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
  - expects: one row for each species, lake, year, management_unit, agency, in_tac_area
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [species, lake, year, management_unit, agency, in_tac_area]
  - expects: an in_tac_area on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: in_tac_area}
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
  - expects: a known agency
    type: expect_column_values_to_be_in_set
    kwargs:
      column: agency
      value_set: {$PARAMETER: agency}
  - expects: no negative harvest_fish
    type: expect_column_values_to_be_between
    kwargs: {column: harvest_fish, min_value: 0}
  - expects: no negative harvest_lb
    type: expect_column_values_to_be_between
    kwargs: {column: harvest_lb, min_value: 0}
