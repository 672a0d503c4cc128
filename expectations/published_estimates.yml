# Any expectation of Great Expectations can be added like this, with `expects` saying it in words.
table: published_estimates
expectations:
  - expects: lower no higher than upper
    type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: upper, column_B: lower, or_equal: true, ignore_row_if: either_value_is_missing}
