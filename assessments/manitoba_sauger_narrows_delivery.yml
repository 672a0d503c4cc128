extends: _manitoba_sauger_production
area: narrows
index:
  name: delivery
  series: delivery_geometric_narrows
  effort_creep_percent: 1
priors:
  intermediate_year: null
  intermediate_depletion: null
