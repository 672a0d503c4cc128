extends: _manitoba_sauger_production
area: north
first_year: 2001  # when small-mesh fishing ended here
index:
  name: delivery
  series: delivery_geometric_north
  effort_creep_percent: 1
priors:
  intermediate_depletion: [0.01, 0.1]
  end_depletion: [0.3, 0.5]  # the report's belief about 2023; revise it for a later last year
