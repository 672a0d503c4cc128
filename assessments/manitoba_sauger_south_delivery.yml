extends: _manitoba_sauger_production
area: south
index:
  name: delivery
  series: delivery_geometric_south
  effort_creep_percent: 1
