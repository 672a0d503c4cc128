table: fct_biology_at_age
expectations:
  - expects: one row for each stock_id, year, age, applies_to
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [stock_id, year, age, applies_to]
  - expects: a stock_id on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: stock_id}
  - expects: a source on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: source}
  - expects: no negative weight_kg
    type: expect_column_values_to_be_between
    kwargs: {column: weight_kg, min_value: 0}
  - expects: no negative catch_weight_kg
    type: expect_column_values_to_be_between
    kwargs: {column: catch_weight_kg, min_value: 0}
  - expects: no negative natural_mortality
    type: expect_column_values_to_be_between
    kwargs: {column: natural_mortality, min_value: 0}
  - expects: maturity from 0 to 1
    type: expect_column_values_to_be_between
    kwargs: {column: maturity, min_value: 0, max_value: 1}
