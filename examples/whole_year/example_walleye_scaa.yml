model: catch_at_age
stock_id: example_walleye
ages: {first: 1, last: 8}
report:
  ages: {first: 2}

natural_mortality_from: tags
# The simulated data have no error but that of sampling. For real data, prefer `add`.
standard_errors: replace

fleets:
  commercial:
    gear: gill_net
    selectivity: {taken_from: index_nets}
  sport:
    gear: sport
    selectivity: {form: logistic}

surveys:
  fall_nets:
    series: fall_nets_count_arithmetic
    timing: 0.75
    composition: {sample_size: 150}
    selectivity:
      form: by_age
      values: {1: estimate, 2: estimate, 3: estimate, 4: 1, 5: estimate, 6: estimate}

retrospective_peels: 5
