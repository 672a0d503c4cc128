table: fct_fish
batch: fish_extremes
expectations:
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
  - expects: sex to be one of female, male
    type: expect_column_values_to_be_in_set
    kwargs:
      column: sex
      value_set: [female, male]
  - expects: no negative least_length_mm
    type: expect_column_values_to_be_between
    kwargs: {column: least_length_mm, min_value: 0}
  - expects: no negative least_weight_g
    type: expect_column_values_to_be_between
    kwargs: {column: least_weight_g, min_value: 0}
  - expects: no negative least_age
    type: expect_column_values_to_be_between
    kwargs: {column: least_age, min_value: 0}
