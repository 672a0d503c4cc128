extends: _manitoba_walleye_production
index:
  name: delivery
  series: delivery_geometric
  effort_creep_percent: 1
priors:
  start_depletion: [0.1, 0.4]
  intermediate_year: 2010
  intermediate_depletion: [0.1, 0.4]
