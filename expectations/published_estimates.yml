table: published_estimates
expectations:
  - expects: at least one row
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
  - expects: one row for each report_id, stock_id, label, year, age, fleet, sex, area
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [report_id, stock_id, label, year, age, fleet, sex, area]
  - expects: a stock_id on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: stock_id}
  - expects: a label on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: label}
  - expects: a unit on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: unit}
  - expects: a source on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: source}
  - expects: no negative sd
    type: expect_column_values_to_be_between
    kwargs: {column: sd, min_value: 0}
  - expects: lower no higher than upper
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: upper, column_B: lower, or_equal: true, ignore_row_if: either_value_is_missing}
---
table: published_estimates
batch: identities
where: {identity: cohort}
expectations:
  - expects: cohorts that do not grow
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: allowed, column_B: miss, or_equal: true}
  - expects: 'rows to check for: cohorts that do not grow'
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
