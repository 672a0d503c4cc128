table: report_cells
expectations:
  - expects: at least one row
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
  - expects: one row for each report_id, table_id, cell
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [report_id, table_id, cell]
---
table: report_cells
batch: identities
where: {identity: printed_total}
expectations:
  - expects: parts that sum to each printed total
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: allowed, column_B: miss, or_equal: true}
  - expects: 'rows to check for: parts that sum to each printed total'
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
---
table: report_cells
batch: identities
where: {identity: printed_other}
expectations:
  - expects: rates, percentages and means that follow from their inputs
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: allowed, column_B: miss, or_equal: true}
  - expects: 'rows to check for: rates, percentages and means that follow from their inputs'
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
