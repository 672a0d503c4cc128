table: errata
expectations:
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
