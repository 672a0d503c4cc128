table: assumptions
expectations:
  - expects: at least one row
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
  - expects: one row for each stock_id, name, age
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [stock_id, name, age]
  - expects: a name on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: name}
  - expects: a value on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: value}
