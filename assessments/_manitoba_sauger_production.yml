# The priors are those of the report's Table 2.
extends: _manitoba_production
stock_id: manitoba_sauger
priors:
  r: [0.3, 0.7]
  start_depletion: [0.1, 0.3]
  intermediate_year: 2008
  intermediate_depletion: [0.01, 0.05]
