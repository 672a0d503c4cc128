table: fct_area_harvest
expectations:
  - expects: one row for each species, lake, year, area
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [species, lake, year, area]
  - expects: an area on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: area}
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
  - expects: no negative harvest_kg
    type: expect_column_values_to_be_between
    kwargs: {column: harvest_kg, min_value: 0}
