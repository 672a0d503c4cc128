extends: _manitoba_sauger_production
index:
  name: delivery
  series: delivery_geometric
  effort_creep_percent: 1
