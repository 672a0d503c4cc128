table: errata
expectations:
  - expects: one row for each report_id, table_id, cell
    type: expect_compound_columns_to_be_unique
    kwargs:
      column_list: [report_id, table_id, cell]
  - expects: a proof on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: proof}
  - expects: a kind on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: kind}
  - expects: a facts_use on every row
    type: expect_column_values_to_not_be_null
    kwargs: {column: facts_use}
  - expects: kind to be one of ocr_damage, contradiction, unreadable, doubtful
    type: expect_column_values_to_be_in_set
    kwargs:
      column: kind
      value_set: [ocr_damage, contradiction, unreadable, doubtful]
  - expects: facts_use to be one of printed, implied, nothing
    type: expect_column_values_to_be_in_set
    kwargs:
      column: facts_use
      value_set: [printed, implied, nothing]
---
table: errata
batch: identities
where: {identity: erratum}
expectations:
  - expects: errata that each match their cell
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: allowed, column_B: miss, or_equal: true}
  - expects: 'rows to check for: errata that each match their cell'
    type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
